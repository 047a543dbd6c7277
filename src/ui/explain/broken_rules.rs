//! The rules that a placement by hand breaks, in words and on the map.

use yew::prelude::*;

use super::prose;
use crate::plan::{Limit, Violation};
use crate::ui::format::count;
use crate::ui::map::use_marks;
use crate::ui::state::{Marks, Planned, Same, Tone};
use crate::ui::store::use_store;
use crate::words::sentence;

/// One move can make every flow of a cluster late.
const MOST_TOLD: usize = 3;
const MOST_LISTED: usize = 200;

#[derive(PartialEq, Properties)]
pub(super) struct BrokenRulesProps {
    pub planned: Same<Planned>,
}

#[component]
pub(super) fn BrokenRules(BrokenRulesProps { planned }: &BrokenRulesProps) -> Html {
    let store = use_store();
    let (network, evaluation) = (&planned.network, &planned.evaluation);
    let rules: Vec<String> = evaluation.broken_rules(network).collect();
    let mut marks = Marks::default();
    for rule in evaluation.violations.iter().chain(evaluation.breaches.iter().map(|(_, rule)| rule)) {
        match *rule {
            Violation::Late { ru, .. }
            | Violation::NoRoute { ru, .. }
            | Violation::Standby { ru, .. }
            | Violation::Stranded { ru, .. } => {
                marks.add_node(&store.drawing, network.ru_name(ru), Tone::Bad);
            }
            Violation::SplitCluster(cluster) | Violation::BrokenPin { cluster, .. } => {
                marks.add_cluster(&store.drawing, network, cluster, Tone::Bad);
            }
            _ => Limit::broken_by(network, rule)
                .iter()
                .for_each(|limit| marks.add_limit(&store.drawing, limit, Tone::Bad)),
        }
    }
    marks.nodes.dedup();
    use_marks(marks);
    let list = |rules: &[String]| {
        let told = rules.iter().take(MOST_LISTED).map(|rule| sentence(rule));
        html! { <ul class="sentences small">for rule in told { <li>{ prose(&rule) }</li> }</ul> }
    };
    let (first, rest) = rules.split_at(rules.len().min(MOST_TOLD));
    html! {
        <section class={classes!("note", if rules.is_empty() { "tone-good" } else { "tone-bad" })} aria-label="Rules">
            <h3 aria-live="polite">
                { if rules.is_empty() { "Keeps every rule".into() } else { format!("Breaks {}", count(rules.len(), "rule")) } }
            </h3>
            if !first.is_empty() { { list(first) } }
            if !rest.is_empty() {
                <details><summary class="small">{ format!("{} more", rest.len()) }</summary>{ list(rest) }</details>
            }
        </section>
    }
}
