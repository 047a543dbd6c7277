//! The results beside the map: where the search stands, the plan's figures, and its tables.

mod answer;
mod figures;
mod progress;
mod status;
mod tables;

use yew::prelude::*;

pub(crate) use figures::Figures;
pub(crate) use status::StatusBar;

use super::downloads::download_plan;
use super::explain::{PoolCountNote, prose};
use super::store::use_store;
use super::widgets::{Button, Icon};
use crate::words::sentence;

#[component]
pub(crate) fn Results() -> Html {
    let store = use_store();
    let is_stale = store.current().is_none();
    html! {
        <section class="results sheet-body stack" aria-label="Results" tabindex="0">
            <super::inspector::FaultList />
            <super::import::Caveat />

            for warning in store.plan.iter().flat_map(|plan| &plan.warnings) {
                <p class="note tone-warn" role="alert">{ prose(&sentence(warning.trim_end_matches('.'))) }</p>
            }
            <super::guarantee::LatencyChoice />
            <super::guarantee::RiskNote />
            <super::survival::Protection />
            <super::explain::NoPlan />

            if store.latest().is_some() {
                <div class={classes!("stack", "plan", is_stale.then_some("stale"))} inert={is_stale}>
                    <PoolCountNote />
                    <figures::WorstLatencies />
                    <crate::ui::studies::Slices />
                </div>
            }
            <super::explain::Baseline />
            <progress::Progress />
            if store.latest().is_some() {
                <div class={classes!("stack", "plan", "plan-tables", is_stale.then_some("stale"))} inert={is_stale}>
                    <tables::PlanTables />
                </div>
            }
            if store.network.as_ref().is_some_and(|network| !network.rus.is_empty()) {
                <div class="row spread results-foot">
                    <Button label="Download plan" icon={Icon::DOWNLOAD} disabled={store.plan.is_none()} onclick={store.action(download_plan)} />
                    <progress::TimeLimit />
                </div>
            }
        </section>
    }
}
