//! The files in `tests/cases/import` all describe one small ring, each as its format's writers would.
//! GDAL wrote the shapefiles and the GeoPackage, xlwt the xls, and odfpy the ods.

mod bad_input;
mod containers;
mod filters;
mod formats;
mod lines;
mod places;
mod plannable;
mod round_trip;
mod tables;
mod workbooks;

use super::*;
use crate::scenario::{Assumption, Kind, Scenario};

fn sample(name: &str) -> SourceFile {
    let path = format!("{}/tests/cases/import/{name}", env!("CARGO_MANIFEST_DIR"));
    SourceFile { name: name.into(), bytes: std::fs::read(path).unwrap() }
}

fn file(bytes: impl AsRef<[u8]>) -> SourceFile {
    SourceFile { name: "in.txt".into(), bytes: bytes.as_ref().to_vec() }
}

fn run(files: &[SourceFile]) -> Report {
    import(files, &[], &Settings::default())
}

fn run_with(text: impl AsRef<[u8]>, options: Options) -> Report {
    import(&[file(text)], &[], &Settings { options, ..Settings::default() })
}

fn read(text: impl AsRef<[u8]>) -> Report {
    run(&[file(text)])
}

fn completed(network: &[SourceFile], sites: &[SourceFile], completion: Completion) -> Report {
    import(network, sites, &Settings { completion, ..Settings::default() })
}

fn the_rest() -> Completion {
    Completion { the_rest: true, ..Completion::default() }
}

fn choose(column: &str, role: Role) -> ColumnChoice {
    ColumnChoice { table: None, column: column.into(), role }
}

impl Report {
    #[track_caller]
    fn scenario(&self) -> &Scenario {
        self.outcome.as_ref().unwrap()
    }

    #[track_caller]
    fn ids(&self) -> Vec<&str> {
        self.scenario().nodes.iter().map(|node| node.id.as_str()).collect()
    }

    #[track_caller]
    fn links(&self) -> Vec<(&str, &str, f64, f64)> {
        self.scenario()
            .links
            .iter()
            .map(|link| (link.a.as_str(), link.b.as_str(), link.km, link.gbps))
            .collect()
    }

    #[track_caller]
    fn lengths(&self) -> Vec<f64> {
        self.scenario().links.iter().map(|link| link.km).collect()
    }

    #[track_caller]
    fn counts(&self) -> Found {
        Found::in_scenario(self.scenario())
    }

    /// To within a few metres, which is as near as two programs agree on a datum.
    #[track_caller]
    fn assert_place(&self, id: &str, lat: f64, lon: f64) {
        let node = self.scenario().nodes.iter().find(|node| node.id == id).unwrap();
        assert!((node.lat.unwrap() - lat).abs() + (node.lon.unwrap() - lon).abs() < 5e-5, "{node:?}");
    }

    #[track_caller]
    fn assert_notes(&self, words: &str) {
        assert!(self.notes.iter().any(|note| note.text.contains(words)), "{words}: {:#?}", self.notes);
    }

    #[track_caller]
    fn assert_refuses(&self, words: &[&str]) {
        let message = &self.outcome.as_ref().unwrap_err().message;
        assert!(words.iter().all(|word| message.contains(word)), "{words:?}: {message}");
    }

    #[track_caller]
    fn asks(&self) -> Option<Setting> {
        self.outcome.as_ref().unwrap_err().setting
    }
}

const RING: [(&str, &str, f64, f64); 3] =
    [("Aue", "Bühl", 14.25, 100.0), ("Bühl", "Celle", 3.5, 25.0), ("Aue", "Celle", 12.75, 400.0)];
