//! Reading other people's files, which the worker does so that a large one cannot freeze the page.

use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};

use super::{Job, TOOLS_PROGRAM};
use crate::formats::import::{Report, Settings};

/// A file whose bytes stay with the browser, so that the page never copies them.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Upload {
    pub name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub bytes: Uint8Array,
}

impl PartialEq for Upload {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && js_sys::Object::is(&self.bytes, &other.bytes)
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Import {
    pub files: Vec<Upload>,
    pub sites: Vec<Upload>,
    pub settings: Settings,
}

impl Job for Import {
    const NAME: &'static str = "import";
    const PROGRAM: &'static str = TOOLS_PROGRAM;
    type Progress = ();
    type Output = Report;

    #[cfg(not(feature = "import"))]
    fn run(self, _: &mut dyn FnMut(())) -> Report {
        Report::stopped("this program was built without the importer".into())
    }

    #[cfg(feature = "import")]
    fn run(self, _: &mut dyn FnMut(())) -> Report {
        use crate::formats::import::{SourceFile, import};

        let load = |upload: Upload| SourceFile { name: upload.name, bytes: upload.bytes.to_vec() };
        let [files, sites]: [Vec<_>; 2] =
            [self.files, self.sites].map(|list| list.into_iter().map(load).collect());
        import(&files, &sites, &self.settings)
    }
}
