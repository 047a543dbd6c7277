//! Irregular networks: tight midhaul and backhaul limits, mixed profiles, pins, bans and uneven pools.
//! Unlike the paper's networks, they often have no plan.
//!
//! A seed must give the same network in every release, so nothing here may change the order of the draws.

use std::ops::RangeInclusive;

use crate::random::Random;
use crate::scenario::{
    DEFAULT_PROFILE, Direction, Kind, Link, Node, Profile, ProfilePatch, Scenario, Section,
};
use crate::words::rounded;

/// The sizes that a seed chooses from.
const USUAL_RUS: RangeInclusive<usize> = 6..=14;
/// The switches and pools do not grow with the RUs, so far more RUs would never have a plan.
const MOST_RUS: usize = 40;

/// All that decides an irregular network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Irregular {
    /// `None` leaves it to the seed.
    pub rus: Option<usize>,
    pub seed: u64,
}

struct Drawing {
    scenario: Scenario,
    random: Random,
    switches: usize,
    /// Lengths come from a few round figures, so that many routes tie.
    has_ties: bool,
}

impl Irregular {
    /// The network, or a sentence on why there can be none.
    pub fn generate(self) -> Result<Scenario, String> {
        let mut random = Random::new(self.seed);
        let rus = self.rus.unwrap_or(count_in(&mut random, USUAL_RUS));
        if !(1..=MOST_RUS).contains(&rus) {
            return Err(format!("an irregular network has from 1 to {MOST_RUS} RUs, not {rus}"));
        }
        let mut drawing = Drawing {
            scenario: Scenario {
                name: format!("Irregular, {rus} RUs, seed {}", self.seed),
                ..Scenario::default()
            },
            switches: count_in(&mut random, 3..=8),
            has_ties: random.chance(0.4),
            random,
        };
        drawing.add_switches();
        let pools = drawing.add_pools(rus);
        drawing.attach(Node::new("dc", Kind::Dc), &[400.0, 400.0, 50.0], 0.2, 0);
        let profiles = drawing.add_profiles();
        drawing.add_rus(rus, pools, profiles);
        Ok(drawing.scenario)
    }
}

fn count_in(random: &mut Random, range: RangeInclusive<usize>) -> usize {
    range.start() + random.below(range.end() - range.start() + 1)
}

/// The id of one of the first `count` nodes whose ids start with `letter`.
fn one_of(random: &mut Random, letter: char, count: usize) -> String {
    format!("{letter}{}", count_in(random, 1..=count))
}

impl Drawing {
    /// Does nothing where the two are the same, or already linked.
    fn link(&mut self, id: &str, kind: Kind, other: String, rates: &[f64]) {
        let (shortest, longest) = Link::usual_km(kind, Kind::Switch);
        let km = if self.has_ties {
            self.random.pick(&[0.0, shortest])
        } else {
            rounded(self.random.between(shortest, longest), 3)
        };
        let joins = |link: &Link| (link.a == id && link.b == other) || (link.a == other && link.b == id);
        if id != other && !self.scenario.links.iter().any(joins) {
            self.scenario.links.push(Link::new(id, other, km, self.random.pick(rates)));
        }
    }

    /// Links the node to a switch. By `second_chance` it gets another link, to a switch or to one of
    /// the first `pools`.
    fn attach(&mut self, node: Node, rates: &[f64], second_chance: f64, pools: usize) {
        let switch = one_of(&mut self.random, 's', self.switches);
        self.link(&node.id, node.kind, switch, rates);
        if self.random.chance(second_chance) {
            let (letter, count) =
                if pools > 0 && self.random.chance(0.4) { ('p', pools) } else { ('s', self.switches) };
            let other = one_of(&mut self.random, letter, count);
            self.link(&node.id, node.kind, other, &rates[rates.len() - 1..]);
        }
        self.scenario.nodes.push(node);
    }

    /// A random tree, and a few more trunks.
    fn add_switches(&mut self) {
        for switch in 1..=self.switches {
            let id = format!("s{switch}");
            if switch > 1 {
                let earlier = one_of(&mut self.random, 's', switch - 1);
                self.link(&id, Kind::Switch, earlier, &[100.0, 100.0, 100.0, 40.0]);
            }
            self.scenario.nodes.push(Node::new(id, Kind::Switch));
        }
        for _ in 0..count_in(&mut self.random, 1..=4) {
            let [a, b] = [(); 2].map(|()| one_of(&mut self.random, 's', self.switches));
            self.link(&a, Kind::Switch, b, &[100.0]);
        }
    }

    fn add_pools(&mut self, rus: usize) -> usize {
        let pools = count_in(&mut self.random, 3..=7);
        let even_share = 2.0 * (Profile::PAPER.du_load + Profile::PAPER.cu_load) * rus as f64 / pools as f64;
        for pool in 1..=pools {
            let decimals = self.random.pick(&[0, 1, 1]);
            let capacity = rounded(even_share * self.random.between(0.7, 2.8), decimals);
            let node =
                Node { forbidden: self.random.chance(0.05), ..Node::pool(format!("p{pool}"), capacity) };
            self.attach(node, &[400.0, 100.0], 0.4, pool - 1);
        }
        pools
    }

    fn add_profiles(&mut self) -> &'static [&'static str] {
        let names = &[DEFAULT_PROFILE, "a", "b"][..self.random.pick(&[1, 2, 3, 3])];
        for &name in names {
            self.scenario.profiles.insert(name.into(), draw_profile(&mut self.random));
        }
        names
    }

    fn add_rus(&mut self, rus: usize, pools: usize, profiles: &[&str]) {
        for ru in 1..=rus {
            let node = Node {
                cluster: self.random.chance(0.5).then(|| format!("c{ru}")),
                profile: Some(self.random.pick(profiles).into()),
                ..Node::new(format!("r{ru}"), Kind::Ru)
            };
            self.attach(node, &[50.0, 25.0], 0.05, pools);
        }
        if self.random.chance(0.2) {
            let clusters: Vec<_> = self.scenario.cluster_names().into_iter().flatten().collect();
            let cluster = self.random.pick(&clusters).to_owned();
            self.scenario.pins.insert(cluster, one_of(&mut self.random, 'p', pools));
        }
    }
}

fn draw_profile(random: &mut Random) -> ProfilePatch {
    let mut profile = ProfilePatch {
        du_load: random.chance(0.5).then(|| random.pick(&[0.1, 2.0, 3.3, 5.0])),
        cu_load: random.chance(0.4).then(|| random.pick(&[0.0, 0.1, 0.7, 1.0])),
        ..ProfilePatch::default()
    };
    for (section, tightest_us, widest_us) in
        [(Section::Fronthaul, 65.0, 145.0), (Section::Midhaul, 15.0, 115.0), (Section::Backhaul, 90.0, 220.0)]
    {
        let service = profile.service_mut(section);
        service.limit_us = random.chance(0.5).then(|| rounded(random.between(tightest_us, widest_us), 1));
        service.priority = random.chance(0.45).then(|| random.below(5) as f64);
        for direction in Direction::ALL {
            let traffic = service.traffic_mut(direction);
            traffic.frames = random.chance(0.4).then(|| random.pick(&[1, 3, 20, 45]));
            traffic.gbps = random.chance(0.25).then(|| random.pick(&[0.1, 3.0, 10.0]));
        }
    }
    profile
}
