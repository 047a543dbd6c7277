//! The results beside the map: where the search stands, the plan's figures, and its tables.

mod figures;
mod progress;
mod status;
mod tables;

use yew::prelude::*;

pub(crate) use status::{StatusBar, headline};

use super::downloads::download_plan;
use super::store::use_store;
use super::widgets::{Button, Icon};

#[component]
pub(crate) fn Results() -> Html {
    let store = use_store();
    let is_stale = store.current().is_none();
    html! {
        <section class="results sheet-body stack" aria-label="Results" tabindex="0">
            <super::inspector::FaultList />

            <super::explain::NoPlan />

            if store.latest().is_some() {
                <div class={classes!("stack", "plan", is_stale.then_some("stale"))} inert={is_stale}>
                    <figures::Figures />
                    <crate::ui::studies::Slices />
                </div>
            }
            <super::explain::Baseline />
            if store.network.as_ref().is_some_and(|network| !network.rus.is_empty()) {
                <progress::Progress />
            }
            if store.latest().is_some() {
                <div class={classes!("stack", "plan", is_stale.then_some("stale"))} inert={is_stale}>
                    <tables::PlanTables />
                    <div class="row">
                        <Button label="Download plan" icon={Icon::DOWNLOAD} onclick={store.action(download_plan)} />
                    </div>
                </div>
            }
        </section>
    }
}
