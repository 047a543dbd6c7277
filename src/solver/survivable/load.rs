//! What one arc or pool carries: usually, and in each state in which some flow makes that differ.

use std::rc::Rc;

use super::flow::{Flow, State, USUAL};
use crate::solver::model::{Class, Queue};

/// One port in one state.
#[derive(Clone, Default)]
pub(super) struct Load {
    pub queue: Queue,
    pub queue_us: f64,
    pub carried: f64,
    pub capacity: f64,
}

impl Load {
    pub fn new(queue_us: f64, capacity: f64) -> Self {
        Self { queue_us, capacity, ..Self::default() }
    }

    /// Adds the flow, or with a `sign` of -1 removes it.
    pub fn change(&mut self, flow: &Flow, sign: f64) {
        self.carried += sign * flow.count * flow.each;
        self.queue.change(flow.class, sign * flow.count);
        if self.queue.is_empty() {
            self.carried = 0.0;
        }
    }

    pub fn is_overfull(&self) -> bool {
        self.carried > self.capacity
    }

    /// The wait of a flow that is here.
    pub fn wait_us(&self, class: Class) -> f64 {
        self.queue_us * (self.queue.ahead_of(class) - class.frames)
    }

    pub fn added_us(&self, flow: &Flow) -> f64 {
        let added = self.queue.added_by(flow.class, flow.count);
        self.queue_us * (added.waiting + added.blocking)
    }
}

#[derive(Default)]
pub(super) struct Port {
    pub usual: Load,
    /// The states that have a copy, and how many flows need each.
    pub states: Vec<(State, u32)>,
    /// As long as `states` or longer: the rest are kept for their memory.
    pub copies: Vec<Load>,
    /// The routes through here that could be late, and how many flows take each.
    pub watched: Vec<(Rc<Flow>, State, u32)>,
}

impl Port {
    pub fn copy_of(&self, state: State) -> Option<usize> {
        self.states.iter().position(|&(own, _)| own == state)
    }

    pub fn load_in(&self, state: State) -> &Load {
        self.copy_of(state).map_or(&self.usual, |at| &self.copies[at])
    }

    pub fn copies(&self) -> impl Iterator<Item = (State, &Load)> {
        self.states.iter().map(|&(state, _)| state).zip(&self.copies)
    }

    /// The state's own copy, made if need be, and kept until it is released.
    pub fn hold(&mut self, state: State) -> &mut Load {
        let at = self.copy_of(state).unwrap_or_else(|| {
            let (at, usual) = (self.states.len(), &self.usual);
            self.states.push((state, 0));
            if at == self.copies.len() {
                self.copies.push(Load::default());
            }
            let copy = &mut self.copies[at];
            copy.queue.copy_from(&usual.queue);
            (copy.queue_us, copy.carried, copy.capacity) = (usual.queue_us, usual.carried, usual.capacity);
            at
        });
        self.states[at].1 += 1;
        &mut self.copies[at]
    }

    pub fn release(&mut self, at: usize) {
        self.states[at].1 -= 1;
        if self.states[at].1 == 0 {
            self.states.swap_remove(at);
            self.copies.swap(at, self.states.len());
        }
    }

    pub fn change_usual(&mut self, flow: &Flow, sign: f64) {
        self.usual.change(flow, sign);
        for (&(state, _), copy) in self.states.iter().zip(&mut self.copies) {
            if !flow.has_exception(state) {
                copy.change(flow, sign);
            }
        }
    }

    /// The watched flows that come through here in one state, and how many times each.
    pub fn flows_in(&self, state: State) -> impl Iterator<Item = (&Rc<Flow>, u32)> {
        let is_here = move |flow: &Flow, its| its == state || (its == USUAL && !flow.has_exception(state));
        self.watched
            .iter()
            .filter(move |(flow, its, _)| is_here(flow, *its))
            .map(|(flow, _, times)| (flow, *times))
    }

    pub fn watcher(&self, flow: &Rc<Flow>, state: State) -> Option<usize> {
        self.watched.iter().position(|(other, its, _)| *its == state && Rc::ptr_eq(other, flow))
    }
}
