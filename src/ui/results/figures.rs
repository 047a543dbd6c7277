//! The plan's headline figures, and its slowest flow in each section.

use yew::prelude::*;

use crate::plan::Status;
use crate::scenario::Section;
use crate::ui::explain::with_terms;
use crate::ui::format::{cost, cost_bound, gap, number, percent, short};
use crate::ui::state::{FlowKey, Planned, Tone};
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::meter;
use crate::words::capitalised;

#[component]
pub(crate) fn Figures() -> Html {
    let store = use_store();
    let Some(planned) = store.latest() else { return Html::default() };
    let (evaluation, plan) = (&planned.evaluation, store.current().and(store.plan.as_ref()));
    let pools_bound = plan.map(|plan| format!("bound {}", plan.pools_bound));
    let bound = plan.map(|plan| {
        format!(
            "bound {}",
            if plan.cost_is_proved() { cost(evaluation.cost) } else { cost_bound(plan.cost_bound) }
        )
    });
    let (in_use, of_all) = (evaluation.pools.to_string(), format!("of {}", planned.network.pools.len()));
    let latency_gap = plan.map(|plan| match plan.status {
        Status::Optimal => "gap 0".into(),
        // The bound is on the best plan's latency, and that plan may be cheaper than this one.
        _ if !plan.cost_is_proved() => "gap not yet known".into(),
        _ => format!("gap {}", gap(plan.latency_gap().unwrap_or(1.0))),
    });
    let places = usize::from(evaluation.latency_us < 1e5);
    html! {
        <dl class={classes!("figures", "main-figures", plan.is_none().then_some("stale"))}>
            if planned.network.costs_differ {
                { figure("Cost", cost(evaluation.cost), "", bound) }
                { figure("Pools in use", in_use, &of_all, Some(String::new())) }
            } else {
                { figure("Pools in use", in_use, &of_all, pools_bound) }
            }
            { figure("Total latency", number(evaluation.latency_us, places), "µs", latency_gap) }
            if !planned.network.costs_differ {
                { figure("DU with CU", percent(evaluation.together_share), "", Some("of demands".into())) }
            }
        </dl>
    }
}

#[component]
pub(super) fn WorstLatencies() -> Html {
    let store = use_store();
    let Some(planned) = store.latest() else { return Html::default() };
    html! {
        <section class="worst">
            <h3>{ "Worst latency against its limit" }</h3>
            { for Section::ALL.map(|section| worst(&store, planned, section)) }
        </section>
    }
}

fn figure(name: &'static str, value: String, unit: &str, remark: Option<String>) -> Html {
    html! {
        <div>
            <dt>{ with_terms(name) }</dt>
            <dd><strong>{ value }</strong>{ " " }{ unit }</dd>
            <dd>{ with_terms(remark.as_deref().unwrap_or("out of date")) }</dd>
        </div>
    }
}

fn worst(store: &Store, planned: &Planned, section: Section) -> Html {
    let name = html! { <span>{ capitalised(section.name()) }</span> };
    let Some(flow) = planned.evaluation.worst(section) else {
        return html! { <div class="worst-row">{ name }{ meter(0.0, Tone::Accent) }<span class="muted">{ "no such flow" }</span></div> };
    };
    let (key, share) = (FlowKey::of(&planned.network, flow), flow.latency_us() / flow.limit_us);
    html! {
        <button type="button" class="worst-row" title="Show this flow on the map"
            aria-pressed={(store.flow.as_ref() == Some(&key)).to_string()}
            onclick={store.action(move |state| state.choose_flow(key.clone()))}>
            { name }
            { meter(share, Tone::of_use(share)) }
            <span>{ number(flow.latency_us(), 1) }<span class="muted">{ format!(" of {} µs", short(flow.limit_us, 1)) }</span></span>
        </button>
    }
}
