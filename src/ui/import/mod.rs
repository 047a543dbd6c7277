//! The import's preview: what was read, how it was understood, and the step that makes it plannable.
//! Nothing changes until the user accepts it, and then it opens as a new document.

mod corrections;
mod plannable;
mod sources;

use std::cell::RefCell;
use std::rc::Rc;

use yew::prelude::*;

pub(crate) use sources::{pasted, uploads};

use super::format::count;
use super::job::use_job;
use super::map::Thumbnail;
use super::state::{DialogKind, Same, State};
use super::store::{Store, use_store};
use super::widgets::{Button, Dialog, Icon, MenuItem};
use crate::formats::import::{Found, Note, Problem, Report};
use crate::scenario::Scenario;
use crate::words::capitalised;
use crate::worker::{Import, JobEvent, Upload};

const INBOX: Icon = Icon("M12 3.5v10M8 9.5l4 4 4-4M4 14v4a2 2 0 002 2h12a2 2 0 002-2v-4");
/// Past this, drawing the preview would hold up the dialog.
const MOST_PREVIEWED: usize = 6000;

/// What the user has given and chosen so far. Each change reads the files again.
#[derive(Clone)]
struct Form {
    wish: Rc<RefCell<Import>>,
    redraw: UseForceUpdateHandle,
}

impl Form {
    fn now(&self) -> Import {
        self.wish.borrow().clone()
    }

    fn change(&self, change: impl FnOnce(&mut Import)) {
        change(&mut self.wish.borrow_mut());
        self.redraw.force_update();
    }

    fn on<T: 'static>(&self, change: impl Fn(&mut Import, T) + 'static) -> Callback<T> {
        let form = self.clone();
        Callback::from(move |value| form.change(|wish| change(wish, value)))
    }
}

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
        self.open_import(Import { files, ..Import::default() });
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
    html! { <MenuItem label="Make it plannable…" hint="Add RUs, pools and the DC in one step" icon={Icon::PLUS} {disabled} {onclick} /> }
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
    let label = if wish.settings.completion.the_rest { "Import and plan" } else { "Import" };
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
    let was_read = report.found != Found::default();
    html! {
        <div class="stack" aria-busy={is_busy.to_string()}>
            if let Some(problem) = problem { { question(form, report, problem) } }
            if was_read {
                <div class="import-panes">
                    { picture(scenario.as_ref()) }
                    { plannable::view(store, form, &report.found) }
                </div>
            }
            if !warnings.is_empty() {
                <ul class="import-notes note tone-warn" aria-label="To check">
                    for note in &warnings { <li>{ with_names(&note.text) }</li> }
                </ul>
            }
            { corrections::view(form, report, problem.is_some() && !was_read) }
            if !remarks.is_empty() {
                <details>
                    <summary>{ capitalised(&count(remarks.len(), "note")) }{ " on what was done" }</summary>
                    <ul class="import-notes">for note in &remarks { <li>{ with_names(&note.text) }</li> }</ul>
                </details>
            }
        </div>
    }
}

fn picture(scenario: Option<&Rc<Scenario>>) -> Html {
    let Some(scenario) = scenario else { return html! { <figure><div class="import-map" /></figure> } };
    let Found { switches, pools, rus, dcs, links } = Found::in_scenario(scenario);
    let switches = format!("{switches} {}", if switches == 1 { "switch" } else { "switches" });
    let others = [(rus, "RU"), (pools, "pool"), (dcs, "DC")].into_iter().filter(|(number, _)| *number > 0);
    let parts = others.chain([(links, "link")]).map(|(number, noun)| count(number, noun));
    html! {
        <figure>
            <div class="import-map">
                if scenario.nodes.len() + links <= MOST_PREVIEWED {
                    <Thumbnail scenario={Same::of(scenario)} size={(560.0, 300.0)} />
                } else {
                    <p class="muted">{ "Too large to preview" }</p>
                }
            </div>
            <figcaption>{ std::iter::once(switches).chain(parts).collect::<Vec<_>>().join(" · ") }</figcaption>
        </figure>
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
