//! Says what will surprise the planner: parts with no link between them, links that are too slow, trunks
//! that fronthaul cannot cross, and what is missing.

use super::super::draft::Draft;
use super::super::notes::{Notes, Tally, quoted};
use super::super::report::{Findings, Setting};
use super::backhaul::Backhaul;
use super::estimates::Fronthaul;
use super::parts::bridges;
use super::trunks::Trunks;
use crate::scenario::Kind;
use crate::words::{counted, figure};

pub(crate) fn appraise(draft: &Draft, findings: &mut Findings, notes: &mut Notes) {
    let graph = Trunks::of(&draft.scenario);
    if !draft.scenario.links.is_empty() {
        findings.parts = parts(draft, &graph, notes);
    }
    findings.offered_gbps = Backhaul::of(&graph).forecast("Expect no plan", notes).or(findings.offered_gbps);
    fronthaul(&graph, notes);
    let unsized_pool =
        draft.scenario.nodes.iter().find(|node| node.kind == Kind::Pool && node.capacity.is_none());
    if let Some(pool) = unsized_pool {
        notes
            .warn(format!("Some pools, such as {}, have no capacity, which a plan needs.", quoted(&pool.id)));
    }
}

fn parts(draft: &Draft, graph: &Trunks, notes: &mut Notes) -> Vec<Option<usize>> {
    let mut loose = Tally::default();
    for node in (0..draft.spots.len())
        .filter(|node| graph.neighbours[*node].is_empty() && !graph.is(*node, Kind::Switch))
    {
        loose.add(|| draft.name(node));
    }
    loose.warn(notes, "No link leads to {}", "node");

    let parts = graph.parts();
    let Some(last @ 1..) = parts.iter().flatten().max().copied() else { return Vec::new() };
    let mut members = vec![(0, 0); last + 1];
    for (node, part) in parts.iter().enumerate().rev().filter_map(|(node, part)| Some((node, (*part)?))) {
        members[part] = (members[part].0 + 1, node);
    }
    let mut listed = Tally::default();
    for (count, first) in members {
        listed.add(|| {
            if count == 1 {
                format!("{} alone", draft.name(first))
            } else {
                format!("{count} switches with {}", draft.name(first))
            }
        });
    }
    let text = listed.sentence("The network is in {} with no link between them", "part").unwrap_or_default();
    let gaps = bridges(&parts, &draft.spots).into_iter().map(|(_, km)| km);
    match gaps.reduce(f64::min) {
        Some(km) => notes.guess(
            Setting::Parts,
            format!("{text} The nearest switches of two parts are {} km apart.", figure(km)),
        ),
        None => notes.warn(text),
    }
    parts
}

fn fronthaul(graph: &Trunks, notes: &mut Notes) {
    let fronthaul = Fronthaul::of(graph.scenario);
    let (gbps, spare) = (fronthaul.service.down.gbps, fronthaul.spare_us());
    let trunks = graph.between_switches().count();
    let closed = graph
        .between_switches()
        .filter(|(_, link)| link.gbps < gbps || fronthaul.crossing_us(link) > spare)
        .count();
    let rule =
        format!("It needs {gbps} Gb/s, and reaches about {:.0} km at 100 Gb/s.", fronthaul.trunk_reach_km());
    if closed > 0 && closed == trunks {
        notes.warn(format!(
            "The network is too wide or too slow for fronthaul to leave a switch, so each switch with RUs needs a pool of its own. {rule}"
        ));
    } else if closed * 4 > trunks {
        notes.warn(format!("Fronthaul cannot cross {closed} of the {}. {rule}", counted(trunks, "trunk")));
    }

    let fastest = graph
        .of_kind(Kind::Pool)
        .map(|pool| graph.neighbours[pool].iter().map(|(_, link)| link.gbps).sum())
        .reduce(f64::max);
    let (rus, mut crowded) = (graph.attached(Kind::Ru), Tally::default());
    let has_own_clusters =
        graph.scenario.nodes.iter().any(|node| node.cluster.is_some() || node.profile.is_some());
    for switch in graph
        .of_kind(Kind::Switch)
        .filter(|at| !has_own_clusters && fastest.is_some_and(|most| rus[*at] as f64 * gbps > most))
    {
        crowded.add(|| format!("{} ({} RUs)", quoted(&graph.scenario.nodes[switch].id), rus[switch]));
    }
    crowded.guess(notes, Setting::RuPer, "No pool's link can carry the fronthaul of {}", "switch");
}
