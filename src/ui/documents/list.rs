//! The list of saved networks.

use js_sys::{Date, JSON};
use yew::prelude::*;

use super::{desk, reopen, save_now, shown_name};
use crate::formats::save::Save;
use crate::scenario::Scenario;
use crate::ui::downloads::download_scenario;
use crate::ui::format::count;
use crate::ui::inspector::NameField;
use crate::ui::state::{Same, State};
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::{Button, Dialog, Icon, IconButton};

#[component]
pub(crate) fn SavedDialog() -> Html {
    let store = use_store();
    // The id that waits for its deletion to be confirmed.
    let doomed = use_state(|| None::<String>);
    let desk = desk();
    let desk = desk.borrow();
    let changes = (Same::of(&store.scenario), (*doomed).clone(), store.save_failure, desk.has_unsaved_work());
    let list = use_memo(changes, |_| desk.list());
    let copy = store.action(|state: &mut State| {
        let name = format!("{} (copy)", shown_name(&state.scenario.name));
        state.open(Scenario { name, ..Scenario::clone(&state.scenario) });
    });
    html! {
        <Dialog title="Saved networks">
            <div class="field-row">
                <NameField />
                <Button label="Make a copy" icon={Icon::COPY} onclick={copy} />
            </div>
            <ul class="saved-list" aria-label="Saved networks">
                for entry in list.iter() { { view_entry(&store, entry, desk.open_id() == Some(&entry.0), &doomed) } }
            </ul>
            <p class="muted small">{ "Networks are saved as you edit, in this browser only. Download those that you must not lose." }</p>
        </Dialog>
    }
}

fn view_entry(
    store: &Store,
    entry: &(String, Save, bool),
    is_open: bool,
    doomed: &UseStateHandle<Option<String>>,
) -> Html {
    let (id, save, is_saved) = entry;
    let name = shown_name(if is_open { &store.scenario.name } else { &save.name });
    let with_id = |change: fn(&mut State, &str)| {
        let id = id.clone();
        store.action(move |state| change(state, &id))
    };
    let download = with_id(|state, id| {
        let fetched = desk().borrow().fetch(id);
        // Opening it says what is wrong with it.
        fetched.map_or_else(|_| reopen(state, id), |document| download_scenario(&document.scenario));
    });
    let delete = with_id(|state, id| {
        desk().borrow_mut().delete(id);
        save_now(state);
    });
    let is_doomed = doomed.as_ref() == Some(id);
    let (doomed, asked) = (doomed.setter(), id.clone());
    let ask_or_delete = move |event| {
        doomed.set((!is_doomed).then(|| asked.clone()));
        if is_doomed {
            delete.emit(event);
        }
    };
    let time = if *is_saved { when(save.saved_ms) } else { "not saved".into() };
    html! {
        <li key={id.clone()} aria-current={is_open.then_some("true")}>
            <button type="button" class="saved-name" onclick={with_id(reopen)}>
                <b>{ name }</b>
                <small class="muted">{ format!("{}, {} · {time}", count(save.switches, "switch"), count(save.rus, "RU")) }</small>
            </button>
            if is_open { <span class="badge tone-accent">{ "open" }</span> }
            <IconButton label={format!("Download {name}")} icon={Icon::DOWNLOAD} onclick={download} />
            <button type="button" class={classes!("button", if is_doomed { "danger" } else { "quiet square" })} disabled={is_open}
                aria-label={(!is_doomed).then(|| format!("Delete {name}"))} onclick={ask_or_delete}>
                if is_doomed { { "Delete for good" } } else { { Icon::TRASH.view() } }
            </button>
        </li>
    }
}

/// In the user's own way of writing dates.
fn when(milliseconds: f64) -> String {
    let style = JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    Date::new(&milliseconds.into()).to_locale_string("default", &style).into()
}
