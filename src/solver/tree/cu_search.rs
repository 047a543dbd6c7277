//! Branch and bound on the CUs of one DU layout.
//!
//! A node has placed some CUs for good, and caps how many more each option may take. The placed
//! ones are costed and checked exactly, so every branch that places more brings the bound closer
//! to the truth, and the two meet once all are placed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cu_program::CuProgram;
use crate::network::{ClusterId, PoolId};
use crate::solver::board::Board;
use crate::solver::lp::{Basis, NUMERICAL_TROUBLE, Variable};
use crate::solver::model::{Choice, Model, Traffic};
use crate::solver::target::Target;
use crate::solver::tuning::{COUNT_ROUNDING, CU_INTEGRALITY, WAIT_ROUNDING_US};

#[derive(Clone)]
struct CuNode {
    /// For each option, the CUs placed and the most that it may have.
    counts: Vec<(u32, u32)>,
    bound: f64,
    basis: Rc<Basis>,
}

struct CuSearch<'a> {
    model: &'a Model,
    board: &'a Board,
    layout: &'a [Choice],
    program: CuProgram,
    traffic: Traffic<'a>,
    /// The CUs of each option that are in `traffic`.
    placed: Vec<u32>,
}

/// Offers the board any better plan with this layout and CUs in `pools`. Returns a bound on the
/// plans that it had no nodes left to rule out: infinite if there are none.
pub(super) async fn place_cus(
    model: &Model,
    board: &Board,
    target: Target,
    (layout, pools): (&[Choice], &[PoolId]),
    most_nodes: usize,
) -> f64 {
    let mut traffic = Traffic::new(model);
    if !layout.iter().all(|&choice| traffic.try_add(&model.site(choice).fronthaul, 1)) {
        return f64::INFINITY;
    }
    let program = CuProgram::new(model, layout, pools, &traffic).await;
    let counts = program.options.iter().map(|option| (0, program.supplies[option.supply].1)).collect();
    let mut stack = vec![CuNode { counts, bound: 0.0, basis: Rc::new(program.lp.basis()) }];
    let mut search =
        CuSearch { model, board, layout, placed: vec![0; program.options.len()], program, traffic };
    for _ in 0..most_nodes {
        let Some(node) = stack.pop().filter(|_| !target.is_stale(board)) else { break };
        stack.extend(search.expand(node, target).await);
        model.work.pause().await;
    }
    if search.program.lp.has_failed {
        board.warn(NUMERICAL_TROUBLE.into());
    }
    stack.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min)
}

impl CuSearch<'_> {
    /// The node's children, the more promising last.
    async fn expand(&mut self, mut node: CuNode, target: Target) -> Vec<CuNode> {
        if node.bound >= target.cutoff(self.board)
            || !self.place(node.counts.iter().map(|&(placed, _)| placed))
        {
            return Vec::new();
        }
        self.program.lp.restore(&node.basis);
        self.write_node(&mut node);
        let room_us = target.cutoff(self.board) - self.traffic.latency_us;
        let added_us = self.program.lp.solve(&self.model.work, room_us, usize::MAX).await;
        if added_us >= room_us {
            return Vec::new();
        }
        node.bound = node.bound.max(self.traffic.latency_us + added_us);
        node.basis = Rc::new(self.program.lp.basis());
        for (option, (placed, most)) in node.counts.iter_mut().enumerate() {
            let reduced = self.program.lp.reduced_cost(option);
            if *most > *placed && reduced > 0.0 {
                *most = (*most).min(placed.saturating_add(((room_us - added_us) / reduced) as u32));
            }
        }
        let wanted: Vec<f64> = (0..node.counts.len()).map(|option| self.program.lp.value(option)).collect();
        let split = self.choose_split(&node, &wanted);
        if split.is_none() || wanted.iter().all(|count| (count - count.round()).abs() < CU_INTEGRALITY) {
            let totals =
                node.counts.iter().zip(&wanted).map(|(&(placed, _), more)| placed + more.round() as u32);
            self.offer(totals.collect());
        }
        let Some((option, more)) = split else { return Vec::new() };
        let (mut fewer, least) = (node.clone(), node.counts[option].0 + more);
        fewer.counts[option].1 = least - 1;
        node.counts[option].0 = least;
        vec![fewer, node]
    }

    /// Brings `traffic` to these counts. False if that breaks a rule.
    fn place(&mut self, counts: impl Iterator<Item = u32> + Clone) -> bool {
        for ((option, placed), count) in self.program.options.iter().zip(&mut self.placed).zip(counts.clone())
        {
            if count < *placed {
                self.traffic.remove(&option.path.streams, *placed - count);
                *placed = count;
            }
        }
        self.program.options.iter().zip(&mut self.placed).zip(counts).all(|((option, placed), count)| {
            let fits = count == *placed || self.traffic.try_add(&option.path.streams, count - *placed);
            *placed = if fits { count } else { *placed };
            fits
        })
    }

    /// Sets the LP to what the node has yet to place, and closes options that cannot take one more.
    fn write_node(&mut self, node: &mut CuNode) {
        let CuProgram { lp, options, supplies, hosts, rates, waits } = &mut self.program;
        let mut waiting: Vec<f64> = supplies.iter().map(|&(_, count)| count.into()).collect();
        let mut room: Vec<f64> = hosts.iter().map(|&(_, room)| room).collect();
        for (option, &(placed, _)) in options.iter().zip(&node.counts) {
            waiting[option.supply] -= f64::from(placed);
            room[option.host] -= f64::from(placed) * self.model.groups[option.key.group].cu_load;
        }
        for (index, (option, (placed, most))) in options.iter().zip(&mut node.counts).enumerate() {
            let (streams, load) = (&option.path.streams, self.model.groups[option.key.group].cu_load);
            let fitting = if load > 0.0 { (room[option.host] / load).floor() } else { f64::MAX };
            *most = (*most).min(placed.saturating_add(waiting[option.supply].min(fitting) as u32));
            if *most > *placed && !self.traffic.fits(streams) {
                *most = *placed;
            }
            let variable = &mut lp.variables[index];
            variable.high = (*most - *placed).into();
            if *most > *placed {
                variable.cost = streams.iter().map(|stream| self.traffic.added_parts(stream, 1).0).sum();
            }
        }
        for (&(sum, _), waiting) in supplies.iter().zip(waiting) {
            lp.variables[sum] = Variable::between(waiting.max(0.0), waiting);
        }
        // Where all CUs weigh the same, only a whole number of them fits.
        let unit = self.model.groups[0].cu_load;
        let alike = unit > 0.0 && self.model.groups.iter().all(|group| group.cu_load == unit);
        for (&(sum, _), room) in hosts.iter().zip(room) {
            let room = room.min(self.model.total_load);
            lp.variables[sum].high = if alike { (room / unit + COUNT_ROUNDING).floor() * unit } else { room };
        }
        for wait in waits.iter() {
            let is_sent = wait.senders.iter().any(|&option| node.counts[option].0 > 0);
            let slack_us =
                if is_sent { self.traffic.slack_us(&wait.stream, true) + WAIT_ROUNDING_US } else { f64::MAX };
            lp.variables[wait.sum].high = slack_us.min(wait.longest_us);
        }
        for &(sum, arc) in rates.iter() {
            lp.variables[sum].high = self.traffic.spare_gbps(arc).max(0.0);
        }
    }

    /// An option, and a number of further CUs that one child must place there and the other not.
    fn choose_split(&self, node: &CuNode, wanted: &[f64]) -> Option<(usize, u32)> {
        let open = (0..wanted.len()).filter(|&option| node.counts[option].1 > node.counts[option].0);
        let scored = open.map(|option| {
            let ((placed, most), count) = (node.counts[option], wanted[option]);
            let streams = self.program.options[option].path.streams.iter();
            let fraction = (count - count.round()).abs();
            let (urgency, more) = if count < CU_INTEGRALITY {
                // Reached only where the LP has stalled, or nothing is left to place.
                ((0, 0.0), 1)
            } else if placed == 0 {
                // An option's first CU brings its blocking and its limits into the bound.
                let blocking_us: f64 =
                    streams.clone().map(|stream| self.traffic.added_parts(stream, 1).1).sum();
                let matters = blocking_us > 0.0 || streams.into_iter().any(|stream| stream.can_be_late());
                ((if matters { 4 } else { 2 }, (blocking_us + 0.1) * count), 1)
            } else if fraction > CU_INTEGRALITY {
                ((3, fraction), count.ceil() as u32)
            } else {
                ((1, count), count.round() as u32)
            };
            (urgency, option, more.clamp(1, most - placed))
        });
        let (_, option, more) = scored.max_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)))?;
        Some((option, more))
    }

    fn offer(&mut self, counts: Vec<u32>) {
        if !self.place(counts.iter().copied()) {
            return;
        }
        let mut du_of = vec![PoolId::new(0); self.layout.len()];
        self.layout.iter().for_each(|&choice| du_of[choice.cluster.index()] = self.model.site(choice).pool);
        let mut cus: FxHashMap<_, Vec<PoolId>> = FxHashMap::default();
        let mut pools = du_of.clone();
        for (option, &count) in self.program.options.iter().zip(&counts).filter(|&(_, &count)| count > 0) {
            cus.entry((option.key.group, option.key.du))
                .or_default()
                .extend((0..count).map(|_| option.key.cu));
            pools.push(option.key.cu);
        }
        pools.sort();
        pools.dedup();
        if self.board.would_improve(self.model.costs.sum(pools), self.traffic.latency_us) {
            let du = |cluster: ClusterId| du_of[cluster.index()];
            let mut next = |cluster, group| cus.get_mut(&(group, du(cluster))).and_then(Vec::pop);
            self.board.offer(
                self.model.placement(du, |cluster, group| next(cluster, group).unwrap_or(du(cluster))),
            );
        }
    }
}
