//! The frame of the page: the top bar, the map, the side panel, dialogs and notices.

mod about;
mod files;
mod gallery;
mod generator;
mod menus;
mod milp;
mod notice;
mod sheets;
mod side;
mod theme;
mod welcome;

use yew::prelude::*;

use super::browser::document;
use super::documents::{DocumentBar, first_state};
use super::explain::Diagnoser;
use super::map::MapArea;
use super::searcher::use_searcher;
use super::share::ShareButton;
use super::store::{Store, use_new_store};

#[component]
pub(super) fn App() -> Html {
    let store = use_new_store(first_state);
    use_searcher(&store);
    files::use_paste(&store);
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
                <h1><img src={super::host::icon_address()} alt="" /><span>{ "Xhaul Planner" }</span></h1>
                <menus::Menus />
                <DocumentBar />
                <theme::ThemeButton />
                <ShareButton />
                <super::classroom::Presentation />
            </header>
            <welcome::Welcome />
            <MapArea />
            <side::Side />
            { store.dialog.clone().map(sheets::dialog).unwrap_or_default() }
            <notice::NoticeBar />
            <files::DropZone />
            <Diagnoser />
        </ContextProvider<Store>>
    }
}
