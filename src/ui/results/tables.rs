//! The plan's pools, links and flows. A row and its place on the map choose each other.

use yew::prelude::*;

use crate::network::{ArcId, NodeId, PoolId};
use crate::scenario::Kind;
use crate::scenario::edit::Selection;
use crate::ui::format::{cost, percent, units};
use crate::ui::state::{FlowKey, Planned, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Cell, Column, Row, Table, Tabs, meter, swatch};

/// A row's key is its index among the scenario's nodes or links, or among the plan's flows.
#[derive(Clone, Copy, PartialEq)]
enum Listing {
    Pools,
    Links,
    Flows,
}

const LISTINGS: [(Listing, &str); 3] =
    [(Listing::Pools, "Pools"), (Listing::Links, "Links"), (Listing::Flows, "Flows")];

impl Listing {
    /// The table that has a row for what is selected.
    fn showing(state: &State) -> Option<Self> {
        match state.selection.nodes.first().map(|&node| state.scenario.nodes[node].kind) {
            None if state.flow.is_some() => Some(Self::Flows),
            None if !state.selection.links.is_empty() => Some(Self::Links),
            Some(Kind::Pool) => Some(Self::Pools),
            Some(Kind::Ru) => Some(Self::Flows),
            _ => None,
        }
    }

    /// The columns, and the one that the rows are at first sorted by, downwards.
    fn columns(self, has_costs: bool) -> (Vec<Column>, usize) {
        let (texts, numbers, sorted): (&[&'static str], &[&'static str], _) = match self {
            Self::Pools if has_costs => (&["Pool"], &["DUs", "CUs", "PU", "Cost", "Use"], 3),
            Self::Pools => (&["Pool"], &["DUs", "CUs", "Load, PU", "Use"], 3),
            Self::Links => (&["Link"], &["km", "Gb/s", "Rate", "Use"], 4),
            Self::Flows => (&["RU", "Flow"], &["µs", "Of limit"], 3),
        };
        let columns =
            texts.iter().copied().map(Column::text).chain(numbers.iter().copied().map(Column::number));
        (columns.collect(), sorted)
    }

    fn rows(self, planned: &Planned) -> Vec<Row> {
        match self {
            Self::Pools => pool_rows(planned),
            Self::Links => link_rows(planned),
            Self::Flows => flow_rows(planned),
        }
    }

    fn chosen(self, state: &State, planned: &Planned) -> Vec<usize> {
        let nodes = &state.selection.nodes;
        match (self, &state.flow) {
            (Self::Pools, _) => nodes.iter().copied().collect(),
            (Self::Links, _) => state.selection.links.iter().copied().collect(),
            (Self::Flows, Some(flow)) => planned.flow_index(flow).into_iter().collect(),
            (Self::Flows, None) => (planned.evaluation.flows.iter().enumerate())
                .filter(|(_, flow)| nodes.contains(&planned.network.rus[flow.ru].node.index()))
                .map(|(index, _)| index)
                .collect(),
        }
    }

    fn choose(self, state: &mut State, key: usize) {
        let Some(planned) = state.current().cloned() else { return };
        match self {
            Self::Pools => state.reveal(Selection::node(key)),
            Self::Links => state.reveal(Selection::link(key)),
            Self::Flows => {
                let flow = planned.evaluation.flows.get(key);
                flow.into_iter().for_each(|flow| state.choose_flow(FlowKey::of(&planned.network, flow)));
            }
        }
    }
}

#[component]
pub(super) fn PlanTables() -> Html {
    let store = use_store();
    let listing = use_state_eq(|| Listing::Pools);
    use_effect_with((store.selection.clone(), store.flow.clone()), {
        let (listing, wanted) = (listing.setter(), Listing::showing(&store));
        move |_| wanted.into_iter().for_each(|wanted| listing.set(wanted))
    });
    let rows = use_memo((*listing, store.latest().map(Same::of)), |(listing, planned)| {
        planned.as_ref().map(|planned| listing.rows(planned)).unwrap_or_default()
    });
    let onchoose = use_callback(*listing, {
        let store = store.clone();
        move |key, listing: &Listing| store.update(|state| listing.choose(state, key))
    });
    let chosen = store.current().map(|planned| listing.chosen(&store, planned)).unwrap_or_default();
    let has_costs = store.latest().is_some_and(|planned| planned.network.costs_differ);
    let ((columns, sorted), label) = (listing.columns(has_costs), LISTINGS[*listing as usize].1);
    let set_listing = listing.setter();
    html! {
        <>
            <Tabs label="Tables" options={LISTINGS.map(|listing| listing.1.into()).to_vec()} chosen={*listing as usize}
                onchoose={move |chosen: usize| set_listing.set(LISTINGS[chosen].0)} />
            <div><Table key={label} {label} {columns} {rows} {chosen} {onchoose} sort={(sorted, true)} /></div>
        </>
    }
}

fn share(share: f64, tone: Tone) -> Cell {
    Cell::Share(share)
        .shown_as(html! { <span class="share">{ meter(share, tone) }<span>{ percent(share) }</span></span> })
}

fn named(name: &str, tone: Option<Tone>) -> Cell {
    Cell::text(name).shown_as(html! { <>{ swatch(tone) }{ name }</> })
}

fn pool_rows(planned: &Planned) -> Vec<Row> {
    let row = |pool: PoolId| {
        let used = planned.evaluation.pool_use[pool];
        let mut cells = vec![
            named(planned.network.pool_name(pool), planned.tone(pool)),
            Cell::Number(used.dus as f64, 0).shown_as(units(used.dus).into()),
            Cell::Number(used.cus as f64, 0).shown_as(units(used.cus).into()),
            Cell::Number(used.load, usize::from(used.load.fract() != 0.0)),
            share(planned.fill(pool), planned.tone(pool).unwrap_or(Tone::Accent)),
        ];
        if planned.network.costs_differ {
            let price = planned.network.pools[pool].cost;
            cells.insert(4, Cell::Number(price, 0).shown_as(cost(price).into()));
        }
        Row { key: planned.network.pools[pool].node.index(), cells }
    };
    planned.network.pools.indices().map(row).collect()
}

/// A link's traffic is that of its busier direction.
fn link_rows(planned: &Planned) -> Vec<Row> {
    let (network, traffic) = (&planned.network, &planned.evaluation.arc_gbps);
    let name = |node: NodeId| &network.nodes[node].id;
    let row = |id: ArcId| {
        let (arc, gbps) = (network.arcs[id], traffic[id].max(traffic[id.reversed()]));
        let cells = vec![
            Cell::Text(format!("{} – {}", name(arc.from), name(arc.to))),
            Cell::Number(arc.km, 2),
            Cell::Number(gbps, 1),
            Cell::Number(arc.gbps, usize::from(arc.gbps.fract() != 0.0)),
            Cell::Share(gbps / arc.gbps),
        ];
        Row { key: id.link(), cells }
    };
    network.arcs.indices().step_by(2).map(row).collect()
}

fn flow_rows(planned: &Planned) -> Vec<Row> {
    let rows = planned.evaluation.flows.iter().enumerate().map(|(key, flow)| {
        let cells = vec![
            Cell::text(planned.network.ru_name(flow.ru)),
            Cell::Text(format!("{} {}", flow.section.name(), flow.direction.name())),
            Cell::Number(flow.latency_us(), 1),
            Cell::Share(flow.latency_us() / flow.limit_us),
        ];
        Row { key, cells }
    });
    rows.collect()
}
