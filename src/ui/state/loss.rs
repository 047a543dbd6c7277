//! A plan after one of the failures that it survives, and which of those the selection stands for.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Planned, State};
use crate::network::{Failure, Network, NodeId, Outage, OutageId, PoolId};
use crate::plan::{Aftermath, Exposure, Flow};
use crate::scenario::edit::Selection;
use crate::words::{counted, figure, listed, named};

/// All that fails in an outage, as the map would select it.
pub(crate) fn failing(network: &Network, outage: &Outage) -> Selection {
    match outage.failure {
        Failure::Pool(pool) => Selection::node(network.pools[pool].node.index()),
        _ => Selection {
            links: outage.harmed_arcs(network).iter().map(|arc| arc.link()).collect(),
            ..Selection::default()
        },
    }
}

/// A failure in a word or two.
pub(crate) fn failure_name(network: &Network, failure: &Failure) -> String {
    match failure {
        &Failure::Link(link) => network.ids_along([(2 * link).into()]).join(" – "),
        Failure::Risk(name) => name.clone(),
        &Failure::Pool(pool) => network.pool_name(pool).to_owned(),
        Failure::Fade => "Rain".into(),
    }
}

impl State {
    /// The failures that the plan survives and that take in all that is selected, the smallest first.
    pub fn selected_outages(&self) -> Vec<OutageId> {
        let (Some(Planned { network, evaluation, .. }), false) =
            (self.current().map(Rc::as_ref), self.selection.is_empty())
        else {
            return Vec::new();
        };
        let size = |(id, outage): (OutageId, &Outage)| {
            let (Selection { nodes, links }, chosen) = (failing(network, outage), &self.selection);
            let is_idle =
                matches!(outage.failure, Failure::Pool(pool) if !evaluation.pool_use[pool].in_use());
            (!is_idle && chosen.nodes.is_subset(&nodes) && chosen.links.is_subset(&links))
                .then_some((links.len(), id))
        };
        let found: BTreeSet<_> = network.outages.iter_enumerated().filter_map(size).collect();
        found.into_iter().map(|(_, id)| id).collect()
    }
}

pub(crate) struct Loss {
    /// The plan as it then runs.
    pub planned: Rc<Planned>,
    pub aftermath: Aftermath,
    /// Each route that some flow takes only now.
    pub new_routes: BTreeSet<Vec<NodeId>>,
    /// What happens and what margin is left, with ids in backticks.
    pub sentences: Vec<String>,
}

impl Loss {
    pub fn new(before: &Rc<Planned>, outage: OutageId) -> Self {
        let (network, outage) = (&*before.network, &before.network.outages[outage]);
        let exposure = Exposure::new(network, &before.placement, &before.evaluation.flows);
        let aftermath = exposure.after(outage);
        let mut evaluation = before.evaluation.after(network, &exposure, &aftermath);
        // The map shows traffic as a share of the full rate, which must be its share of the faded one.
        for arc in outage.harmed_arcs(network) {
            evaluation.arc_gbps[arc] *= network.arcs[arc].gbps / outage.arc(network, arc).gbps;
        }
        let mut placement = before.placement.clone();
        for (&ru, units) in &aftermath.moved {
            (placement.0[ru].du, placement.0[ru].cu) = (units.du, units.cu);
        }
        let key = |flow: &Flow| (flow.ru, flow.direction, flow.section);
        let old = &before.evaluation.flows;
        let is_new = |flow: &&Flow| {
            old.binary_search_by_key(&key(flow), key).ok().is_none_or(|at| old[at].route() != flow.route())
        };
        let rerouted: Vec<&Flow> = aftermath.changed.iter().filter(is_new).collect();
        let new_routes = rerouted.iter().map(|flow| network.nodes_along(flow.route()).collect()).collect();
        let planned = Rc::new(Planned::after_a_loss(before, placement, evaluation));
        let sentences =
            what_moves(before, &aftermath, rerouted.len()).into_iter().chain(margin(&planned)).collect();
        Self { planned, aftermath, new_routes, sentences }
    }
}

fn what_moves(before: &Planned, after: &Aftermath, rerouted: usize) -> Vec<String> {
    let network = &before.network;
    let pools = |pools: BTreeSet<PoolId>| {
        listed(pools.into_iter().map(|pool| format!("`{}`", network.pool_name(pool))))
    };
    let moves = |units: std::ops::Range<usize>, what: &str| {
        let changes = after.moved.iter().flat_map(|(&ru, now)| {
            let (was, now) = (before.placement.0[ru].working().pools(), now.pools());
            units.clone().filter(move |&unit| was[unit] != now[unit]).map(move |unit| (ru, now[unit]))
        });
        let (rus, to): (BTreeSet<_>, BTreeSet<_>) = changes.unzip();
        (!rus.is_empty()).then(|| format!("{what} for {} move to {}.", counted(rus.len(), "RU"), pools(to)))
    };
    let lost =
        [(&after.cut_off, "Cut off, whatever the plan"), (&after.dropped, "Unprotected, and so dropped")]
            .map(|(rus, why)| {
                let ids: Vec<&str> = rus.iter().map(|&ru| network.ru_name(ru)).collect();
                (!ids.is_empty()).then(|| format!("{why}: {}.", named("RU", &ids)))
            });
    let routes = match rerouted {
        0 if after.moved.is_empty() => {
            Some("Nothing moves, and every flow that runs keeps its route.".into())
        }
        0 => None,
        1 => Some("1 flow takes a new route.".into()),
        many => Some(format!("{many} flows take new routes.")),
    };
    [moves(0..1, "DUs"), moves(1..3, "CUs"), routes].into_iter().chain(lost).flatten().collect()
}

fn margin(planned: &Planned) -> Option<String> {
    let spare_us = |flow: &Flow| flow.limit_us - flow.latency_us();
    let flow = planned.evaluation.flows.iter().min_by(|a, b| spare_us(a).total_cmp(&spare_us(b)))?;
    Some(format!(
        "The tightest flow is then the {}link {} of `{}`, with {:.1} of its {} µs to spare.",
        flow.direction.name(),
        flow.section.name(),
        planned.network.ru_name(flow.ru),
        spare_us(flow).max(0.0),
        figure(flow.limit_us),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::PlanRow;
    use crate::scenario::{Hazard, Kind, Link, Node};
    use crate::testing::one_site;

    #[test]
    fn a_selected_pool_or_link_stands_for_its_failures_and_a_loss_tells_what_moves() {
        let mut scenario = one_site();
        scenario.nodes.extend([Node::new("s2", Kind::Switch), Node::pool("p2", 12.0)]);
        let trunk = Link { risks: vec!["duct".into()], ..Link::new("s1", "s2", 2.0, 100.0) };
        let to_dc = Link { risks: vec!["duct".into()], ..Link::new("dc", "s2", 10.0, 400.0) };
        scenario.links.extend([trunk, to_dc, Link::new("p2", "s2", 0.4, 400.0)]);
        scenario.survive = [Hazard::Links, Hazard::Pools].into();
        let mut state = State::default();
        state.open(scenario);
        state.start_from(&[PlanRow::new("r1", "p1", "p1", "p1").with_standby("p2", "p2", "p2")]).unwrap();
        let planned = state.current().unwrap().clone();
        let mut names_for = |selection| {
            state.select(selection);
            let outages = state.selected_outages().into_iter();
            outages
                .map(|id| failure_name(&planned.network, &planned.network.outages[id].failure))
                .collect::<Vec<_>>()
        };
        assert_eq!(names_for(Selection::link(3)), ["s1 – s2", "duct"]);
        assert_eq!(names_for(Selection::link(0)), [""; 0]);
        assert_eq!(names_for(Selection::node(1)), ["p1"]);

        // The downlink of 40.4568 µs gains 10 of flight, 5 of switching and 7.4016 of sending.
        assert_eq!(
            Loss::new(&planned, state.selected_outages()[0]).sentences,
            [
                "DUs for 1 RU move to `p2`.",
                "CUs for 1 RU move to `p2`.",
                "4 flows take new routes.",
                "The tightest flow is then the downlink fronthaul of `r1`, with 37.1 of its 100 µs to spare."
            ]
        );
    }
}
