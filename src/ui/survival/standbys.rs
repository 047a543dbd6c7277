//! Standbys and chosen routes on the map.

use std::collections::BTreeSet;

use yew::prelude::*;

use crate::scenario::layout::Point;
use crate::ui::map::{MapOverlay, pair};
use crate::ui::state::{Drawing, MapView, Planned, Same, Shown, Tone};
use crate::ui::store::use_store;

/// With more standbys than this, they are drawn only from close by.
const MOST_FROM_AFAR: usize = 40;
const CLOSE_ROOM: f64 = 90.0;

/// By the drawing's nodes.
#[derive(Default)]
struct Lines {
    /// Each cluster's switch, or first RU, with its standby pool and that pool's colour.
    standbys: Vec<(usize, usize, Tone)>,
    /// The routes that are not their flows' first.
    chosen_routes: BTreeSet<Vec<usize>>,
}

impl Lines {
    fn new(planned: &Planned, drawing: &Drawing) -> Self {
        let (network, hosts) = (&planned.network, &planned.placement.0);
        let standbys = network.clusters.iter().filter_map(|cluster| {
            let (ru, pool) = (
                planned.drawn_node(network.rus[cluster.rus[0]].node, drawing)?,
                hosts[cluster.rus[0]].standby?.du,
            );
            Some((
                drawing.hubs[ru].unwrap_or(ru),
                planned.drawn_node(network.pools[pool].node, drawing)?,
                planned.tone(pool)?,
            ))
        });
        let flows = planned.evaluation.flows.iter();
        let chosen =
            flows.filter(|flow| hosts[flow.ru].routes[flow.direction as usize][flow.section as usize] > 0);
        Self {
            standbys: standbys.collect(),
            chosen_routes: chosen.map(|flow| planned.drawn_route(flow, drawing)).collect(),
        }
    }
}

#[component]
pub(crate) fn Standbys() -> Html {
    let store = use_store();
    let planned = store
        .current()
        .filter(|planned| !planned.network.has_one_state() && *store.map.shown() == Shown::Best);
    let lines = use_memo((planned.map(Same::of), Same::of(&store.drawing)), |(planned, drawing)| {
        planned.as_ref().map(|planned| Lines::new(planned, drawing)).unwrap_or_default()
    });
    if lines.standbys.is_empty() && lines.chosen_routes.is_empty() {
        return Html::default();
    }
    let view = store.view();
    let standbys =
        lines.standbys.iter().filter(|_| lines.standbys.len() <= MOST_FROM_AFAR || view.room() >= CLOSE_ROOM);
    html! {
        <MapOverlay>
            <g aria-hidden="true">
                for route in &lines.chosen_routes { <path class="chosen-route" d={view.route(route)} /> }
                for &(from, to, tone) in standbys { <path class="standby" style={tone.style()} d={arrow(&view, [from, to])} /> }
            </g>
        </MapOverlay>
    }
}

/// A bent arrow, so that it is not taken for a link.
fn arrow(view: &MapView, ends: [usize; 2]) -> String {
    let [from, to] = ends.map(|node| view.at(node));
    let bend = Point::mean([from, to]) + Point::new(from.y - to.y, to.x - from.x) * 0.22;
    let towards_bend = |at: Point| (bend - at) * (1.0 / (bend - at).length().max(1.0));
    let [start, tip] =
        ends.map(|node| view.at(node) + towards_bend(view.at(node)) * (view.radius(node) + 2.0));
    let back = towards_bend(to) * 6.0;
    let [left, right] = [0.55, -0.55].map(|side| tip + back + Point::new(-back.y, back.x) * side);
    format!(
        "M{}Q{} {}M{}L{}M{}L{}",
        pair(start),
        pair(bend),
        pair(tip),
        pair(tip),
        pair(left),
        pair(tip),
        pair(right)
    )
}
