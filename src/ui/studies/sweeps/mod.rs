//! The panel of sweeps: a sweep of the user's own, or the paper's figures and table.

mod chart;
mod form;
mod study;
mod tables;

use std::rc::Rc;

use yew::prelude::*;

use super::batch::use_batch;
use super::fields::{options, refusal};
use crate::formats::sweep::sweep_csv;
use crate::study::sweep::{PRESETS, Preset, Sweep};
use crate::ui::browser::{download, file_name};
use crate::ui::state::Same;
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::{Button, Icon, Panel, SelectField, Tabs};
use chart::ChartView;
use study::{Choices, LONGER_SECONDS, STUDY, Study};

#[component]
pub(crate) fn SweepsPanel() -> Html {
    let store = use_store();
    let study = STUDY.with(Rc::clone);
    let redraw = use_force_update();
    use_batch(&study.batch);
    let opened = study.opened(&store);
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
    let results = use_memo((study.batch.version(), choices.preset, opened, sweep.is_some()), |_| {
        sweep.as_ref().map(|sweep| results(&store, &study, sweep, choices.preset(), opened))
    });
    let tabs = options(["Your own", "Published studies"]);
    let studies = options(PRESETS.iter().map(|preset| format!("{} ({})", preset.subject, preset.title)));
    let times =
        ["Usual".into()].into_iter().chain(LONGER_SECONDS.map(|seconds| format!("Up to {seconds} s")));
    html! {
        <Panel title="Sweeps" wide=true class="sweeps">
            <Tabs label="Kind of sweep" options={tabs} chosen={usize::from(choices.preset.is_some())}
                onchoose={choose(|choices, tab| choices.preset = (tab == 1).then(|| choices.preset.unwrap_or(0)))} />
            { match choices.preset() {
                Some(preset) => html! {
                    <>
                        <SelectField label="Study" options={studies} chosen={choices.preset.unwrap_or(0)}
                            onchoose={choose(|choices, preset| choices.preset = Some(preset))} />
                        <p>
                            { preset.summary }
                            <span class="muted">
                                { format!(" After {} of ", preset.title) }
                                <a href="https://doi.org/10.3390/app10217429" target="_blank" rel="noreferrer">{ "M. Klinkowski, Applied Sciences, 2020" }</a>
                                { ". The networks are reconstructions by that paper's rules." }
                            </span>
                        </p>
                    </>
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
