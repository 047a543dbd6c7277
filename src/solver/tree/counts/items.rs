//! The things that are counted: a plan in a given set of pools is a whole number for each.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use crate::network::{ClusterId, PoolId};
use crate::plan::Placement;
use crate::solver::model::{CuKey, GroupId, Model, Stream};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// A cluster's DUs in a pool, with their fronthaul: 0 or 1.
    Dus(ClusterId, PoolId),
    /// A group's CUs in a pool, with their backhaul.
    Cus(GroupId, PoolId),
    Midhaul(CuKey),
}

pub(super) struct Item {
    pub kind: Kind,
    /// What each one sends.
    pub streams: Vec<Rc<Stream>>,
    pub most: f64,
}

/// Items whose counts add up to `total`: the sites of a cluster, or the hosts of a group's CUs.
pub(super) struct Family {
    pub items: Range<usize>,
    pub total: f64,
}

/// A sum of counts, each with a factor of either sign, that is 0 or, if not `is_exact`, at least 0.
pub(super) struct Balance {
    pub terms: Vec<(usize, f64)>,
    pub is_exact: bool,
}

pub(super) struct Items {
    /// Family by family, and then the midhaul.
    pub all: Vec<Item>,
    pub families: Vec<Family>,
    pub balances: Vec<Balance>,
    /// The demands of each group.
    pub demands: Vec<f64>,
}

impl Items {
    pub fn new(model: &Model, pools: &[PoolId]) -> Self {
        let mut demands = vec![0.0; model.groups.len()];
        for &(group, count) in model.clusters.iter().flat_map(|cluster| &cluster.demands) {
            demands[group] += f64::from(count);
        }
        let groups: Vec<GroupId> = (0..demands.len()).filter(|&group| demands[group] > 0.0).collect();
        let (mut all, mut families) = (Vec::new(), Vec::new());
        for (id, cluster) in model.clusters.iter_enumerated() {
            let first = all.len();
            all.extend(cluster.sites.iter().filter(|site| pools.contains(&site.pool)).map(|site| Item {
                kind: Kind::Dus(id, site.pool),
                streams: site.fronthaul.clone(),
                most: 1.0,
            }));
            families.push(Family { items: first..all.len(), total: 1.0 });
        }
        for &group in &groups {
            let first = all.len();
            all.extend(pools.iter().filter_map(|&pool| {
                let streams = model.cu_path(CuKey { group, du: pool, cu: pool })?.streams.clone();
                Some(Item { kind: Kind::Cus(group, pool), streams, most: demands[group] })
            }));
            families.push(Family { items: first..all.len(), total: demands[group] });
        }
        for &group in &groups {
            for (&du, &cu) in pools.iter().flat_map(|du| pools.iter().map(move |cu| (du, cu))) {
                let key = CuKey { group, du, cu };
                all.extend(model.cu_path(key).filter(|_| du != cu).map(|path| Item {
                    kind: Kind::Midhaul(key),
                    streams: path.streams[1..].to_vec(),
                    most: demands[group],
                }));
            }
        }
        let places = groups.iter().flat_map(|&group| pools.iter().map(move |&pool| (group, pool)));
        let balances = places.flat_map(|(group, pool)| balances(model, &all, group, pool)).collect();
        Self { all, families, balances, demands }
    }

    /// The first item that is in no family.
    pub fn first_midhaul(&self) -> usize {
        self.families.last().map_or(0, |family| family.items.end)
    }

    pub fn pools_in_use(&self, counts: &[f64]) -> BTreeSet<PoolId> {
        let used = self.all.iter().zip(counts).filter(|&(_, &count)| count > 0.0);
        used.map(|(item, _)| match item.kind {
            Kind::Dus(_, pool) | Kind::Cus(_, pool) => pool,
            Kind::Midhaul(key) => key.cu,
        })
        .collect()
    }

    /// The plan with these counts, unless some cluster has no site.
    pub fn placement(&self, model: &Model, counts: &[f64]) -> Option<Placement> {
        let (mut du_of, mut sent) = (vec![None; model.clusters.len()], Vec::new());
        for (item, &count) in self.all.iter().zip(counts).filter(|&(_, &count)| count > 0.0) {
            match item.kind {
                Kind::Dus(cluster, pool) => du_of[cluster.index()] = Some(pool),
                Kind::Midhaul(key) => sent.extend((0..count as usize).map(|_| key)),
                Kind::Cus(..) => {}
            }
        }
        let du_of: Vec<PoolId> = du_of.into_iter().collect::<Option<_>>()?;
        let du = |cluster: ClusterId| du_of[cluster.index()];
        Some(model.placement(du, |cluster, group| {
            let at = sent.iter().position(|key| key.group == group && key.du == du(cluster));
            at.map_or(du(cluster), |at| sent.swap_remove(at).cu)
        }))
    }
}

/// A pool sends away no more CUs than it has DUs, and hosts those that stay and those that come.
fn balances(model: &Model, items: &[Item], group: GroupId, pool: PoolId) -> [Balance; 2] {
    let (mut staying, mut others) = (Vec::new(), Vec::new());
    for (index, item) in items.iter().enumerate() {
        match item.kind {
            Kind::Dus(cluster, at) if at == pool => {
                let own = model.clusters[cluster].demands.iter().find(|&&(other, _)| other == group);
                staying.extend(own.map(|&(_, count)| (index, f64::from(count))));
            }
            Kind::Midhaul(key) if key.group == group && key.du == pool => staying.push((index, -1.0)),
            Kind::Midhaul(key) if key.group == group && key.cu == pool => others.push((index, 1.0)),
            kind if kind == Kind::Cus(group, pool) => others.push((index, -1.0)),
            _ => {}
        }
    }
    others.extend(&staying);
    [Balance { terms: staying, is_exact: false }, Balance { terms: others, is_exact: true }]
}
