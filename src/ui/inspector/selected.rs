//! The fields of the selected nodes and links. A value that is set goes to all of them.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::rc::Rc;

use yew::prelude::*;

use super::entry::{Control, Field};
use super::fields::{FAILURE_KEYS, Form, LINK_KEYS, NODE_KEYS, common};
use super::{Source, use_source};
use crate::scenario::edit::{Edit, Selection};
use crate::scenario::{Kind, Link, Medium};
use crate::ui::format::count;
use crate::ui::state::{Drawing, Same};
use crate::ui::store::use_store;

/// Suggestions past this many would only slow the page.
const MOST_SUGGESTED: usize = 500;

#[component]
pub(crate) fn Inspector() -> Html {
    let (store, source) = (use_store(), use_source());
    super::faults::use_wanted_field();
    let selection = store.selection.clone();
    // What was typed for one selection must not stay in the fields of the next.
    let key = rustc_hash::FxBuildHasher.hash_one((store.document, &selection.nodes, &selection.links));
    html! { <><Fields {key} {source} {selection} drawing={Same::of(&store.drawing)} /></> }
}

#[derive(PartialEq, Properties)]
struct FieldsProps {
    source: Source,
    drawing: Same<Drawing>,
    selection: Selection,
}

#[component]
fn Fields(FieldsProps { source, drawing, selection }: &FieldsProps) -> Html {
    let form = source.form();
    let nodes: Rc<[usize]> = selection.nodes.iter().copied().collect();
    let links: Rc<[usize]> = match &selection.links {
        chosen if chosen.is_empty() => access_links(drawing, &selection.nodes).collect(),
        chosen => chosen.iter().copied().collect(),
    };
    let of_nodes = |keys: &[&str]| -> Vec<Field> {
        let keys = NODE_KEYS.into_iter().filter(|key| keys.contains(&key.0));
        keys.filter_map(|key| form.node_field(key, &nodes, &nodes)).collect()
    };
    let of_links = |keys: &[_]| -> Vec<Field> {
        keys.iter().filter_map(|&key| form.link_field(key, &links, &links)).collect()
    };
    let mut main = of_nodes(&["capacity", "cost", "forbidden", "cluster", "profile"]);
    main.extend(pin_field(&form, &nodes).into_iter().chain(unprotected_field(&form, &nodes)));
    // A link's own delays are seldom set, and its ends are not what one selects an RU for.
    let is_plain = |&link: &usize| {
        let Link { medium, us_per_km, extra_us, .. } = form.scenario.links[link];
        (medium, us_per_km, extra_us) == (Medium::Fibre, None, None)
    };
    let (usual, rare) = LINK_KEYS[..if nodes.is_empty() { 7 } else { 5 }]
        .split_at(if links.iter().all(is_plain) { 3 } else { 5 });
    let mut usual = of_links(usual);
    usual.splice(usual.len().min(3)..usual.len().min(3), form.e_band_field(&links));
    let mut rare = of_links(rare);
    let has_failures = |&link: &usize| {
        !form.scenario.links[link].risks.is_empty() || form.scenario.links[link].faded_gbps.is_some()
    };
    let is_usual = links.iter().any(has_failures) || (nodes.is_empty() && !form.scenario.survive.is_empty());
    if is_usual { &mut usual } else { &mut rare }.extend(of_links(&FAILURE_KEYS));
    rare.splice(0..0, of_nodes(&["id", "kind", "name", "x", "y", "lat", "lon"]));
    let heading = match links[..] {
        [link] => format!("Link {} – {}", form.scenario.links[link].a, form.scenario.links[link].b),
        _ => count(links.len(), "link"),
    };
    let grid = |fields: Vec<Field>| html! { <div class="field-trios">{ for fields.into_iter().map(Field::view) }</div> };
    html! {
        <div class="inspector stack">
            if !main.is_empty() { { grid(main) } }
            if !nodes.is_empty() { { cluster_suggestions(&form) } }
            if !links.is_empty() && !nodes.is_empty() { <h3>{ heading }</h3> }
            if !links.is_empty() { { grid(usual) } }
            <details>
                <summary>{ if nodes.is_empty() { "Ends and delays" } else { "Id, position and more" } }</summary>
                { grid(rare) }
            </details>
        </div>
    }
}

/// The links that these RUs, pools or DC hang by, which are too short to hit with ease.
fn access_links<'a>(drawing: &'a Drawing, nodes: &'a BTreeSet<usize>) -> impl Iterator<Item = usize> + 'a {
    let hangs = |node: usize, from: usize| nodes.contains(&node) && drawing.hubs[node] == Some(from);
    (0..drawing.ends.len())
        .filter(move |&link| drawing.ends[link].is_some_and(|[a, b]| hangs(a, b) || hangs(b, a)))
}

/// `None` where no RU is selected.
fn clusters_of(form: &Form, nodes: &[usize]) -> Option<BTreeSet<String>> {
    let clusters = nodes.iter().filter_map(|&node| Some(form.clusters[node]?.to_owned()));
    Some(clusters.collect()).filter(|clusters: &BTreeSet<_>| !clusters.is_empty())
}

/// Whether the selected RUs' clusters need not survive. It shows only where that matters.
fn unprotected_field(form: &Form, nodes: &[usize]) -> Option<Field> {
    let scenario = form.scenario;
    let clusters = clusters_of(form, nodes)
        .filter(|_| !scenario.survive.is_empty() || !scenario.unprotected.is_empty())?;
    let value = common(clusters.iter().map(|name| scenario.unprotected.contains(name).to_string()));
    let read = move |text: &str| {
        Ok(Edit::Batch(clusters.iter().map(|name| Edit::Protect(name.clone(), text != "true")).collect()))
    };
    Some(Field { value, ..form.field(("unprotected", "Unprotected", None), Control::Tick, read) })
}

/// The pool that the selected RUs' clusters are pinned to.
fn pin_field(form: &Form, nodes: &[usize]) -> Option<Field> {
    let clusters = clusters_of(form, nodes)?;
    let value = common(clusters.iter().map(|name| form.scenario.pins.get(name).cloned().unwrap_or_default()));
    let read = move |pool: &str| {
        let pool = (!pool.is_empty()).then(|| pool.to_owned());
        let pin = |cluster: &String| Edit::Pin { cluster: cluster.clone(), pool: pool.clone() };
        Ok(Edit::Batch(clusters.iter().map(pin).collect()))
    };
    let choices = pool_choices(form, value.as_deref());
    Some(Field { value, ..form.field(("pin", "DUs run in", None), choices, read) })
}

/// Any pool, or one of those that may be used; and `pinned`, even if it is not one.
pub(super) fn pool_choices(form: &Form, pinned: Option<&str>) -> Control {
    let open = form.scenario.nodes.iter().filter(|node| node.kind == Kind::Pool && !node.forbidden);
    let mut pools: Vec<&str> = open.map(|pool| pool.id.as_str()).collect();
    pools.extend(pinned.filter(|pinned| !pinned.is_empty() && !pools.contains(pinned)));
    let named = pools.into_iter().map(|id| (id.to_owned(), id.to_owned()));
    Control::Choice([(String::new(), "any pool".into())].into_iter().chain(named).collect())
}

fn cluster_suggestions(form: &Form) -> Html {
    let names: BTreeSet<&str> = form.clusters.iter().copied().flatten().collect();
    html! {
        <datalist id="cluster-names">
            for name in names.into_iter().take(MOST_SUGGESTED) { <option value={name.to_owned()} /> }
        </datalist>
    }
}
