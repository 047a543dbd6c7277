//! The sweep that is chosen, and what has been solved of it.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use gloo_events::EventListener;
use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::scenario::Scenario;
use crate::study::sweep::{Effort, Outcome, PRESETS, Preset, Sweep};
use crate::ui::browser::{Shelf, window};
use crate::ui::state::Tone;
use crate::ui::store::Store;
use crate::ui::studies::batch::Batch;
use crate::worker::SolvePoint;

const KEY: &str = "xhaul.sweep";
const BUILD: Option<&str> = option_env!("XHAUL_BUILD");

/// The longer times on offer for each point, after the usual one.
pub(super) const LONGER_SECONDS: [u64; 2] = [10, 60];

thread_local! {
    /// It outlives the panel, so that a look at one point's results does not lose the sweep.
    pub(super) static STUDY: Rc<Study> = Study::resumed();
}

#[derive(Default)]
pub(super) struct Study {
    pub choices: RefCell<Choices>,
    /// The sweep that the batch holds the outcomes of.
    pub held: RefCell<Option<(Rc<Sweep>, Effort)>>,
    pub batch: Batch<Outcome>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Choices {
    /// A place in [`PRESETS`], or none for the user's own sweep.
    pub preset: Option<usize>,
    pub form: Form,
    /// 0 for the usual time.
    pub time: usize,
    /// Why these choices make no sweep.
    pub refusal: Option<String>,
    /// The point that was opened, and the name of the document that it became.
    opened: Option<(usize, String)>,
}

impl Choices {
    pub fn preset(&self) -> Option<&'static Preset> {
        PRESETS.get(self.preset?)
    }

    fn effort(&self) -> Effort {
        match self.time.checked_sub(1).and_then(|longer| LONGER_SECONDS.get(longer)) {
            Some(&seconds) => Effort::up_to(Duration::from_secs(seconds)),
            None => self.preset().map_or(Effort::QUICK, Preset::effort),
        }
    }
}

/// What the tab keeps across a reload.
#[derive(Serialize, Deserialize)]
struct Kept {
    /// What another release proved is not taken on trust.
    build: Option<String>,
    choices: Choices,
    open_network: Option<Scenario>,
    outcomes: Vec<Option<Outcome>>,
}

impl Study {
    fn resumed() -> Rc<Self> {
        let study = Rc::new(Self::default());
        let kept = Shelf::Tab.get(KEY).and_then(|text| serde_json::from_str::<Kept>(&text).ok());
        if let Some(Kept { choices, open_network, outcomes, .. }) =
            kept.filter(|kept| kept.build.as_deref() == BUILD)
        {
            let opened = choices.opened.clone();
            study.choose(&open_network.unwrap_or_default(), |fresh| *fresh = choices);
            study.choices.borrow_mut().opened = opened;
            study.batch.restore(outcomes);
        }
        let kept = study.clone();
        EventListener::new(&window(), "pagehide", move |_| kept.keep()).forget();
        study
    }

    fn keep(&self) {
        let choices = self.choices.borrow().clone();
        let open_network = choices.form.open_network.as_deref().cloned();
        let kept = Kept {
            build: BUILD.map(Into::into),
            choices,
            open_network,
            outcomes: self.batch.results().to_vec(),
        };
        Shelf::Tab.put(KEY, &serde_json::to_string(&kept).unwrap_or_default());
    }

    /// Changes the choices. Where they ask for the same points as before, what is solved stays.
    pub fn choose(&self, open_network: &Scenario, change: impl FnOnce(&mut Choices)) {
        let mut choices = self.choices.borrow().clone();
        change(&mut choices);
        let sweep =
            choices.preset().map_or_else(|| choices.form.sweep(open_network), |preset| preset.sweep(&[1]));
        choices.refusal = sweep.as_ref().err().cloned();
        let wanted = sweep.ok().map(|sweep| (Rc::new(sweep), choices.effort()));
        let fresh = wanted.filter(|wanted| self.held.borrow().as_ref() != Some(wanted));
        choices.opened = choices.opened.filter(|_| fresh.is_none());
        self.choices.replace(choices);
        if let Some((sweep, effort)) = fresh {
            self.held.replace(Some((sweep.clone(), effort)));
            let count = sweep.points().len();
            let job =
                move |point| Ok(SolvePoint { scenario: sweep.scenario(&sweep.points()[point])?, effort });
            self.batch.prepare(count, job);
        }
    }

    /// The point whose network is the open one.
    pub fn opened(&self, store: &Store) -> Option<usize> {
        self.choices
            .borrow()
            .opened
            .as_ref()
            .filter(|(_, name)| *name == store.scenario.name)
            .map(|(point, _)| *point)
    }

    pub fn open_point(&self, store: &Store, point: usize) {
        let Some((sweep, _)) = self.held.borrow().clone() else { return };
        let plan = self.batch.results()[point].as_ref().map(|outcome| outcome.plan.clone());
        store.update(|state| match sweep.scenario(&sweep.points()[point]) {
            Ok(scenario) => {
                state.open(scenario);
                plan.into_iter().for_each(|plan| state.adopt_plan(plan));
                self.choices.borrow_mut().opened = Some((point, state.scenario.name.clone()));
            }
            Err(cause) => state.notify(Tone::Bad, cause),
        });
    }
}
