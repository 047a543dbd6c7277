//! Holds the crate's layering: each folder of `src/` uses only those above it in the table of
//! `docs/architecture.md`, and sibling modules, at any depth, never use each other in a circle.

mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use modules::{Crate, ModulePath};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

fn read(path: &str) -> Option<String> {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).ok()
}

/// Each use as one between two siblings: the modules at which the user's and the used paths part.
fn sibling_uses(source: &Crate) -> BTreeSet<(String, String)> {
    let part = |(user, used): (ModulePath, ModulePath)| {
        let depth = user.iter().zip(&used).position(|(a, b)| a != b)?;
        Some((user[..=depth].join("/"), used[..=depth].join("/")))
    };
    source.uses().filter_map(part).collect()
}

/// Each circle, as the uses within it.
fn circles(source: &Crate) -> Vec<String> {
    let (uses, mut graph, mut nodes) = (sibling_uses(source), DiGraph::new(), BTreeMap::new());
    for (user, used) in &uses {
        let [a, b] = [user, used].map(|name| *nodes.entry(name).or_insert_with(|| graph.add_node(name)));
        graph.add_edge(a, b, ());
    }
    let told = |circle: Vec<_>| {
        let within = uses.iter().filter(|(a, b)| circle.contains(&nodes[a]) && circle.contains(&nodes[b]));
        within.map(|(user, used)| format!("{user} uses {used}")).collect::<Vec<_>>().join(", ")
    };
    tarjan_scc(&graph).into_iter().filter(|circle| circle.len() > 1).map(told).collect()
}

fn uses_against(order: &[&str], source: &Crate) -> Vec<(String, String)> {
    let rank = |name: &str| order.iter().position(|folder| *folder == name);
    let is_upward = |(user, used): &(String, String)| rank(user).is_some_and(|user| Some(user) < rank(used));
    sibling_uses(source).into_iter().filter(is_upward).collect()
}

#[test]
fn no_sibling_modules_use_each_other_in_a_circle() {
    let circles = circles(&Crate::read(&read));
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn folders_keep_their_documented_order() {
    let (source, manual) = (Crate::read(&read), read("docs/architecture.md").unwrap());
    let order: Vec<&str> =
        manual.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("/` |")?.0)).collect();
    for folder in source.top_modules().filter(|name| read(&format!("src/{name}/mod.rs")).is_some()) {
        assert!(order.contains(&folder), "docs/architecture.md does not list {folder}/");
    }
    assert_eq!(uses_against(&order, &source), []);
}

#[test]
fn the_command_uses_no_part_of_the_page_and_the_state_no_other_part_of_it() {
    for (user, used) in sibling_uses(&Crate::read(&read)) {
        assert!(
            user != "ui/state" && (user != "cli" || !["ui", "worker"].contains(&&*used)),
            "{user} uses {used}"
        );
    }
}

/// A crate of `low` and `high`, where `high` has the children `a` and `b`, and `a` uses `b`.
fn sample(low: &str, b: &str) -> Crate {
    let files = [
        ("src/lib.rs", "mod low; mod high;"),
        ("src/low.rs", low),
        ("src/high/mod.rs", "mod a; mod b; pub(crate) use a::{A as Alias, A};"),
        ("src/high/a.rs", "use super::b::B; use crate::low::Low;"),
        ("src/high/b.rs", b),
    ];
    Crate::read(&|path| files.iter().find(|file| file.0 == path).map(|file| file.1.to_owned()))
}

#[test]
fn a_circle_is_found_however_it_is_spelt() {
    for b in [
        "use super::a::A;",
        "use super::{a::{self}, Other};",
        "use crate::high::Alias;",
        "fn view() { html! { <super::A /> } }",
        "mod inner { use super::super::a::*; }",
    ] {
        assert_eq!(circles(&sample("", b)), ["high/a uses high/b, high/b uses high/a"], "{b}");
    }
    for b in [
        "// use super::A;",
        "const TEXT: &str = \"super::A\";",
        "#[cfg(test)] mod tests { use crate::high::A; }",
    ] {
        assert!(circles(&sample("", b)).is_empty(), "{b}");
    }
}

#[test]
fn a_use_against_the_order_is_found() {
    assert_eq!(uses_against(&["low", "high"], &sample("", "")), []);
    let against = uses_against(&["low", "high"], &sample("use crate::high::A;", ""));
    assert_eq!(against, [("low".into(), "high".into())]);
}
