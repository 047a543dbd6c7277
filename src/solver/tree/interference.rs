//! What the fronthaul of a cluster at one site costs together with other flows, at the least.

use std::collections::BTreeMap;

use crate::network::{ArcId, PoolId};
use crate::scenario::{Direction, Section};
use crate::solver::model::{Choice, Class, CuKey, DuSite, Model};

/// A cluster at a site, and the queueing that it takes part in.
pub(super) struct Interference {
    pub choice: Choice,
    pub pool: PoolId,
    /// For each arc but the pool's entry, what one midhaul or backhaul flow there adds.
    pub per_flow_us: Vec<(ArcId, f64)>,
    /// The same for the pool's entry, if it has just one.
    pub entry_per_flow_us: f64,
    /// The blocking on that entry, where each of its downlink demands brings a flow.
    pub entry_blocking_us: f64,
    /// For each direction, what one backhaul flow of its own pool adds, the entry aside.
    pub backhaul_per_flow_us: [f64; 2],
    /// For each direction, the blocking that the first such flow brings.
    pub backhaul_blocking_us: [f64; 2],
    /// The same as `backhaul_per_flow_us` for the other pools whose backhaul it meets.
    pub others_backhaul_us: Vec<(PoolId, [f64; 2])>,
    /// The sites at other pools that share an arc with it, and what the pair adds.
    pub rivals: Vec<(usize, f64)>,
}

/// The arc by which everything reaches the pool, if there is only one.
pub(super) fn entry_of(model: &Model, pool: PoolId) -> Option<ArcId> {
    match model.network.nodes[model.network.pools[pool].node].arcs[..] {
        [arc] => Some(arc.reversed()),
        _ => None,
    }
}

/// What the flows of two sites wait for each other, blocking aside.
pub(super) fn mutual_us(model: &Model, a: &DuSite, b: &DuSite) -> f64 {
    model.work.spend(30 * a.fronthaul.len() * b.fronthaul.len() / 4);
    let mut total = 0.0;
    for (one, other) in a.fronthaul.iter().flat_map(|one| b.fronthaul.iter().map(move |other| (one, other))) {
        let shared = one.arcs.iter().filter(|arc| other.arcs.contains(arc));
        let queue_us: f64 = shared.map(|arc| model.arc_data[arc.index()].queue_us).sum();
        total += queue_us * one.flows * other.flows * one.class.mutual_wait(other.class);
    }
    total
}

/// The latency of a site's flows with only each other to wait for, blocking aside.
pub(super) fn own_us(model: &Model, site: &DuSite) -> f64 {
    // Pairing the site with itself counts each pair twice, and each flow against itself.
    let against_itself = site.fronthaul.iter().map(|stream| {
        let queue_us: f64 = stream.arcs.iter().map(|arc| model.arc_data[arc.index()].queue_us).sum();
        queue_us * stream.flows * stream.class.frames
    });
    site.alone_us + mutual_us(model, site, site) / 2.0 - against_itself.sum::<f64>()
}

/// One for each choice, cluster by cluster.
pub(super) async fn interference_of_sites(model: &Model) -> Vec<Interference> {
    let onward: Vec<Class> =
        model.groups.iter().flat_map(|group| group.cu_kinds()).map(|kind| kind.class).collect();
    let mut all = Vec::new();
    let mut users: BTreeMap<ArcId, Vec<usize>> = BTreeMap::new();
    for (cluster, sites) in model.clusters.iter_enumerated().map(|(id, cluster)| (id, &cluster.sites)) {
        for site in 0..sites.len() {
            let found = Interference::new(model, Choice { cluster, site }, &onward);
            found.per_flow_us.iter().for_each(|&(arc, _)| users.entry(arc).or_default().push(all.len()));
            all.push(found);
            model.work.pause().await;
        }
    }
    for index in 0..all.len() {
        let own = &all[index];
        let mut others: Vec<usize> =
            own.per_flow_us.iter().flat_map(|(arc, _)| &users[arc]).copied().collect();
        others.sort_unstable();
        others.dedup();
        others
            .retain(|&other| all[other].pool != own.pool && all[other].choice.cluster != own.choice.cluster);
        let pair_us = |other: usize| mutual_us(model, model.site(own.choice), model.site(all[other].choice));
        all[index].rivals = others.into_iter().map(|other| (other, pair_us(other))).collect();
        model.work.pause().await;
    }
    all
}

impl Interference {
    /// `onward` holds the class of every midhaul and backhaul flow.
    fn new(model: &Model, choice: Choice, onward: &[Class]) -> Self {
        let site = model.site(choice);
        let least =
            |each: &dyn Fn(Class) -> f64| onward.iter().map(|&class| each(class)).fold(f64::MAX, f64::min);
        let mut arcs: BTreeMap<ArcId, (f64, f64)> = BTreeMap::new();
        for stream in &site.fronthaul {
            model.work.spend(100 + 4 * onward.len());
            let per_flow_us = least(&|other| stream.class.mutual_wait(other));
            let blocking = least(&|other| if other.rank < stream.class.rank { other.frames } else { 0.0 });
            for &arc in &stream.arcs {
                let weight = stream.flows * model.arc_data[arc.index()].queue_us;
                if weight > 0.0 {
                    let sums = arcs.entry(arc).or_default();
                    *sums = (sums.0 + weight * per_flow_us, sums.1 + weight * blocking);
                }
            }
        }
        let (entry_per_flow_us, entry_blocking_us) =
            entry_of(model, site.pool).and_then(|entry| arcs.remove(&entry)).unwrap_or_default();
        let with_backhaul_of = |pool| {
            Direction::ALL.map(|direction| {
                let route = onward_route(model, direction, Section::Backhaul, pool, pool);
                let met = route.iter().flat_map(|(route, _)| route).filter_map(|arc| arcs.get(arc));
                met.fold((0.0, 0.0), |sums, (per_flow_us, blocking)| {
                    (sums.0 + per_flow_us, sums.1 + blocking)
                })
            })
        };
        let home = with_backhaul_of(site.pool);
        let others = model.usable_pools().filter(|&pool| pool != site.pool);
        let others = others.map(|pool| (pool, with_backhaul_of(pool).map(|(per_flow_us, _)| per_flow_us)));
        Self {
            others_backhaul_us: others.filter(|&(_, us)| us != [0.0; 2]).collect(),
            choice,
            pool: site.pool,
            per_flow_us: arcs.into_iter().map(|(arc, (per_flow_us, _))| (arc, per_flow_us)).collect(),
            entry_per_flow_us,
            entry_blocking_us,
            backhaul_per_flow_us: home.map(|(per_flow_us, _)| per_flow_us),
            backhaul_blocking_us: home.map(|(_, blocking)| blocking),
            rivals: Vec::new(),
        }
    }
}

/// The arcs of a midhaul or backhaul flow, and its least latency alone over all profiles. `None` if
/// no demand of that direction can have its DU and CU so.
pub(super) fn onward_route(
    model: &Model,
    direction: Direction,
    section: Section,
    du: PoolId,
    cu: PoolId,
) -> Option<(Vec<ArcId>, f64)> {
    let groups = (0..model.groups.len()).filter(|&group| model.groups[group].direction == direction);
    let paths = groups.filter_map(|group| model.cu_path(CuKey { group, du, cu }));
    let streams = paths.map(|path| path.streams[usize::from(section == Section::Midhaul)].clone());
    let least = streams.min_by(|a, b| a.alone_us.total_cmp(&b.alone_us))?;
    Some((least.arcs.clone(), least.alone_us))
}
