//! A plan made one decision at a time. What is decided keeps every rule in every state.

use index_vec::{IndexVec, index_vec};

use super::flow::{Flows, port_of};
use super::problem::Problem;
use super::router::Presence;
use super::traffic::{Conflict, StateTraffic};
use crate::network::{ClusterId, PoolId, RuId};
use crate::plan::{Hosts, Placement};
use crate::scenario::Direction;
use crate::solver::costs::Cost;

/// Something to decide. Each needs those above it decided, as far as they are of its cluster or demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Du(ClusterId),
    StandbyDu(ClusterId),
    Fronthaul(RuId, Direction),
    Cu(RuId, Direction),
    StandbyCu(RuId, Direction),
    /// No choice: it puts an unprotected RU into the failures that it stays in.
    Bystander(RuId),
}

/// A pool, and the ranks of the routes that go with it: of the fronthaul, or of midhaul and backhaul.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub pool: PoolId,
    pub ranks: [u8; 2],
}

impl From<PoolId> for Value {
    fn from(pool: PoolId) -> Self {
        Self { pool, ranks: [0, 0] }
    }
}

#[derive(Clone)]
pub(super) struct Decision {
    pub variable: Variable,
    pub value: Value,
    pub flows: Flows,
}

impl Variable {
    /// Those of a cluster that come after its DUs and their standby: its fronthaul's routes, if there is
    /// a choice, and then the rest.
    pub fn after_dus(problem: &Problem, cluster: ClusterId) -> [Vec<Self>; 2] {
        let network = &problem.model.network;
        let rus = &network.clusters[cluster].rus;
        let demands = || rus.iter().flat_map(|&ru| Direction::ALL.map(|direction| (ru, direction)));
        let routes =
            demands().filter(|_| network.route_choices > 1).map(|(ru, way)| Self::Fronthaul(ru, way));
        let standbys =
            demands().filter(|&(ru, _)| network.needs_standby(ru)).map(|(ru, way)| Self::StandbyCu(ru, way));
        let bystanders = rus
            .iter()
            .filter(|&&ru| problem.parts.presence(ru) == Presence::Intact)
            .map(|&ru| Self::Bystander(ru));
        [
            routes.collect(),
            demands().map(|(ru, way)| Self::Cu(ru, way)).chain(standbys).chain(bystanders).collect(),
        ]
    }

    pub fn cluster(self, problem: &Problem) -> ClusterId {
        match self {
            Self::Du(cluster) | Self::StandbyDu(cluster) => cluster,
            Self::Fronthaul(ru, _) | Self::Cu(ru, _) | Self::StandbyCu(ru, _) | Self::Bystander(ru) => {
                problem.model.network.rus[ru].cluster
            }
        }
    }

    /// Its value in a plan of which `hosts` gives some RUs.
    pub fn value_in(self, problem: &Problem, hosts: impl Fn(RuId) -> Option<Hosts>) -> Option<Value> {
        let first =
            |cluster: ClusterId| problem.model.network.clusters[cluster].rus.iter().find_map(|&ru| hosts(ru));
        Some(match self {
            Self::Du(cluster) => first(cluster)?.du.into(),
            Self::StandbyDu(cluster) => first(cluster)?.standby?.du.into(),
            Self::Fronthaul(ru, way) => {
                Value { pool: hosts(ru)?.du, ranks: [hosts(ru)?.routes[way as usize][0], 0] }
            }
            Self::Cu(ru, way) => {
                let [_, midhaul, backhaul] = hosts(ru)?.routes[way as usize];
                Value { pool: hosts(ru)?.cu[way as usize], ranks: [midhaul, backhaul] }
            }
            Self::StandbyCu(ru, way) => hosts(ru)?.standby?.cu[way as usize].into(),
            Self::Bystander(ru) => hosts(ru)?.du.into(),
        })
    }
}

pub(super) struct Assignment<'p> {
    pub problem: &'p Problem,
    pub traffic: StateTraffic,
    /// It has stale values for what is not decided.
    pub placement: Placement,
    /// The cost of the pools that some decision names.
    pub cost: Cost,
    users: IndexVec<PoolId, u32>,
}

impl<'p> Assignment<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let network = &problem.model.network;
        let blank = Hosts::new(PoolId::new(0), [PoolId::new(0); 2]);
        let hosts = network
            .rus
            .indices()
            .map(|ru| Hosts { standby: network.needs_standby(ru).then(|| blank.working()), ..blank });
        Self {
            problem,
            traffic: StateTraffic::new(&problem.parts.router),
            placement: Placement(hosts.collect()),
            cost: 0,
            users: index_vec![0; network.pools.len()],
        }
    }

    pub fn is_open(&self, pool: PoolId) -> bool {
        self.users[pool] > 0
    }

    pub fn hosts_of(&self, cluster: ClusterId) -> &Hosts {
        &self.placement.0[self.problem.model.network.clusters[cluster].rus[0]]
    }

    pub fn spare_load(&self, pool: PoolId) -> f64 {
        self.traffic.spare(port_of(&self.problem.model.network, pool))
    }

    fn write(&mut self, variable: Variable, Value { pool, ranks }: Value) {
        let (hosts, clusters) = (&mut self.placement.0, &self.problem.model.network.clusters);
        match variable {
            Variable::Du(cluster) => clusters[cluster].rus.iter().for_each(|&ru| hosts[ru].du = pool),
            Variable::StandbyDu(cluster) => {
                clusters[cluster]
                    .rus
                    .iter()
                    .for_each(|&ru| hosts[ru].standby.iter_mut().for_each(|standby| standby.du = pool));
            }
            Variable::Fronthaul(ru, way) => hosts[ru].routes[way as usize][0] = ranks[0],
            Variable::Cu(ru, way) => {
                hosts[ru].cu[way as usize] = pool;
                hosts[ru].routes[way as usize][1..].copy_from_slice(&ranks);
            }
            Variable::StandbyCu(ru, way) => {
                hosts[ru].standby.iter_mut().for_each(|standby| standby.cu[way as usize] = pool)
            }
            Variable::Bystander(_) => {}
        }
    }

    /// The routes that a fronthaul flow could take to its DUs' pool.
    fn fronthaul_routes(&self, ru: RuId, direction: Direction) -> Option<Vec<(u8, Flows)>> {
        let network = &self.problem.model.network;
        let cluster = network.rus[ru].cluster;
        let place = network.clusters[cluster].rus.binary_search(&ru).ok()?;
        Some(
            self.problem.parts.site(cluster, self.placement.0[ru].du)?.routes[place][direction as usize]
                .clone(),
        )
    }

    /// The values of a variable that is still to be decided, with CUs in `pools`, in that order.
    pub fn values(&self, variable: Variable, pools: &[PoolId]) -> Vec<Value> {
        let (model, hosts) = (&self.problem.model, &self.placement.0);
        match variable {
            Variable::Du(cluster) => {
                model.clusters[cluster].sites.iter().map(|site| site.pool.into()).collect()
            }
            Variable::StandbyDu(cluster) => {
                let others = self.problem.standby_pools[cluster]
                    .iter()
                    .filter(|&&pool| pool != self.hosts_of(cluster).du);
                others.map(|&pool| pool.into()).collect()
            }
            Variable::Fronthaul(ru, way) => {
                let routes = self.fronthaul_routes(ru, way).unwrap_or_default();
                routes.into_iter().map(|(rank, _)| Value { pool: hosts[ru].du, ranks: [rank, 0] }).collect()
            }
            Variable::Cu(ru, _) => {
                let choices = model.network.route_choices as u8;
                let ranks =
                    (0..choices).flat_map(|midhaul| (0..choices).map(move |backhaul| [midhaul, backhaul]));
                let values = ranks.flat_map(|ranks| pools.iter().map(move |&pool| Value { pool, ranks }));
                values.filter(|value| value.ranks[0] == 0 || value.pool != hosts[ru].du).collect()
            }
            Variable::StandbyCu(ru, way) => pools
                .iter()
                .filter(|&&pool| pool != hosts[ru].cu[way as usize])
                .map(|&pool| pool.into())
                .collect(),
            Variable::Bystander(ru) => vec![hosts[ru].du.into()],
        }
    }

    /// The pool where a CU or its standby needs no midhaul.
    pub fn home_of(&self, variable: Variable) -> PoolId {
        let hosts = self.hosts_of(variable.cluster(self.problem));
        match (variable, hosts.standby) {
            (Variable::StandbyCu(ru, way), Some(standby))
                if self.placement.0[ru].cu[way as usize] == hosts.du =>
            {
                standby.du
            }
            _ => hosts.du,
        }
    }

    /// What deciding so would put on the network. `None` if that breaks a rule even alone.
    pub fn propose(&mut self, variable: Variable, value: Value) -> Option<Decision> {
        self.write(variable, value);
        let (parts, hosts) = (&self.problem.parts, &self.placement.0);
        let flows = match variable {
            Variable::Du(cluster) => parts.site(cluster, value.pool)?.forced.clone(),
            Variable::StandbyDu(cluster) => {
                parts.standby_dus(cluster, Some(self.hosts_of(cluster).du), value.pool)?
            }
            Variable::Fronthaul(ru, way) => {
                self.fronthaul_routes(ru, way)?.into_iter().find(|route| route.0 == value.ranks[0])?.1
            }
            Variable::Cu(ru, way) => parts.working_cu(ru, way, &hosts[ru])?,
            Variable::StandbyCu(ru, way) => parts.standby_cu(ru, way, &hosts[ru])?,
            Variable::Bystander(ru) => parts.bystander(ru, &hosts[ru])?,
        };
        Some(Decision { variable, value, flows })
    }

    pub fn try_take(&mut self, decision: &Decision) -> Result<(), Conflict> {
        self.traffic.try_add(&decision.flows).map(|()| self.book(decision))
    }

    /// Takes again a decision that is known to fit.
    pub fn redo(&mut self, decision: &Decision) {
        self.traffic.add(&decision.flows);
        self.book(decision);
    }

    fn book(&mut self, &Decision { variable, value, .. }: &Decision) {
        self.write(variable, value);
        if !self.is_open(value.pool) {
            self.cost += self.problem.model.costs.of(value.pool);
        }
        self.users[value.pool] += 1;
    }

    pub fn undo(&mut self, Decision { value, flows, .. }: &Decision) {
        self.traffic.remove(flows);
        self.users[value.pool] -= 1;
        if !self.is_open(value.pool) {
            self.cost -= self.problem.model.costs.of(value.pool);
        }
    }
}
