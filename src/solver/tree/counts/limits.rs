//! Every limit of a plan as a sum of counts: pools' loads, links' rates, and flows' waits.

use std::collections::BTreeMap;

use super::items::{Items, Kind};
use super::ports::Ports;
use crate::network::{ArcId, PoolId};
use crate::solver::model::Model;
use crate::solver::tuning::{LIMIT_ROUNDING, MOST_SUBSET_SUMS, WAIT_ROUNDING_US};
use crate::solver::work::Work;

pub(super) struct Limit {
    /// What one of each item takes of it.
    pub takes: Vec<f64>,
    /// No counts take more.
    pub reachable: f64,
    /// Infinite for a wait, which is limited only once some item sends that flow.
    pub allowed: f64,
    /// For a wait, the flow's slots: it is blocked at each.
    pub slots: Vec<usize>,
}

pub(super) struct Limits {
    pub all: Vec<Limit>,
    /// `takes`, item by item.
    pub taken_by: Vec<Vec<f64>>,
    /// For each item, the waits that it limits, and to what. A wait counts the flow's own burst too.
    pub set_by: Vec<Vec<(usize, f64)>>,
}

impl Limits {
    pub fn new(model: &Model, pools: &[PoolId], items: &Items, ports: &Ports) -> Self {
        let set_by = vec![Vec::new(); items.all.len()];
        let mut limits = Self { all: Vec::new(), taken_by: Vec::new(), set_by };
        pools.iter().for_each(|&pool| limits.add_loads(model, items, pool));
        limits.add_rates(model, items);
        limits.add_waits(items, ports);
        limits.taken_by = (0..items.all.len())
            .map(|item| limits.all.iter().map(|limit| limit.takes[item]).collect())
            .collect();
        model.work.spend(items.all.len() * (500 + 10 * limits.all.len()));
        limits
    }

    fn add_if_reachable(&mut self, items: &Items, takes: Vec<f64>, allowed: f64) {
        let reachable = reachable(items, &takes);
        if reachable <= allowed {
            return;
        }
        match self.all.iter_mut().find(|limit| limit.takes == takes) {
            Some(same) => same.allowed = same.allowed.min(allowed),
            None => self.all.push(Limit { takes, reachable, allowed, slots: Vec::new() }),
        }
    }

    /// The whole load, and that of the DUs alone, which comes in larger pieces.
    fn add_loads(&mut self, model: &Model, items: &Items, pool: PoolId) {
        for with_cus in [true, false] {
            let load = |kind| match kind {
                Kind::Dus(cluster, at) if at == pool => model.clusters[cluster].du_load,
                Kind::Cus(group, at) if at == pool && with_cus => model.groups[group].cu_load,
                _ => 0.0,
            };
            let takes: Vec<f64> = items.all.iter().map(|item| load(item.kind)).collect();
            let pieces = items.all.iter().zip(&takes).filter(|&(_, &load)| load > 0.0);
            let pieces = pieces.flat_map(|(item, &load)| (0..item.most as usize).map(move |_| load));
            let allowed = fullest(pieces, model.room[pool], &model.work);
            self.add_if_reachable(items, takes, allowed);
        }
    }

    fn add_rates(&mut self, model: &Model, items: &Items) {
        let mut rates: BTreeMap<ArcId, Vec<f64>> = BTreeMap::new();
        for (index, item) in items.all.iter().enumerate() {
            for stream in &item.streams {
                for &arc in &stream.arcs {
                    rates.entry(arc).or_insert_with(|| vec![0.0; items.all.len()])[index] += stream.gbps;
                }
            }
        }
        for (arc, takes) in rates {
            self.add_if_reachable(items, takes, model.arc_data[arc.index()].most_gbps);
        }
    }

    fn add_waits(&mut self, items: &Items, ports: &Ports) {
        // Flows of one priority on one route wait for the same others.
        let mut senders = BTreeMap::new();
        for (index, item) in items.all.iter().enumerate() {
            for stream in item.streams.iter().filter(|stream| stream.can_be_late()) {
                let is_own = |&slot: &usize| {
                    let (class, port) = ports.slots[slot];
                    class == stream.class && stream.arcs.contains(&ports.all[port].arcs[0])
                };
                let slots: Vec<usize> =
                    ports.flows[index].iter().map(|&(slot, _)| slot).filter(is_own).collect();
                let route: Vec<usize> = slots.iter().map(|&slot| ports.slots[slot].1).collect();
                let own_us =
                    stream.class.frames * route.iter().map(|&port| ports.all[port].queue_us).sum::<f64>();
                let entry = senders.entry((stream.class.rank, route)).or_insert((slots, Vec::new()));
                entry.1.push((index, stream.spare_us + own_us + WAIT_ROUNDING_US));
            }
        }
        for ((rank, route), (slots, senders)) in senders {
            let (mut each_us, mut blocked_us) = (vec![0.0; ports.slots.len()], 0.0);
            for port in route.iter().map(|&port| &ports.all[port]) {
                let mut blocker = 0.0_f64;
                for slot in port.slots.clone() {
                    match ports.class(slot) {
                        class if class.rank >= rank => each_us[slot] = port.queue_us * class.frames,
                        class => blocker = blocker.max(class.frames),
                    }
                }
                blocked_us += port.queue_us * blocker;
            }
            let caused_us =
                |own: &Vec<(usize, f64)>| own.iter().map(|&(slot, flows)| flows * each_us[slot]).sum();
            let takes: Vec<f64> = ports.flows.iter().map(caused_us).collect();
            let (reachable, mut binds) = (reachable(items, &takes), false);
            for (item, allowed_us) in senders.into_iter().filter(|&(_, us)| us < reachable + blocked_us) {
                self.set_by[item].push((self.all.len(), allowed_us));
                binds = true;
            }
            if binds {
                self.all.push(Limit { takes, reachable, allowed: f64::INFINITY, slots });
            }
        }
    }
}

/// Each cluster and each demand takes the most that it can.
fn reachable(items: &Items, takes: &[f64]) -> f64 {
    let mut midhaul = vec![0.0_f64; items.demands.len()];
    for (item, &taken) in items.all.iter().zip(takes).skip(items.first_midhaul()) {
        if let Kind::Midhaul(key) = item.kind {
            midhaul[key.group] = midhaul[key.group].max(taken * item.most);
        }
    }
    let most = items
        .families
        .iter()
        .map(|family| family.total * takes[family.items.clone()].iter().copied().fold(0.0, f64::max));
    most.chain(midhaul).sum::<f64>() * (1.0 + LIMIT_ROUNDING)
}

/// No sum of some of the pieces lies between this and `room`.
fn fullest(pieces: impl Iterator<Item = f64>, room: f64, work: &Work) -> f64 {
    // Each sum stands for those up to a hair above it, so it errs towards fitting.
    let hair = LIMIT_ROUNDING * room;
    let (mut sums, mut hairs) = (vec![0.0], 1.0);
    for piece in pieces {
        let more: Vec<f64> = sums.iter().map(|sum| sum + piece).take_while(|&sum| sum <= room).collect();
        sums.extend(more);
        sums.sort_by(f64::total_cmp);
        sums.dedup_by(|later, kept| *later - *kept <= hair);
        hairs += 1.0;
        work.spend(50 + 10 * sums.len());
        if sums.len() > MOST_SUBSET_SUMS {
            return room;
        }
    }
    sums.last().map_or(room, |largest| room.min(largest + hairs * hair))
}
