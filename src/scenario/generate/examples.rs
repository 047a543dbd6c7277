//! The gallery of examples.

use super::{Recipe, Topology};
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Example {
    /// A name for links and the command line, which never changes.
    pub id: &'static str,
    pub title: &'static str,
    /// One sentence on what it shows.
    pub summary: &'static str,
    build: fn() -> Scenario,
}

/// The page opens on the first.
pub(crate) const EXAMPLES: &[Example] = &[
    Example {
        id: "ring10",
        title: "RING-10",
        summary: "40 RUs on a ring of ten switches, drawn by the paper's rules.",
        build: || generated(Recipe::default()),
    },
    Example {
        id: "dring16",
        title: "DRING-16",
        summary: "32 RUs on two joined rings, where each switch has three neighbours.",
        build: || generated(Recipe::new(Topology::DoubleRing16, 32)),
    },
    Example {
        id: "mesh20",
        title: "MESH-20",
        summary: "30 RUs on a mesh of 20 switches, where more pools lie within reach.",
        build: || generated(Recipe::new(Topology::Mesh20, 30)),
    },
    Example {
        id: "small-pools",
        title: "Small pools",
        summary: "The ring with pools half the size, so that some CUs must leave their DUs.",
        build: || generated(Recipe { capacity_factor: 1.0, ..Recipe::default() }),
    },
    Example {
        id: "long-links",
        title: "Long links",
        summary: "The ring stretched to three times its size, so that fronthaul reaches fewer pools.",
        build: || generated(Recipe { length_factor: 3.0, ..Recipe::default() }),
    },
    Example {
        id: "town",
        title: "Town",
        summary: "120 RUs on a mesh of 49 switches: three times the paper's largest network.",
        build: || generated(Recipe::new(Topology::Mesh(49), 120)),
    },
    Example {
        id: "city",
        title: "City",
        summary: "1,000 RUs on a mesh of 400 switches.",
        build: || generated(Recipe::new(Topology::Mesh(400), 1000)),
    },
];

fn generated(recipe: Recipe) -> Scenario {
    recipe.generate().expect("each example's recipe is within the limits")
}

impl Example {
    pub fn named(id: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.id == id)
    }

    pub fn scenario(&self) -> Scenario {
        (self.build)()
    }
}
