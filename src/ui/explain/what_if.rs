//! The what-if panel: moves by hand, and the pins and bans that the solver must plan around.

use yew::prelude::*;

use super::{Baseline, ByHand, Comparison, NoPlan, prose, use_hand};
use crate::scenario::Kind;
use crate::scenario::edit::{Edit, NodeField};
use crate::ui::map::use_shown_plan;
use crate::ui::state::{PanelKind, Same, Shown, State};
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::{Button, Icon, IconButton, MenuItem, Panel, SelectField, Tabs};

const PIN: Icon = Icon("M9 4h6l-.5 6 3 3.5h-11l3-3.5zM12 13.5V20");
const SWAP: Icon = Icon("M4 8h13M13.5 4.5L17 8l-3.5 3.5M20 16H7M10.5 12.5L7 16l3.5 3.5");

#[component]
pub(crate) fn WhatIfItems() -> Html {
    let store = use_store();
    let keep = store.action(|state| {
        state.keep_baseline();
        state.close_panel();
    });
    html! {
        <>
            <MenuItem label="What if" hint="Move DUs and CUs by hand, pin or forbid" icon={SWAP}
                onclick={store.action(|state| state.open_panel(PanelKind::WhatIf))} />
            <MenuItem label="Keep as baseline" hint="Compare later plans with this one" icon={PIN}
                disabled={store.current().is_none()} onclick={keep} />
        </>
    }
}

#[component]
pub(crate) fn WhatIfPanel() -> Html {
    let tab = use_state(|| 0);
    let choose = tab.setter();
    html! {
        <Panel title="What if">
            <Tabs label="Kinds of what-if" options={vec!["Move by hand".into(), "Pin or forbid".into()]} chosen={*tab}
                onchoose={move |tab| choose.set(tab)} />
            if *tab == 0 { <Moves /> } else { <Rules /> }
        </Panel>
    }
}

#[component]
fn Moves() -> Html {
    let store = use_store();
    let best = store.current().filter(|planned| !planned.network.rus.is_empty()).map(Same::of);
    let before = use_memo(best.clone(), |best| best.as_ref().map(|best| best.snapshot()));
    let hand = use_hand(best);
    use_shown_plan(hand.as_ref().map_or(Shown::Best, |hand| Shown::Other(hand.shown.clone())));
    let (Some(hand), Some(before)) = (hand, Option::clone(&before)) else {
        return html! { <><p class="muted">{ "Moves start from the solver's plan, and there is none yet." }</p><NoPlan /></> };
    };
    let put_back = {
        let hand = hand.clone();
        move |_| hand.start_again()
    };
    html! {
        <>
            <p class="muted">{ "Drag an RU onto a pool to move its cluster's DUs. Choose an RU to drag its CUs too." }</p>
            <ByHand hand={hand.clone()}>
                <Comparison {before} after={hand.shown.clone()} titles={["Solver", "By hand"]} />
            </ByHand>
            <div class="row">
                <Button label="Put back" disabled={!hand.is_moved} onclick={put_back} />
                <Button label="Keep as baseline" onclick={store.action(State::keep_baseline)} />
            </div>
            if store.baseline.is_some() {
                <p class="muted small">{ "A baseline is kept. The results compare each new plan with it." }</p>
            }
        </>
    }
}

/// The first pin or ban keeps the plan before it as the baseline, so that its cost shows.
fn impose(state: &mut State, edit: Edit) {
    if state.baseline.is_none() && state.current().is_some() {
        state.keep_baseline();
    }
    state.edit(edit);
}

#[component]
fn Rules() -> Html {
    let store = use_store();
    let (cluster, pool) = (use_state(|| 0), use_state(|| 0));
    let Some(network) =
        store.network.clone().filter(|network| !network.pools.is_empty() && !network.rus.is_empty())
    else {
        return html! { <p class="muted">{ "Pins and bans need a whole network, with RUs and pools." }</p> };
    };
    let clusters: Vec<AttrValue> =
        network.clusters.iter().map(|cluster| cluster.name.clone().into()).collect();
    let pools: Vec<AttrValue> =
        network.pools.indices().map(|pool| network.pool_name(pool).to_owned().into()).collect();
    let (at_cluster, at_pool) = ((*cluster).min(clusters.len() - 1), (*pool).min(pools.len() - 1));
    let pin = Edit::Pin { cluster: clusters[at_cluster].to_string(), pool: Some(pools[at_pool].to_string()) };
    let ban = Edit::SetNodes(vec![network.pools[at_pool].node.index()], NodeField::Forbidden(true));
    let imposing = |edit: Edit| store.action(move |state| impose(state, edit.clone()));
    html! {
        <>
            <p class="muted">{ "The solver plans around these. They are part of the scenario, and travel in its links." }</p>
            <div class="field-grid">
                <SelectField label="Cluster" options={clusters} chosen={at_cluster} onchoose={move |at| cluster.set(at)} />
                <SelectField label="Pool" options={pools} chosen={at_pool} onchoose={move |at| pool.set(at)} />
                <Button label="Pin its DUs there" onclick={imposing(pin)} />
                <Button label="Forbid the pool" onclick={imposing(ban)} />
            </div>
            { in_force(&store) }
            <NoPlan />
            <Baseline />
        </>
    }
}

fn in_force(store: &Store) -> Html {
    let pins = store.scenario.pins.iter().map(|(cluster, pool)| {
        let lift = Edit::Pin { cluster: cluster.clone(), pool: None };
        (format!("Cluster `{cluster}` is pinned to `{pool}`"), format!("Unpin {cluster}"), lift)
    });
    let banned =
        store.scenario.nodes.iter().enumerate().filter(|(_, node)| node.kind == Kind::Pool && node.forbidden);
    let bans = banned.map(|(at, node)| {
        let lift = Edit::SetNodes(vec![at], NodeField::Forbidden(false));
        (format!("Pool `{}` is forbidden", node.id), format!("Allow {}", node.id), lift)
    });
    html! {
        <ul class="plain-list" aria-label="Pins and bans">
            for (told, label, lift) in pins.chain(bans) {
                <li class="row spread">
                    <span>{ prose(&told) }</span>
                    <IconButton {label} icon={Icon::CLOSE} onclick={store.action(move |state| state.edit(lift.clone()))} />
                </li>
            }
        </ul>
    }
}
