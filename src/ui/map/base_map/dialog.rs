//! Asking for a base map, knowing what its server will learn.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::formats::tiles::TileSource;
use crate::scenario::edit::Edit;
use crate::scenario::layout::drawn_as_map;
use crate::ui::browser::{Shelf, window};
use crate::ui::state::{Aim, Same};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog};

/// Only the address is remembered. Each network starts without a base map.
const KEY: &str = "xhaul.tiles";

#[component]
pub(crate) fn BaseMapDialog() -> Html {
    let store = use_store();
    let source = use_state(|| {
        let kept = || serde_json::from_str(&Shelf::Browser.get(KEY)?).ok();
        store.map.base_map.clone().or_else(kept).unwrap_or_default()
    });
    let is_map = store.drawing.geography.is_some();
    let redrawn =
        use_memo(Same::of(&store.scenario), |scenario| (!is_map).then(|| drawn_as_map(scenario)).flatten());
    let field = |label: &'static str, value: &str, set: fn(&mut TileSource, String)| {
        let source = source.clone();
        let oninput = move |event: InputEvent| {
            let mut changed = TileSource::clone(&source);
            set(&mut changed, event.target_unchecked_into::<HtmlInputElement>().value());
            source.set(changed);
        };
        html! {
            <label class="field">
                <span class="field-label">{ label }</span>
                <input type="text" spellcheck="false" autocomplete="off" value={value.to_owned()} {oninput} />
            </label>
        }
    };
    let fault = match (is_map, &*redrawn) {
        (false, None) => Some("A map needs at least two nodes with different latitudes or longitudes."),
        _ => source.fault(&window().location().protocol().unwrap_or_default()),
    };
    let show = store.action({
        let (source, redrawn) = (TileSource::clone(&source), redrawn.clone());
        move |state| {
            if let Some(map) = Option::clone(&redrawn) {
                state.edit(Edit::Replace(Box::new(map)));
                state.map.aim(Aim::Fit);
            }
            Shelf::Browser.put(KEY, &serde_json::to_string(&source).unwrap_or_default());
            state.map.base_map = Some(source.clone());
            state.close_dialog();
        }
    });
    let hide = store.action(|state| {
        state.map.base_map = None;
        state.close_dialog();
    });
    html! {
        <Dialog title="Base map">
            <p>{ format!(
                "The map’s pictures come from {}. That server learns your internet address, this site’s name, and the areas \
                 that you look at, and so roughly where the network is. No node, link or plan is sent.",
                source.host().unwrap_or("a tile server")
            ) }</p>
            { field("Tile address", &source.address, |source, address| source.address = address.trim().to_owned()) }
            if source.is_openstreetmap() {
                <p class="muted small">
                    { "OpenStreetMap’s servers are for light use, under its " }
                    <a href="https://operations.osmfoundation.org/policies/tiles/" target="_blank" rel="noopener">{ "tile usage policy" }</a>{ "." }
                </p>
            } else {
                { field("Attribution, as the provider asks for it", &source.attribution, |source, words| source.attribution = words) }
            }
            if redrawn.is_some() {
                <p class="note">{ "The nodes will be moved to their real places. No length changes, and Undo moves them back." }</p>
            }
            if let Some(fault) = fault { <p class="note tone-warn" role="alert">{ fault }</p> }
            <div class="row end">
                if store.map.base_map.is_some() { <Button label="Hide the base map" onclick={hide} /> }
                <Button label="Show the base map" class="primary" disabled={fault.is_some()} onclick={show} />
            </div>
        </Dialog>
    }
}
