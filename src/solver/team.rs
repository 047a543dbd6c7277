//! Solvers on several threads. Each posts its news at the end of a round of counted work, and then
//! hears what the others posted a round earlier. So none waits for one that is a little slower, and
//! what each hears never depends on the clock.

use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::seat::is_small;
use super::{Goal, News, Seat, Solver};
use crate::network::Network;
use crate::plan::PlanRow;
use crate::scenario::Scenario;

/// More would spend their time on each other's news.
const MOST_THREADS: usize = 256;
/// Each thread has its own copy of the network. By default they hold no more RUs than fit in about 2 GB.
const MOST_RUS_IN_ALL: usize = 70_000;
/// How long a solver waits for news before it looks whether it should stop.
const PATIENCE: Duration = Duration::from_millis(2);

/// A thread with as much stack as the main one has, since the searches recurse.
pub(crate) fn roomy_thread() -> thread::Builder {
    thread::Builder::new().stack_size(8 << 20)
}

/// What every seat is asked to solve.
struct Task {
    scenario: Scenario,
    goal: Goal,
    start: Vec<PlanRow>,
    seed: u64,
}

/// A solver with its channels to and from each of the others.
struct Member {
    solver: Solver,
    post: Post,
    rounds_done: u64,
    /// Where it has begun to listen, the news so far; `None` from a solver that has ended.
    heard: Option<Vec<Option<Arc<News>>>>,
}

#[derive(Default)]
struct Post {
    outboxes: Vec<Sender<Arc<News>>>,
    inboxes: Vec<Receiver<Arc<News>>>,
}

impl Post {
    fn between(count: usize) -> Vec<Self> {
        let mut posts: Vec<Self> = (0..count).map(|_| Self::default()).collect();
        for from in 0..count {
            for to in (0..count).filter(|&to| to != from) {
                let (outbox, inbox) = mpsc::channel();
                posts[from].outboxes.push(outbox);
                posts[to].inboxes.push(inbox);
            }
        }
        posts
    }
}

impl Member {
    fn new(solver: Solver, post: Post) -> Self {
        Self { solver, post, rounds_done: 0, heard: None }
    }

    fn tell(&self) {
        let news = Arc::new(self.solver.news());
        // One that has ended needs no more.
        self.post.outboxes.iter().for_each(|outbox| _ = outbox.send(Arc::clone(&news)));
    }

    /// One turn of the search, or a short wait for news. True if the plan or a bound improved.
    fn step(&mut self) -> bool {
        if let Some(heard) = &mut self.heard {
            while let Some(inbox) = self.post.inboxes.get(heard.len()) {
                match inbox.recv_timeout(PATIENCE) {
                    Err(RecvTimeoutError::Timeout) => return false,
                    news => heard.push(news.ok()),
                }
            }
            let heard = self.heard.take().unwrap_or_default();
            return self.solver.hear(heard.iter().flatten().map(|news| &**news));
        }
        let improved = self.solver.advance(1);
        let round_is_over = self.solver.work() >= (self.rounds_done + 1) * self.solver.round();
        if round_is_over && !self.post.outboxes.is_empty() {
            self.tell();
            self.heard = (self.rounds_done > 0).then(Vec::new);
            self.rounds_done += 1;
        }
        improved
    }
}

/// The leading solver, on this thread, and its helpers on others. They stop when it is dropped.
pub(crate) struct Team {
    leader: Member,
    helpers: Helpers,
}

#[derive(Default)]
struct Helpers {
    /// Those not yet started: a small case is often over before they could help.
    waiting: Option<(Task, Vec<Post>)>,
    threads: Vec<JoinHandle<()>>,
    stop: Arc<AtomicBool>,
}

impl Team {
    /// `network` is that of `scenario`. With no number of `threads`, there is one for each core, as
    /// far as memory allows.
    pub fn new(
        scenario: &Scenario,
        network: Rc<Network>,
        goal: Goal,
        start: &[PlanRow],
        seed: u64,
        threads: Option<NonZeroUsize>,
    ) -> Self {
        let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let in_memory = (MOST_RUS_IN_ALL / network.rus.len().max(1)).max(2);
        let count = threads.map_or_else(|| cores().min(in_memory), NonZeroUsize::get).min(MOST_THREADS);
        let mut posts = Post::between(count);
        let solver = Solver::seated(network, goal, start, seed, Seat { index: 0, count });
        let leader = Member::new(solver, posts.remove(0));
        let mut helpers = Helpers::default();
        helpers.waiting = (count > 1)
            .then(|| (Task { scenario: scenario.clone(), goal, start: start.to_vec(), seed }, posts));
        Self { leader, helpers }
    }

    /// The leader, which has all that the team knew a round or two ago.
    pub fn solver(&self) -> &Solver {
        &self.leader.solver
    }

    /// Searches on for one turn, or waits a moment for a helper. True if the plan or a bound improved.
    pub fn step(&mut self) -> bool {
        if self.leader.rounds_done > 0 || !is_small(&self.solver().board.network) {
            self.helpers.start(&self.leader.solver);
        }
        self.leader.step()
    }

    /// Stops the helpers, and hears their last news. True if the plan or a bound improved.
    pub fn gather(&mut self) -> bool {
        self.helpers.stop();
        let Member { solver, post, heard, .. } = &mut self.leader;
        let last = post.inboxes.iter().filter_map(|inbox| inbox.try_iter().last());
        let news: Vec<_> = heard.take().into_iter().flatten().flatten().chain(last).collect();
        !solver.is_finished() && solver.hear(news.iter().map(|news| &**news))
    }

    pub fn into_solver(self) -> Solver {
        self.leader.solver
    }
}

impl Helpers {
    fn start(&mut self, leader: &Solver) {
        let Some((task, posts)) = self.waiting.take() else { return };
        let (task, count) = (Arc::new(task), posts.len() + 1);
        for (post, index) in posts.into_iter().zip(1..) {
            let (task, stop) = (Arc::clone(&task), Arc::clone(&self.stop));
            let help = move || help(&task, Seat { index, count }, post, &stop);
            match roomy_thread().spawn(help) {
                Ok(thread) => self.threads.push(thread),
                Err(error) => leader.board.warn(format!("A thread could not be started: {error}.")),
            }
        }
    }

    fn stop(&mut self) {
        self.waiting = None;
        self.stop.store(true, Ordering::Relaxed);
        for thread in self.threads.drain(..) {
            // A helper's panic is a fault of ours, and must not pass unseen.
            if let (Err(panic), false) = (thread.join(), thread::panicking()) {
                std::panic::resume_unwind(panic);
            }
        }
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        self.stop();
    }
}

fn help(task: &Task, seat: Seat, post: Post, stop: &AtomicBool) {
    let Ok(network) = Network::new(&task.scenario) else { return };
    let mut member =
        Member::new(Solver::seated(Rc::new(network), task.goal, &task.start, task.seed, seat), post);
    while !member.solver.is_finished() && !stop.load(Ordering::Relaxed) {
        member.step();
    }
    member.tell();
}
