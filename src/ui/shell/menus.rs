//! The top bar's menus. Every feature is opened from one of these four.

use yew::prelude::*;

use super::files::open_files;
use crate::scenario::{Kind, Scenario};
use crate::ui::browser::pick_files;
use crate::ui::downloads::download_plan;
use crate::ui::import::{ImportMenuItem, PlannableMenuItem};
use crate::ui::state::{DialogKind, PanelKind, State, Tool};
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::{Icon, Menu, MenuItem};

const BOOK: Icon = Icon(
    "M12 6.5C10 5 7 4.5 3.5 5v13c3.5-.5 6.5 0 8.5 1.5 2-1.5 5-2 8.5-1.5V5C17 4.5 14 5 12 6.5zM12 6.5v13",
);
const CHART: Icon = Icon("M4 4v16h16M8 15l4-5 3 3 5-6");
const CLOCK: Icon = Icon("M12 3a9 9 0 100 18 9 9 0 000-18zM12 7v5l3.5 2");
const SLIDERS: Icon = Icon("M4 7h16M4 17h16M9 4v6M15 14v6");
const TABLE: Icon = Icon("M4 5h16v14H4zM4 10h16M4 14.5h16M10 5v14");
const DICE: Icon = Icon(
    "M7 4h10a3 3 0 013 3v10a3 3 0 01-3 3H7a3 3 0 01-3-3V7a3 3 0 013-3zM8.5 8.5v.1M12 12v.1M15.5 15.5v.1",
);
const INFO: Icon = Icon("M12 3a9 9 0 100 18 9 9 0 000-18zM12 11v5.5M12 7.6v.1");
const PASTE: Icon =
    Icon("M9 3.5h6v3.5H9zM9 5H7a2 2 0 00-2 2v11.5a2 2 0 002 2h10a2 2 0 002-2V7a2 2 0 00-2-2h-2");
const TIDY: Icon = Icon(
    "M12 3.5a2 2 0 100 4 2 2 0 000-4zM5.5 16a2 2 0 100 4 2 2 0 000-4zM18.5 16a2 2 0 100 4 2 2 0 000-4zM11 7.5l-4.5 8.5M13 7.5l4.5 8.5M7.5 18h9",
);

#[component]
pub(super) fn Menus() -> Html {
    let store = use_store();
    html! {
        <nav class="menus" aria-label="Menus">
            <Menu label="File" icon={Icon::FOLDER}>{ file(&store) }</Menu>
            <Menu label="Edit" icon={Icon::PENCIL}>{ edit(&store) }</Menu>
            <Menu label="Analyse" icon={CHART}>{ analyse(&store) }</Menu>
            <Menu label="Learn" icon={BOOK}>{ learn(&store) }</Menu>
        </nav>
    }
}

fn dialog(store: &Store, kind: DialogKind) -> Callback<MouseEvent> {
    store.action(move |state| state.open_dialog(kind.clone()))
}

fn file(store: &Store) -> Html {
    let start_empty = store.action(|state| {
        state.open(Scenario::default());
        state.map.take_tool(Tool::Add(Kind::Switch));
    });
    let pick = {
        let store = store.clone();
        move |_| {
            let store = store.clone();
            pick_files(move |files| open_files(&store, files));
        }
    };
    html! {
        <>
            <MenuItem label="New network" icon={Icon::FILE} onclick={start_empty} />
            <MenuItem label="Examples…" icon={Icon::GRID} onclick={dialog(store, DialogKind::Gallery)} />
            <MenuItem label="Generate…" icon={DICE} onclick={dialog(store, DialogKind::Generator)} />
            <MenuItem label="Open a file…" icon={Icon::FOLDER} onclick={pick} />
            <ImportMenuItem />

            <MenuItem label="Saved networks…" icon={CLOCK} onclick={dialog(store, DialogKind::Saved)} />
            <hr />
            <MenuItem label="Download plan" icon={Icon::DOWNLOAD} disabled={store.plan.is_none()} onclick={store.action(download_plan)} />
            <MenuItem label="Download…" hint="Scenario, tables and map" icon={Icon::DOWNLOAD} onclick={dialog(store, DialogKind::Download)} />

            <MenuItem label="Export for another solver…" icon={Icon::DOWNLOAD} disabled={store.network.is_none()} onclick={dialog(store, DialogKind::Milp)} />

            <crate::ui::classroom::ReportItem />
        </>
    }
}

fn edit(store: &Store) -> Html {
    let paste = store.action(|state| state.map.clip.clone().map(|clip| state.paste(Scenario::clone(&clip))));
    html! {
        <>
            <MenuItem label="Nodes and links" hint="As tables, to edit many at once" icon={TABLE} onclick={store.action(|state| state.open_panel(PanelKind::Tables))} />
            <MenuItem label="Profiles and physics" hint="Loads, rates, limits and priorities" icon={SLIDERS} onclick={store.action(|state| state.open_panel(PanelKind::Settings(None)))} />

            { crate::ui::studies::radio_menu_item(store) }

            <MenuItem label="Find a node…" icon={Icon::SEARCH} onclick={store.action(|state| state.open_dialog(DialogKind::Find))} />
            <MenuItem label="Select all" icon={Icon::CHECK} onclick={store.action(State::select_all)} />
            <MenuItem label="Copy" icon={Icon::COPY} disabled={store.selection.nodes.is_empty()} onclick={store.action(State::copy_selection)} />
            <MenuItem label="Paste" icon={PASTE} disabled={store.map.clip.is_none()} onclick={paste} />
            <hr />
            <PlannableMenuItem />
            <MenuItem label="Tidy the layout" icon={TIDY} onclick={store.action(State::lay_out)} />
        </>
    }
}

fn analyse(store: &Store) -> Html {
    html! {
        <>
            <MenuItem label="Results" hint="The plan's figures and tables" icon={CHART} onclick={store.action(State::show_results)} />
            <crate::ui::explain::WhatIfItems />

            { crate::ui::studies::analyse_menu(store) }
        </>
    }
}

fn learn(store: &Store) -> Html {
    html! {
        <>
            <crate::ui::classroom::LearnItems />

            <MenuItem label="Keys and gestures" icon={Icon::HELP} onclick={dialog(store, DialogKind::Keys)} />
            <MenuItem label="About" icon={INFO} onclick={dialog(store, DialogKind::About)} />
        </>
    }
}
