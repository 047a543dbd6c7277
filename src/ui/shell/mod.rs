//! The frame of the page: the top bar, the map, the side panel, dialogs and notices.

mod about;
mod files;
mod gallery;
mod generator;
mod menus;
mod milp;
mod notice;
mod theme;

use yew::prelude::*;

pub(crate) use files::{open_files, open_pasted};

use super::browser::document;
use super::documents::{DocumentBar, Keeper, first_state};
use super::map::MapArea;
use super::results::{Results, StatusBar};
use super::share::ShareButton;
use super::state::{Store, use_new_store, use_searcher};

#[component]
pub(super) fn App() -> Html {
    let store = use_new_store(first_state);
    use_searcher(&store);
    use_effect_with(store.scenario.name.clone(), |name| {
        document().set_title(&if name.is_empty() {
            "Xhaul Planner".into()
        } else {
            format!("{name} – Xhaul Planner")
        });
    });
    html! {
        <ContextProvider<Store> context={store.clone()}>
            <header class="top-bar">
                <h1><img src="icon.svg" alt="" /><span>{ "Xhaul Planner" }</span></h1>
                <menus::Menus />
                <DocumentBar />
                <theme::ThemeButton />
                <ShareButton />
            </header>
            <super::classroom::Presentation />
            <MapArea />
            <aside class="side" aria-label="Plan">
                <Keeper />
                <StatusBar />
                { store.panel.clone().unwrap_or_else(|| html! { <Results /> }) }
            </aside>
            { store.dialog.clone().unwrap_or_default() }
            <notice::NoticeBar />
            <files::DropZone />
            <super::explain::Diagnoser />

            // Components that are always at work, whether or not they show anything.

        </ContextProvider<Store>>
    }
}
