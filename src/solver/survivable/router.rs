//! Works out a flow's route in every state, by the model's rules for failures.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::flow::{Flow, INTACT, PortId, Route, State, port_of, state_after};
use super::load::Load;
use crate::network::{ArcId, Failure, Leg, Network, Outage, PoolId, RuId};
use crate::solver::model::{ArcData, Class, FlowKind, Model, Stream};
use crate::solver::work::Work;

/// The states in which an RU's flows are counted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Presence {
    /// All but these, which rise.
    Except(Rc<[State]>),
    /// Only with nothing failed.
    Intact,
}

impl Presence {
    pub fn includes(&self, state: State) -> bool {
        match self {
            Self::Except(absent) => absent.binary_search(&state).is_err(),
            Self::Intact => state == INTACT,
        }
    }
}

pub(super) struct Router {
    pub network: Rc<Network>,
    pub work: Rc<Work>,
    /// The states in which each pool is down, rising.
    pub down_in: IndexVec<PoolId, Vec<State>>,
    /// For each RU, all states but those that cut it off.
    pub served_in: IndexVec<RuId, Presence>,
    /// The states that cut or slow each arc.
    pub harmed_in: IndexVec<ArcId, Vec<State>>,
    /// The highest of any flow.
    pub top_rank: u32,
    /// How many of the local searches' plans the checker has refused.
    pub refusals: Rc<Cell<u32>>,
    arc_data: Vec<ArcData>,
    /// The fade's state, and the arcs as they run in it.
    fade: Option<(State, Vec<ArcData>)>,
    room: IndexVec<PoolId, f64>,
}

impl Router {
    pub async fn new(model: &Model) -> Self {
        let network = &model.network;
        let mut down_in = index_vec![Vec::new(); network.pools.len()];
        let mut cut_off_in: IndexVec<RuId, Vec<State>> = index_vec![Vec::new(); network.rus.len()];
        let mut harmed_in = index_vec![Vec::new(); network.arcs.len()];
        let mut fade = None;
        for (id, outage) in network.outages.iter_enumerated() {
            let (state, losses) = (state_after(id), outage.losses(network));
            losses.down.iter().for_each(|&pool| down_in[pool].push(state));
            losses.cut_off.iter().for_each(|&ru| cut_off_in[ru].push(state));
            outage.harmed_arcs(network).into_iter().for_each(|arc| harmed_in[arc].push(state));
            if outage.failure == Failure::Fade {
                fade = Some((state, model.arc_data_of(|arc| outage.arc(network, arc))));
            }
            model.work.spend(if outage.cut_links.is_empty() { 10 } else { 8 * network.arcs.len() });
            model.work.pause().await;
        }
        Self {
            network: Rc::clone(network),
            work: Rc::clone(&model.work),
            down_in,
            served_in: cut_off_in.into_iter().map(|states| Presence::Except(states.into())).collect(),
            harmed_in,
            top_rank: (model.groups.iter().flat_map(|group| &group.kinds))
                .fold(0, |top, kind| top.max(kind.class.rank)),
            refusals: Rc::default(),
            arc_data: model.arc_data.clone(),
            fade,
            room: model.room.clone(),
        }
    }

    pub fn states(&self) -> usize {
        self.network.outages.len() + 1
    }

    pub fn ports(&self) -> usize {
        self.arc_data.len() + self.room.len()
    }

    fn arc_data_in(&self, state: State) -> &[ArcData] {
        self.fade.as_ref().filter(|(fade, _)| *fade == state).map_or(&self.arc_data, |(_, faded)| faded)
    }

    pub fn empty_load(&self, port: PortId, state: State) -> Load {
        match self.arc_data_in(state).get(port as usize) {
            Some(arc) => Load::new(if arc.pipelined { arc.frame_us } else { arc.queue_us }, arc.most_gbps),
            None => Load::new(0.0, self.room[port as usize - self.arc_data.len()]),
        }
    }

    /// The arcs that the fade slows, each with its state.
    pub fn slowed_ports(&self) -> impl Iterator<Item = (State, PortId)> {
        let slowed = move |&(fade, _): &(State, _)| {
            self.harmed_in
                .indices()
                .filter(move |&arc| self.harmed_in[arc].contains(&fade))
                .map(move |arc| (fade, arc.raw()))
        };
        self.fade.iter().flat_map(slowed)
    }

    fn outage(&self, state: State) -> &Outage {
        &self.network.outages[state as usize - 1]
    }

    /// Looks a route up, and counts the work.
    pub fn find<T>(&self, look_up: impl FnOnce(&Network) -> T) -> T {
        let searched = self.network.route_search_steps();
        let found = look_up(&self.network);
        self.work.spend(250 + 40 * (self.network.route_search_steps() - searched) as usize);
        found
    }

    /// `None` where the flow has no route, or breaks a rule even alone.
    fn route_after(&self, kind: &FlowKind, state: State, leg: Leg) -> Option<Route> {
        let arcs = self.find(|network| network.route_after(self.outage(state), leg))?;
        Stream::new(kind, arcs, self.arc_data_in(state)).map(Route::from)
    }

    /// A flow that usually takes the route `usual` between the ends of its leg, if it has one. In each
    /// state of `moved` it has other ends, or does not run. `None` if it breaks a rule even alone.
    pub fn flow(
        &self,
        kind: &FlowKind,
        presence: &Presence,
        usual: Option<(Leg, Vec<ArcId>)>,
        moved: impl IntoIterator<Item = (State, Option<Leg>)>,
    ) -> Option<Flow> {
        let mut exceptions = BTreeMap::new();
        for (state, leg) in moved.into_iter().filter(|&(state, _)| presence.includes(state)) {
            let leg = leg.filter(|leg| leg.source != leg.target);
            exceptions.insert(
                state,
                if let Some(leg) = leg { Some(self.route_after(kind, state, leg)?) } else { None },
            );
        }
        let (mut route, mut alone_us) = (None, 0.0);
        if let Some((leg, arcs)) = usual.filter(|(_, arcs)| !arcs.is_empty()) {
            let stream = Stream::new(kind, arcs.clone(), &self.arc_data)?;
            (alone_us, route) = (stream.alone_us, Some(stream.into()));
            for &state in arcs.iter().flat_map(|&arc| &self.harmed_in[arc]) {
                if presence.includes(state) && !exceptions.contains_key(&state) {
                    let route = match self.outage(state).spares(&arcs) {
                        true => Stream::new(kind, arcs.clone(), self.arc_data_in(state))?.into(),
                        false => self.route_after(kind, state, leg)?,
                    };
                    exceptions.insert(state, Some(route));
                }
            }
        }
        Some(Flow { alone_us, ..present(presence, kind.class, kind.gbps, route, exceptions) })
    }

    /// The load of a unit that runs in `pool` unless that is down.
    pub fn working_load(&self, load: f64, presence: &Presence, pool: PoolId) -> Flow {
        let down = self.down_in[pool].iter().filter(|&&state| presence.includes(state));
        present(presence, LOAD, load, Some(self.to(pool)), down.map(|&state| (state, None)).collect())
    }

    /// The states in which a unit moves from its `working` pool. `None` if its `standby` is down in one.
    pub fn takeovers(
        &self,
        presence: &Presence,
        working: PoolId,
        standby: Option<PoolId>,
    ) -> Option<Vec<State>> {
        let states: Vec<_> =
            self.down_in[working].iter().copied().filter(|&state| presence.includes(state)).collect();
        let is_up = |state| standby.is_some_and(|pool| self.down_in[pool].binary_search(state).is_err());
        states.iter().all(is_up).then_some(states)
    }

    /// The load of a unit that runs in `pool` in these states alone.
    pub fn standby_load(&self, load: f64, states: &[State], pool: PoolId) -> Flow {
        let exceptions = states.iter().map(|&state| (state, Some(self.to(pool)))).collect();
        Flow { class: LOAD, count: 1.0, each: load, alone_us: 0.0, usual: None, exceptions }
    }

    fn to(&self, pool: PoolId) -> Route {
        Route { ports: vec![port_of(&self.network, pool)], spare_us: f64::INFINITY }
    }
}

/// The class of a pool's load, which never queues.
const LOAD: Class = Class { rank: 0, frames: 0.0 };

/// One flow with these routes, in the states of `presence` and no other.
fn present(
    presence: &Presence,
    class: Class,
    each: f64,
    mut usual: Option<Route>,
    mut exceptions: BTreeMap<State, Option<Route>>,
) -> Flow {
    match presence {
        Presence::Intact => _ = exceptions.insert(INTACT, usual.take()),
        Presence::Except(absent) => exceptions.extend(absent.iter().map(|&state| (state, None))),
    }
    exceptions.retain(|_, route| route.is_some() || usual.is_some());
    Flow { class, count: 1.0, each, alone_us: 0.0, usual, exceptions: exceptions.into_iter().collect() }
}
