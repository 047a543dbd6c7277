//! Teaching with the planner. The looks are in `www/styles/classroom.css` and `report.css`.

mod challenge;
mod lessons;
mod presentation;
mod progress;
mod report;
mod search_steps;

use yew::prelude::*;

pub(crate) use challenge::ChallengePanel;
pub(crate) use lessons::{LessonPanel, LessonsDialog};
pub(crate) use presentation::Presentation;
pub(crate) use report::{ReportDialog, ReportItem};

use super::state::DialogKind;
use super::store::{Store, use_store};
use super::widgets::{Button, Icon, MenuItem};

const CAP: Icon = Icon("M2.5 9.5L12 5l9.5 4.5L12 14zM6.5 11.5V16c3 2.7 8 2.7 11 0v-4.5M21.5 9.5V15");
const FLAG: Icon = Icon("M6 21V4M6 5h12l-2.5 4 2.5 4H6");
const SCREEN: Icon = Icon("M3 5h18M4.5 5v10.5h15V5M12 15.5V18M8.5 20.5L12 18l3.5 2.5");

#[component]
pub(crate) fn LearnItems() -> Html {
    let store = use_store();
    html! {
        <>
            <MenuItem label="Lessons…" hint="A few minutes each, with something to try" icon={CAP}
                onclick={store.action(|state| state.open_dialog(DialogKind::Lessons))} />
            <MenuItem label="Beat the solver" hint="Place the DUs and CUs yourself" icon={FLAG}
                onclick={store.action(challenge::open_panel)} />
            <MenuItem label="Present" hint="The map, the answer and lessons in large type" icon={SCREEN}
                onclick={store.action(|state| (state.is_presenting, state.is_welcoming) = (true, false))} />
            <hr />
        </>
    }
}

/// Shares the open panel with its document.
fn share_button(store: &Store, label: &'static str) -> Html {
    let onclick = store.action(|state| state.open_dialog(DialogKind::Share(state.link_mode())));
    html! { <Button {label} icon={Icon::COPY} class="quiet" {onclick} /> }
}
