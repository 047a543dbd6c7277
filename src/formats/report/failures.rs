//! What each single failure does to the plan as it stands, with no planning again.

use super::document::{Document, known_as, told};
use crate::formats::numbers::count;
use crate::formats::plan_gis::Deployment;
use crate::network::{Failure, Outage};
use crate::plan::{Aftermath, Exposure, Violation};
use crate::scenario::{Hazard, Kind};
use crate::words::listed;

const KINDS: [&str; 5] = [
    "A trunk, DC link or duct is cut",
    "A switch fails",
    "A pool in use fails",
    "A DC fails",
    "Wireless links fade",
];

pub(super) struct Effect {
    /// A position in `KINDS`.
    kind: usize,
    name: String,
    lost: usize,
    /// The rules broken for RUs that still run.
    broken: usize,
    account: String,
}

impl Effect {
    fn holds(&self) -> bool {
        self.lost + self.broken == 0
    }
}

/// Worst first. A plan that is broken to begin with has none.
pub(super) fn assess(deployment: Deployment) -> Vec<Effect> {
    let Deployment { scenario, network, placement, evaluation } = deployment;
    if !evaluation.violations.is_empty() {
        return Vec::new();
    }
    let named = |outage: Outage| {
        let (kind, name) = match &outage.failure {
            &Failure::Link(link) => {
                (0, format!("Link {} – {}", scenario.links[link].a, scenario.links[link].b))
            }
            Failure::Risk(name) => (0, format!("All links in {name}")),
            &Failure::Pool(pool) if evaluation.pool_use[pool].in_use() => {
                (2, format!("Pool {}", known_as(deployment.pool(pool))))
            }
            Failure::Fade if !outage.harmed_arcs(network).is_empty() => (4, "The fade".into()),
            _ => return None,
        };
        Some((kind, name, outage))
    };
    let of_nodes = network.nodes.iter_enumerated().filter_map(|(id, node)| {
        let (kind, noun) = match node.kind {
            Kind::Switch => (1, "Switch"),
            Kind::Dc => (3, "DC"),
            Kind::Pool | Kind::Ru => return None,
        };
        let links = node.arcs.iter().map(|arc| arc.link()).collect();
        Some((
            kind,
            format!("{noun} {}", known_as(deployment.node(id))),
            Outage::new(Failure::Risk(node.id.clone()), links),
        ))
    });
    let exposure = Exposure::new(network, placement, &evaluation.flows);
    let outages = Hazard::ALL
        .into_iter()
        .flat_map(|hazard| Outage::all_of(hazard, network, scenario))
        .filter_map(named);
    let mut effects: Vec<Effect> = outages
        .chain(of_nodes)
        .map(|(kind, name, outage)| effect(deployment, kind, name, &outage, exposure.after(&outage)))
        .collect();
    effects.sort_by_key(|effect| std::cmp::Reverse((effect.lost, effect.broken)));
    effects
}

fn effect(
    Deployment { network, .. }: Deployment,
    kind: usize,
    name: String,
    outage: &Outage,
    after: Aftermath,
) -> Effect {
    let (mut lost, mut broken) = (after.gone, Vec::new());
    for violation in after.violations {
        match violation {
            Violation::Stranded { ru, .. } | Violation::NoRoute { ru, .. } => drop(lost.insert(ru)),
            _ => broken.push(violation),
        }
    }
    let mut account = Vec::new();
    if !after.cut_off.is_empty() {
        let rus = listed(after.cut_off.iter().map(|&ru| network.ru_name(ru).to_owned()));
        account.push(format!("Cut off, whatever the plan: {rus}."));
    }
    let stopped: Vec<_> = lost.iter().filter(|ru| after.cut_off.binary_search(ru).is_err()).collect();
    if !stopped.is_empty() {
        account.push(format!(
            "Stopped by this plan: {}.",
            listed(stopped.iter().map(|&&ru| network.ru_name(ru).to_owned()))
        ));
    }
    account.extend(broken.first().map(|rule| told(&rule.describe_in(network, Some(outage)))));
    account.extend(
        (!after.moved.is_empty())
            .then(|| format!("Standbys take over for {}.", count(after.moved.len(), "RU"))),
    );
    let account = if account.is_empty() { "The plan holds.".into() } else { account.join(" ") };
    Effect { kind, name, lost: lost.len(), broken: broken.len(), account }
}

pub(super) fn summary(document: &mut Document, deployment: Deployment, effects: &[Effect]) {
    document.heading("What failures do");
    let Some(worst) = effects.first() else {
        return document.paragraph("None was tried, as the plan must first work with nothing failed.");
    };
    let hazards = ["the cut of any trunk, DC link or duct", "the loss of any pool", "a fade"];
    let asked =
        match listed(deployment.scenario.survive.iter().map(|&hazard| hazards[hazard as usize].to_owned())) {
            none if none.is_empty() => "The plan was not asked to survive any failure.".into(),
            some => format!("The plan was asked to survive {some}."),
        };
    let harm = match worst.lost {
        0 => "No single failure stops an RU.".into(),
        lost => format!(
            "The worst ({}) stops {} of {}.",
            worst.name,
            lost,
            count(deployment.network.rus.len(), "RU")
        ),
    };
    document.paragraph(&format!("{asked} Each failure was tried alone: traffic takes the shortest route left, and only standbys move. {harm}"));
    let row = |(kind, title): (usize, &str)| {
        let tally = |is: fn(&Effect) -> bool| {
            effects.iter().filter(|effect| effect.kind == kind && is(effect)).count()
        };
        let tallies = [
            tally(|_| true),
            tally(Effect::holds),
            tally(|it| it.lost == 0 && it.broken > 0),
            tally(|it| it.lost > 0),
        ];
        let [all, hold, late, lose] = tallies.map(|tally| tally.to_string());
        (tallies[0] > 0).then(|| [title.into(), all, hold, late, lose])
    };
    let heads = ["Failure", ">Cases tried", ">Do no harm", ">Break a limit", ">Stop some RUs"];
    document.table(heads, KINDS.into_iter().enumerate().filter_map(row));
}

pub(super) fn table(document: &mut Document, effects: &[Effect]) {
    let row = |effect: &Effect| {
        [effect.name.clone(), effect.lost.to_string(), effect.broken.to_string(), effect.account.clone()]
    };
    if !effects.is_empty() {
        document.heading("Every failure");
        document
            .table(["Failure", ">RUs stopped", ">Limits passed", "What happens"], effects.iter().map(row));
    }
}
