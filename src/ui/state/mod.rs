//! All that the page shows, and every way to change it. It uses no other part of `ui/` and no browser
//! crate, so it is tested natively.

mod colours;
mod commands;
mod drawing;
mod gains;
mod lesson;
mod links;
mod loss;
mod map;
mod marks;
mod planned;
mod same;
mod search;
mod session;
mod sheets;
#[cfg(test)]
mod tests;
mod tone;
mod view;

use std::rc::Rc;

pub(crate) use drawing::{Drawing, bounds};
pub(crate) use gains::Sample;
pub(crate) use lesson::LessonPlace;
pub(crate) use loss::{Loss, failing, failure_name};
pub(crate) use map::{Aim, Gesture, Loans, MapEvent, MapHandler, MapState, Shown, Tool};
pub(crate) use marks::Marks;
pub(crate) use planned::{Baseline, FlowKey, Planned};
pub(crate) use same::Same;
pub(crate) use search::{Phase, Search};
pub(crate) use sheets::{DialogKind, PanelKind, Stage, WantedField};
pub(crate) use tone::Tone;
pub(crate) use view::{MapView, Target};

use crate::formats::save::SaveError;
use crate::network::Network;
use crate::plan::{Plan, Status};
use crate::scenario::edit::{Edit, History, Outcome, Selection};
use crate::scenario::{Fault, LatencyModel, Scenario};

/// Cheap to clone: all that is large is shared.
#[derive(Clone, Default)]
pub(crate) struct State {
    /// Counts the documents opened.
    pub document: u32,
    /// Why the documents are not being saved.
    pub save_failure: Option<SaveError>,
    pub scenario: Rc<Scenario>,
    pub history: Rc<History>,
    pub drawing: Rc<Drawing>,
    /// `None` while there are faults. It is replaced only by an edit that matters to the plan.
    pub network: Option<Rc<Network>>,
    pub faults: Rc<Vec<Fault>>,
    /// What the solver has said of `network`.
    pub plan: Option<Rc<Plan>>,
    /// The last placement found. After an edit it belongs to an earlier network.
    pub planned: Option<Rc<Planned>>,
    pub search: Search,
    pub selection: Selection,
    pub wanted_field: Option<WantedField>,
    pub flow: Option<FlowKey>,
    /// A plan kept for comparison. It outlasts its document, so that two networks can be compared.
    pub baseline: Option<Rc<Baseline>>,
    /// The placement that the user has made in the open panel, by moving DUs and CUs.
    pub by_hand: Option<Rc<Planned>>,
    /// While there is one, the document is the lesson's and is not among the saved networks.
    pub lesson: Option<LessonPlace>,
    /// Whether reasons and repairs for `plan` are still being sought.
    pub is_diagnosing: bool,
    pub is_presenting: bool,
    /// Whether the page is introducing itself, as it does on a first visit.
    pub is_welcoming: bool,
    pub map: MapState,
    pub panel: Option<PanelKind>,
    pub dialog: Option<DialogKind>,
    pub notice: Option<Rc<Notice>>,
}

pub(crate) struct Notice {
    pub tone: Tone,
    pub text: String,
}

impl State {
    /// Makes `scenario` the open document, with no history.
    pub fn open(&mut self, scenario: Scenario) {
        self.document += 1;
        self.scenario = Rc::new(scenario);
        self.history = Rc::default();
        self.drawing = Rc::new(Drawing::new(&self.scenario, None));
        self.planned = None;
        self.dialog = None;
        self.is_welcoming = false;
        (self.lesson, self.by_hand) = (None, None);
        self.panel.take_if(|panel| {
            matches!(panel, PanelKind::Lesson | PanelKind::Challenge(_) | PanelKind::WorstCase(_))
        });
        self.select(Selection::default());
        self.map.start_afresh();
        self.check();
    }

    /// Makes the edit as one step of the history, or tells the user why not. True if it was made.
    pub fn edit(&mut self, edit: Edit) -> bool {
        self.try_edit(edit).map_err(|refusal| self.notify(Tone::Warn, refusal)).is_ok()
    }

    pub fn try_edit(&mut self, edit: Edit) -> Result<(), String> {
        let mut scenario = Scenario::clone(&self.scenario);
        let outcome = Rc::make_mut(&mut self.history).apply(&mut scenario, edit)?;
        self.take_edit(scenario, outcome);
        Ok(())
    }

    pub fn undo(&mut self) {
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    fn travel(&mut self, step: fn(&mut History, &mut Scenario) -> Option<Outcome>) {
        let mut scenario = Scenario::clone(&self.scenario);
        if let Some(outcome) = step(Rc::make_mut(&mut self.history), &mut scenario) {
            self.take_edit(scenario, outcome);
        }
    }

    fn take_edit(&mut self, scenario: Scenario, outcome: Outcome) {
        if !outcome.changed {
            return;
        }
        self.scenario = Rc::new(scenario);
        let drawing = Rc::new(Drawing::new(&self.scenario, Some(&self.drawing)));
        if std::mem::replace(&mut self.drawing, drawing).spacing != self.drawing.spacing {
            self.map.aim(Aim::Fit);
        }
        if let Some(selection) = outcome.select {
            self.select(selection);
        }
        // A fault may lie in the drawing, which otherwise does not matter to the plan.
        if outcome.affects_plan || self.scenario.faults() != *self.faults {
            self.check();
        }
    }

    fn check(&mut self) {
        (self.network, self.faults) = match Network::new(&self.scenario) {
            Ok(network) => (Some(Rc::new(network)), Rc::default()),
            Err(faults) => (None, Rc::new(faults.0)),
        };
        self.plan = None;
        self.search.restart();
    }

    /// The best placement of the network as it is now.
    pub fn current(&self) -> Option<&Rc<Planned>> {
        self.planned.as_ref().filter(|planned| self.is_of_this_network(planned))
    }

    /// Whether plans are judged by their cost, and not by their pools.
    pub fn costs_differ(&self) -> bool {
        self.network.as_ref().is_some_and(|network| network.costs_differ)
    }

    /// Whether latencies are proved bounds for real switches.
    pub fn is_guaranteed(&self) -> bool {
        self.scenario.latency_model == LatencyModel::Frames
    }

    pub fn is_of_this_network(&self, planned: &Planned) -> bool {
        self.network.as_ref().is_some_and(|network| Rc::ptr_eq(&planned.network, network))
    }

    /// The placement that the results show, which is out of date unless it is [`Self::current`].
    pub fn latest(&self) -> Option<&Rc<Planned>> {
        let is_refuted = self.plan.as_ref().is_some_and(|plan| plan.status == Status::Infeasible);
        self.planned.as_ref().filter(|planned| !is_refuted && !planned.network.rus.is_empty())
    }

    /// The placement that the map shows.
    pub fn shown(&self) -> Option<&Rc<Planned>> {
        match self.map.shown() {
            Shown::Best => self.latest(),
            Shown::Nothing => None,
            Shown::Other(planned) | Shown::Uncoloured(planned) => Some(planned),
        }
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
        self.flow = None;
        self.map.renaming = None;
    }

    /// The flow whose waterfall is docked beside the map. A lesson shows that of its own flow itself.
    pub fn docked_flow(&self) -> Option<&FlowKey> {
        let of_lesson =
            self.lesson.filter(|_| self.panel == Some(PanelKind::Lesson)).and_then(LessonPlace::flow);
        let is_shown =
            |flow: &FlowKey| self.shown().is_some_and(|planned| planned.flow_index(flow).is_some());
        self.flow.as_ref().filter(|flow| Some(*flow) != of_lesson.as_ref() && is_shown(flow))
    }

    /// Selects, and moves the map if the selection is out of sight.
    pub fn reveal(&mut self, selection: Selection) {
        self.map.aim(Aim::Show(self.drawing.nodes_of(&selection)));
        self.select(selection);
    }

    pub fn choose_flow(&mut self, flow: FlowKey) {
        self.select(Selection::default());
        let route = self.shown().map(|planned| planned.route(&flow, &self.drawing));
        self.map.aim(Aim::Show(route.unwrap_or_default()));
        self.flow = Some(flow);
    }

    /// Keeps the placement on the map, if it is one of the network as it is now.
    pub fn keep_baseline(&mut self) {
        if let Some(planned) = self.shown().filter(|planned| self.is_of_this_network(planned)) {
            self.baseline = Some(Rc::new(Baseline::new(self.scenario.clone(), planned)));
        }
    }

    pub fn open_panel(&mut self, panel: PanelKind) {
        // A study needs the room that the selection's card takes.
        if matches!(
            panel,
            PanelKind::Sweeps | PanelKind::Failures | PanelKind::Packets | PanelKind::WorstCase(_)
        ) {
            self.select(Selection::default());
        }
        (self.panel, self.by_hand) = (Some(panel), None);
    }

    /// A panel that was opened in the middle of a lesson gives way to it again.
    pub fn close_panel(&mut self) {
        let goes_back = self.lesson.is_some() && self.panel != Some(PanelKind::Lesson);
        if goes_back { self.open_panel(PanelKind::Lesson) } else { self.show_results() }
    }

    pub fn show_results(&mut self) {
        (self.panel, self.lesson, self.by_hand) = (None, None, None);
    }

    pub fn open_dialog(&mut self, dialog: DialogKind) {
        self.dialog = Some(dialog);
    }

    pub fn close_dialog(&mut self) {
        self.dialog = None;
    }

    /// Shows a short message. One with a bad tone stays until it is closed.
    pub fn notify(&mut self, tone: Tone, text: impl Into<String>) {
        self.notice = Some(Rc::new(Notice { tone, text: text.into() }));
    }
}
