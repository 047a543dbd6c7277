//! The gallery of examples.

use super::{Recipe, Topology};
use crate::scenario::{Hazard, Kind, Medium, ProfilePatch, Scenario, ServicePatch, TrafficPatch};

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
        id: "slices",
        title: "Two slices",
        summary: "Low-latency RUs, with tighter limits and a higher priority, share the ring with broadband RUs.",
        build: slices,
    },
    Example {
        id: "protected",
        title: "Protected",
        summary: "A mesh that keeps working when a link or a duct is cut, a pool fails, or rain slows a radio hop.",
        build: protected,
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

/// Every fourth RU of a ring is a 40 MHz radio whose flows all go before the broadband flows of their section.
fn slices() -> Scenario {
    let mut scenario = generated(Recipe::new(Topology::Ring10, 32));
    scenario.name = "Two slices on RING-10".into();
    for (index, ru) in scenario.nodes.iter_mut().filter(|node| node.kind == Kind::Ru).enumerate() {
        ru.profile = Some(if index % 4 == 0 { "low-latency" } else { "broadband" }.into());
    }
    let traffic = |(gbps, frames)| TrafficPatch { gbps: Some(gbps), frames: Some(frames) };
    let service = |limit_us, priority, up, down| ServicePatch {
        limit_us: Some(limit_us),
        priority: Some(priority),
        up: traffic(up),
        down: traffic(down),
    };
    let low_latency = ProfilePatch {
        du_load: Some(2.5),
        cu_load: Some(0.5),
        fronthaul: service(50.0, 4.0, (2.778, 15), (3.149, 17)),
        midhaul: service(100.0, 2.5, (0.37, 2), (0.741, 4)),
        backhaul: service(250.0, 1.5, (0.37, 2), (0.741, 4)),
    };
    scenario.profiles =
        [("broadband".into(), ProfilePatch::default()), ("low-latency".into(), low_latency)].into();
    scenario
}

/// The first trunk is an E-band hop, and the two trunks from `s5` to its right share a duct.
fn protected() -> Scenario {
    let recipe = Recipe {
        capacity_factor: 4.0,
        length_factor: 0.6,
        dc_links: Some(2),
        ..Recipe::new(Topology::Mesh(9), 14)
    };
    let mut scenario = generated(recipe);
    scenario.name = "A protected mesh".into();
    scenario.survive = Hazard::ALL.into();
    for link in &mut scenario.links {
        match (link.a.as_str(), link.b.as_str()) {
            ("s1", "s2") => (link.medium, link.gbps, link.faded_gbps) = (Medium::Wireless, 51.2, Some(25.6)),
            ("s5", "s6" | "s9") => link.risks = vec!["river duct".into()],
            _ => {}
        }
    }
    scenario
}

impl Example {
    pub fn named(id: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.id == id)
    }

    pub fn scenario(&self) -> Scenario {
        (self.build)()
    }
}
