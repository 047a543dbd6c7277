//! A flow, and the ways that it may go in one state of the network.

use crate::formats::milp::compact::matrix::Variable;
use crate::network::{Arc, ArcId, Leg, Network, Outage, PoolId, RuId, SLACK};
use crate::plan::Units;
use crate::scenario::{Direction, Section, Service, Traffic};

/// The network with nothing failed, or after one failure.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub network: &'a Network,
    pub outage: Option<&'a Outage>,
    /// 0 with nothing failed.
    pub index: usize,
}

impl State<'_> {
    pub fn arc(self, id: ArcId) -> Arc {
        self.outage.map_or(self.network.arcs[id], |outage| outage.arc(self.network, id))
    }
}

/// A variable that is 1 if the flow takes this route between these pools.
#[derive(Clone)]
pub(super) struct Way {
    pub variable: Variable,
    /// The pools of the DU and the CU. Fronthaul and backhaul name their one pool twice.
    pub pools: [PoolId; 2],
    pub route: Vec<ArcId>,
}

#[derive(Clone)]
pub(super) struct Choices {
    pub ru: RuId,
    pub section: Section,
    pub direction: Direction,
    pub service: Service,
    /// At most one is taken.
    pub ways: Vec<Way>,
}

impl Choices {
    pub fn new(network: &Network, ru: RuId, section: Section, direction: Direction) -> Self {
        Self { ru, section, direction, service: *network.profile_of(ru).service(section), ways: Vec::new() }
    }

    pub fn demand(&self) -> usize {
        2 * self.ru.index() + self.direction as usize
    }

    pub fn index(&self) -> usize {
        3 * self.demand() + self.section as usize
    }

    pub fn traffic(&self) -> Traffic {
        self.service.traffic(self.direction)
    }

    pub fn leg(&self, network: &Network, [du, cu]: [PoolId; 2]) -> Leg {
        Units { du, cu: [cu; 2] }.leg(network, self.ru, self.section, self.direction)
    }

    /// Its latency with the network to itself.
    pub fn alone_us(&self, state: State, route: &[ArcId]) -> f64 {
        let arcs = route.iter().map(|&arc| state.arc(arc));
        arcs.fold(0.0, |sum, arc| sum + arc.fixed_us() + arc.sending_us(self.traffic().frames.into()))
    }

    pub fn fits(&self, state: State, route: &[ArcId]) -> bool {
        route.iter().all(|&arc| self.traffic().gbps <= state.arc(arc).gbps + SLACK)
            && self.alone_us(state, route) <= self.service.limit_us + SLACK
    }
}
