//! Keeps a worker searching whenever the state says that it should be.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::state::{Phase, Same, State};
use super::store::Store;
use crate::network::Network;
use crate::scenario::Scenario;
use crate::worker::{JobEvent, Search, SearchReport, Worker};

/// A worker that is this long about a slice that nobody wants is ended.
const PATIENCE_MS: u32 = 400;

#[hook]
pub(crate) fn use_searcher(store: &Store) {
    let searcher = use_memo((), |()| Searcher {
        store: store.clone(),
        worker: RefCell::default(),
        holds: RefCell::default(),
        is_busy: Cell::default(),
        held_back: RefCell::default(),
        patience: RefCell::default(),
    });
    use_effect_with((store.network.as_ref().map(Same::of), store.search.phase), move |_| searcher.keep_up());
}

struct Searcher {
    store: Store,
    worker: RefCell<Worker>,
    /// The network that the worker's solver is on.
    holds: RefCell<Option<Same<Network>>>,
    is_busy: Cell<bool>,
    /// A report that came after Stop. It waits for "go on", so that a stopped plan stands still.
    held_back: RefCell<Option<SearchReport>>,
    patience: RefCell<Option<Timeout>>,
}

impl Searcher {
    fn is_on(&self, state: &State) -> bool {
        state.network.is_some() && *self.holds.borrow() == state.network.as_ref().map(Same::of)
    }

    fn keep_up(self: &Rc<Self>) {
        let state = self.store.now();
        let is_wanted = state.network.is_some() && state.search.phase == Phase::Running;
        if !self.is_busy.get() {
            if is_wanted {
                match self.held_back.take().filter(|_| self.is_on(&state)) {
                    Some(report) => self.take(JobEvent::Done(Ok(report))),
                    None => self.ask(&state),
                }
            }
        } else if is_wanted && self.is_on(&state) {
            self.patience.take();
        } else {
            let searcher = self.clone();
            let give_up = move || {
                searcher.discard_worker();
                searcher.keep_up();
            };
            self.patience.borrow_mut().get_or_insert_with(|| Timeout::new(PATIENCE_MS, give_up));
        }
    }

    fn ask(self: &Rc<Self>, state: &State) {
        let begin = (!self.is_on(state)).then(|| {
            let start = state.planned.as_ref().map(|planned| planned.rows());
            (Scenario::clone(&state.scenario), start.unwrap_or_default())
        });
        // Plans improve fastest at first. A large network takes longer to draw, so it reports less often.
        let slice = (state.search.spent / 3.0).clamp(0.01, 0.12)
            + (1e-4 * state.scenario.nodes.len() as f64).min(0.15);
        let job = Search {
            begin,
            seconds: slice.min(state.search.deadline() - state.search.spent).max(1e-3),
            known_objective: state.plan.as_ref().and_then(|plan| plan.objective),
        };
        self.holds.replace(state.network.as_ref().map(Same::of));
        self.is_busy.set(true);
        let searcher = self.clone();
        self.worker.borrow().run(&job, move |event| searcher.take(event));
    }

    fn take(self: &Rc<Self>, event: JobEvent<Search>) {
        self.is_busy.set(false);
        self.patience.take();
        let state = self.store.now();
        match event {
            JobEvent::Failed(cause) | JobEvent::Done(Err(cause)) => {
                self.discard_worker();
                self.store.update(|state| state.take_crash(&cause));
            }
            JobEvent::Done(Ok(report)) if self.is_on(&state) => match state.search.phase {
                Phase::Running => self.store.update(|state| state.take_report(report)),
                _ => drop(self.held_back.replace(Some(report))),
            },
            // A late answer, on a network that has since been edited.
            JobEvent::Done(Ok(_)) | JobEvent::Progress(()) => {}
        }
        self.keep_up();
    }

    fn discard_worker(&self) {
        self.worker.take();
        self.holds.take();
        self.patience.take();
        self.is_busy.set(false);
    }
}
