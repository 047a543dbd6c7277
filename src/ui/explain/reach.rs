//! The pools that a cluster reaches in time, and by how much it misses the others.

use yew::prelude::*;

use super::prose;
use crate::explain::Reach;
use crate::ui::format::{count, micros};
use crate::ui::map::use_marks;
use crate::ui::state::{Marks, Same, Tone};
use crate::ui::store::use_store;

/// Pools beyond those in reach that are shown until all are asked for.
const NEAREST_MISSES: usize = 10;

#[derive(PartialEq, Properties)]
pub(crate) struct ReachListProps {
    pub cluster: AttrValue,
}

#[component]
pub(crate) fn ReachList(props: &ReachListProps) -> Html {
    let store = use_store();
    let shows_all = use_state(|| false);
    let found = use_memo((props.cluster.clone(), store.network.as_ref().map(Same::of)), |(name, network)| {
        let cluster = network.as_ref()?.cluster_named(name)?;
        Some((cluster, Reach::of_cluster(network.as_ref()?, cluster)))
    });
    let all = Option::as_ref(&found).map_or(&[][..], |(_, pools)| pools);
    let in_time = all.iter().filter(|reach| reach.in_time).count();
    let pools = if *shows_all { all } else { &all[..all.len().min(in_time + NEAREST_MISSES)] };
    let mut marks = Marks { dim: found.is_some(), ..Marks::default() };
    if let Some(((cluster, _), network)) = Option::as_ref(&found).zip(store.network.as_ref()) {
        marks.add_cluster(&store.drawing, network, *cluster, Tone::Accent);
    }
    pools.iter().for_each(|reach| marks.add_node(&store.drawing, &reach.pool, standing(reach).0));
    let note = |reach: &Reach| {
        let (tone, words) = standing(reach);
        Some((store.drawing.node_named(&reach.pool)?, words, tone))
    };
    let has_room = store.view().room() > 60.0 || pools.len() <= NEAREST_MISSES / 2;
    marks.notes = pools.iter().filter(|_| has_room).filter_map(note).collect();
    use_marks(marks);
    let row = |reach: &Reach| {
        let (tone, words) = standing(reach);
        html! {
            <li>
                <div class="row spread"><b class="name">{ &reach.pool }</b><span style={tone.style()}>{ words }</span></div>
                if let Some(obstacle) = reach.obstacle.as_ref().filter(|_| reach.in_time) {
                    <p class="muted">{ "But " }{ prose(obstacle) }{ "." }</p>
                }
            </li>
        }
    };
    let show_all = shows_all.setter();
    html! {
        if found.is_some() {
            <div class="reach small">
                <p class="muted">
                    { "With the network to itself, cluster " }<b class="name">{ &props.cluster }</b>
                    { format!(" reaches {in_time} of {} in time.", count(all.len(), "pool")) }
                </p>
                <ul class="plain-list" aria-label="Pools in reach">{ for pools.iter().map(row) }</ul>
                if pools.len() < all.len() {
                    <button type="button" class="link-button" onclick={move |_| show_all.set(true)}>{ "Show all pools" }</button>
                }
            </div>
        }
    }
}

fn standing(reach: &Reach) -> (Tone, String) {
    match &reach.tightest {
        None => (Tone::Bad, "no route".into()),
        Some(flow) if !reach.in_time => (Tone::Bad, format!("{} late", micros(-flow.spare_us))),
        Some(flow) => {
            let tone = if reach.obstacle.is_some() { Tone::Warn } else { Tone::Good };
            (tone, format!("{} to spare", micros(flow.spare_us.max(0.0))))
        }
    }
}
