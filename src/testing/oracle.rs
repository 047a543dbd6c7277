//! A second reading of the model's rules for routes and failures, as plain as can be. It uses nothing
//! of `network`, `plan` or `solver`: it finds its own routes by listing every path.

use std::collections::{BTreeMap, BTreeSet};

use crate::plan::{ChosenRoute, PlanRow};
use crate::scenario::{DEFAULT_PROFILE, Direction, Hazard, Kind, Physics, Profile, Scenario, Section};

/// Positions in the scenario's nodes.
type Path = Vec<usize>;
/// A flow's two ends; `None` is any DC.
type Ends = (Option<usize>, Option<usize>);

/// One RU's part of a plan. Pools are positions in the nodes: for its DUs, uplink CU and downlink CU.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub ru: usize,
    pub pools: [usize; 3],
    pub standby: Option<[usize; 3]>,
    /// By direction, then section.
    pub paths: [Path; 6],
}

struct World {
    /// The rate, time of flight and metres of each direction of each link that is left.
    links: BTreeMap<(usize, usize), (f64, f64, u64)>,
    /// In the model's order.
    paths: BTreeMap<Ends, Vec<Path>>,
    down: Vec<usize>,
    cut_off: Vec<usize>,
}

pub(crate) struct Oracle<'a> {
    scenario: &'a Scenario,
    physics: Physics,
    profiles: Vec<Profile>,
    clusters: Vec<Option<&'a str>>,
    /// Nothing has failed in the first.
    worlds: Vec<World>,
}

fn ends(ru: usize, [du, up, down]: [usize; 3], flow: usize) -> Ends {
    let chain = [Some(ru), Some(du), Some([up, down][flow / 3]), None];
    Direction::ALL[flow / 3].orient(chain[flow % 3], chain[flow % 3 + 1])
}

impl<'a> Oracle<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        let profile = |node: &crate::scenario::Node| {
            scenario.resolved_profile(node.profile.as_deref().unwrap_or(DEFAULT_PROFILE))
        };
        let mut oracle = Self {
            scenario,
            physics: scenario.resolved_physics(),
            profiles: scenario.nodes.iter().map(profile).collect(),
            clusters: scenario.cluster_names(),
            worlds: Vec::new(),
        };
        oracle.worlds.push(oracle.world(&[], false));
        let links = || 0..scenario.links.len();
        let mut cuts: Vec<Vec<usize>> = Vec::new();
        if scenario.survive.contains(&Hazard::Links) {
            for (at, link) in scenario.links.iter().enumerate() {
                let kinds = BTreeSet::from([&link.a, &link.b].map(|id| oracle.kind(oracle.position(id))));
                if kinds == [Kind::Switch].into() || kinds == [Kind::Switch, Kind::Dc].into() {
                    cuts.push(vec![at]);
                }
                let shared =
                    |risk| links().filter(|&other| scenario.links[other].risks.contains(risk)).collect();
                cuts.extend(link.risks.iter().map(shared));
            }
        }
        for cut in cuts {
            let mut world = oracle.world(&cut, false);
            let online = |world: &World, pool| world.paths.contains_key(&(Some(pool), None));
            world.down = oracle
                .of_kind(Kind::Pool)
                .filter(|&pool| online(&oracle.worlds[0], pool) && !online(&world, pool))
                .collect();
            let is_served = |ru| {
                oracle
                    .of_kind(Kind::Pool)
                    .any(|pool| online(&world, pool) && world.paths.contains_key(&(Some(ru), Some(pool))))
            };
            world.cut_off = oracle.of_kind(Kind::Ru).filter(|&ru| !is_served(ru)).collect();
            oracle.worlds.push(world);
        }
        for pool in oracle.of_kind(Kind::Pool).filter(|_| scenario.survive.contains(&Hazard::Pools)) {
            oracle.worlds.push(World { down: vec![pool], ..oracle.world(&[], false) });
        }
        if scenario.survive.contains(&Hazard::Fades) {
            oracle.worlds.push(oracle.world(&[], true));
        }
        oracle
    }

    fn position(&self, id: &str) -> usize {
        self.scenario.nodes.iter().position(|node| node.id == id).unwrap()
    }

    fn kind(&self, node: usize) -> Kind {
        self.scenario.nodes[node].kind
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> + use<'a> {
        let nodes = &self.scenario.nodes;
        (0..nodes.len()).filter(move |&node| nodes[node].kind == kind)
    }

    fn world(&self, cut: &[usize], faded: bool) -> World {
        let mut links = BTreeMap::new();
        for (_, link) in self.scenario.links.iter().enumerate().filter(|(at, _)| !cut.contains(at)) {
            let gbps = link.faded_gbps.filter(|_| faded).unwrap_or(link.gbps);
            let data =
                (gbps, self.physics.flight_us(link), (self.physics.routing_km(link) * 1000.0).round() as u64);
            let (a, b) = (self.position(&link.a), self.position(&link.b));
            links.extend([((a, b), data), ((b, a), data)]);
        }
        let mut all: Vec<Path> = (0..self.scenario.nodes.len()).map(|node| vec![node]).collect();
        let mut next = 0;
        while let Some(path) = all.get(next).cloned() {
            next += 1;
            let here = path[path.len() - 1];
            if path.len() == 1 || self.kind(here) == Kind::Switch {
                let onward = links.keys().filter(|(from, to)| *from == here && !path.contains(to));
                all.extend(onward.map(|&(_, to)| [&path[..], &[to]].concat()));
            }
        }
        all.sort_by_cached_key(|path| {
            (path.windows(2).map(|hop| links[&(hop[0], hop[1])].2).sum::<u64>(), path.len(), path.clone())
        });
        let mut paths = BTreeMap::<Ends, Vec<Path>>::new();
        for path in all {
            let end = |node: usize| (self.kind(node) != Kind::Dc).then_some(node);
            paths.entry((end(path[0]), end(path[path.len() - 1]))).or_default().push(path);
        }
        World { links, paths, down: Vec::new(), cut_off: Vec::new() }
    }

    fn is_protected(&self, ru: usize) -> bool {
        !self.scenario.unprotected.contains(self.clusters[ru].unwrap())
    }

    /// The total latency of these rows in one world, if they keep every rule there.
    fn latency_us(&self, world: &World, rows: &[&Row]) -> Option<f64> {
        let (mut loads, mut flows) = (vec![0.0; self.profiles.len()], Vec::new());
        for row in rows.iter().filter(|row| !world.cut_off.contains(&row.ru)) {
            let rate = |world: &World, hop: &[usize]| world.links.get(&(hop[0], hop[1])).map(|link| link.0);
            let is_hit = row.pools.iter().any(|pool| world.down.contains(pool))
                || row
                    .paths
                    .iter()
                    .flat_map(|path| path.windows(2))
                    .any(|hop| rate(world, hop) != rate(&self.worlds[0], hop));
            if is_hit && !self.is_protected(row.ru) {
                continue;
            }
            let moved = |unit: usize| {
                if world.down.contains(&row.pools[unit]) {
                    row.standby.unwrap_or(row.pools)[unit]
                } else {
                    row.pools[unit]
                }
            };
            let (pools, profile) = ([0, 1, 2].map(moved), &self.profiles[row.ru]);
            for (pool, load) in
                pools.into_iter().zip([2.0 * profile.du_load, profile.cu_load, profile.cu_load])
            {
                (!world.down.contains(&pool)).then(|| loads[pool] += load)?;
            }
            for (flow, path) in row.paths.iter().enumerate() {
                let now = ends(row.ru, pools, flow);
                let is_kept = now == ends(row.ru, row.pools, flow)
                    && path.windows(2).all(|hop| rate(world, hop).is_some());
                let path = if is_kept { path } else { &world.paths.get(&now)?[0] };
                let service = profile.service(Section::ALL[flow % 3]);
                flows.push((path, service, service.traffic(Direction::ALL[flow / 3])));
            }
        }
        loads
            .iter()
            .zip(&self.scenario.nodes)
            .all(|(load, node)| *load <= node.capacity.unwrap_or(0.0) + 1e-6)
            .then_some(())?;
        let mut total_us = 0.0;
        for (own, &(path, service, traffic)) in flows.iter().enumerate() {
            let mut us = 0.0;
            for hop in path.windows(2) {
                let (gbps, flight_us, _) = world.links[&(hop[0], hop[1])];
                let (mut carried, mut ahead, mut blocker) = (traffic.gbps, 0, 0);
                for (_, (_, other, rival)) in flows
                    .iter()
                    .enumerate()
                    .filter(|(at, flow)| *at != own && flow.0.windows(2).any(|its| its == hop))
                {
                    carried += rival.gbps;
                    if other.priority >= service.priority {
                        ahead += rival.frames
                    } else {
                        blocker = blocker.max(rival.frames)
                    }
                }
                (carried <= gbps + 1e-6).then_some(())?;
                let (switch_us, waited) = if self.kind(hop[0]) == Kind::Switch {
                    (self.physics.switch_us, ahead + blocker)
                } else {
                    (0.0, 0)
                };
                us += flight_us
                    + switch_us
                    + f64::from(traffic.frames + waited) * self.physics.frame_bytes * 0.008 / gbps;
            }
            total_us += Some(us).filter(|&us| us <= service.limit_us + 1e-6)?;
        }
        Some(total_us)
    }

    fn cost(&self, rows: &[&Row]) -> f64 {
        let in_use = |pool: &usize| {
            rows.iter()
                .any(|row| row.pools.contains(pool) || row.standby.is_some_and(|pools| pools.contains(pool)))
        };
        self.of_kind(Kind::Pool).filter(in_use).map(|pool| self.scenario.nodes[pool].resolved_cost()).sum()
    }

    /// The cost and latency of these rows, which may leave RUs out, if they keep every rule in every world.
    pub fn score(&self, rows: &[&Row]) -> Option<(f64, f64)> {
        let dus = |row: &Row| (row.pools[0], row.standby.map(|pools| pools[0]));
        let is_split = |row: &&Row| {
            rows.iter()
                .any(|other| self.clusters[other.ru] == self.clusters[row.ru] && dus(other) != dus(row))
        };
        (!rows.iter().any(is_split)).then_some(())?;
        let latency_us = self.latency_us(&self.worlds[0], rows)?;
        self.worlds[1..]
            .iter()
            .all(|world| self.latency_us(world, rows).is_some())
            .then(|| (self.cost(rows), latency_us))
    }

    /// For each RU, every row that its pin, the bans and the allowed routes leave it.
    pub fn options(&self) -> Vec<Vec<Row>> {
        let pools: Vec<usize> =
            self.of_kind(Kind::Pool).filter(|&pool| !self.scenario.nodes[pool].forbidden).collect();
        let count = pools.len();
        let triples = || {
            (0..count.pow(3))
                .map(|at| [at % count, at / count % count, at / count / count].map(|at| pools[at]))
        };
        let of_ru = |ru: usize| {
            let pin = self.scenario.pins.get(self.clusters[ru].unwrap()).map(|id| self.position(id));
            let allowed = triples().filter(|pools| pin.is_none_or(|pin| pin == pools[0]));
            let mut rows: Vec<Row> =
                allowed.map(|pools| Row { ru, pools, standby: None, paths: Default::default() }).collect();
            for flow in 0..6 {
                let routed = |row: &Row| {
                    let paths = self.worlds[0].paths.get(&ends(ru, row.pools, flow)).into_iter().flatten();
                    let with = |path: &Path| {
                        let mut row = row.clone();
                        row.paths[flow].clone_from(path);
                        row
                    };
                    paths.take(self.scenario.resolved_routes()).map(with).collect::<Vec<_>>()
                };
                rows = rows.iter().flat_map(routed).collect();
            }
            if self.scenario.survive.contains(&Hazard::Pools) && self.is_protected(ru) {
                let apart =
                    |row: &Row, standby: &[usize; 3]| standby.iter().zip(row.pools).all(|(a, b)| *a != b);
                let guarded = |row: Row| {
                    triples()
                        .filter(|standby| apart(&row, standby))
                        .map(|standby| Row { standby: Some(standby), ..row.clone() })
                        .collect::<Vec<_>>()
                };
                rows = rows.into_iter().flat_map(guarded).collect();
            }
            rows
        };
        self.of_kind(Kind::Ru).map(of_ru).collect()
    }

    /// The cost and latency of the best plan, if there is one.
    pub fn best(&self) -> Option<(f64, f64)> {
        let valid_alone = |rows: Vec<Row>| {
            let mut scored: Vec<_> =
                rows.into_iter().filter_map(|row| Some((self.score(&[&row])?.1, row))).collect();
            scored.sort_by(|a, b| a.0.total_cmp(&b.0));
            scored
        };
        let options: Vec<_> = self.options().into_iter().map(valid_alone).collect();
        let mut best = None;
        if !options.iter().any(Vec::is_empty) {
            self.extend(&mut Vec::new(), 0.0, &options, &mut best);
        }
        best
    }

    /// An RU more never makes a plan cheaper, faster or valid, which is all that this prunes by.
    fn extend<'r>(
        &self,
        rows: &mut Vec<&'r Row>,
        latency_us: f64,
        left: &'r [Vec<(f64, Row)>],
        best: &mut Option<(f64, f64)>,
    ) {
        let Some((options, rest)) = left.split_first() else { return };
        let rest_us: f64 = rest.iter().map(|options| options[0].0).sum();
        for (alone_us, row) in options {
            rows.push(row);
            let beats = |(cost, us): (f64, f64), best: Option<(f64, f64)>| {
                best.is_none_or(|best| cost < best.0 - 1e-6 || (cost < best.0 + 1e-6 && us < best.1 - 1e-9))
            };
            if beats((self.cost(rows), latency_us + alone_us + rest_us), *best)
                && let Some(score) = self.score(rows)
            {
                if rest.is_empty() && beats(score, *best) {
                    *best = Some(score);
                }
                self.extend(rows, score.1, rest, best);
            }
            rows.pop();
        }
    }

    pub fn plan_row(&self, row: &Row) -> PlanRow {
        let id = |node: usize| self.scenario.nodes[node].id.as_str();
        let [du, up, down] = row.pools.map(id);
        let mut written = PlanRow::new(id(row.ru), du, up, down);
        for (flow, path) in row.paths.iter().enumerate().filter(|(_, path)| path.len() > 1) {
            let via = path.iter().map(|&node| id(node).to_owned()).collect();
            written.routes.push(ChosenRoute {
                section: Section::ALL[flow % 3],
                direction: Direction::ALL[flow / 3],
                via,
            });
        }
        match row.standby.map(|pools| pools.map(id)) {
            Some([du, up, down]) => written.with_standby(du, up, down),
            None => written,
        }
    }
}
