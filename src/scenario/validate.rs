//! The rules that a scenario must keep before it can be planned.

use super::{Fault, Kind, Place, Scenario};

impl Scenario {
    /// Everything that keeps this scenario from being planned.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !self.nodes.iter().any(|node| node.kind == Kind::Dc) {
            faults.push(Fault::new(Place::Whole, None, "there is no DC"));
        }
        for (index, link) in self.links.iter().enumerate() {
            for (key, end) in [("a", &link.a), ("b", &link.b)] {
                if !self.nodes.iter().any(|node| node.id == *end) {
                    faults.push(Fault::new(
                        Place::Link(index),
                        Some(key),
                        format!("there is no node `{end}`"),
                    ));
                }
            }
        }
        faults
    }
}
