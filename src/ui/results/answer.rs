//! The answer in plain words, for someone who knows none of the field's.

use crate::plan::{Plan, Status};
use crate::scenario::{Hazard, Scenario};
use crate::ui::format::{cost, count};
use crate::ui::state::{Phase, Planned, State};

/// It is of an earlier network while that one's plan is still on show.
pub(super) fn answer(state: &State) -> String {
    let words = match (state.latest(), &state.network) {
        _ if state.scenario.nodes.is_empty() => "Draw a network, and its plan appears here.",
        (_, None) => "This network needs mending before it can be planned.",
        (Some(planned), _) => {
            return of_plan(&state.scenario, planned, state.current().and(state.plan.as_deref()));
        }
        (_, Some(network)) if network.rus.is_empty() => "Add some radios (RUs), and their plan appears here.",
        _ if state.plan.as_ref().is_some_and(|plan| plan.status == Status::Infeasible) => {
            return format!(
                "No choice of pools can {} every radio within its limits{}.",
                if state.is_guaranteed() { "be proved to serve" } else { "serve" },
                when(&state.scenario).map(|when| format!(" {when}")).unwrap_or_default()
            );
        }
        _ if state.search.phase == Phase::Running => "Looking for pools that can serve every radio in time.",
        _ => "The search has not yet found pools that can serve every radio.",
    };
    words.into()
}

/// What a plan must survive, as the end of a sentence.
fn when(scenario: &Scenario) -> Option<&'static str> {
    Some(match Vec::from_iter(scenario.survive.iter().copied())[..] {
        [] => return None,
        [Hazard::Links] => "when a link is cut",
        [Hazard::Pools] => "when a pool fails",
        [Hazard::Fades] => "in rain",
        _ => "after a failure",
    })
}

fn of_plan(scenario: &Scenario, planned: &Planned, plan: Option<&Plan>) -> String {
    let (network, evaluation) = (&planned.network, &planned.evaluation);
    let radios = match network.rus.len() {
        1 => "the radio".into(),
        2 => "both radios".into(),
        many => format!("all {}", count(many, "radio")),
    };
    let proof = match (plan.map(Plan::cost_is_proved), network.costs_differ) {
        (Some(true), true) if network.is_guaranteed() => " No guaranteed plan costs less.",
        (Some(true), true) => " No plan costs less.",
        (Some(false), true) => " A cheaper plan may exist.",
        _ if evaluation.pools == 1 => "",
        (Some(true), false) if network.is_guaranteed() => " No guaranteed plan needs fewer.",
        (Some(true), false) => " No plan needs fewer.",
        (Some(false), false) => " Fewer may yet do.",
        (None, _) => "",
    };
    let some_drop_out = !scenario.unprotected.is_empty() || plan.is_some_and(|plan| !plan.cut_off.is_empty());
    let proof = match when(scenario) {
        Some(when) if some_drop_out => format!(", even {when}, except those named below.{proof}"),
        Some(when) => format!(", even {when}.{proof}"),
        None => format!(".{proof}"),
    };
    if network.costs_differ {
        format!(
            "For a cost of {}, {} can serve {radios} in time{proof}",
            cost(evaluation.cost),
            count(evaluation.pools, "pool")
        )
    } else {
        format!("{} can serve {radios} in time{proof}", count(evaluation.pools, "processing pool"))
    }
}
