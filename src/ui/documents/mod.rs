//! Nothing is lost: each document is saved in the browser as it changes, and comes back.

mod desk;
mod links;
mod list;
mod storage;

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

use desk::Desk;
pub(crate) use links::BadLinkDialog;
pub(crate) use list::SavedDialog;

use super::browser::{Shelf, document, window};
use super::downloads::download_scenario;
use super::host::is_embedded;
use super::state::{DialogKind, Same, State, Tone};
use super::store::{Store, use_store};
use super::widgets::{Button, Icon, IconButton};
use crate::formats::save::{self, Kept, SaveError};
use crate::scenario::{EXAMPLES, Scenario};

/// A network of more nodes takes long enough to pack that saving waits for a pause in the edits.
const MOST_SAVED_AT_ONCE: usize = 500;
const PAUSE_MS: u32 = 400;
const SESSION: &str = "xhaul.session";
const BACK: Icon = Icon("M19 12H5M11 6l-6 6 6 6");

thread_local! {
    static DESK: Rc<RefCell<Desk>> = Rc::default();
}

/// This tab's one desk. It holds the browser's storage, and so stands outside the state.
fn desk() -> Rc<RefCell<Desk>> {
    DESK.with(Rc::clone)
}

/// The page as it opens: on its link, or else as the tab left it, or else on the last document, or
/// else with a welcome, on the first example.
pub(crate) fn first_state() -> State {
    let mut state = State::default();
    let saves = save::list(&storage::Local);
    let find = |id: String| saves.iter().find(|(other, _)| *other == id);
    let last = storage::last_open().find_map(find).or(saves.first());
    let link = links::in_address();
    if link.is_some() {
        desk().borrow_mut().previous = last.map(|(id, save)| (id.clone(), save.name.clone()));
    }
    match (&link, last) {
        (Some(link), _) => state.open_link(link),
        (None, Some((id, _))) => reopen(&mut state, id),
        (None, None) => {
            state.open(Scenario {
                name: "Example: a 5G ring with 40 radios".into(),
                ..EXAMPLES[0].scenario()
            });
            state.is_welcoming = !is_embedded();
        }
    }
    if let Some(session) = Shelf::Tab.get(SESSION).filter(|_| link.is_none()) {
        state.resume(&session);
    }
    // Nothing else opens in place of what could not be opened.
    if state.document == 0 {
        let dialog = state.dialog.take();
        state.open(Scenario::default());
        desk().borrow_mut().follow_blank(&state);
        state.dialog = dialog;
    }
    state
}

fn reopen(state: &mut State, id: &str) {
    let desk = desk();
    let mut desk = desk.borrow_mut();
    if desk.open_id() == Some(id) {
        return state.close_dialog();
    }
    match desk.fetch(id) {
        Ok(document) => {
            state.open(Scenario::clone(&document.scenario));
            (state.scenario, state.history) = (document.scenario.clone(), document.history.clone());
            desk.take_up(state.document, document);
            storage::set_last_open(id);
            // A plan of the network as it once was may no longer hold, and is then of no use.
            save::kept_plan(&storage::Local, id).map(|rows| state.start_from(&rows));
            links::clear_address();
        }
        Err(cause) => {
            state.close_dialog();
            state.notify(Tone::Bad, format!("The saved network was not opened. {cause}"));
        }
    }
}

fn save_now(state: &mut State) {
    desk().borrow_mut().follow(state);
    let saved = desk().borrow_mut().save();
    state.save_failure = saved.err();
    // From now on a reload must bring back the document, and not the link that it came from.
    if let Ok(Some(_)) = saved {
        links::clear_address();
    }
    keep_session(state);
    if saved == Ok(Some(Kept::AsCopy)) {
        state.notify(
            Tone::Warn,
            "Another tab has changed this network too. Both versions are kept, under Saved networks.",
        );
    }
}

/// Keeps what a reload would lose besides the network: its plan, and all that the tab has open.
fn keep_session(state: &State) {
    desk().borrow().keep_plan(state);
    if Shelf::Tab.put(SESSION, &state.session()) && state.lesson.is_some() {
        links::clear_address();
    }
}

fn shown_name(name: &str) -> &str {
    if name.trim().is_empty() { "Untitled network" } else { name }
}

/// Saves each change, opens links that are put in the address, and warns when it cannot save.
#[component]
pub(crate) fn Keeper() -> Html {
    let store = use_store();
    use_effect_with(Same::of(&store.scenario), {
        let store = store.clone();
        move |scenario| {
            // The new document, and so the way back, must show without waiting for the save.
            store.update(|state| desk().borrow_mut().follow(state));
            let save = move || store.update(save_now);
            let timer = if scenario.nodes.len() > MOST_SAVED_AT_ONCE {
                Some(Timeout::new(PAUSE_MS, save))
            } else {
                save();
                None
            };
            move || drop(timer)
        }
    });
    // The plan is kept when its search rests, and every second of it. Leaving the page keeps all.
    let search = (store.search.phase, store.search.spent as u32);
    let moved = (store.by_hand.as_ref().map(Same::of), store.baseline.as_ref().map(Same::of));
    use_effect_with((search, moved, store.panel.clone(), store.lesson), {
        let store = store.clone();
        move |_| keep_session(&store.now())
    });
    use_effect_with((), {
        let store = store.clone();
        move |()| {
            let listeners = listen(&store);
            move || drop(listeners)
        }
    });
    let Some(failure) = store.save_failure.filter(|_| !is_embedded()) else { return Html::default() };
    html! {
        <div class="save-warning note tone-bad stack" role="alert">
            <p>
                <b>{ "Your work is not being saved. " }</b>
                { match failure {
                    SaveError::Full => "This browser’s storage is full. Download the network, or delete some saved ones.",
                    SaveError::Forbidden => "This browser does not let the page store anything. Download the network to keep it.",
                } }
            </p>
            <div class="row">
                <Button label="Download network" icon={Icon::DOWNLOAD} onclick={store.action(|state| download_scenario(&state.scenario))} />
                <Button label="Saved networks" onclick={store.action(show_list)} />
            </div>
        </div>
    }
}

fn listen(store: &Store) -> [EventListener; 4] {
    let on = |target: &web_sys::EventTarget, name: &'static str, handle: fn(&mut State, &Event)| {
        let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(target, name, options, move |event| {
            store.update(|state| handle(state, event))
        })
    };
    [
        on(&window(), "hashchange", |state, _| {
            links::in_address().iter().for_each(|link| state.open_link(link))
        }),
        on(&document(), "visibilitychange", |state, _| save_now(state)),
        on(&window(), "storage", |_, _| desk().borrow_mut().keep_if_deleted()),
        on(&window(), "beforeunload", |state, event| {
            save_now(state);
            if desk().borrow().has_unsaved_work() && !is_embedded() {
                event.prevent_default();
            }
        }),
    ]
}

fn show_list(state: &mut State) {
    state.open_dialog(DialogKind::Saved);
}

/// The open document's name, which leads to the others, and the way back to the one before.
#[component]
pub(crate) fn DocumentBar() -> Html {
    let store = use_store();
    let desk = desk();
    let desk = desk.borrow();
    let previous = desk.previous.clone().filter(|(id, _)| Some(id.as_str()) != desk.open_id());
    html! {
        <div class="document-bar">
            if let Some((id, name)) = previous {
                <IconButton label={format!("Back to {}", shown_name(&name))} icon={BACK}
                    onclick={store.action(move |state| reopen(state, &id))} />
            }
            <button type="button" class="button quiet document-name" title="Rename, or open a saved network"
                onclick={store.action(show_list)}>
                <span>{ shown_name(&store.scenario.name) }</span>{ Icon::CHEVRON.view() }
            </button>
        </div>
    }
}
