//! The links as they gather: one for each pair of nodes, and in the end each with a length and a rate.

use rustc_hash::FxHashMap;

use super::super::draft::{Draft, usual_km};
use super::super::geo::{Spot, to_the_metre};
use super::super::notes::{Notes, Tally, quoted};
use super::super::report::Setting;
use crate::scenario::{Assumption, Link, Scenario};

/// Enough for a node with no place to settle among its neighbours, across a chain of such nodes.
const SETTLING_ROUNDS: usize = 50;

/// What is known of a link, but for its ends.
#[derive(Clone)]
pub(super) struct Edge {
    pub km: Option<f64>,
    pub gbps: Option<f64>,
    /// The length is that of a drawn line.
    pub is_measured: bool,
    /// Holds all the other keys.
    pub rest: Link,
}

impl Default for Edge {
    fn default() -> Self {
        Self { km: None, gbps: None, is_measured: false, rest: Link::new("", "", 0.0, 0.0) }
    }
}

impl Edge {
    pub fn of(link: Link) -> Self {
        Self { km: Some(link.km), gbps: Some(link.gbps), is_measured: false, rest: link }
    }

    /// This share of it.
    pub fn part(&self, share: f64) -> Self {
        let rest = Link { extra_us: self.rest.extra_us.map(|us| us * share), ..self.rest.clone() };
        Self { km: self.km.map(|km| km * share), rest, ..*self }
    }

    /// Whether one cable could be both, end to end.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.gbps, self.rest.faded_gbps, self.rest.medium, self.rest.us_per_km)
            == (other.gbps, other.rest.faded_gbps, other.rest.medium, other.rest.us_per_km)
    }

    /// Takes in one that runs beside it.
    fn merge(&mut self, other: Self) {
        // A radio's speed at a fibre's rate would be a link that does not exist, so the faster is kept whole.
        if self.rest.medium != other.rest.medium {
            if other.gbps.unwrap_or(f64::MAX) > self.gbps.unwrap_or(f64::MAX) {
                *self = other;
            }
            return;
        }
        let gbps = self.gbps.into_iter().chain(other.gbps).reduce(f64::max);
        if other.km.is_some_and(|km| self.km.is_none_or(|own| km < own)) {
            *self = other;
        }
        self.gbps = gbps;
    }
}

#[derive(Default)]
pub(super) struct Edges {
    joined: Vec<([usize; 2], Edge)>,
    by_ends: FxHashMap<(u32, u32), u32>,
    merged: Tally,
    loops: Tally,
    zero_rates: Tally,
}

fn between(scenario: &Scenario, [a, b]: [usize; 2]) -> String {
    format!("{}–{}", quoted(&scenario.nodes[a].id), quoted(&scenario.nodes[b].id))
}

impl Edges {
    pub fn add(&mut self, scenario: &Scenario, ends: [usize; 2], mut edge: Edge) {
        let [a, b] = ends.map(|node| node as u32);
        if a == b {
            return self.loops.add(|| quoted(&scenario.nodes[ends[0]].id));
        }
        if edge.gbps.take_if(|gbps| *gbps == 0.0).is_some() {
            self.zero_rates.add(|| between(scenario, ends));
        }
        let index = *self.by_ends.entry((a.min(b), a.max(b))).or_insert(self.joined.len() as u32);
        let Some((_, known)) = self.joined.get_mut(index as usize) else {
            return self.joined.push((ends, edge));
        };
        known.merge(edge);
        self.merged.add(|| between(scenario, ends));
    }

    pub fn ends(&self) -> impl Iterator<Item = usize> {
        self.joined.iter().flat_map(|(ends, _)| *ends)
    }

    /// Each node's place, or else one amid its neighbours. Two links of a default length through a node with
    /// no place would be a short cut that no fibre has.
    fn likely_spots(&self, draft: &Draft) -> Vec<Option<Spot>> {
        let mut neighbours = FxHashMap::<usize, Vec<usize>>::default();
        for &([a, b], _) in self.joined.iter().filter(|(_, edge)| edge.km.is_none()) {
            for (node, other) in [(a, b), (b, a)].into_iter().filter(|(node, _)| draft.spots[*node].is_none())
            {
                neighbours.entry(node).or_default().push(other);
            }
        }
        let mut unplaced: Vec<_> = neighbours.into_iter().collect();
        unplaced.sort_unstable();
        let mut spots = draft.spots.clone();
        for _ in (0..SETTLING_ROUNDS).take_while(|_| draft.spots.iter().any(Option::is_some)) {
            for (node, others) in &unplaced {
                spots[*node] =
                    Spot::amid(&others.iter().filter_map(|other| spots[*other]).collect::<Vec<_>>());
            }
        }
        spots
    }

    /// Gives the draft its links, with what they lack filled in and marked as assumed.
    pub fn finish(self, draft: &mut Draft, default_km: Option<f64>, notes: &mut Notes) {
        let likely = self.likely_spots(draft);
        let [mut measured, mut straight, mut unmeasured, mut stretched, mut unrated, mut too_short] =
            <[Tally; 6]>::default();
        let scenario = &draft.scenario;
        let finished = self.joined.into_iter().map(|(ends, Edge { km, gbps, is_measured, mut rest })| {
            let [a, b] = ends.map(|node| &scenario.nodes[node]);
            let name = || between(scenario, ends);
            let direct = draft.km_between(ends[0], ends[1]).map(to_the_metre);
            let default = default_km.unwrap_or(usual_km(a.kind, b.kind));
            let roughly =
                likely[ends[0]].zip(likely[ends[1]]).and_then(|(a, b)| a.km_to(b)).map(to_the_metre);
            rest.assumed.extend(km.is_none().then_some(Assumption::Km));
            rest.assumed.extend(gbps.is_none().then_some(Assumption::Gbps));
            let (tally, km) = match (km, direct, roughly) {
                // A line that was joined to a node beside it must still reach that node.
                (Some(km), ..) if is_measured => {
                    (Some(&mut measured), to_the_metre(km).max(direct.unwrap_or(0.0)))
                }
                (Some(km), Some(direct), _) if km < 0.8 * direct - 0.1 => (Some(&mut too_short), km),
                (Some(km), ..) => (None, km),
                (None, Some(direct), _) => (Some(&mut straight), direct),
                (None, None, Some(roughly)) if roughly > default => (Some(&mut stretched), roughly),
                (None, None, _) => (Some(&mut unmeasured), default),
            };
            tally.into_iter().chain(gbps.is_none().then_some(&mut unrated)).for_each(|tally| tally.add(name));
            Link {
                a: a.id.clone(),
                b: b.id.clone(),
                km,
                gbps: gbps.unwrap_or(Link::usual_gbps(a.kind, b.kind)),
                ..rest
            }
        });
        draft.scenario.links = finished.collect();

        let pattern =
            "Merged {} into a parallel or opposite one, with the shortest length and the largest rate";
        self.merged.tell(notes, pattern, "edge");
        self.loops.warn(notes, "Dropped {} from a node to itself", "link");
        measured.tell(notes, "Measured {} along the line's geometry", "link");
        straight.tell(
            notes,
            "Measured {} straight between the coordinates, which real fibre exceeds",
            "link",
        );
        too_short.warn(
            notes,
            "Check the unit and the coordinates of {} far shorter than the straight line",
            "link",
        );
        stretched.warn(
            notes,
            "Measured {} as if each end with no coordinates lay amid its neighbours",
            "link",
        );
        let default = match default_km {
            Some(km) => format!("{km} km"),
            None => "the default (2 km between switches, 0.35 km to an RU or a pool, 12.5 km to a DC)".into(),
        };
        unmeasured.guess(
            notes,
            Setting::DefaultKm,
            &format!("Gave {{}} with neither length nor coordinates {default}"),
            "link",
        );
        self.zero_rates.warn(notes, "Took the rate of 0 on {} for a missing one", "link");
        let pattern = "Gave {} with no rate the paper's (100 Gb/s between switches, 25 to an RU, 400 to a pool or a DC)";
        unrated.tell(notes, pattern, "link");
    }
}
