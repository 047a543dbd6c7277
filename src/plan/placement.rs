//! Where each RU's DUs and CUs run, where they stand by, and which routes its flows take.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::{ChosenRoute, PlanRow};
use crate::network::{ArcId, Leg, Network, PoolId, RuId};
use crate::scenario::{Direction, Section};

/// A pool for an RU's DUs, and one for each of its CUs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Units {
    pub du: PoolId,
    /// Indexed by `Direction`.
    pub cu: [PoolId; 2],
}

impl Units {
    pub fn pools(self) -> [PoolId; 3] {
        [self.du, self.cu[0], self.cu[1]]
    }

    /// A flow's source and target. They are the same node where there is no such flow.
    pub fn leg(self, network: &Network, ru: RuId, section: Section, direction: Direction) -> Leg {
        let (du, cu) = (network.pools[self.du].node, network.pools[self.cu[direction as usize]].node);
        match section {
            Section::Fronthaul => Leg::between(network.rus[ru].node, du, direction),
            Section::Midhaul => Leg::between(du, cu, direction),
            Section::Backhaul => Leg::backhaul(cu, direction),
        }
    }
}

/// All that a plan says of one RU.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Hosts {
    pub du: PoolId,
    /// Indexed by `Direction`.
    pub cu: [PoolId; 2],
    pub standby: Option<Units>,
    /// The rank of each flow's route, from 0; indexed by `Direction`, then `Section`.
    pub routes: [[u8; 3]; 2],
}

impl Hosts {
    /// With no standby, and every flow on its first route.
    pub fn new(du: PoolId, cu: [PoolId; 2]) -> Self {
        Self { du, cu, standby: None, routes: Default::default() }
    }

    pub fn working(self) -> Units {
        Units { du: self.du, cu: self.cu }
    }

    fn from_row(network: &Network, ru: RuId, row: &PlanRow, faults: &mut Vec<String>) -> Option<Self> {
        let mut units = |path: &str, [du, cu_up, cu_down]: [&String; 3]| {
            let [du, up, down] = [("du", du), ("cu_up", cu_up), ("cu_down", cu_down)].map(|(key, id)| {
                let pool = network.pool_named(id);
                if pool.is_none() {
                    faults.push(format!("RU `{}`: `{path}{key}` is `{id}`, which is not a pool", row.ru));
                }
                pool
            });
            Some(Units { du: du?, cu: [up?, down?] })
        };
        let working = units("", [&row.du, &row.cu_up, &row.cu_down]);
        let standby =
            row.standby.as_ref().and_then(|ids| units("standby.", [&ids.du, &ids.cu_up, &ids.cu_down]));
        let working = working?;
        let mut hosts = Self { standby, ..Self::new(working.du, working.cu) };
        for (at, &ChosenRoute { section, direction, ref via }) in row.routes.iter().enumerate() {
            let allowed = network.allowed_routes(working.leg(network, ru, section, direction));
            let rank =
                allowed.into_iter().position(|route| !via.is_empty() && network.ids_along(route) == *via);
            let cause = match (rank, network.route_choices) {
                _ if row.routes[..at]
                    .iter()
                    .any(|other| (other.section, other.direction) == (section, direction)) =>
                {
                    "is given twice".into()
                }
                (Some(rank), _) => {
                    hosts.routes[direction as usize][section as usize] = rank as u8;
                    continue;
                }
                (None, 1) => "is not its first, and the scenario's `routes` allows no other".into(),
                (None, choices) => format!("is not among its first {choices}"),
            };
            faults.push(format!(
                "RU `{}`: the route of its {}link {} {cause}",
                row.ru,
                direction.name(),
                section.name()
            ));
        }
        Some(hosts)
    }
}

/// Each direction and section, in the order in which an RU's flows are listed.
pub(super) fn flow_kinds() -> impl Iterator<Item = (Direction, Section)> {
    Direction::ALL.into_iter().flat_map(|direction| Section::ALL.map(|section| (direction, section)))
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Placement(pub IndexVec<RuId, Hosts>);

impl Placement {
    /// Fails with one message for each row that does not fit the network, and each RU left out.
    pub fn from_rows(network: &Network, rows: &[PlanRow]) -> Result<Self, Vec<String>> {
        let mut faults = Vec::new();
        let mut listed: IndexVec<RuId, Option<Option<Hosts>>> = network.rus.iter().map(|_| None).collect();
        for row in rows {
            let Some(ru) = network.ru_named(&row.ru) else {
                faults.push(format!("`{}` is not an RU of the scenario", row.ru));
                continue;
            };
            if listed[ru].replace(Hosts::from_row(network, ru, row, &mut faults)).is_some() {
                faults.push(format!("RU `{}` is placed twice", row.ru));
            }
        }
        for ru in listed.indices().filter(|&ru| listed[ru].is_none()) {
            faults.push(format!("RU `{}` is not placed", network.ru_name(ru)));
        }
        if faults.is_empty() {
            Ok(Self(listed.into_iter().flatten().flatten().collect()))
        } else {
            Err(faults)
        }
    }

    /// The hosts of each RU that `rows` place in pools of this network. A route that no longer fits
    /// becomes the first.
    pub fn as_far_as_known(network: &Network, rows: &[PlanRow]) -> IndexVec<RuId, Option<Hosts>> {
        let mut hosts = index_vec::index_vec![None; network.rus.len()];
        for (ru, row) in rows.iter().filter_map(|row| Some((network.ru_named(&row.ru)?, row))) {
            hosts[ru] = Hosts::from_row(network, ru, row, &mut Vec::new());
        }
        hosts
    }

    pub fn to_rows(&self, network: &Network) -> Vec<PlanRow> {
        let names = |units: Units| units.pools().map(|pool| network.pool_name(pool));
        let row = |(ru, hosts): (RuId, &Hosts)| {
            let [du, cu_up, cu_down] = names(hosts.working());
            let mut row = PlanRow::new(network.ru_name(ru), du, cu_up, cu_down);
            for (direction, section) in flow_kinds() {
                if hosts.routes[direction as usize][section as usize] > 0 {
                    let route = self.route(network, ru, section, direction).filter(|route| !route.is_empty());
                    row.routes.extend(route.map(|route| ChosenRoute {
                        section,
                        direction,
                        via: network.ids_along(route),
                    }));
                }
            }
            match hosts.standby.map(names) {
                Some([du, cu_up, cu_down]) => row.with_standby(du, cu_up, cu_down),
                None => row,
            }
        };
        self.0.iter_enumerated().map(row).collect()
    }

    /// A flow's source and target. They are the same node where there is no such flow.
    pub fn leg(&self, network: &Network, ru: RuId, section: Section, direction: Direction) -> Leg {
        self.0[ru].working().leg(network, ru, section, direction)
    }

    /// The route that a flow takes with nothing failed. It is empty where there is no such flow.
    pub fn route(
        &self,
        network: &Network,
        ru: RuId,
        section: Section,
        direction: Direction,
    ) -> Option<Vec<ArcId>> {
        let rank = self.0[ru].routes[direction as usize][section as usize];
        network.ranked_route(self.leg(network, ru, section, direction), rank)
    }
}
