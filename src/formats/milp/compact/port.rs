//! One direction of a link: the flows that may use it, its rate, and what they cost each other.
//!
//! With `n` flows in a class, the waits for equal and higher priorities add up to a quadratic in the
//! `n`. Between two flows, the shorter of their two bursts is waited for once, or twice at equal
//! priority, whichever goes first. That part is convex, so it needs no binaries. The rest are
//! true products: here among midhaul and backhaul, and in [`Port::rest_for`] for fronthaul.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::matrix::{Capped, Matrix, Sum, Variable};
use crate::formats::milp::program::Bound::{AtLeast, AtMost};
use crate::formats::milp::program::{Domain, name};
use crate::network::{ArcId, SLACK};
use crate::plan::{Flow, waits_for};
use crate::scenario::{Direction, Section, Service, Traffic};

/// All that a port can tell of a flow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Class {
    pub is_fronthaul: bool,
    pub priority: f64,
    pub frames: f64,
    pub gbps: f64,
}

impl Class {
    pub fn new(service: &Service, direction: Direction, is_fronthaul: bool) -> Self {
        let Traffic { frames, gbps } = service.traffic(direction);
        Self { is_fronthaul, priority: service.priority, frames: frames.into(), gbps }
    }

    pub fn of(flow: &Flow) -> Self {
        let is_fronthaul = flow.section == Section::Fronthaul;
        Self {
            is_fronthaul,
            priority: flow.priority,
            frames: flow.traffic.frames.into(),
            gbps: flow.traffic.gbps,
        }
    }

    /// The frames that a flow of this class waits for one of `other`, but for blocking.
    pub fn wait_for(self, other: Self) -> f64 {
        if waits_for(self.priority, other.priority) { other.frames } else { 0.0 }
    }

    /// What a flow of this class costs one of `other` beyond the convex part.
    fn excess_over(self, other: Self) -> f64 {
        (other.wait_for(self) - other.frames).max(0.0)
    }
}

/// The flows of one class on a port.
struct Lane {
    class: Class,
    flows: Sum,
    /// The most flows that each RU's or profile's section and direction can have here.
    sources: FxHashMap<(Section, Direction, usize), f64>,
    /// The most µs that any of them can wait.
    patience_us: f64,
}

/// The flows that may use a port, as they are gathered.
#[derive(Default)]
pub(super) struct Demand {
    lanes: Vec<Lane>,
}

impl Demand {
    /// `variable` counts flows like `flow`, of which `source` has `most`.
    pub fn add(&mut self, flow: &Flow, variable: Variable, source: usize, most: f64) {
        let class = Class::of(flow);
        let at = self.lanes.iter().position(|lane| lane.class == class).unwrap_or_else(|| {
            self.lanes.push(Lane {
                class,
                flows: Sum::new(),
                sources: FxHashMap::default(),
                patience_us: 0.0,
            });
            self.lanes.len() - 1
        });
        let lane = &mut self.lanes[at];
        lane.flows.push((variable, 1.0));
        lane.sources.insert((flow.section, flow.direction, source), most);
        lane.patience_us = lane.patience_us.max(flow.limit_us - flow.latency_us());
    }

    /// Writes the counts and the rate's row. `frame_us` is `None` where nothing queues.
    pub fn into_port(self, matrix: &mut Matrix, arc: ArcId, gbps: f64, frame_us: Option<f64>) -> Port {
        let offered = |lane: &Lane| lane.sources.values().sum::<f64>();
        let can_overflow = self.lanes.iter().map(|lane| offered(lane) * lane.class.gbps).sum::<f64>() > gbps;
        let mut port =
            Port { arc, gbps, frame_us: frame_us.unwrap_or(0.0), counts: Vec::new(), blocking: Vec::new() };
        let mut rate = Sum::new();
        for (index, lane) in self.lanes.into_iter().enumerate() {
            let class = lane.class;
            let Some(frame_us) = frame_us else {
                rate.extend(lane.flows.iter().map(|&(variable, _)| (variable, class.gbps)));
                continue;
            };
            let by_latency = 1.0 + (lane.patience_us + 2.0 * SLACK) / (class.frames * frame_us);
            let most = offered(&lane).min(by_latency).min((gbps + 2.0 * SLACK) / class.gbps).floor();
            let names = ["n_e#_q#", "count_e#_q#"].map(|pattern| name!(pattern, arc, index));
            let variable = matrix.define(names, Domain::RealUpTo(most), 0.0, lane.flows);
            port.counts.push(Count { class, variable, most, is_there: None });
            rate.push((variable, class.gbps));
        }
        if can_overflow {
            matrix.row(name!("rate_e#", arc), rate, AtMost(gbps));
        }
        port.add_blocking(matrix);
        port
    }
}

struct Count {
    class: Class,
    variable: Variable,
    most: f64,
    /// 1 where the count is above 0. Only for a class that can block another.
    is_there: Option<Variable>,
}

pub(super) struct Port {
    arc: ArcId,
    gbps: f64,
    /// 0 where nothing queues.
    pub frame_us: f64,
    counts: Vec<Count>,
    /// For a priority, the frames of the largest burst below it, and their most.
    blocking: Vec<(f64, Variable, f64)>,
}

impl Port {
    /// The sum of each class's count times its `factor`.
    fn weighted(&self, factor: impl Fn(Class) -> f64) -> Capped {
        let counts = || self.counts.iter().filter(|count| factor(count.class) > 0.0);
        let by_counts: f64 = counts().map(|count| factor(count.class) * count.most).sum();
        let densest = counts().map(|count| factor(count.class) / count.class.gbps).fold(0.0, f64::max);
        let sum = counts().map(|count| (count.variable, factor(count.class))).collect();
        Capped { sum, most: by_counts.min((densest * (self.gbps + 2.0 * SLACK)).floor()) }
    }

    fn priorities(&self) -> Vec<f64> {
        distinct(self.counts.iter().map(|count| count.class.priority))
    }

    fn add_blocking(&mut self, matrix: &mut Matrix) {
        let (arc, priorities) = (self.arc, self.priorities());
        for (index, count) in self.counts.iter_mut().enumerate() {
            if priorities.last() > Some(&count.class.priority) {
                let is_there = matrix.column(name!("any_e#_q#", arc, index), Domain::Binary, 0.0);
                let terms = [(count.variable, 1.0), (is_there, -count.most)];
                matrix.row(name!("seen_e#_q#", arc, index), terms, AtMost(0.0));
                count.is_there = Some(is_there);
            }
        }
        for (level, &priority) in priorities.iter().enumerate().skip(1) {
            let lower = (self.counts.iter().enumerate())
                .filter(|(_, count)| !waits_for(priority, count.class.priority))
                .filter_map(|(index, count)| Some((index, count.is_there?, count.class.frames)));
            let most = lower.clone().map(|(.., frames)| frames).fold(0.0, f64::max);
            let largest = matrix.column(name!("block_e#_p#", arc, level), Domain::RealUpTo(most), 0.0);
            let blocked = self.weighted(|class| f64::from(!class.is_fronthaul && class.priority == priority));
            let total = (blocked.most > 0.0)
                .then(|| matrix.column(name!("blocked_e#_p#", arc, level), Domain::Real, self.frame_us));
            for (index, is_there, frames) in lower {
                matrix.row(
                    name!("largest_e#_p#_q#", arc, level, index),
                    [(largest, 1.0), (is_there, -frames)],
                    AtLeast(0.0),
                );
                if let Some(total) = total {
                    let mut frames_lost = Capped::default();
                    frames_lost.add(Capped { sum: blocked.sum.clone(), ..blocked }, frames);
                    matrix.at_least_if(
                        name!("behind_e#_p#_q#", arc, level, index),
                        total,
                        frames_lost,
                        is_there,
                    );
                }
            }
            self.blocking.push((priority, largest, most));
        }
    }

    fn with_blocking(&self, class: Class, mut frames: Capped) -> Capped {
        if let Some(&(_, largest, most)) = self.blocking.iter().find(|level| level.0 == class.priority) {
            frames.add(Capped { sum: vec![(largest, 1.0)], most }, 1.0);
        }
        frames
    }

    /// The frames that are sent before a flow of `class` is through, its own among them.
    pub fn frames_until_sent(&self, class: Class) -> Capped {
        self.with_blocking(class, self.weighted(|other| class.wait_for(other)))
    }

    /// The frames that one fronthaul flow adds to all waits, beyond the convex part among fronthaul.
    pub fn rest_for(&self, class: Class) -> Capped {
        let frames = self.weighted(|other| match other.is_fronthaul {
            true => class.excess_over(other),
            false => class.wait_for(other) + other.wait_for(class),
        });
        self.with_blocking(class, frames)
    }

    /// Charges the convex part. `bundles` are variables that each bring some flows here at once.
    pub fn add_convex_waits(&self, matrix: &mut Matrix, bundles: &[(Variable, Vec<Class>)]) {
        let arc = self.arc;
        for (index, (classes, frames)) in self.layers().into_iter().enumerate() {
            let holds = |class: Class| classes.iter().any(|&at| self.counts[at].class == class);
            let Capped { sum, most } = self.weighted(|class| f64::from(holds(class)));
            if most < 2.0 {
                continue;
            }
            let names = ["n_e#_g#", "count_e#_g#"].map(|pattern| name!(pattern, arc, index));
            let flows =
                if let [(only, _)] = sum[..] { only } else { matrix.define(names, Domain::Real, 0.0, sum) };
            let pairs = fold_pairs(matrix, (arc, index), flows, most as usize, frames * self.frame_us);
            let own_pairs = (bundles.iter()).map(|(bundle, flows)| {
                (*bundle, -pairs_among(flows.iter().filter(|&&class| holds(class)).count()))
            });
            if own_pairs.clone().any(|(_, pairs)| pairs != 0.0) {
                matrix.row(name!("bundled_e#_g#", arc, index), own_pairs.chain(pairs), AtLeast(0.0));
            }
        }
    }

    /// Sets of classes, each with the frames that every pair of flows within it costs.
    fn layers(&self) -> BTreeMap<Vec<usize>, f64> {
        let mut layers = BTreeMap::new();
        for is_fronthaul in [true, false] {
            let side = self.counts.iter().map(|count| count.class).enumerate();
            let side = side.filter(|(_, class)| class.is_fronthaul == is_fronthaul);
            let mut shorter = 0.0;
            for frames in distinct(side.clone().map(|(_, class)| class.frames)) {
                for priority in self.priorities().into_iter().map(Some).chain([None]) {
                    let within = |class: &Class| {
                        class.frames >= frames && priority.is_none_or(|level| class.priority == level)
                    };
                    let classes = side.clone().filter(|(_, class)| within(class)).map(|(at, _)| at);
                    *layers.entry(classes.collect()).or_default() += frames - shorter;
                }
                shorter = frames;
            }
        }
        layers
    }

    /// Charges what longer midhaul and backhaul bursts cost shorter ones, by the bits of their count.
    pub fn add_products(&self, matrix: &mut Matrix) {
        for (index, count) in self.counts.iter().enumerate().filter(|(_, count)| !count.class.is_fronthaul) {
            let excess = || {
                self.weighted(|other| if other.is_fronthaul { 0.0 } else { count.class.excess_over(other) })
            };
            if excess().most == 0.0 {
                continue;
            }
            let mut bits = vec![(count.variable, 1.0)];
            for place in 0..(count.most as usize).checked_ilog2().map_or(0, |top| top as usize + 1) {
                let (arc, worth) = (self.arc, f64::from(1 << place));
                let bit = matrix.column(name!("bit_e#_q#_#", arc, index, place), Domain::Binary, 0.0);
                let product = matrix.column(
                    name!("excess_e#_q#_#", arc, index, place),
                    Domain::Real,
                    worth * self.frame_us,
                );
                matrix.at_least_if(name!("product_e#_q#_#", arc, index, place), product, excess(), bit);
                bits.push((bit, -worth));
            }
            matrix.row(name!("bits_e#_q#", self.arc, index), bits, AtMost(0.0));
        }
    }
}

/// Charges `cost` for each pair among `flows`, and gives the expression that counts them.
///
/// The pairs among `n` are those among `width - n`, plus `width - 1` for each flow past `width / 2`.
/// Folding the count in half like this, again and again, takes one column and one row for each of
/// its bits, and is as tight as a tangent at every whole number.
fn fold_pairs(
    matrix: &mut Matrix,
    (arc, group): (ArcId, usize),
    flows: Variable,
    most: usize,
    cost: f64,
) -> Sum {
    let (mut left, mut pairs) = (vec![(flows, 1.0)], Sum::new());
    for place in (0..most.next_power_of_two().ilog2() as usize).rev() {
        let half = f64::from(1 << place);
        let past =
            matrix.column(name!("past_e#_g#_#", arc, group, place), Domain::Real, (2.0 * half - 1.0) * cost);
        let terms = left.iter().copied().chain([(past, -1.0)]);
        matrix.row(name!("fold_e#_g#_#", arc, group, place), terms, AtMost(half));
        left.push((past, -2.0));
        pairs.push((past, 2.0 * half - 1.0));
    }
    pairs
}

fn pairs_among(flows: usize) -> f64 {
    (flows * flows.saturating_sub(1) / 2) as f64
}

/// In rising order.
fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}
