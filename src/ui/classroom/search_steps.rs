//! The solver's search, one improvement at a time, with each plan on the map.

use std::rc::Rc;

use yew::prelude::*;

use crate::explain::Moment;
use crate::plan::{Placement, Plan};
use crate::scenario::Scenario;
use crate::ui::format::number;
use crate::ui::job::use_job;
use crate::ui::map::use_shown_plan;
use crate::ui::state::{Planned, Same, Shown, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::Button;
use crate::worker::{JobEvent, TraceSearch};

#[component]
pub(super) fn SearchSteps() -> Html {
    let (store, job) = (use_store(), use_job());
    let (traced, at) = (use_state(|| None), use_state(|| 0));
    let network = store.network.as_ref().map(Same::of);
    use_effect_with(network.clone(), {
        let (store, traced, at) = (store.clone(), traced.setter(), at.setter());
        move |network| {
            let Some(network) = network.clone() else { return };
            at.set(0);
            job.start(&TraceSearch(Scenario::clone(&store.scenario)), move |event| match event {
                JobEvent::Done(moments) => traced.set(Some((network.clone(), Same(Rc::new(moments))))),
                JobEvent::Failed(cause) => {
                    store.update(|state| state.notify(Tone::Bad, format!("The search failed ({cause}).")))
                }
                JobEvent::Progress(()) => {}
            });
        }
    });
    let traced = Option::clone(&traced).filter(|(of, _)| Some(of) == network.as_ref());
    let planned = use_memo((traced.clone(), *at), |(traced, at)| {
        let (network, moments): &(_, Same<Vec<Moment>>) = traced.as_ref()?;
        let placement = Placement::from_rows(network, moments.get(*at)?.plan.placement.as_ref()?).ok()?;
        let earlier = store.current().map(|planned| &**planned);
        Some(Same(Rc::new(Planned::new(Rc::clone(network), placement, &store.drawing, earlier))))
    });
    use_shown_plan(Option::clone(&planned).map_or(Shown::Nothing, Shown::Other));
    let Some((_, moments)) = traced.filter(|(_, moments)| *at < moments.len()) else {
        return Html::default();
    };

    let most = |of: fn(&Plan) -> [Option<f64>; 2]| {
        moments.iter().flat_map(|moment| of(&moment.plan)).flatten().fold(0.0, f64::max)
    };
    let scale =
        |name, of: fn(&Plan) -> [Option<f64>; 2], places| gap(name, of(&moments[*at].plan), most(of), places);
    let go = |to: usize| {
        let at = at.setter();
        Callback::from(move |_| at.set(to))
    };
    html! {
        <section class="stack" aria-label="The search, step by step">
            <div class="row spread">
                <span class="muted small">{ format!("Moment {} of {}", *at + 1, moments.len()) }</span>
                <div class="row">
                    <Button label="Step back" class="quiet" disabled={*at == 0} onclick={go(at.saturating_sub(1))} />
                    <Button label="Step on" disabled={*at + 1 == moments.len()} onclick={go(*at + 1)} />
                </div>
            </div>
            if store.costs_differ() {
                { scale("Cost", |plan| [Some(plan.cost_bound), plan.cost], 2) }
            } else {
                { scale("Pools", |plan| [Some(plan.pools_bound as f64), plan.pools.map(|pools| pools as f64)], 0) }
            }
            { scale("Latency, µs", |plan| [Some(plan.latency_bound_us), plan.latency_us], 1) }
            <p class="note" aria-live="polite">{ &moments[*at].news }</p>
        </section>
    }
}

/// A track from 0 to past `most`: what the bound rules out, the gap, and what the plan beats.
fn gap(name: &'static str, [bound, plan]: [Option<f64>; 2], most: f64, places: usize) -> Html {
    let width = |value: f64| format!("width:{:.1}%", (100.0 * value / (1.15 * most).max(1.0)).max(0.0));
    let (bound, top) = (bound.unwrap_or_default(), plan.unwrap_or(1.15 * most));
    html! {
        <div class="gap-scale small">
            <div class="row spread">
                <b>{ name }</b>
                <span>
                    <span class="tone-good">{ format!("bound {}", number(bound, places)) }</span>{ " · " }
                    <span class="tone-accent">{ plan.map_or("no plan".into(), |plan| format!("plan {}", number(plan, places))) }</span>
                </span>
            </div>
            <div class="gap-track" aria-hidden="true">
                <span class="tone-good" style={width(bound)} /><span style={width(top - bound)} /><span class="tone-accent" />
            </div>
        </div>
    }
}
