//! Nodes and links as tables. Ticked rows are the map's selection, and an edit to one goes to all.

use std::collections::BTreeSet;
use std::rc::Rc;

use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::entry::Field;
use super::fields::{FAILURE_KEYS, Form, Key, LINK_KEYS, NODE_KEYS, kind_name};
use super::{Source, use_source};
use crate::scenario::Scenario;
use crate::scenario::edit::Selection;
use crate::spelling::lowercase;
use crate::ui::format::{count, number};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Panel, Tabs};

/// Rows drawn at a time: thousands of fields would stall the page.
const PAGE: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Listing {
    Nodes,
    Links,
    /// The nodes again, with their names and positions.
    Places,
    /// The links again, with their ducts and their rates in rain.
    Failures,
}

const LISTINGS: [(Listing, &str); 4] = [
    (Listing::Nodes, "Nodes"),
    (Listing::Links, "Links"),
    (Listing::Places, "Places"),
    (Listing::Failures, "Failures"),
];

impl Listing {
    fn keys(self) -> Vec<Key> {
        let ((values, ends), (main, place)) = (LINK_KEYS.split_at(5), NODE_KEYS.split_at(7));
        match self {
            Self::Nodes => main.into(),
            Self::Links => [ends, values].concat(),
            Self::Places => [&main[..1], place].concat(),
            Self::Failures => [ends, &values[1..2], &FAILURE_KEYS].concat(),
        }
    }

    fn has_nodes(self) -> bool {
        matches!(self, Self::Nodes | Self::Places)
    }

    fn noun(self) -> &'static str {
        if self.has_nodes() { "node" } else { "link" }
    }

    fn name(self, scenario: &Scenario, row: usize) -> String {
        match self {
            Self::Nodes | Self::Places => scenario.nodes[row].id.clone(),
            _ => format!("{} – {}", scenario.links[row].a, scenario.links[row].b),
        }
    }

    /// The rows that match each word of the filter: by part of an id, or by a kind, cluster or profile.
    fn rows(self, form: &Form, filter: &str) -> Vec<usize> {
        let filter = lowercase(filter);
        let Form { scenario, clusters, .. } = form;
        let nodes: rustc_hash::FxHashMap<&String, usize> =
            scenario.nodes.iter().map(|node| &node.id).zip(0..).collect();
        let node_has = |at: usize, word: &str| {
            let node = &scenario.nodes[at];
            let tags = [
                Some(kind_name(node.kind)),
                clusters[at].filter(|_| self.has_nodes()),
                node.profile.as_deref(),
            ];
            lowercase(&node.id).contains(word) || tags.iter().flatten().any(|tag| lowercase(tag) == word)
        };
        let has = |row: usize, word: &str| match self {
            Self::Nodes | Self::Places => node_has(row, word),
            _ if word == scenario.links[row].medium.name()
                || scenario.links[row].risks.iter().any(|duct| lowercase(duct).contains(word)) =>
            {
                true
            }
            _ if word == "trunk" => [&scenario.links[row].a, &scenario.links[row].b]
                .iter()
                .all(|end| nodes.get(end).is_some_and(|&at| node_has(at, "switch"))),
            _ => [&scenario.links[row].a, &scenario.links[row].b]
                .iter()
                .any(|end| nodes.get(end).map_or(end.contains(word), |&at| node_has(at, word))),
        };
        let all = if self.has_nodes() { scenario.nodes.len() } else { scenario.links.len() };
        (0..all).filter(|&row| filter.split_whitespace().all(|word| has(row, word))).collect()
    }
}

#[component]
pub(crate) fn TablesPanel() -> Html {
    let (store, source) = (use_store(), use_source());
    let (listing, filter) = (use_state(|| Listing::Nodes), use_state(String::new));
    let of_nodes = listing.has_nodes();
    let ticked = if of_nodes { store.selection.nodes.clone() } else { store.selection.links.clone() };
    let ontick = use_callback(of_nodes, {
        let store = store.clone();
        move |rows: BTreeSet<usize>, of_nodes: &bool| {
            let none = Selection::default();
            let selection =
                if *of_nodes { Selection { nodes: rows, ..none } } else { Selection { links: rows, ..none } };
            store.update(|state| state.select(selection));
        }
    });
    let (set_listing, set_filter) = (listing.setter(), filter.setter());
    let oninput =
        move |event: InputEvent| set_filter.set(event.target_unchecked_into::<HtmlInputElement>().value());
    let placeholder = if of_nodes {
        "Filter: id, ru, pool, cluster…"
    } else {
        "Filter: id, ru, pool, trunk, wireless…"
    };
    html! {
        <Panel title="Nodes and links" wide=true class="edit-tables">
            <div class="field-row">
                <input type="search" aria-label="Filter" {placeholder} value={(*filter).clone()} {oninput} />
                <Tabs label="Table" options={LISTINGS.map(|it| it.1.into()).to_vec()} chosen={*listing as usize}
                    onchoose={move |at: usize| set_listing.set(LISTINGS[at].0)} />
            </div>
            <Grid key={format!("{} {} {}", store.document, *listing as usize, *filter)} {source} listing={*listing}
                filter={(*filter).clone()} {ticked} {ontick} />
        </Panel>
    }
}

#[derive(PartialEq, Properties)]
struct GridProps {
    source: Source,
    listing: Listing,
    filter: String,
    ticked: BTreeSet<usize>,
    ontick: Callback<BTreeSet<usize>>,
}

#[component]
fn Grid(props: &GridProps) -> Html {
    let GridProps { source, listing, ticked, .. } = props;
    let page = use_state(|| 0);
    let form = source.form();
    let rows = listing.rows(&form, &props.filter);
    let last_page = rows.len().saturating_sub(1) / PAGE;
    let at = last_page.min(*page);
    let shown = &rows[at * PAGE..rows.len().min((at + 1) * PAGE)];
    let targets: Rc<[usize]> = ticked.iter().copied().collect();
    let has_all = !rows.is_empty() && rows.iter().all(|row| ticked.contains(row));
    let tick_all = {
        let all: BTreeSet<usize> = rows.iter().copied().filter(|_| !has_all).collect();
        props.ontick.reform(move |_| all.clone())
    };
    let turn = |to: usize| {
        let page = page.setter();
        move |_| page.set(to)
    };
    let advice = match ticked.len() {
        0 | 1 => format!("{}. Tick several to edit them together.", count(rows.len(), listing.noun())),
        many => format!("{} ticked: an edit to one goes to all.", count(many, listing.noun())),
    };
    html! {
        <>
            <div class="row spread">
                <p class="muted small" aria-live="polite">{ advice }</p>
                if last_page > 0 {
                    <div class="row small">
                        <span class="muted">{ format!("Page {} of {}", at + 1, number((last_page + 1) as f64, 0)) }</span>
                        <Button label="Previous" class="quiet" disabled={at == 0} onclick={turn(at.saturating_sub(1))} />
                        <Button label="Next" class="quiet" disabled={at == last_page} onclick={turn(at + 1)} />
                    </div>
                }
            </div>
            <div class="grid-scroll">
                <table class={classes!("table", "edit-grid", format!("of-{}s", listing.noun()))}
                    aria-label={LISTINGS[*listing as usize].1} onkeydown={|event| step_row(&event).unwrap_or_default()}>
                    <thead><tr>
                        <td><input type="checkbox" aria-label="Tick all rows" checked={has_all} onchange={tick_all} /></td>
                        for (_, label, unit) in listing.keys() {
                            <th scope="col">{ label }{ unit.map(|unit| format!(" ({unit})")) }</th>
                        }
                    </tr></thead>
                    <tbody>{ for shown.iter().map(|&row| view_row(props, &form, row, &targets)) }</tbody>
                </table>
            </div>
        </>
    }
}

fn view_row(props: &GridProps, form: &Form, row: usize, ticked: &Rc<[usize]>) -> Html {
    let is_ticked = props.ticked.contains(&row);
    let name = props.listing.name(form.scenario, row);
    let targets = if is_ticked { ticked.clone() } else { Rc::from([row]) };
    let cell = |&key: &Key| {
        let field = match props.listing {
            Listing::Nodes | Listing::Places => form.node_field(key, &[row], &targets),
            Listing::Links | Listing::Failures => form.link_field(key, &[row], &targets),
        };
        let cell_label = Some(format!("{} of {name}", key.1));
        html! { <td>{ field.map(|field| Field { cell_label, ..field }.view()) }</td> }
    };
    let ticked = ticked.clone();
    let toggle =
        props.ontick.reform(move |_| &ticked.iter().copied().collect::<BTreeSet<_>>() ^ &[row].into());
    html! {
        <tr key={row} class={is_ticked.then_some("ticked")}>
            <td><input type="checkbox" name="row" aria-label={format!("Tick {name}")} checked={is_ticked} onchange={toggle} /></td>
            { for props.listing.keys().iter().map(cell) }
        </tr>
    }
}

/// The up and down keys move within a column, as in a spreadsheet.
fn step_row(event: &KeyboardEvent) -> Option<()> {
    let next = match event.key().as_str() {
        "ArrowDown" => Element::next_element_sibling,
        "ArrowUp" => Element::previous_element_sibling,
        _ => return None,
    };
    let field = event.target_dyn_into::<HtmlInputElement>()?;
    let same_column = format!("[name='{}']", field.name());
    let mut rows = std::iter::successors(field.closest("tr").ok()?, next).skip(1);
    let other = rows.find_map(|row| row.query_selector(&same_column).ok()?)?;
    event.prevent_default();
    wasm_bindgen::JsCast::unchecked_ref::<HtmlElement>(&other).focus().ok()
}
