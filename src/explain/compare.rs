//! Two plans side by side. They are matched by name, so the network may have changed between them.

use std::collections::BTreeMap;

use crate::network::{Network, SLACK};
use crate::plan::{Evaluation, Placement, Plan, PlanRow, Status, is_cheaper};
use crate::scenario::Section;
use crate::words::{cost, counted, ending, figure, named, sentence};

/// All of a plan that a comparison needs, free of its network.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Snapshot {
    /// Each RU's row, with its cluster's name.
    rows: Vec<(PlanRow, String)>,
    pub figures: Vec<Figure>,
    cost: f64,
    costs_differ: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    pub label: &'static str,
    pub unit: &'static str,
    /// A section with no flows has no worst latency.
    pub value: Option<f64>,
}

impl Snapshot {
    pub fn new(network: &Network, placement: &Placement, evaluation: &Evaluation) -> Self {
        let worst = |section| evaluation.worst(section).map(|flow| flow.latency_us());
        let in_use = evaluation.pool_use.iter().zip(&network.pools).filter(|(used, _)| used.in_use());
        let figures = [
            ("Pools in use", "", Some(evaluation.pools as f64)),
            ("Total latency", "µs", Some(evaluation.latency_us)),
            ("Worst fronthaul", "µs", worst(Section::Fronthaul)),
            ("Worst midhaul", "µs", worst(Section::Midhaul)),
            ("Worst backhaul", "µs", worst(Section::Backhaul)),
            ("DU and CU together", "%", Some(100.0 * evaluation.together_share)),
            ("Capacity in use", "PU", Some(in_use.fold(0.0, |sum, (_, pool)| sum + pool.capacity))),
        ];
        let clusters = network.rus.iter().map(|ru| network.clusters[ru.cluster].name.clone());
        Self {
            rows: placement.to_rows(network).into_iter().zip(clusters).collect(),
            figures: figures.map(|(label, unit, value)| Figure { label, unit, value }).into(),
            cost: evaluation.cost,
            costs_differ: network.costs_differ,
        }
    }

    /// Each figure beside that of `now`. The cost leads, if costs differ in either network.
    pub fn figures_beside(&self, now: &Self) -> Vec<[Figure; 2]> {
        let cost = [self, now].map(|plan| Figure { label: "Cost", unit: "", value: Some(plan.cost) });
        let others = self.figures.iter().zip(&now.figures).map(|(before, now)| [before.clone(), now.clone()]);
        (self.costs_differ || now.costs_differ).then_some(cost).into_iter().chain(others).collect()
    }

    /// What moved, came and went on the way from `self` to `now`, as sentences.
    pub fn moves_to(&self, now: &Self) -> Vec<String> {
        let mut before: BTreeMap<&str, &PlanRow> = self.rows.iter().map(|(row, _)| (&*row.ru, row)).collect();
        let (mut dus, mut cus) = (BTreeMap::<_, Vec<&str>>::new(), BTreeMap::<_, Vec<&str>>::new());
        let (mut added, mut standbys, mut rerouted) = (Vec::new(), Vec::new(), Vec::new());
        for (row, cluster) in &now.rows {
            let Some(old) = before.remove(&*row.ru) else {
                added.push(&row.ru);
                continue;
            };
            standbys.extend((old.standby != row.standby).then_some(&row.ru));
            rerouted.extend((old.routes != row.routes).then_some(&row.ru));
            if old.du != row.du {
                dus.entry((&old.du, &row.du)).or_default().push(cluster);
            }
            let (up, down) = ((&old.cu_up, &row.cu_up), (&old.cu_down, &row.cu_down));
            let halves = if up == down { vec![("", up)] } else { vec![("uplink ", up), ("downlink ", down)] };
            for (half, (from, to)) in halves.into_iter().filter(|(_, (from, to))| from != to) {
                cus.entry((from, to, half)).or_default().push(&row.ru);
            }
        }
        let mut told = Vec::new();
        for ((from, to), mut clusters) in dus {
            clusters.sort_unstable();
            clusters.dedup();
            told.push(format!("the DUs of {} moved from `{from}` to `{to}`", named("cluster", &clusters)));
        }
        for ((from, to, half), rus) in cus {
            let s = ending(rus.len(), "CU");
            told.push(format!("the {half}CU{s} of {} moved from `{from}` to `{to}`", named("RU", &rus)));
        }
        for (what, rus) in [("standbys", standbys), ("chosen routes", rerouted)] {
            told.extend((!rus.is_empty()).then(|| format!("the {what} of {} changed", named("RU", &rus))));
        }
        let gone: Vec<&str> = before.into_keys().collect();
        told.extend((!added.is_empty()).then(|| format!("added: {}", named("RU", &added))));
        told.extend((!gone.is_empty()).then(|| format!("removed: {}", named("RU", &gone))));
        told.iter().map(|clause| sentence(clause)).collect()
    }

    /// The RUs of `now` with a unit, a standby or a chosen route other than in `self`.
    pub fn moved_rus<'a>(&self, now: &'a Self) -> Vec<&'a str> {
        let before: BTreeMap<&str, &PlanRow> = self.rows.iter().map(|(row, _)| (&*row.ru, row)).collect();
        let moved = now.rows.iter().filter(|(row, _)| before.get(&*row.ru).is_some_and(|&old| old != row));
        moved.map(|(row, _)| &*row.ru).collect()
    }
}

/// Whether nothing at all is left between the plan and its bound.
pub(crate) fn is_proved_optimum(plan: &Plan) -> bool {
    let closed = plan.latency_us.is_some_and(|latency_us| latency_us - plan.latency_bound_us <= SLACK);
    plan.status == Status::Optimal && closed
}

/// How a placement by hand stands against the solver's plan, in a sentence or two.
pub(crate) fn verdict(yours: &Evaluation, solver: &Plan) -> String {
    let Some((pools, best)) = solver.pools.zip(solver.score()) else {
        return match solver.status {
            Status::Infeasible => "The solver proved that this network has no plan.".into(),
            _ => "The solver has no plan yet.".into(),
        };
    };
    let proved = is_proved_optimum(solver);
    let rival = if proved { "the optimum" } else { "the solver's best plan so far" };
    let behind_us = yours.latency_us - best.latency_us;
    let by_count = yours.cost == yours.pools as f64 && best.cost == pools as f64;
    let standing = if !yours.is_valid() {
        format!(
            "Your plan breaks {}, so it does not count.",
            counted(yours.violations.len() + yours.breaches.len(), "rule")
        )
    } else if by_count && yours.pools > pools {
        format!("Your plan uses {} than {rival}.", counted(yours.pools - pools, "more pool"))
    } else if is_cheaper(best.cost, yours.cost) {
        format!("Your plan costs {} more than {rival}.", cost(yours.cost - best.cost))
    } else if is_cheaper(yours.cost, best.cost) || behind_us < -SLACK {
        format!("You beat {rival}!")
    } else if behind_us <= SLACK {
        format!("You matched {rival}!")
    } else {
        let level = if by_count { "as few pools" } else { "as low a cost" };
        format!("You have {level} as {rival}, and {} µs more latency.", figure(behind_us).max(0.001))
    };
    if proved { standing } else { standing + " The solver has not proved its plan the best." }
}
