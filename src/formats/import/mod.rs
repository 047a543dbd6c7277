//! Networks from other people's files. Each reader gives tables of nodes and links; one set of rules then
//! reads their columns and builds the scenario, so every format is corrected in the same way.
//!
//! The page knows only what is asked and what is answered. The rest needs the `import` feature.

mod options;
mod own_file;
mod report;
mod settings;

#[cfg(feature = "import")]
mod build;
#[cfg(feature = "import")]
mod columns;
#[cfg(feature = "import")]
mod complete;
#[cfg(feature = "import")]
mod draft;
#[cfg(feature = "import")]
mod geo;
#[cfg(feature = "import")]
mod notes;
#[cfg(feature = "import")]
mod number;
#[cfg(feature = "import")]
mod read;
#[cfg(feature = "import")]
mod steps;
#[cfg(feature = "import")]
mod table;
#[cfg(feature = "import")]
#[cfg(test)]
mod tests;

pub(crate) use options::{
    Area, Choice, ColumnChoice, DelayUnit, Filter, LengthUnit, Options, Plane, RateUnit, Role, RuPer,
};
pub(crate) use own_file::is_scenario;
pub(crate) use report::{ColumnView, Findings, Found, Note, Problem, Report, Setting, TableView};
pub(crate) use settings::{Completion, SHAPEFILE_PARTS, Settings, SourceFile, Switches, USUAL_RUS};
#[cfg(feature = "import")]
pub(crate) use steps::import;
