//! Short lessons. A step's prose holds no result: its figures are read from the plan on the screen.
//!
//! To add a lesson, write its steps in a file like those beside this one and list it in [`LESSONS`].

mod bounds;
mod budget;
mod capacity;
mod packets;
mod queueing;
mod real_switches;
mod sketch;
mod survival;
mod units;

#[cfg(test)]
mod tests;

use super::{PoolCountCause, Waterfall};
use crate::network::Network;
use crate::plan::{Evaluation, Plan};
use crate::scenario::{Direction, Scenario, Section};
use crate::words::counted;

/// Links name a lesson by its id, which therefore never changes.
pub(crate) const LESSONS: &[Lesson] = &[
    units::LESSON,
    budget::LESSON,
    queueing::LESSON,
    capacity::LESSON,
    bounds::LESSON,
    packets::LESSON,
    survival::LESSON,
    real_switches::LESSON,
];

pub(crate) struct Lesson {
    pub id: &'static str,
    pub title: &'static str,
    network: fn() -> Scenario,
    pub steps: &'static [LessonStep],
}

pub(crate) struct LessonStep {
    pub text: &'static str,
    /// What the plan says of it. `None` where the student's edits have taken its subject away.
    pub reading: fn(&Facts) -> Option<String>,
    pub shows: Exhibit,
    pub tries: &'static [Experiment],
}

/// What the page brings up beside a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exhibit {
    Nothing,
    /// The route and waterfall of an RU's flow.
    Flow(&'static str, Section, Direction),
    /// The worst schedule of an RU's flow on real switches.
    WorstCase(&'static str, Section, Direction),
    /// The pools that a cluster reaches.
    Reach(&'static str),
    /// The search, step by step.
    Search,
    /// The packet simulation, with the timeline of the port from one node to another.
    Packets {
        aligned: bool,
        frame_by_frame: bool,
        port: [&'static str; 2],
    },
}

/// A button that changes the scenario, as one step of undo.
pub(crate) struct Experiment {
    pub label: &'static str,
    pub change: fn(&mut Scenario),
}

/// The solver's plan of the network as it now stands.
pub(crate) struct Facts<'a> {
    pub scenario: &'a Scenario,
    pub network: &'a Network,
    pub plan: &'a Plan,
    pub evaluation: &'a Evaluation,
}

impl Lesson {
    pub fn scenario(&self) -> Scenario {
        Scenario { name: self.title.to_owned(), ..(self.network)() }
    }
}

impl Facts<'_> {
    fn flow(&self, ru: &str, section: Section, direction: Direction) -> Option<Waterfall> {
        let index = Waterfall::find(self.evaluation, self.network.ru_named(ru)?, section, direction)?;
        Some(Waterfall::new(self.network, self.evaluation, index))
    }

    /// The pool count, and what forces it.
    fn pools(&self) -> Option<String> {
        let cause = PoolCountCause::of_plan(self.scenario, self.network, self.plan)
            .map(|cause| cause.text)
            .unwrap_or_default();
        Some(format!("The plan uses {}. {cause}", counted(self.plan.pools?, "pool")).trim_end().to_owned())
    }
}
