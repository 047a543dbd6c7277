//! The flows that each part of a plan puts on the network, worked out when first asked for.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::flow::{Flow, Flows, INTACT, State, merged};
use super::router::{Presence, Router};
use crate::network::{ArcId, ClusterId, Leg, Network, PoolId, RuId};
use crate::plan::Hosts;
use crate::scenario::{Direction, Section};
use crate::solver::model::{FlowKind, Group, GroupId, Model, group_of};
use crate::solver::tuning::MOST_CU_PATHS;

/// A cluster's DUs in one pool.
pub(super) struct Site {
    /// Their load, and the fronthaul that has just one route that it could take.
    pub forced: Flows,
    /// By the RU's place in the cluster, then direction: the ranks of the routes that its fronthaul could
    /// take, each with what it adds to `forced`.
    pub routes: Vec<[Vec<(u8, Flows)>; 2]>,
    /// The least latency of all that fronthaul, if each flow had the network to itself.
    pub least_us: f64,
}

/// All that decides the flows of one demand's CU.
#[derive(Clone, PartialEq, Eq, Hash)]
struct CuKey {
    group: GroupId,
    presence: Presence,
    du: PoolId,
    standby_du: Option<PoolId>,
    cu: PoolId,
    part: CuPart,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CuPart {
    /// With the ranks of its midhaul's and backhaul's routes.
    Working([u8; 2]),
    Standby(PoolId),
}

/// `None` where a part breaks a rule even alone.
type Found<K, V> = RefCell<FxHashMap<K, Option<V>>>;

fn remember<K: Eq + Hash, V: Clone>(
    found: &Found<K, V>,
    key: K,
    find: impl FnOnce(&K) -> Option<V>,
) -> Option<V> {
    let mut found = found.borrow_mut();
    if found.len() > MOST_CU_PATHS {
        found.clear();
    }
    found.entry(key).or_insert_with_key(find).clone()
}

pub(super) struct Parts {
    pub router: Router,
    groups: Vec<Group>,
    sites: Found<(ClusterId, PoolId), Rc<Site>>,
    standbys: Found<(ClusterId, Option<PoolId>, PoolId), Flows>,
    cus: Found<CuKey, Flows>,
}

impl Parts {
    pub async fn new(model: &Model) -> Self {
        let (router, groups) = (Router::new(model).await, model.groups.clone());
        Self { router, groups, sites: Found::default(), standbys: Found::default(), cus: Found::default() }
    }

    /// Which failures an unprotected RU drops out of depends on all its flows. Until they are all
    /// chosen, it counts only with nothing failed.
    pub fn presence(&self, ru: RuId) -> Presence {
        let network = &self.router.network;
        if network.is_protected(ru) || network.outages.is_empty() {
            self.router.served_in[ru].clone()
        } else {
            Presence::Intact
        }
    }

    fn kind(&self, ru: RuId, direction: Direction, section: Section) -> &FlowKind {
        self.groups[group_of(&self.router.network, ru, direction)].kind(section)
    }

    fn du_load(&self, ru: RuId) -> f64 {
        2.0 * self.router.network.profile_of(ru).du_load
    }

    fn fronthaul_leg(&self, ru: RuId, direction: Direction, pool: PoolId) -> Leg {
        let network = &self.router.network;
        Leg::between(network.rus[ru].node, network.pools[pool].node, direction)
    }

    /// Without standbys, no unit may be in a pool that goes down while its RU is served.
    fn may_work_in(&self, presence: &Presence, pool: PoolId) -> bool {
        self.router.network.has_standbys || self.router.takeovers(presence, pool, None).is_some()
    }

    fn while_down(&self, pool: PoolId) -> impl Iterator<Item = (State, Option<Leg>)> {
        self.router.down_in[pool].iter().map(|&state| (state, None))
    }

    pub fn site(&self, cluster: ClusterId, pool: PoolId) -> Option<Rc<Site>> {
        self.router.work.spend(5);
        remember(&self.sites, (cluster, pool), |_| self.new_site(cluster, pool).map(Rc::new))
    }

    fn new_site(&self, cluster: ClusterId, pool: PoolId) -> Option<Site> {
        let router = &self.router;
        let (mut loads, mut forced, mut routes, mut least_us) = (Vec::new(), Vec::new(), Vec::new(), 0.0);
        for &ru in &router.network.clusters[cluster].rus {
            let presence = Some(self.presence(ru)).filter(|presence| self.may_work_in(presence, pool))?;
            loads.push(router.working_load(self.du_load(ru), &presence, pool));
            let mut choices = [Vec::new(), Vec::new()];
            for direction in Direction::ALL {
                let (kind, leg) =
                    (self.kind(ru, direction, Section::Fronthaul), self.fronthaul_leg(ru, direction, pool));
                let allowed = router.find(|network| network.allowed_routes(leg));
                let flow = |(arcs, rank)| {
                    Some((rank, router.flow(kind, &presence, Some((leg, arcs)), self.while_down(pool))?))
                };
                let flows: Vec<(u8, Flow)> = allowed.into_iter().zip(0..).filter_map(flow).collect();
                least_us += flows.iter().map(|(_, flow)| flow.alone_us).reduce(f64::min)?;
                choices[direction as usize] = match <[_; 1]>::try_from(flows) {
                    Ok([(rank, only)]) => {
                        forced.push(only);
                        vec![(rank, merged([]))]
                    }
                    Err(flows) => flows.into_iter().map(|(rank, flow)| (rank, merged([flow]))).collect(),
                };
            }
            routes.push(choices);
        }
        Some(Site { forced: merged(loads.into_iter().chain(forced)), routes, least_us })
    }

    /// What a cluster's DUs bring to their `standby` pool while their `working` pool is down. With no
    /// working pool, the same with nothing failed, which tells whether they could stand by there at all.
    pub fn standby_dus(&self, cluster: ClusterId, working: Option<PoolId>, standby: PoolId) -> Option<Flows> {
        let router = &self.router;
        router.work.spend(5);
        remember(&self.standbys, (cluster, working, standby), |_| {
            let (mut loads, mut flows) = (Vec::new(), Vec::new());
            for &ru in &router.network.clusters[cluster].rus {
                let presence = if working.is_some() { self.presence(ru) } else { Presence::Intact };
                let states = working
                    .map_or(Some(vec![INTACT]), |pool| router.takeovers(&presence, pool, Some(standby)))?;
                loads.push(router.standby_load(self.du_load(ru), &states, standby));
                for direction in Direction::ALL {
                    let (kind, leg) = (
                        self.kind(ru, direction, Section::Fronthaul),
                        self.fronthaul_leg(ru, direction, standby),
                    );
                    flows.push(match working {
                        Some(_) => router.flow(
                            kind,
                            &presence,
                            None,
                            states.iter().map(|&state| (state, Some(leg))),
                        )?,
                        None => router.flow(kind, &presence, Some(self.ranked(leg, 0)?), [])?,
                    });
                }
            }
            Some(merged(loads.into_iter().chain(flows)))
        })
    }

    fn ranked(&self, leg: Leg, rank: u8) -> Option<(Leg, Vec<ArcId>)> {
        let find = |network: &Network| match rank {
            0 => network.route(leg),
            _ => network.allowed_routes(leg).into_iter().nth(rank.into()),
        };
        Some((leg, self.router.find(find)?))
    }

    fn cu_key(&self, ru: RuId, direction: Direction, hosts: &Hosts, presence: Presence) -> CuKey {
        let [_, midhaul, backhaul] = hosts.routes[direction as usize];
        CuKey {
            group: group_of(&self.router.network, ru, direction),
            presence,
            du: hosts.du,
            standby_du: hosts.standby.map(|standby| standby.du),
            cu: hosts.cu[direction as usize],
            part: CuPart::Working([midhaul, backhaul]),
        }
    }

    /// The load, midhaul and backhaul of a demand's CU while it runs in its working pool.
    pub fn working_cu(&self, ru: RuId, direction: Direction, hosts: &Hosts) -> Option<Flows> {
        self.cu(self.cu_key(ru, direction, hosts, self.presence(ru)))
    }

    /// The same while that pool is down.
    pub fn standby_cu(&self, ru: RuId, direction: Direction, hosts: &Hosts) -> Option<Flows> {
        let part = CuPart::Standby(hosts.standby?.cu[direction as usize]);
        self.cu(CuKey { part, ..self.cu_key(ru, direction, hosts, self.presence(ru)) })
    }

    fn cu(&self, key: CuKey) -> Option<Flows> {
        self.router.work.spend(15);
        remember(&self.cus, key, |key| self.new_cu(key).map(merged))
    }

    fn new_cu(&self, key: &CuKey) -> Option<[Flow; 3]> {
        let &CuKey { group, ref presence, du, standby_du, cu, part } = key;
        let (router, group) = (&self.router, &self.groups[group]);
        let node = |pool: PoolId| router.network.pools[pool].node;
        let du_in = |state: State| standby_du.filter(|_| router.down_in[du].contains(&state)).unwrap_or(du);
        let midhaul = |du, cu| Leg::between(node(du), node(cu), group.direction);
        let backhaul = |cu| Leg::backhaul(node(cu), group.direction);
        let [to_cu, to_dc] = [Section::Midhaul, Section::Backhaul].map(|section| group.kind(section));
        Some(match part {
            CuPart::Working([midhaul_rank, backhaul_rank]) => {
                self.may_work_in(presence, cu).then_some(())?;
                let du_moves = router.down_in[du].iter().filter(|state| !router.down_in[cu].contains(state));
                let moved = du_moves
                    .map(|&state| (state, Some(midhaul(du_in(state), cu))))
                    .chain(self.while_down(cu));
                [
                    router.working_load(group.cu_load, presence, cu),
                    router.flow(to_cu, presence, Some(self.ranked(midhaul(du, cu), midhaul_rank)?), moved)?,
                    router.flow(
                        to_dc,
                        presence,
                        Some(self.ranked(backhaul(cu), backhaul_rank)?),
                        self.while_down(cu),
                    )?,
                ]
            }
            CuPart::Standby(standby) => {
                let states = router.takeovers(presence, cu, Some(standby))?;
                [
                    router.standby_load(group.cu_load, &states, standby),
                    router.flow(
                        to_cu,
                        presence,
                        None,
                        states.iter().map(|&state| (state, Some(midhaul(du_in(state), standby)))),
                    )?,
                    router.flow(
                        to_dc,
                        presence,
                        None,
                        states.iter().map(|&state| (state, Some(backhaul(standby)))),
                    )?,
                ]
            }
        })
    }

    /// An unprotected RU whose every pool and route is chosen, in the failures that leave it untouched.
    pub fn bystander(&self, ru: RuId, hosts: &Hosts) -> Option<Flows> {
        let (router, units) = (&self.router, hosts.working());
        let mut absent: BTreeSet<State> =
            units.pools().iter().flat_map(|&pool| &router.down_in[pool]).copied().collect();
        if let Presence::Except(cut_off) = &router.served_in[ru] {
            absent.extend(cut_off.iter().chain(&[INTACT]));
        }
        let mut routed = Vec::new();
        for direction in Direction::ALL {
            for section in Section::ALL {
                let rank = hosts.routes[direction as usize][section as usize];
                let (leg, arcs) = self.ranked(units.leg(&router.network, ru, section, direction), rank)?;
                absent.extend(arcs.iter().flat_map(|&arc| &router.harmed_in[arc]));
                routed.push((self.kind(ru, direction, section), (leg, arcs)));
            }
        }
        let presence = Presence::Except(absent.into_iter().collect());
        let cu_load = router.network.profile_of(ru).cu_load;
        let loads = units.pools().into_iter().zip([self.du_load(ru), cu_load, cu_load]);
        let flows = routed.into_iter().map(|(kind, route)| router.flow(kind, &presence, Some(route), []));
        let loads = loads.map(|(pool, load)| Some(router.working_load(load, &presence, pool)));
        loads.chain(flows).collect::<Option<Vec<_>>>().map(merged)
    }
}
