//! The explanations that the selection's card offers for an RU, a cluster or its switch.

use yew::prelude::*;

use super::ReachList;
use crate::network::{ClusterId, Network, NodeId};
use crate::ui::format::micros;
use crate::ui::state::{FlowKey, Shown, State};
use crate::ui::store::{Store, use_store};

#[component]
pub(crate) fn SelectionOffers() -> Html {
    let store = use_store();
    let shows_reach = use_state_eq(|| false);
    let cluster =
        store.network.as_ref().and_then(|network| Some(&network.clusters[chosen_cluster(&store, network)?]));
    let Some(cluster) = cluster else { return Html::default() };
    let ontoggle = {
        let shows_reach = shows_reach.setter();
        move |event: Event| {
            shows_reach.set(event.target_unchecked_into::<web_sys::Element>().has_attribute("open"))
        }
    };
    html! {
        <div class="offers">
            <details open={*shows_reach} {ontoggle}>
                <summary>{ "Pools in reach" }</summary>
                if *shows_reach { <ReachList cluster={cluster.name.clone()} /> }
            </details>
            { flows(&store) }
        </div>
    }
}

/// The one cluster of the selected RUs, or else the one that is named after the selected switch.
fn chosen_cluster(state: &State, network: &Network) -> Option<ClusterId> {
    let of_node = |&node: &usize| match network.ru_at(NodeId::new(node)) {
        Some(ru) => Some(network.rus[ru].cluster),
        None => network.cluster_named(&state.scenario.nodes[node].id),
    };
    let mut clusters = state.selection.nodes.iter().map(of_node);
    let first = clusters.next()??;
    clusters.all(|cluster| cluster == Some(first)).then_some(first)
}

fn flows(store: &Store) -> Option<Html> {
    let planned = store.current().filter(|_| *store.map.shown() == Shown::Best)?;
    let ru = planned.network.ru_at(NodeId::new(store.only_node()?))?;
    let buttons = planned.evaluation.flows.iter().filter(|flow| flow.ru == ru).map(|flow| {
        let key = FlowKey::of(&planned.network, flow);
        html! {
            <button type="button" class="row spread link-button small" onclick={store.action(move |state| state.choose_flow(key.clone()))}>
                <span>{ format!("{} {}", flow.section.name(), flow.direction.name()) }</span>
                <span>{ micros(flow.latency_us()) }</span>
            </button>
        }
    });
    Some(html! { <details><summary>{ "Why this latency" }</summary>{ for buttons }</details> })
}
