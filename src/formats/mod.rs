//! Other forms that a scenario takes: imports, exports and share links.

pub(crate) mod csv;
pub(crate) mod link;
pub(crate) mod text;
