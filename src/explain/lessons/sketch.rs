//! Small networks in a few lines, and the changes that lessons make to them.

use crate::scenario::{Kind, Link, Node, Scenario};

/// The length of every link to an RU or a pool, in km.
const ACCESS_KM: f64 = 0.4;

impl Scenario {
    /// Switches `s1`, `s2`… at these places, the trunks between them by number and length, and the DC.
    pub(super) fn sketch(switches: &[(f64, f64)], trunks: &[(usize, usize, f64)], dc_at: usize) -> Self {
        let mut scenario = Self::default();
        for (number, &(x, y)) in (1..).zip(switches) {
            scenario.nodes.push(Node {
                x: Some(x),
                y: Some(y),
                ..Node::new(format!("s{number}"), Kind::Switch)
            });
        }
        let gbps = Link::usual_gbps(Kind::Switch, Kind::Switch);
        scenario
            .links
            .extend(trunks.iter().map(|(a, b, km)| Link::new(format!("s{a}"), format!("s{b}"), *km, gbps)));
        scenario.hang(Node::new("dc", Kind::Dc), dc_at, 10.0);
        scenario
    }

    /// With pools `p1`, `p2`… on these switches, of these capacities.
    pub(super) fn with_pools(mut self, pools: &[(usize, f64)]) -> Self {
        for (number, &(switch, capacity)) in (1..).zip(pools) {
            self.hang(Node::pool(format!("p{number}"), capacity), switch, ACCESS_KM);
        }
        self
    }

    /// With one RU for each switch listed.
    pub(super) fn with_rus(mut self, switches: &[usize]) -> Self {
        switches.iter().for_each(|&switch| add_ru(&mut self, switch));
        self
    }

    /// Does nothing if the student has deleted the switch.
    fn hang(&mut self, node: Node, switch: usize, km: f64) {
        let switch = format!("s{switch}");
        if self.nodes.iter().any(|other| other.id == switch) {
            self.links.push(Link::new(&node.id, switch, km, Link::usual_gbps(node.kind, Kind::Switch)));
            self.nodes.push(node);
        }
    }
}

pub(super) fn add_ru(scenario: &mut Scenario, switch: usize) {
    let mut ids = (1..=scenario.nodes.len() + 1).map(|number| format!("r{number}"));
    if let Some(id) = ids.find(|id| scenario.nodes.iter().all(|node| node.id != *id)) {
        scenario.hang(Node::new(id, Kind::Ru), switch, ACCESS_KM);
    }
}

/// The link between `s1` and `s2`.
pub(super) fn trunk(scenario: &mut Scenario) -> impl Iterator<Item = &mut Link> {
    scenario.links.iter_mut().filter(|link| link.a == "s1" && link.b == "s2")
}

pub(super) fn pools(scenario: &mut Scenario) -> impl Iterator<Item = &mut Node> {
    scenario.nodes.iter_mut().filter(|node| node.kind == Kind::Pool)
}
