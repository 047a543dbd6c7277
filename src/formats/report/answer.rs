//! The answer in plain words, and how far it is proved.

use super::document::{Document, known_as, told};
use crate::formats::numbers::{cost, cost_bound, count, gap, percent};
use crate::formats::plan_gis::Deployment;
use crate::plan::{CutOff, Plan, is_cheaper};
use crate::study::worst_case::Risk;
use crate::words::listed;

/// Latency within this share of its bound is called the least.
const CLOSE: f64 = 1e-4;
const MOST_RULES: usize = 20;

pub(super) fn write(document: &mut Document, deployment: Deployment, proof: &Plan) {
    let Deployment { scenario, network, evaluation, .. } = deployment;
    if evaluation.is_valid() {
        let pools = listed(evaluation.pools_in_use().map(|pool| known_as(deployment.pool(pool))));
        let price = if network.has_costs() {
            format!(", at a cost of {}", cost(evaluation.cost))
        } else {
            String::new()
        };
        let radios = match network.rus.len() {
            1 => "the radio unit (RU)".into(),
            rus => format!("all {} (RUs)", count(rus, "radio unit")),
        };
        let lead = format!(
            "{} can serve {radios} within every limit{price}.",
            count(evaluation.pools, "processing pool")
        );
        document.styled("lead", &lead);
        if evaluation.pools > 0 {
            document.paragraph(&format!("The distributed and central units (DUs and CUs), which process the radios’ signals, run at {pools}."));
        }
        document.paragraph(&how_far_proved(deployment, proof));
        network.latency_model.scope().inspect(|scope| document.paragraph(scope));
        if let Some(risk) = Risk::of(network, deployment.placement) {
            document.styled("caution", &told(&risk.to_string()));
        }
    } else {
        let rules: Vec<String> = evaluation.broken_rules(network).collect();
        document
            .styled("lead", &format!("This plan does not work: it breaks {}.", count(rules.len(), "rule")));
        rules.iter().take(MOST_RULES).for_each(|rule| document.styled("caution", &told(rule)));
        if rules.len() > MOST_RULES {
            document.paragraph("“xhaul check” lists the rest.");
        }
    }
    let cut_offs = CutOff::all(network);
    let cut_offs = (!cut_offs.is_empty()).then(|| {
        let rus: std::collections::BTreeSet<_> = cut_offs.iter().flat_map(|cut_off| &cut_off.rus).collect();
        format!(
            "No plan can protect {} from being cut off by some failures; see “Every failure”.",
            count(rus.len(), "RU")
        )
    });
    for caution in scenario
        .caveat()
        .into_iter()
        .chain(cut_offs)
        .chain(proof.warnings.iter().map(|warning| told(warning)))
    {
        document.styled("caution", &caution);
    }

    let fullest = |shares: &mut dyn Iterator<Item = f64>| percent(shares.fold(0.0, f64::max));
    let mut figures = vec![("Pools in use", format!("{} of {}", evaluation.pools, network.pools.len()))];
    figures.extend(network.has_costs().then(|| ("Cost", cost(evaluation.cost))));
    let flows = &mut evaluation.flows.iter().map(|flow| flow.latency_us() / flow.limit_us);
    let links = &mut network.arcs.iter().zip(&evaluation.arc_gbps).map(|(arc, gbps)| gbps / arc.gbps);
    let pools =
        &mut network.pools.iter().zip(&evaluation.pool_use).map(|(pool, used)| used.load / pool.capacity);
    figures.extend([
        ("Tightest flow, of its limit", fullest(flows)),
        ("Busiest link, of its rate", fullest(links)),
        ("Fullest pool", fullest(pools)),
    ]);
    document.figures(&figures);
}

fn how_far_proved(Deployment { network, evaluation, .. }: Deployment, proof: &Plan) -> String {
    let by_cost = network.costs_differ;
    if let Some((better, pools)) =
        proof.cost.zip(proof.pools).filter(|(better, _)| is_cheaper(*better, evaluation.cost))
    {
        let size = if by_cost {
            format!("costs {}", cost(better))
        } else {
            format!("needs {}", count(pools, "pool"))
        };
        return format!("This plan is not the best: another {size}.");
    }
    match (is_cheaper(proof.cost_bound, evaluation.cost), by_cost) {
        (true, true) => format!(
            "A cheaper plan may exist. It is proved that none costs less than {}.",
            cost_bound(proof.cost_bound)
        ),
        (true, false) => {
            format!("Fewer pools may do. It is proved that any plan needs at least {}.", proof.pools_bound)
        }
        (false, _) => {
            let least = if by_cost { "costs less" } else { "needs fewer pools" };
            let open = (evaluation.latency_us - proof.latency_bound_us) / evaluation.latency_us;
            let latency = if open > CLOSE {
                format!("is within {} of the least", gap(open))
            } else {
                "is the least, to within 0.01%".into()
            };
            format!("It is proved that no plan {least}. Among such plans, its total latency {latency}.")
        }
    }
}
