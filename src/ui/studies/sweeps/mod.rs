//! The panel of sweeps: the paper's figures and table, or a sweep of the user's own.

mod chart;
mod form;
mod tables;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use yew::prelude::*;

use super::batch::{Batch, use_batch};
use super::fields::{options, refusal};
use crate::formats::sweep::sweep_csv;
use crate::scenario::Scenario;
use crate::study::sweep::{Effort, Outcome, PRESETS, Preset, Sweep};
use crate::ui::browser::{download, file_name};
use crate::ui::state::{Same, Tone};
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::{Button, Icon, Panel, SelectField, Tabs};
use crate::worker::SolvePoint;
use chart::ChartView;
use form::Form;

/// The longer times on offer for each point, after the usual one.
const LONGER_SECONDS: [u64; 2] = [10, 60];

thread_local! {
    /// It outlives the panel, so that a look at one point's results does not lose the sweep.
    static STUDY: Rc<Study> = Rc::default();
}

#[derive(Default)]
struct Study {
    choices: RefCell<Choices>,
    /// The sweep that the batch holds the outcomes of.
    held: RefCell<Option<(Rc<Sweep>, Effort)>>,
    batch: Batch<Outcome>,
}

#[derive(Clone, Default)]
struct Choices {
    /// A preset, or past them the user's own sweep.
    tab: usize,
    form: Form,
    /// 0 for the usual time.
    time: usize,
    /// Why these choices make no sweep.
    refusal: Option<String>,
    /// The point that was opened, and the document that it became.
    opened: Option<(usize, u32)>,
}

impl Choices {
    fn preset(&self) -> Option<&'static Preset> {
        PRESETS.get(self.tab)
    }

    fn effort(&self) -> Effort {
        match self.time.checked_sub(1) {
            Some(longer) => Effort::up_to(Duration::from_secs(LONGER_SECONDS[longer])),
            None => self.preset().map_or(Effort::QUICK, Preset::effort),
        }
    }
}

impl Study {
    /// Changes the choices. Where they ask for the same points as before, what is solved stays.
    fn choose(&self, open_network: &Scenario, change: impl FnOnce(&mut Choices)) {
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

    fn open_point(&self, store: &Store, point: usize) {
        let Some((sweep, _)) = self.held.borrow().clone() else { return };
        let plan = self.batch.results()[point].as_ref().map(|outcome| outcome.plan.clone());
        store.update(|state| match sweep.scenario(&sweep.points()[point]) {
            Ok(scenario) => {
                state.open(scenario);
                plan.into_iter().for_each(|plan| state.adopt_plan(plan));
                self.choices.borrow_mut().opened = Some((point, state.document));
            }
            Err(cause) => state.notify(Tone::Bad, cause),
        });
    }
}

#[component]
pub(crate) fn SweepsPanel() -> Html {
    let store = use_store();
    let study = STUDY.with(Rc::clone);
    let redraw = use_force_update();
    use_batch(&study.batch);
    let opened = study.choices.borrow().opened.filter(|(_, document)| *document == store.document);
    // A sweep of the open network follows its edits, but not to the sweep's own points or to a moved node.
    use_effect_with(store.network.as_ref().map(Same::of), {
        let (study, store, redraw) = (study.clone(), store.clone(), redraw.clone());
        move |_| {
            if opened.is_none() {
                study.choose(&store.scenario, |choices| choices.form.open_network = None);
                redraw.force_update();
            }
        }
    });
    let choose = |change: fn(&mut Choices, usize)| {
        let (study, store, redraw) = (study.clone(), store.clone(), redraw.clone());
        Callback::from(move |chosen| {
            study.choose(&store.scenario, |choices| change(choices, chosen));
            if study.choices.borrow().preset().is_some() && !study.batch.is_running() {
                study.batch.go_on();
            }
            redraw.force_update();
        })
    };
    let on_form = {
        let (study, store, redraw) = (study.clone(), store.clone(), redraw.clone());
        Callback::from(move |form| {
            study.choose(&store.scenario, |choices| choices.form = form);
            redraw.force_update();
        })
    };
    let choices = study.choices.borrow().clone();
    let sweep = study.held.borrow().clone().filter(|_| choices.refusal.is_none()).map(|(sweep, _)| sweep);
    let opened = opened.map(|(point, _)| point);
    let results = use_memo((study.batch.version(), choices.tab, opened, sweep.is_some()), |_| {
        sweep.as_ref().map(|sweep| results(&store, &study, sweep, choices.preset(), opened))
    });
    let tabs = options(PRESETS.iter().map(|preset| preset.title).chain(["Your own"]));
    let times =
        ["Usual".into()].into_iter().chain(LONGER_SECONDS.map(|seconds| format!("Up to {seconds} s")));
    html! {
        <Panel title="Sweeps" wide=true class="sweeps">
            <Tabs label="Study" options={tabs} chosen={choices.tab} onchoose={choose(|choices, tab| choices.tab = tab)} />
            { match choices.preset() {
                Some(preset) => html! {
                    <p>{ preset.summary }<span class="muted">{ " The networks are reconstructions by the paper's rules." }</span></p>
                },
                None => choices.form.view(&on_form),
            } }
            if let Some(cause) = &choices.refusal {
                { refusal(cause) }
            } else {
                <div class="sweep-run">
                    <SelectField label="Time for each point" options={options(times)} chosen={choices.time}
                        onchoose={choose(|choices, time| choices.time = time)} />
                    <div class="stack">{ study.batch.view("point") }</div>
                </div>
            }
            { Option::clone(&results).unwrap_or_default() }
        </Panel>
    }
}

/// The charts or Table 4, and every point in a table.
fn results(
    store: &Store,
    study: &Rc<Study>,
    sweep: &Rc<Sweep>,
    preset: Option<&Preset>,
    opened: Option<usize>,
) -> Html {
    let title = preset.map_or("Sweep", |preset| preset.title);
    let onopen = {
        let (study, store) = (study.clone(), store.clone());
        Callback::from(move |point| study.open_point(&store, point))
    };
    let save = {
        let (batch, sweep) = (study.batch.clone(), sweep.clone());
        move |_| download(&file_name(title, ".csv"), "text/csv", sweep_csv(&sweep, &batch.results()))
    };
    let outcomes = study.batch.results();
    let measures = &preset.map_or_else(|| sweep.measures(), |preset| preset.measures.to_vec());
    let charts = measures.iter().flat_map(|&measure| sweep.charts(measure, &outcomes)).map(|chart| {
        let key = chart.key.clone();
        html! { <ChartView {key} chart={Rc::new(chart)} study={title} {opened} onopen={&onopen} /> }
    });
    html! {
        <>
            if preset.is_some_and(Preset::is_table) {
                { tables::table_4(sweep, &outcomes, opened, &onopen) }
            } else {
                <div class="sweep-charts">{ for charts }</div>
                <details>
                    <summary>{ "Every point, as a table" }</summary>
                    { tables::points(sweep, measures, &outcomes, opened, &onopen) }
                </details>
            }
            <div class="row spread">
                <p class="muted small">{ "Choose a point to open its network and plan." }</p>
                <Button label="Download all as CSV" icon={Icon::DOWNLOAD} disabled={study.batch.done() == 0} onclick={save} />
            </div>
        </>
    }
}
