//! Networks drawn at random by the paper's rules.
//!
//! A recipe must give the same network in every release, so nothing here may change the order of
//! the draws. Each part draws from its own stream: more RUs, or another C or M, leave the rest as it was.

mod backhaul;
mod examples;
mod irregular;
mod topology;

use serde::{Deserialize, Serialize};

pub(crate) use examples::{EXAMPLES, Example};
pub(crate) use irregular::Irregular;
pub(crate) use topology::Topology;

use super::{Kind, Link, MOST_NODES, Node, Profile, Scenario};
use crate::random::Random;

/// The most RUs whose fronthaul and backhaul fit the 400 Gb/s link of their own switch's pool.
const LARGEST_CLUSTER: usize = 32;

/// All that decides a generated network.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub topology: Topology,
    pub rus: usize,
    /// The paper's C: a pool holds the DUs of the largest cluster this many times.
    pub capacity_factor: f64,
    /// The paper's M, which scales every length.
    pub length_factor: f64,
    /// `None` gives as many as the backhaul needs.
    pub dc_links: Option<usize>,
    pub seed: u64,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::new(Topology::Ring10, 40)
    }
}

/// A link's two switches, or its one, with its length before M scales it.
type Drawn<Ends> = (Ends, u32);

fn draw_metres(random: &mut Random, a: Kind, b: Kind) -> u32 {
    let (shortest, longest) = Link::usual_km(a, b);
    (random.between(shortest, longest) * 1000.0).round() as u32
}

impl Recipe {
    /// The default recipe for this size, which always has a plan.
    pub const fn new(topology: Topology, rus: usize) -> Self {
        Self { topology, rus, capacity_factor: 2.0, length_factor: 1.0, dc_links: None, seed: 1 }
    }

    /// The network, or a sentence on why there can be none.
    pub fn generate(&self) -> Result<Scenario, String> {
        self.check()?;
        let mut seeds = Random::new(self.seed);
        let [for_trunks, for_pools, for_rus, for_dc] = &mut [(); 4].map(|()| Random::new(seeds.next_u64()));
        let switches = self.topology.switches();
        let trunks: Vec<Drawn<_>> = (self.topology.trunks().into_iter())
            .map(|ends| (ends, draw_metres(for_trunks, Kind::Switch, Kind::Switch)))
            .collect();
        let (rus, cluster_sizes) = self.draw_rus(for_rus);
        let mut dc_links = self.draw_dc_links(for_dc);
        if self.dc_links.is_none() {
            backhaul::relieve(&trunks, &cluster_sizes, &mut dc_links, for_dc);
        }
        let largest = cluster_sizes.iter().copied().fold(1, usize::max);
        let capacity = Profile::PAPER.du_load * largest as f64 * 2.0 * self.capacity_factor;

        let mut scenario = Scenario { name: self.name(), ..Scenario::default() };
        let switch_id = |switch: usize| format!("s{}", switch + 1);
        let link = |id: &str, kind, (switch, metres): Drawn<usize>| {
            let km = (f64::from(metres) * self.length_factor).round() / 1000.0;
            Link::new(id, switch_id(switch), km, Link::usual_gbps(kind, Kind::Switch))
        };
        scenario.nodes.extend((0..switches).map(|switch| {
            let (x, y) = self.topology.position(switch);
            Node { x: Some(x), y: Some(y), ..Node::new(switch_id(switch), Kind::Switch) }
        }));
        for ((a, b), metres) in trunks {
            scenario.links.push(link(&switch_id(a), Kind::Switch, (b, metres)));
        }
        for switch in 0..switches {
            let pool = Node::pool(format!("p{}", switch + 1), (capacity * 1e6).round() / 1e6);
            let metres = draw_metres(for_pools, Kind::Pool, Kind::Switch);
            scenario.links.push(link(&pool.id, Kind::Pool, (switch, metres)));
            scenario.nodes.push(pool);
        }
        for (index, drawn) in rus.into_iter().enumerate() {
            let ru = Node::new(format!("r{}", index + 1), Kind::Ru);
            scenario.links.push(link(&ru.id, Kind::Ru, drawn));
            scenario.nodes.push(ru);
        }
        scenario.links.extend(dc_links.into_iter().map(|drawn| link("dc", Kind::Dc, drawn)));
        scenario.nodes.push(Node::new("dc", Kind::Dc));
        Ok(scenario)
    }

    fn check(&self) -> Result<(), String> {
        let (switches, rus) = (self.topology.switches(), self.rus);
        if switches == 0 {
            return Err("a network needs at least one switch".into());
        }
        if switches.saturating_mul(2).saturating_add(rus) >= MOST_NODES {
            return Err(format!(
                "{switches} switches with their pools, {rus} RUs and the DC pass the limit of {MOST_NODES} nodes"
            ));
        }
        if rus > switches * LARGEST_CLUSTER {
            return Err(format!(
                "{rus} RUs need at least {} switches, as one pool's link carries {LARGEST_CLUSTER} RUs at most",
                rus.div_ceil(LARGEST_CLUSTER)
            ));
        }
        if self.dc_links.is_some_and(|links| !(1..=switches).contains(&links)) {
            return Err(format!("the DC needs from 1 to {switches} links, one to a switch at most"));
        }
        for (name, factor) in [("C", self.capacity_factor), ("M", self.length_factor)] {
            if !(factor > 0.0 && factor <= 10_000.0) {
                return Err(format!("{name} is {factor}, but must be above 0 and at most 10000"));
            }
        }
        Ok(())
    }

    /// Each RU's link, and the number of RUs on each switch.
    fn draw_rus(&self, random: &mut Random) -> (Vec<Drawn<usize>>, Vec<usize>) {
        let mut sizes = vec![0; self.topology.switches()];
        let mut rus = Vec::new();
        while rus.len() < self.rus {
            let switch = random.below(sizes.len());
            if sizes[switch] < LARGEST_CLUSTER {
                sizes[switch] += 1;
                rus.push((switch, draw_metres(random, Kind::Ru, Kind::Switch)));
            }
        }
        (rus, sizes)
    }

    fn draw_dc_links(&self, random: &mut Random) -> Vec<Drawn<usize>> {
        let usual = match self.topology {
            Topology::Ring(_) | Topology::Mesh(_) => ((self.rus + 16) / 32).max(1),
            _ => 1,
        };
        let first = self.topology.dc_switch();
        let mut others: Vec<_> = (0..self.topology.switches()).filter(|&switch| switch != first).collect();
        random.shuffle(&mut others);
        (std::iter::once(first).chain(others))
            .take(self.dc_links.unwrap_or(usual))
            .map(|switch| (switch, draw_metres(random, Kind::Dc, Kind::Switch)))
            .collect()
    }

    fn name(&self) -> String {
        let mut name = format!("{}, {} RUs, C = {}", self.topology, self.rus, self.capacity_factor);
        if self.length_factor != 1.0 {
            name += &format!(", M = {}", self.length_factor);
        }
        if self.seed != 1 {
            name += &format!(", seed {}", self.seed);
        }
        name
    }
}
