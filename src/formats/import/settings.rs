//! What an import is given: the files, how to read them, and what to add.

use serde::{Deserialize, Serialize};

use super::options::Options;

/// As many RUs as the paper's RING-10 has, where the user gives no number.
pub(crate) const USUAL_RUS: usize = 40;

/// The endings of the files that go with a `.shp`: its attributes, coordinate system and encoding.
pub(crate) const SHAPEFILE_PARTS: [&str; 3] = ["dbf", "prj", "cpg"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// All that the user can set, apart from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub options: Options,
    pub completion: Completion,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Switches {
    /// For pools, every switch. For DCs, as many central ones as the backhaul needs.
    Automatic,
    /// Ids with commas between them.
    Chosen(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Completion {
    /// Adds whichever of RUs, pools and DCs is neither in the files nor asked for below.
    pub the_rest: bool,
    /// Does the same, but only for a list of sites.
    pub the_rest_for_sites: bool,
    pub rus: Option<usize>,
    pub pools: Option<Switches>,
    pub pool_capacity: Option<f64>,
    pub dc: Option<Switches>,
    /// Joins the parts of the network by straight links.
    pub join_parts: bool,
    /// Raises each slower link to this rate.
    pub least_gbps: Option<f64>,
    pub seed: u64,
}

impl Completion {
    /// Whether RUs, pools or DCs are to be added.
    pub(super) fn adds_nodes(&self) -> bool {
        self.the_rest || self.rus.is_some() || self.pools.is_some() || self.dc.is_some()
    }
}
