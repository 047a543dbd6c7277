//! Teaching with the planner. The looks are in `www/styles/classroom.css` and `report.css`.

mod challenge;
mod lessons;
mod presentation;
mod report;
mod search_steps;

use yew::prelude::*;

pub(crate) use presentation::Presentation;
pub(crate) use report::ReportItem;

use super::share::ShareDialog;
use super::state::{State, Store, use_store};
use super::widgets::{Button, Icon, MenuItem};
use crate::explain::lessons::Lesson;

/// The modes of a share link. Links are kept for ever, so these never change.
const CHALLENGE_MODE: &str = "beat";
const LESSON_MODE: &str = "lesson-";

const CAP: Icon = Icon("M2.5 9.5L12 5l9.5 4.5L12 14zM6.5 11.5V16c3 2.7 8 2.7 11 0v-4.5M21.5 9.5V15");
const FLAG: Icon = Icon("M6 21V4M6 5h12l-2.5 4 2.5 4H6");
const SCREEN: Icon = Icon("M3 5h18M4.5 5v10.5h15V5M12 15.5V18M8.5 20.5L12 18l3.5 2.5");

/// Opens the document that a link has brought in the link's mode. False if there is no such mode.
pub(crate) fn enter_mode(state: &mut State, mode: &str) -> bool {
    match mode.strip_prefix(LESSON_MODE).and_then(Lesson::named) {
        Some(lesson) => lessons::open_panel(state, lesson),
        None if mode == CHALLENGE_MODE => challenge::open_panel(state),
        None => return false,
    }
    true
}

#[component]
pub(crate) fn LearnItems() -> Html {
    let store = use_store();
    html! {
        <>
            <MenuItem label="Lessons…" hint="A few minutes each, with something to try" icon={CAP}
                onclick={store.action(|state| state.open_dialog(html! { <lessons::LessonsDialog /> }))} />
            <MenuItem label="Beat the solver" hint="Place the DUs and CUs yourself" icon={FLAG}
                onclick={store.action(challenge::open_panel)} />
            <MenuItem label="Present" hint="The map and the headline figures, large" icon={SCREEN}
                onclick={store.action(presentation::begin)} />
            <hr />
        </>
    }
}

fn share_button(store: &Store, label: &'static str, mode: String) -> Html {
    let onclick = store.action(move |state| state.open_dialog(html! { <ShareDialog mode={mode.clone()} /> }));
    html! { <Button {label} icon={Icon::COPY} class="quiet" {onclick} /> }
}

/// A lesson or a challenge belongs to one document, and ends when another opens.
#[hook]
fn use_own_document(document: u32) {
    let store = use_store();
    use_effect_with(store.document, move |&open| {
        if open != document {
            store.update(State::close_panel);
        }
    });
}
