//! Where things stand, in words, with the button that stops the search or lets it go on.

use yew::prelude::*;

use super::answer::answer;
use crate::plan::{Plan, Status};
use crate::ui::format::{cost, cost_bound, count, duration, gap, number, short};
use crate::ui::state::{Phase, State};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Icon};

/// What the plan proves: "5 pools, proved; latency within 0.4%". `None` if it says nothing yet.
fn verdict(plan: &Plan, state: &State) -> Option<String> {
    let Some(pools) = plan.pools else {
        let none = if state.is_guaranteed() { "No plan can be guaranteed" } else { "No plan exists, proved" };
        return (plan.status == Status::Infeasible).then(|| none.into());
    };
    let (in_use, bound) = match plan.cost.filter(|_| state.costs_differ()) {
        Some(paid) => (format!("Cost {}", cost(paid)), cost_bound(plan.cost_bound)),
        None => (count(pools, "pool"), plan.pools_bound.to_string()),
    };
    Some(match plan.status {
        _ if pools == 0 => "No RUs to plan yet".into(),
        Status::Optimal => format!("{in_use}, optimal"),
        _ if plan.bound == 0.0 => format!("{in_use}; not proved the best"),
        _ if !plan.cost_is_proved() => format!("{in_use}; at least {bound} needed"),
        _ => format!("{in_use}, proved; latency within {}", gap(plan.latency_gap().unwrap_or(1.0))),
    })
}

pub(crate) fn headline(state: &State) -> (String, &'static str) {
    if state.scenario.nodes.is_empty() {
        return ("Nothing to plan yet".into(), "tone-none");
    }
    if state.network.is_none() {
        return (format!("Not ready to plan: {}", count(state.faults.len(), "fault")), "tone-warn");
    }
    let plan = state.plan.as_deref();
    match (plan.and_then(|plan| verdict(plan, state)), plan.map(|plan| plan.status)) {
        (Some(words), Some(Status::Optimal)) => (words, "tone-good"),
        (Some(words), Some(Status::Infeasible)) => (words, "tone-bad"),
        (Some(words), _) => (words, "tone-accent"),
        (None, _) if state.search.phase != Phase::Running => {
            ("No plan found, and none ruled out".into(), "tone-warn")
        }
        (None, _) if state.latest().is_some() => ("Planning again…".into(), "tone-accent"),
        (None, _) => ("Planning…".into(), "tone-accent"),
    }
}

fn detail(state: &State) -> String {
    let search = &state.search;
    let spent = duration(search.spent);
    match search.phase {
        _ if state.network.is_none() => "Planning starts by itself once the network is whole".into(),
        Phase::Failed => "The solver failed".into(),
        _ if state.latest().is_some() && state.current().is_none() => "The plan shown is out of date".into(),
        Phase::Running => {
            format!("Searching: {} of {} s", number(search.spent, 1), short(search.deadline(), 0))
        }
        Phase::Stopped => format!("Stopped after {spent}"),
        Phase::OutOfTime => format!("Time limit reached after {spent}"),
        Phase::Resting => format!("Resting after {spent}: it had stopped gaining"),
        Phase::Finished => format!("Search finished in {spent}"),
    }
}

#[component]
pub(crate) fn StatusBar() -> Html {
    let store = use_store();
    let (words, tone) = headline(&store);
    let phase = Some(store.search.phase).filter(|&phase| store.network.is_some() && phase != Phase::Finished);
    let is_running = phase == Some(Phase::Running);
    let is_stale = store.network.is_some() && store.latest().is_some() && store.current().is_none();
    let toggle =
        store.action(move |state| if is_running { state.search.stop() } else { state.search.go_on() });
    html! {
        <div class={classes!("status", tone, is_running.then_some("running"))}>
            <p class={classes!("answer", is_stale.then_some("stale"))}>{ answer(&store) }</p>
            <p role="status">{ words }</p>
            <p class="muted small">{ detail(&store) }</p>
            if phase.is_some() {
                <Button label={if is_running { "Stop" } else { "Go on" }} onclick={toggle}
                    icon={if is_running { Icon::STOP } else { Icon::PLAY }} />
            }
        </div>
    }
}
