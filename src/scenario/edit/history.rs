//! Undo and redo. A step keeps only what differs, and applying it turns it into its own inverse.

use std::collections::VecDeque;
use std::mem::{swap, take};

use super::{Edit, Selection};
use crate::scenario::{Link, Node, Scenario};

/// The oldest steps are forgotten once this many nodes and links are held, about 100 MB.
const MOST_HELD: usize = 500_000;

/// The steps of one document. It must see every change to its scenario.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct History {
    past: VecDeque<Step>,
    future: Vec<Step>,
}

/// What an edit, an undo or a redo did.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub changed: bool,
    /// False where only the name or the drawing changed.
    pub affects_plan: bool,
    /// What to select now. `None` leaves the selection, whose indices still hold.
    pub select: Option<Selection>,
}

impl History {
    /// Makes the edit as one step. If it is refused, nothing changes.
    pub fn apply(&mut self, scenario: &mut Scenario, edit: Edit) -> Result<Outcome, String> {
        let mut edited = scenario.clone();
        let select = edited.apply(edit)?;
        if edited == *scenario {
            return Ok(Outcome::default());
        }
        let mut step = Step::between(scenario, edited);
        let outcome = step.swap_into(scenario);
        self.future.clear();
        self.past.push_back(step);
        let mut held: usize = self.past.iter().map(Step::size).sum();
        while held > MOST_HELD && self.past.len() > 1 {
            held -= self.past.pop_front().map_or(0, |step| step.size());
        }
        Ok(Outcome { select: select.or(outcome.select), ..outcome })
    }

    pub fn undo(&mut self, scenario: &mut Scenario) -> Option<Outcome> {
        let mut step = self.past.pop_back()?;
        let outcome = step.swap_into(scenario);
        self.future.push(step);
        Some(outcome)
    }

    pub fn redo(&mut self, scenario: &mut Scenario) -> Option<Outcome> {
        let mut step = self.future.pop()?;
        let outcome = step.swap_into(scenario);
        self.past.push_back(step);
        Some(outcome)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Step {
    nodes: Difference<Node>,
    links: Difference<Link>,
    /// All but the nodes and links, whole: it is small.
    rest: Scenario,
    affects_plan: bool,
}

impl Step {
    fn between(now: &Scenario, mut next: Scenario) -> Self {
        Self {
            affects_plan: !now.plans_like(&next),
            nodes: Difference::between(&now.nodes, take(&mut next.nodes)),
            links: Difference::between(&now.links, take(&mut next.links)),
            rest: next,
        }
    }

    fn swap_into(&mut self, scenario: &mut Scenario) -> Outcome {
        swap(scenario, &mut self.rest);
        swap(&mut scenario.nodes, &mut self.rest.nodes);
        swap(&mut scenario.links, &mut self.rest.links);
        let shifted = self.nodes.swap_into(&mut scenario.nodes) | self.links.swap_into(&mut scenario.links);
        Outcome { changed: true, affects_plan: self.affects_plan, select: shifted.then(Selection::default) }
    }

    fn size(&self) -> usize {
        1 + self.nodes.size() + self.links.size()
    }
}

/// Turns one list into another: single items replaced, and then one run of another length.
#[derive(Clone, Debug, PartialEq)]
struct Difference<T> {
    replaced: Vec<(usize, T)>,
    run_at: usize,
    run_removes: usize,
    run: Vec<T>,
}

impl<T: PartialEq> Difference<T> {
    fn between(now: &[T], mut next: Vec<T>) -> Self {
        let same_at_end = now.iter().rev().zip(next.iter().rev()).take_while(|(a, b)| a == b).count();
        next.truncate(next.len() - same_at_end);
        let run_at = next.len().min(now.len() - same_at_end);
        let run = next.split_off(run_at);
        let replaced = next.into_iter().enumerate().filter(|(index, item)| now[*index] != *item).collect();
        Self { replaced, run_at, run_removes: now.len() - same_at_end - run_at, run }
    }

    /// Says whether an index that was valid may now be wrong.
    fn swap_into(&mut self, list: &mut Vec<T>) -> bool {
        let shifts = self.run_removes > 0 || (!self.run.is_empty() && self.run_at < list.len());
        self.replaced.iter_mut().for_each(|(index, item)| swap(&mut list[*index], item));
        let removed = self.run_at..self.run_at + self.run_removes;
        self.run_removes = self.run.len();
        self.run = list.splice(removed, take(&mut self.run)).collect();
        shifts
    }

    fn size(&self) -> usize {
        self.replaced.len() + self.run.len()
    }
}
