//! What an argument names: a file, standard input or a share link.

use std::path::Path;

use crate::formats::link;

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The argument itself, where it is a share link or a fragment and not the name of a file.
pub(super) fn as_link(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| (link::is_link(text) || text.contains("#v")) && !path.exists())
}

/// The file as messages name it.
pub(super) fn name_of(path: &Path) -> String {
    if as_link(path).is_some() {
        return "link".into();
    }
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}
