//! The LP that bounds the placing of CUs once the DUs are fixed.
//!
//! Its variables count the CUs yet to be placed, by group, DU pool and CU pool. Each costs what one
//! more would add to the traffic so far. Among themselves, two flows on an arc wait at least the
//! smallest burst there, and twice their level's smallest if they share a priority. That cost is
//! convex in the counts. Only new blocking, and bursts above the smallest, are left out.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::counters::Counters;
use super::latency_rows::add_wait;
use crate::network::{ArcId, PoolId};
use crate::solver::lp::{Builder, Lp, Var, Variable};
use crate::solver::model::{Choice, Class, CuKey, CuPath, GroupId, Model, Stream, Traffic};
use crate::solver::tuning::MOST_LATENCY_ROWS;

/// One way to place some CUs. Its position in `CuProgram::options` is its variable.
pub(super) struct CuOption {
    pub key: CuKey,
    pub path: Rc<CuPath>,
    pub supply: usize,
    pub host: usize,
}

pub(super) struct CuProgram {
    pub lp: Lp,
    pub options: Vec<CuOption>,
    /// For each group and DU pool, the variable that sums its options, and its demands.
    pub supplies: Vec<(Var, u32)>,
    /// For each pool, the variable that sums its CUs' load, and the room that the DUs leave.
    pub hosts: Vec<(Var, f64)>,
    /// The variable that sums the rate of each arc that could fill.
    pub rates: Vec<(Var, ArcId)>,
    pub waits: Vec<Wait>,
}

/// What the CUs yet to be placed would add to the wait of a stream that could be late.
pub(super) struct Wait {
    pub sum: Var,
    pub stream: Rc<Stream>,
    /// The options that send the stream.
    pub senders: Vec<usize>,
    pub longest_us: f64,
}

/// An arc's counter of one priority, with the least wait that each of its flows causes.
struct Level {
    rank: u32,
    counter: Var,
    each_us: f64,
}

type Levels = BTreeMap<ArcId, Vec<Level>>;

impl CuProgram {
    /// `traffic` holds the layout's fronthaul. CUs may go to `pools`.
    pub async fn new(model: &Model, layout: &[Choice], pools: &[PoolId], traffic: &Traffic<'_>) -> Self {
        let mut demands: BTreeMap<(GroupId, PoolId), u32> = BTreeMap::new();
        let mut room = model.room.clone();
        for &choice in layout {
            let (cluster, du) = (&model.clusters[choice.cluster], model.site(choice).pool);
            room[du] -= cluster.du_load;
            cluster
                .demands
                .iter()
                .for_each(|&(group, count)| *demands.entry((group, du)).or_default() += count);
        }
        let mut lp = Builder::default();
        let mut options = Vec::new();
        for (supply, (&(group, du), &count)) in demands.iter().enumerate() {
            for (host, &cu) in pools.iter().enumerate() {
                let key = CuKey { group, du, cu };
                if let Some(path) = model.cu_path(key).filter(|_| model.groups[group].cu_load <= room[cu]) {
                    lp.variable(Variable::between(0.0, count.into()));
                    options.push(CuOption { key, path, supply, host });
                }
            }
            model.work.spend(300 * pools.len());
            model.work.pause().await;
        }
        let supply_rows: Vec<_> =
            demands.values().map(|&count| (lp.row(Variable::default()), count)).collect();
        let host_rows: Vec<_> = pools.iter().map(|&pool| (lp.row(Variable::default()), room[pool])).collect();
        for (variable, option) in options.iter().enumerate() {
            lp.term(supply_rows[option.supply].0, variable, 1.0);
            lp.term(host_rows[option.host].0, variable, model.groups[option.key.group].cu_load);
        }
        let (rates, levels) = add_arcs(model, &mut lp, &options, traffic);
        let waits = add_waits(&mut lp, &options, &levels);
        Self {
            lp: lp.finish(),
            options,
            supplies: supply_rows.into_iter().map(|(row, count)| (row.sum, count)).collect(),
            hosts: host_rows.into_iter().map(|(row, room)| (row.sum, room)).collect(),
            rates,
            waits,
        }
    }
}

/// Adds each arc's queueing, and its rate where that could bind.
fn add_arcs(
    model: &Model,
    lp: &mut Builder,
    options: &[CuOption],
    traffic: &Traffic,
) -> (Vec<(Var, ArcId)>, Levels) {
    // A demand's midhaul and backhaul may cross the same arc, so a variable may be listed twice.
    let mut users: BTreeMap<ArcId, Vec<_>> = BTreeMap::new();
    for (variable, option) in options.iter().enumerate() {
        for stream in &option.path.streams {
            stream.arcs.iter().for_each(|&arc| users.entry(arc).or_default().push((variable, &**stream)));
        }
    }
    let most_flows = 4.0 * model.network.rus.len() as f64;
    let (mut counters, mut rates, mut levels_on) = (Counters::default(), Vec::new(), BTreeMap::new());
    for (arc, mut users) in users {
        let most_gbps: f64 =
            users.iter().map(|&(variable, stream)| lp.variables[variable].high * stream.gbps).sum();
        if most_gbps > traffic.spare_gbps(arc) {
            let row = lp.row(Variable::default());
            for same in users.chunk_by(|a, b| a.0 == b.0) {
                lp.term(row, same[0].0, same.iter().map(|(_, stream)| stream.gbps).sum());
            }
            rates.push((row.sum, arc));
        }
        let queue_us = model.arc_data[arc.index()].queue_us;
        if queue_us == 0.0 {
            continue;
        }
        users.dedup_by_key(|&mut (variable, _)| variable);
        users.sort_by_key(|&(variable, stream)| (stream.class.rank, variable));
        let smallest = Class::smallest_burst(users.iter().map(|(_, stream)| stream.class));
        let mut levels = Vec::new();
        for peers in users.chunk_by(|a, b| a.1.class.rank == b.1.class.rank) {
            let variables: Vec<Var> = peers.iter().map(|&(variable, _)| variable).collect();
            let level = counters.sum_of(lp, &variables, most_flows);
            let own_smallest = Class::smallest_burst(peers.iter().map(|(_, stream)| stream.class));
            lp.variables[level].curve += queue_us * (own_smallest - smallest / 2.0);
            levels.push(Level {
                rank: peers[0].1.class.rank,
                counter: level,
                each_us: queue_us * own_smallest,
            });
        }
        let counted: Vec<Var> = levels.iter().map(|level| level.counter).collect();
        let total = counters.sum_of(lp, &counted, most_flows);
        lp.variables[total].curve += queue_us * smallest / 2.0;
        levels_on.insert(arc, levels);
    }
    (rates, levels_on)
}

/// Backhaul comes first, as it is shared by many options.
fn add_waits(lp: &mut Builder, options: &[CuOption], levels_on: &Levels) -> Vec<Wait> {
    let mut senders: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, CuOption { key, path, .. }) in options.iter().enumerate() {
        for part in (0..path.streams.len()).filter(|&part| path.streams[part].can_be_late()) {
            senders.entry((part, key.group, key.cu, (part > 0).then_some(key.du))).or_default().push(index);
        }
    }
    let waits = senders.into_iter().take(MOST_LATENCY_ROWS).map(|((part, ..), senders)| {
        let stream = Rc::clone(&options[senders[0]].path.streams[part]);
        let levels = stream.arcs.iter().filter_map(|arc| levels_on.get(arc)).flatten();
        let ahead = levels.filter(|level| level.rank >= stream.class.rank);
        let sum = add_wait(lp, ahead.map(|level| (level.counter, level.each_us)));
        Wait { sum, stream, senders, longest_us: lp.variables[sum].high }
    });
    waits.collect()
}
