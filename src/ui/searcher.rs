//! Keeps a team of workers searching whenever the state says that it should be. They share no memory:
//! the page hands each one's news to the others between slices.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::browser::window;
use super::state::{Phase, Same, State};
use super::store::Store;
use crate::network::Network;
use crate::scenario::Scenario;
use crate::solver::{News, Seat, is_small};
use crate::worker::{Beginning, JobEvent, Search, SearchReport, Worker};

/// A worker that is this long about a slice that nobody wants is ended.
const PATIENCE_MS: u32 = 400;
/// Each holds the whole network, and a laptop has a battery.
const MOST_WORKERS: usize = 4;
/// A small network is usually settled before this, with no helper started.
const SECONDS_ALONE: f64 = 2.0;

#[hook]
pub(crate) fn use_searcher(store: &Store) {
    let searcher = use_memo((), |()| {
        // Of more than two cores, one is left to the page.
        let cores = window().navigator().hardware_concurrency() as usize;
        let count = (cores - usize::from(cores > 2)).clamp(1, MOST_WORKERS);
        let members = (0..count).map(|_| Member::default()).collect();
        Searcher { store: store.clone(), members, count: Cell::new(count) }
    });
    use_effect_with((store.network.as_ref().map(Same::of), store.search.phase), move |_| searcher.keep_up());
}

struct Searcher {
    store: Store,
    /// By seat. The page shows the first one's plan.
    members: Vec<Member>,
    /// How many take part. After a crash, which a want of memory may have caused, only one does.
    count: Cell<usize>,
}

#[derive(Default)]
struct Member {
    worker: RefCell<Worker>,
    /// The network that the worker's solver is on.
    holds: RefCell<Option<Same<Network>>>,
    is_busy: Cell<bool>,
    /// Whether a helper has done all that it can for that network.
    is_done: Cell<bool>,
    /// Its latest news of that network, and the seats that have heard it.
    news: RefCell<Option<(News, Vec<usize>)>>,
    /// A report that came after Stop. It waits for "go on", so that a stopped plan stands still.
    held_back: RefCell<Option<SearchReport>>,
    patience: RefCell<Option<Timeout>>,
}

impl Member {
    fn is_on(&self, state: &State) -> bool {
        state.network.is_some() && *self.holds.borrow() == state.network.as_ref().map(Same::of)
    }

    fn turn_to(&self, network: Option<Same<Network>>) {
        self.holds.replace(network);
        self.is_done.set(false);
        self.news.take();
        self.held_back.take();
    }

    fn discard_worker(&self) {
        self.worker.take();
        self.patience.take();
        self.is_busy.set(false);
        self.turn_to(None);
    }

    /// Its news, if the seat has not heard it or has just begun afresh.
    fn news_for(&self, seat: usize, is_fresh: bool) -> Option<News> {
        let mut told = self.news.borrow_mut();
        let (news, hearers) = told.as_mut().filter(|(_, hearers)| is_fresh || !hearers.contains(&seat))?;
        hearers.push(seat);
        Some(news.clone())
    }
}

impl Searcher {
    fn keep_up(self: &Rc<Self>) {
        (0..self.members.len()).for_each(|seat| self.keep_seat_up(seat));
    }

    fn keep_seat_up(self: &Rc<Self>, seat: usize) {
        let (state, member) = (self.store.now(), &self.members[seat]);
        let has_a_part = |network: &Rc<Network>| {
            seat == 0
                || seat < self.count.get() && (!is_small(network) || state.search.spent >= SECONDS_ALONE)
        };
        let is_on = member.is_on(&state);
        let is_wanted =
            state.search.phase == Phase::Running && state.network.as_ref().is_some_and(has_a_part);
        if !member.is_busy.get() {
            if is_wanted {
                match member.held_back.take().filter(|_| is_on) {
                    Some(report) => self.take_report(report),
                    None if is_on && member.is_done.get() => {}
                    None => self.ask(seat, &state),
                }
            }
        } else if is_wanted && is_on {
            member.patience.take();
        } else {
            let searcher = self.clone();
            let give_up = move || {
                searcher.members[seat].discard_worker();
                searcher.keep_up();
            };
            member.patience.borrow_mut().get_or_insert_with(|| Timeout::new(PATIENCE_MS, give_up));
        }
    }

    fn ask(self: &Rc<Self>, seat: usize, state: &State) {
        let member = &self.members[seat];
        let begin = (!member.is_on(state)).then(|| {
            member.turn_to(state.network.as_ref().map(Same::of));
            Beginning {
                scenario: Scenario::clone(&state.scenario),
                start: state.planned.as_ref().map(|planned| planned.rows()).unwrap_or_default(),
                seat: Seat { index: seat, count: self.count.get() },
            }
        });
        // Bounds are believed, so news of another network must never be heard.
        let others = self.members.iter().enumerate().filter(|(at, other)| *at != seat && other.is_on(state));
        let news = others.filter_map(|(_, other)| other.news_for(seat, begin.is_some())).collect();
        // Plans improve fastest at first. A large network takes longer to draw, so it reports less often.
        let slice = (state.search.spent / 3.0).clamp(0.01, 0.12)
            + (1e-4 * state.scenario.nodes.len() as f64).min(0.15);
        let job = Search {
            begin,
            news,
            seconds: slice.min(state.search.deadline() - state.search.spent).max(1e-3),
            known_objective: state.plan.as_ref().and_then(|plan| plan.objective),
        };
        member.is_busy.set(true);
        let searcher = self.clone();
        member.worker.borrow().run(&job, move |event| searcher.take(seat, event));
    }

    fn take(self: &Rc<Self>, seat: usize, event: JobEvent<Search>) {
        let (state, member) = (self.store.now(), &self.members[seat]);
        if let JobEvent::Progress(news) = event {
            return drop(member.news.replace(Some((news, Vec::new()))));
        }
        member.is_busy.set(false);
        member.patience.take();
        match event {
            JobEvent::Failed(cause) | JobEvent::Done(Err(cause)) => {
                // The seats share the work, so none can go on without another.
                self.members.iter().for_each(Member::discard_worker);
                self.count.set(1);
                self.store.update(|state| state.take_crash(&cause));
            }
            JobEvent::Done(Ok(report)) if member.is_on(&state) => match state.search.phase {
                _ if seat > 0 => member.is_done.set(report.finished),
                Phase::Running => return self.take_report(report),
                _ => drop(member.held_back.replace(Some(report))),
            },
            // A late answer, on a network that has since been edited.
            JobEvent::Done(Ok(_)) | JobEvent::Progress(_) => {}
        }
        self.keep_up();
    }

    fn take_report(self: &Rc<Self>, report: SearchReport) {
        self.store.update(|state| state.take_report(report));
        self.keep_up();
    }
}
