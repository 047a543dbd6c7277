//! Counted work, and the turns that the searches take at it.
//!
//! Each search is an `async fn`, used only as a routine that can pause: there is no runtime and no
//! waiting. Turns end by counted work and never by the clock, so a run repeats on any machine.

use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use super::tuning::TURN;

pub(super) type Routine<'a> = Pin<Box<dyn Future<Output = ()> + 'a>>;

#[derive(Debug, Default)]
pub(super) struct Work {
    spent: Cell<u64>,
    turn_ends: Cell<u64>,
}

impl Work {
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn spend(&self, units: usize) {
        self.spent.set(self.spent.get() + units as u64);
    }

    /// Gives way if this turn's work is done.
    pub async fn pause(&self) {
        self.spend(1);
        poll_fn(|_| if self.spent() >= self.turn_ends.get() { Poll::Pending } else { Poll::Ready(()) }).await;
    }

    /// Gives way now.
    pub async fn end_turn(&self) {
        self.spent.set(self.spent().max(self.turn_ends.get()));
        self.pause().await;
    }

    /// Runs `routine` for one turn.
    pub fn turn<T>(&self, routine: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Poll<T> {
        self.turn_ends.set(self.spent() + TURN);
        routine.poll(&mut Context::from_waker(Waker::noop()))
    }

    /// The routine's output, and the work of its own turns.
    pub async fn taken_by<T>(&self, routine: impl Future<Output = T>) -> (T, f64) {
        let (mut routine, mut taken) = (std::pin::pin!(routine), 0);
        let output = poll_fn(|context| {
            let before = self.spent();
            let state = routine.as_mut().poll(context);
            taken += self.spent() - before;
            state
        })
        .await;
        (output, taken as f64)
    }

    /// Runs the routines side by side until all end. `shares` is asked before each turn how the
    /// work should now be divided; a routine with no share sleeps.
    pub async fn divide<const N: usize>(&self, routines: [Routine<'_>; N], shares: impl Fn() -> [f64; N]) {
        let mut routines = routines.map(Some);
        let mut due = [0.0_f64; N];
        poll_fn(|context| {
            let shares = shares();
            let awake = (0..N).filter(|&index| routines[index].is_some() && shares[index] > 0.0);
            let Some(next) = awake.min_by(|&a, &b| due[a].total_cmp(&due[b])) else {
                return Poll::Ready(());
            };
            let (before, now) = (self.spent(), due[next]);
            routines[next].take_if(|routine| routine.as_mut().poll(context).is_ready());
            // A sleeper saves up no claim on later turns.
            due = due.map(|due| (due - now).max(0.0));
            due[next] = (self.spent() - before) as f64 / shares[next];
            Poll::Pending
        })
        .await;
    }

    /// Runs one routine to its end.
    #[cfg(test)]
    pub fn finish<T>(&self, routine: impl Future<Output = T>) -> T {
        let mut routine = std::pin::pin!(routine);
        loop {
            if let Poll::Ready(output) = self.turn(routine.as_mut()) {
                return output;
            }
        }
    }
}
