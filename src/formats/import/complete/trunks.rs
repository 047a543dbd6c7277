//! How far fronthaul and backhaul get along a draft's trunks. These are estimates for one RU with the
//! network to itself: they guide where things are put, and only the solver says what has a plan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::super::report::{Notes, quoted};
use super::usual_km;
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Scenario, Service};
use crate::words::counted;

/// The backhaul of this many RUs fills half of a trunk of 100 Gb/s.
const MOST_RUS_A_GATEWAY: usize = 45;

/// One flow's latency on a link that leaves a switch.
fn hop_us(scenario: &Scenario, service: &Service, km: f64, gbps: f64) -> f64 {
    let physics = scenario.resolved_physics();
    let frames = f64::from(service.up.frames.max(service.down.frames));
    km * physics.us_per_km + physics.switch_us + frames * physics.frame_bytes * 8.0 / (gbps * 1000.0)
}

/// What is left of the fronthaul limit after the links of an RU and of a pool, with these lengths in all.
fn spare_fronthaul_us(scenario: &Scenario, access_km: f64) -> f64 {
    let fronthaul = scenario.resolved_profile(DEFAULT_PROFILE).fronthaul;
    let [ru, pool] = [Kind::Ru, Kind::Pool].map(|kind| Link::usual_gbps(kind, Kind::Switch));
    let spent = hop_us(scenario, &fronthaul, access_km, ru) + hop_us(scenario, &fronthaul, 0.0, pool);
    fronthaul.limit_us - spent + scenario.resolved_physics().switch_us
}

/// The longest link that an RU can have to the switch of its pool.
pub(super) fn access_reach_km(scenario: &Scenario) -> f64 {
    spare_fronthaul_us(scenario, usual_km(Kind::Pool, Kind::Switch)) / scenario.resolved_physics().us_per_km
}

pub(super) struct Trunks<'a> {
    scenario: &'a Scenario,
    /// For each node, its neighbours and the links to them.
    neighbours: Vec<Vec<(usize, &'a Link)>>,
}

/// For each switch, the latency to its nearest source, and that source.
type Spread = Vec<Option<(f64, usize)>>;

impl<'a> Trunks<'a> {
    pub fn of(scenario: &'a Scenario) -> Self {
        let index: FxHashMap<&String, usize> = scenario.nodes.iter().map(|node| &node.id).zip(0..).collect();
        let mut neighbours = vec![Vec::new(); scenario.nodes.len()];
        for link in &scenario.links {
            if let (Some(&a), Some(&b)) = (index.get(&link.a), index.get(&link.b)) {
                neighbours[a].push((b, link));
                neighbours[b].push((a, link));
            }
        }
        Self { scenario, neighbours }
    }

    fn is(&self, node: usize, kind: Kind) -> bool {
        self.scenario.nodes[node].kind == kind
    }

    fn switches(&self) -> impl Iterator<Item = usize> {
        (0..self.neighbours.len()).filter(|node| self.is(*node, Kind::Switch))
    }

    /// How many nodes of this kind hang from each node.
    pub fn attached(&self, kind: Kind) -> Vec<usize> {
        self.neighbours
            .iter()
            .map(|others| others.iter().filter(|(other, _)| self.is(*other, kind)).count())
            .collect()
    }

    /// Adds a source, which takes over the switches that are nearer to it than to any other.
    fn spread(&self, spread: &mut Spread, source: usize, service: &Service) {
        let mut queue = BinaryHeap::from([Reverse((0f64.to_bits(), source))]);
        spread[source] = Some((0.0, source));
        while let Some(Reverse((bits, node))) = queue.pop() {
            if spread[node].is_some_and(|(us, _)| us < f64::from_bits(bits)) {
                continue;
            }
            for &(next, link) in self.neighbours[node].iter().filter(|(next, _)| self.is(*next, Kind::Switch))
            {
                let us = f64::from_bits(bits) + hop_us(self.scenario, service, link.km, link.gbps).max(0.0);
                if spread[next].is_none_or(|(known, _)| us < known) {
                    spread[next] = Some((us, source));
                    queue.push(Reverse((us.to_bits(), next)));
                }
            }
        }
    }

    /// The switches from which fronthaul reaches a pool with room to spare for other RUs' bursts.
    pub fn near_pools(&self) -> Vec<usize> {
        let (pools, mut spread) = (self.attached(Kind::Pool), vec![None; self.neighbours.len()]);
        let fronthaul = self.scenario.resolved_profile(DEFAULT_PROFILE).fronthaul;
        let sources: Vec<usize> = self.switches().filter(|switch| pools[*switch] > 0).collect();
        sources.iter().for_each(|&switch| spread[switch] = Some((0.0, switch)));
        sources.iter().for_each(|&switch| self.spread(&mut spread, switch, &fronthaul));
        let spare = spare_fronthaul_us(self.scenario, 2.0 * usual_km(Kind::Ru, Kind::Switch)) / 2.0;
        self.switches().filter(|switch| spread[*switch].is_some_and(|(us, _)| us <= spare.max(0.0))).collect()
    }

    /// Switches for the DC's links: a central one, and more until none serves too many RUs or too far.
    pub fn gateways(&self) -> Vec<usize> {
        let backhaul = self.scenario.resolved_profile(DEFAULT_PROFILE).backhaul;
        let rus = self.attached(Kind::Ru);
        let served: Vec<usize> = self.switches().filter(|switch| rus[*switch] > 0).collect();
        let mut gateways: Vec<usize> = self.centre(served.first().copied(), &backhaul).into_iter().collect();
        let mut spread = vec![None; rus.len()];
        while let Some(&newest) = gateways.last() {
            self.spread(&mut spread, newest, &backhaul);
            let mut load = vec![0; rus.len()];
            served
                .iter()
                .filter_map(|at| Some((spread[*at]?.1, rus[*at])))
                .for_each(|(gateway, count)| load[gateway] += count);
            let need = |switch: &usize| match spread[*switch] {
                None => Some(f64::INFINITY),
                Some((us, gateway)) => (gateway != *switch
                    && (us > backhaul.limit_us / 2.0 || load[gateway] > MOST_RUS_A_GATEWAY))
                    .then_some(us),
            };
            let neediest = served
                .iter()
                .filter_map(|switch| Some((need(switch)?, *switch)))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, switch)) = neediest else { break };
            gateways.push(switch);
        }
        gateways
    }

    /// The switch midway between two that are about as far apart as any.
    fn centre(&self, start: Option<usize>, service: &Service) -> Option<usize> {
        let from = |source| {
            let mut spread = vec![None; self.neighbours.len()];
            self.spread(&mut spread, source, service);
            spread.into_iter().map(|found| found.map(|(us, _)| us)).collect::<Vec<_>>()
        };
        let farthest = |us: &[Option<f64>]| {
            self.switches().filter_map(|at| Some((us[at]?, at))).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let start = start.or(self.switches().max_by_key(|switch| self.neighbours[*switch].len()))?;
        let one = from(farthest(&from(start))?.1);
        let other = from(farthest(&one)?.1);
        let worst = self.switches().filter_map(|at| Some((one[at]?.max(other[at]?), at)));
        worst.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, switch)| switch)
    }

    fn islands(&self) -> usize {
        let mut parts = petgraph::unionfind::UnionFind::<usize>::new(self.neighbours.len());
        let ends = self
            .neighbours
            .iter()
            .enumerate()
            .flat_map(|(a, others)| others.iter().map(move |(b, _)| (a, *b)));
        self.neighbours.len() - ends.filter(|(a, b)| parts.union(*a, *b)).count()
    }
}

/// Says what will surprise the planner: islands, trunks that fronthaul cannot cross, and what is missing.
pub(in crate::formats::import) fn appraise(scenario: &Scenario, notes: &mut Notes) {
    let graph = Trunks::of(scenario);
    if let islands @ 2.. = graph.islands()
        && !scenario.links.is_empty()
    {
        notes.warn(format!("The network is in {islands} parts with no link between them."));
    }
    let fronthaul = scenario.resolved_profile(DEFAULT_PROFILE).fronthaul;
    let spare = spare_fronthaul_us(scenario, 2.0 * usual_km(Kind::Ru, Kind::Switch));
    let onward = |a: usize| {
        graph.neighbours[a].iter().filter(move |(b, _)| *b > a).filter(|(b, _)| graph.is(*b, Kind::Switch))
    };
    let trunks: Vec<&Link> = graph.switches().flat_map(onward).map(|(_, link)| *link).collect();
    let closed = trunks
        .iter()
        .filter(|link| {
            link.gbps < fronthaul.down.gbps || hop_us(scenario, &fronthaul, link.km, link.gbps) > spare
        })
        .count();
    let reach = (spare - hop_us(scenario, &fronthaul, 0.0, 100.0)) / scenario.resolved_physics().us_per_km;
    let rule = format!(
        "It needs {} Gb/s, and reaches about {:.0} km at 100 Gb/s.",
        fronthaul.down.gbps,
        reach.max(0.0)
    );
    if closed > 0 && closed == trunks.len() {
        notes.warn(format!(
            "The network is too wide or too slow for fronthaul to leave a switch, so each switch with RUs needs a pool of its own. {rule}"
        ));
    } else if closed * 4 > trunks.len() {
        notes.warn(format!(
            "Fronthaul cannot cross {closed} of the {}. {rule}",
            counted(trunks.len(), "trunk")
        ));
    }

    let count = |kind| scenario.nodes.iter().filter(|node| node.kind == kind).count();
    if let dcs @ 2.. = count(Kind::Dc) {
        notes.warn(format!("The files give {dcs} DCs, and a plan needs exactly one."));
    }
    if let Some(pool) = scenario.nodes.iter().find(|node| node.kind == Kind::Pool && node.capacity.is_none())
    {
        notes
            .warn(format!("Some pools, such as {}, have no capacity, which a plan needs.", quoted(&pool.id)));
    }
}
