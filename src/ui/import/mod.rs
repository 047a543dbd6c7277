//! The import's preview: what was read, how it was understood, and the step that makes it plannable.
//! Nothing changes until the user accepts it, and then it opens as a new document.

mod caveat;
mod corrections;
mod filters;
mod form;
mod picture;
mod plannable;
mod shaping;
mod sources;

use std::rc::Rc;

use yew::prelude::*;

pub(crate) use caveat::Caveat;
use form::Form;
pub(crate) use sources::{pasted, uploads};

use super::format::count;
use super::job::use_job;
use super::state::{DialogKind, State};
use super::store::{Store, use_store};
use super::widgets::{Button, Dialog, Icon, MenuItem};
use crate::formats::import::{Found, Note, Problem, Report, Setting};
use crate::scenario::Scenario;
use crate::words::capitalised;
use crate::worker::{Import, JobEvent, Upload};

const INBOX: Icon = Icon("M12 3.5v10M8 9.5l4 4 4-4M4 14v4a2 2 0 002 2h12a2 2 0 002-2v-4");

/// The worker's last answer, with the scenario apart so that it is drawn only when it changes.
struct Answer {
    report: Report,
    scenario: Option<Rc<Scenario>>,
}

impl From<Report> for Answer {
    fn from(mut report: Report) -> Self {
        let scenario = report.outcome.as_mut().ok().map(|scenario| Rc::new(std::mem::take(scenario)));
        Self { report, scenario }
    }
}

impl State {
    pub(crate) fn start_import(&mut self, files: Vec<Upload>) {
        let mut start = Import { files, ..Import::default() };
        start.settings.completion.the_rest_for_sites = true;
        self.open_import(start);
    }

    fn open_import(&mut self, start: Import) {
        self.open_dialog(DialogKind::Import(Rc::new(start)));
    }
}

#[component]
pub(crate) fn ImportMenuItem() -> Html {
    let onclick = use_store().action(|state| state.start_import(Vec::new()));
    html! { <MenuItem label="Import…" hint="Spreadsheets, GIS and graph files" icon={INBOX} {onclick} /> }
}

/// Takes the open network through the import's last step, for a draft that was imported as it stood.
#[component]
pub(crate) fn PlannableMenuItem() -> Html {
    let store = use_store();
    let onclick = store.action(|state| {
        let files = vec![sources::from_text("This network", &state.scenario.to_json())];
        let mut start = Import { files, ..Import::default() };
        start.settings.completion.the_rest = true;
        state.open_import(start);
    });
    let disabled = store.scenario.nodes.is_empty();
    html! { <MenuItem label="Make it plannable…" hint="Add RUs, pools and DCs in one step" icon={Icon::PLUS} {disabled} {onclick} /> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ImportProps {
    pub start: Import,
}

#[component]
pub(crate) fn ImportDialog(props: &ImportProps) -> Html {
    let store = use_store();
    let form = Form { wish: use_mut_ref(|| props.start.clone()), redraw: use_force_update() };
    let answer = use_state(|| None::<Rc<Answer>>);
    let job = use_job();
    let wish = form.now();
    use_effect_with(wish.clone(), {
        let (job, answer) = (job.clone(), answer.setter());
        move |wish| {
            if wish.files.is_empty() {
                job.stop();
                return answer.set(None);
            }
            job.start(wish, move |event| match event {
                JobEvent::Progress(()) => {}
                JobEvent::Done(report) => answer.set(Some(Rc::new(report.into()))),
                JobEvent::Failed(cause) => {
                    let report = Report::stopped(format!("The files could not be read: {cause}"));
                    answer.set(Some(Rc::new(report.into())));
                }
            });
        }
    });
    sources::use_drop_and_paste(&store, &form);

    let is_busy = job.is_running();
    let scenario = answer.as_ref().and_then(|answer| answer.scenario.clone());
    let accept = {
        let scenario = scenario.clone();
        store.action(move |state| scenario.iter().for_each(|scenario| state.open(Scenario::clone(scenario))))
    };
    let is_plannable = answer
        .as_ref()
        .is_some_and(|answer| plannable::is_on(&wish.settings.completion, &answer.report.findings));
    let label = if is_plannable { "Import and plan" } else { "Import" };
    html! {
        <Dialog title="Import a network" wide={!wish.files.is_empty()} class="import">
            if wish.files.is_empty() {
                { sources::invitation(&store, &form) }
            } else {
                { sources::list(&store, &form) }
                if let Some(answer) = &*answer { { preview(&store, &form, answer, is_busy) } }
                <div class="row end import-foot">
                    <span class="muted small" aria-live="polite">
                        { if is_busy { "Reading…" } else { "It opens as a new network. Your work stays as it is." } }
                    </span>
                    <Button label="Cancel" onclick={store.action(State::close_dialog)} />
                    <Button {label} class="primary" disabled={is_busy || scenario.is_none()} onclick={accept} />
                </div>
            }
        </Dialog>
    }
}

fn preview(store: &Store, form: &Form, answer: &Answer, is_busy: bool) -> Html {
    let Answer { report, scenario } = answer;
    let (warnings, remarks): (Vec<&Note>, Vec<&Note>) = report.notes.iter().partition(|note| note.warns);
    let problem = report.outcome.as_ref().err();
    let was_read = report.findings.found != Found::default();
    html! {
        <div class="stack" aria-busy={is_busy.to_string()}>
            if let Some(problem) = problem { { question(form, report, problem) } }
            if was_read {
                <div class="import-panes">
                    { picture::view(scenario.as_ref(), &report.findings.parts) }
                    { plannable::view(store, form, &report.findings) }
                </div>
            }
            if !warnings.is_empty() {
                <ul class="import-notes note tone-warn" aria-label="To check">
                    for note in &warnings { <li>{ with_names(&note.text) }</li> }
                </ul>
            }
            { shaping::view(form, report) }
            { filters::view(form, report) }
            { corrections::view(form, report, problem.is_some_and(|problem| problem.setting != Some(Setting::Filter)) && !was_read) }
            if !remarks.is_empty() {
                <details>
                    <summary>{ capitalised(&count(remarks.len(), "note")) }{ " on what was done" }</summary>
                    <ul class="import-notes">for note in &remarks { <li>{ with_names(&note.text) }</li> }</ul>
                </details>
            }
        </div>
    }
}

fn question(form: &Form, report: &Report, problem: &Problem) -> Html {
    let tone = if problem.setting.is_some() { "tone-warn" } else { "tone-bad" };
    html! {
        <div class={classes!("note", "stack", "import-question", tone)}>
            <p role="alert">{ with_names(&problem.message) }</p>
            if let Some(setting) = problem.setting { { corrections::answers(form, report, setting) } }
        </div>
    }
}

/// A sentence, with what it quotes from the file set apart.
fn with_names(text: &str) -> Html {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => html! { { part } },
        _ => html! { <bdi class="import-name">{ part }</bdi> },
    };
    text.split('`').enumerate().map(part).collect()
}
