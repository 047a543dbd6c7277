//! Downloads: the scenario, its tables and the plan's, and the map as a picture.

mod picture;
mod web_page;

use web_sys::Element;
use yew::prelude::*;

pub(crate) use web_page::WebPageButton;

use super::browser::{download, file_name};
use super::map::{Legend, Thumbnail};
use super::state::{Planned, Same, State, bounds};
use super::store::{Store, use_store};
use super::widgets::{Button, Dialog, Icon};
use crate::formats::export::{Export, Format, export};
use crate::formats::plan_gis::Deployment;
use crate::formats::plan_tables;
use crate::network::Network;
use crate::plan::Evaluation;
use crate::scenario::layout::Point;
use crate::scenario::{Scenario, tidy_json};
use crate::words::sentence;

/// Pixels between neighbouring switches, where the picture's greatest side allows.
const ROOM: f64 = 170.0;
const GREATEST_SIDE: f64 = 4000.0;

pub(crate) fn download_scenario(scenario: &Scenario) {
    download(&file_name(&scenario.name, ".json"), "application/json", scenario.to_json());
}

pub(crate) fn download_plan(state: &mut State) {
    if let Some(plan) = &state.plan {
        download(&file_name(&state.scenario.name, "plan.json"), "application/json", tidy_json(&**plan));
    }
}

#[component]
pub(crate) fn DownloadDialog() -> Html {
    let store = use_store();
    let preview = use_node_ref();
    // A notice would lie behind the dialog.
    let remark = use_state(|| None::<String>);
    let button = |label: &'static str, onclick: Callback<MouseEvent>, disabled: bool| {
        html! { <Button {label} icon={Icon::DOWNLOAD} {onclick} {disabled} /> }
    };
    let of_plan = |label, ending: &'static str, write: fn(&Network, &Evaluation) -> String| {
        let act = move |state: &mut State| {
            let table = state.current().map(|planned| write(&planned.network, &planned.evaluation));
            table.map(|table| download(&file_name(&state.scenario.name, ending), "text/csv", table))
        };
        button(label, store.action(act), store.current().is_none())
    };
    let of_network = |label, ending: &'static str, media_type: &'static str, format| {
        let (scenario, remark) = (store.scenario.clone(), remark.setter());
        let onclick = move |_| match export(&scenario, format) {
            Ok(Export { text, dropped }) => {
                download(&file_name(&scenario.name, ending), media_type, text);
                remark.set(dropped);
            }
            Err(cause) => remark.set(Some(cause.replace('`', ""))),
        };
        button(label, onclick.into(), false)
    };
    let of_deployment = |label,
                         ending: &'static str,
                         media_type: &'static str,
                         write: fn(&Deployment) -> Result<String, String>| {
        let remark = remark.setter();
        let act = move |state: &mut State| {
            let Some(Planned { network, placement, evaluation, .. }) =
                state.current().map(|planned| &**planned)
            else {
                return;
            };
            let text = write(&Deployment { scenario: &state.scenario, network, placement, evaluation });
            let saved = text.map(|text| download(&file_name(&state.scenario.name, ending), media_type, text));
            remark.set(saved.err().map(|cause| sentence(&cause.replace('`', ""))));
        };
        button(label, store.action(act), store.current().is_none())
    };
    let size = picture_size(&store);
    let of_map = |label, save: fn(&Store, &picture::Picture)| {
        let (store, preview) = (store.clone(), preview.clone());
        let onclick = move |_| {
            let picture = preview
                .cast::<Element>()
                .and_then(|preview| picture::Picture::of(&preview, &store.scenario.name));
            picture.iter().for_each(|picture| save(&store, picture));
        };
        button(label, onclick.into(), false)
    };
    html! {
        <Dialog title="Download" class="downloads">
            <h3>{ "Network" }</h3>
            <div class="row">
                { button("Scenario (JSON)", store.action(|state| download_scenario(&state.scenario)), false) }
                { of_network("Nodes (CSV)", "nodes.csv", "text/csv", Format::NodeTable) }
                { of_network("Links (CSV)", "links.csv", "text/csv", Format::LinkTable) }
                { of_network("GraphML", ".graphml", "application/xml", Format::GraphMl) }
                { of_network("GeoJSON", ".geojson", "application/geo+json", Format::GeoJson) }
            </div>
            if let Some(remark) = &*remark { <p class="note tone-warn" role="alert">{ remark }</p> }
            <h3>{ "Plan" }</h3>
            <div class="row">
                { button("Plan (JSON)", store.action(download_plan), store.plan.is_none()) }
                { of_deployment("Placement (CSV)", "placement.csv", "text/csv", |plan| Ok(plan.table())) }
                { of_deployment("Plan (GeoJSON)", "plan.geojson", "application/geo+json", |plan| plan.geojson()) }
                { of_plan("Pools (CSV)", "pools.csv", plan_tables::pools) }
                { of_plan("Link use (CSV)", "link-use.csv", plan_tables::links) }
                { of_plan("Flows (CSV)", "flows.csv", plan_tables::flows) }
            </div>
            <WebPageButton />
            <h3>{ "Map" }</h3>
            <div class="map-preview" ref={&preview}>
                <Thumbnail scenario={Same::of(&store.scenario)} planned={store.current().map(Same::of)} {size} />
                <Legend />
            </div>
            <div class="row">
                { of_map("Map (SVG)", picture::download_svg) }
                { of_map("Map (PNG)", picture::download_png) }
            </div>
        </Dialog>
    }
}

fn picture_size(state: &State) -> (f64, f64) {
    let (low, high) = bounds(state.drawing.points.iter().copied()).unwrap_or_default();
    let size = ((high - low) * (1.0 / state.drawing.spacing) + Point::new(1.2, 0.7)) * ROOM;
    let size = size * (GREATEST_SIDE / size.x.max(size.y)).min(1.0);
    // Wide enough for the legend.
    (size.x.round().max(640.0), size.y.round().max(240.0))
}
