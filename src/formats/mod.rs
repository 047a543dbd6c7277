//! Other forms that a scenario takes: imports, exports and share links.

pub(crate) mod csv;
pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod link;
pub(crate) mod markup;
pub(crate) mod milp;
pub(crate) mod numbers;
pub(crate) mod plan_gis;
pub(crate) mod plan_tables;
pub(crate) mod report;
pub(crate) mod save;
pub(crate) mod sweep;
pub(crate) mod text;
pub(crate) mod tiles;
