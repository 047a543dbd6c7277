//! The chosen flow's latency, link by link and term by term, against its limit.

use std::collections::BTreeSet;

use yew::prelude::*;

use super::{prose, with_terms};
use crate::explain::{Rival, Step, Waterfall};
use crate::scenario::LatencyModel;
use crate::ui::format::{micros, number, short};
use crate::ui::map::{MapOverlay, use_marks};
use crate::ui::state::{FlowKey, Marks, PanelKind, Planned, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton, swatch};
use crate::words::capitalised;

/// The colour of each of [`Step::TERMS`].
const TONES: [Tone; 5] =
    [Tone::Series(0), Tone::Series(5), Tone::Series(2), Tone::Series(1), Tone::Series(3)];

/// A wait in the waterfall: a link's place in the route, and a place in [`Step::TERMS`].
type Wait = (usize, usize);

/// The waterfall, docked under the results. A panel that wants one shows [`FlowWaterfall`] itself.
#[component]
pub(crate) fn FlowCard() -> Html {
    let store = use_store();
    let Some(flow) = store.docked_flow() else { return Html::default() };
    html! {
        <section class="dock" aria-label="Why this latency">
            <div class="sheet-head">
                <h2>{ capitalised(&flow.name()) }</h2>
                <IconButton label="Close waterfall" icon={Icon::CLOSE} onclick={store.action(|state| state.flow = None)} />
            </div>
            <div class="sheet-body" tabindex="0"><FlowWaterfall flow={flow.clone()} /></div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct FlowWaterfallProps {
    pub flow: FlowKey,
}

#[component]
pub(crate) fn FlowWaterfall(props: &FlowWaterfallProps) -> Html {
    let store = use_store();
    let chosen = use_state(|| None::<(FlowKey, Wait)>);
    let waterfall = use_memo((props.flow.clone(), store.shown().map(Same::of)), |(flow, planned)| {
        let planned = planned.as_ref()?;
        Some(Waterfall::new(&planned.network, &planned.evaluation, planned.flow_index(flow)?))
    });
    let wait = chosen.as_ref().filter(|(flow, _)| *flow == props.flow).map(|(_, wait)| *wait);
    let rivals =
        wait.and_then(|(link, term)| Some(Option::as_ref(&waterfall)?.links.get(link)?.rivals(term)));
    let tone = wait.map_or(Tone::Accent, |(_, term)| TONES[term]);
    let routes = store.shown().map(|planned| rival_routes(&store, planned, rivals.unwrap_or_default()));
    let (routes, view) = (routes.unwrap_or_default(), store.view());
    let nodes: BTreeSet<usize> = routes.iter().flatten().copied().collect();
    use_marks(Marks {
        dim: !nodes.is_empty(),
        nodes: nodes.into_iter().map(|node| (node, tone)).collect(),
        ..Marks::default()
    });
    let Some(flow) = Option::as_ref(&waterfall) else { return Html::default() };

    let choose = {
        let (chosen, flow) = (chosen.setter(), props.flow.clone());
        Callback::from(move |new: Wait| chosen.set((wait != Some(new)).then(|| (flow.clone(), new))))
    };
    // Only the solver's plan is played, and a lesson has its own steps.
    let has_worst_case = store.docked_flow() == Some(&props.flow)
        && store.shown().map(Same::of) == store.current().map(Same::of);
    let show_worst_case = {
        let flow = props.flow.clone();
        store.action(move |state| state.open_panel(PanelKind::WorstCase(flow.clone())))
    };
    // A wait that has no bound runs off the end of the track.
    let whole_us =
        flow.limit_us.max(if flow.latency_us.is_finite() { flow.latency_us } else { 1.25 * flow.limit_us });
    let spare_us = flow.limit_us - flow.latency_us;
    // Far inside its limit, a flow's terms would be slivers on the limit's scale.
    let span_us = if flow.latency_us < flow.limit_us / 2.0 { flow.latency_us } else { whole_us };
    let mut so_far_us = 0.0;
    let links = flow.links.iter().enumerate().map(|(at, link)| {
        let start_us = so_far_us;
        so_far_us += link.terms().iter().sum::<f64>();
        html! {
            <li>
                <div class="row spread">
                    <b class="name">{ format!("{} → {}", link.from, link.to) }</b>
                    <span class="muted">
                        { format!("{} km, {} Gb/s", short(link.km, 2), short(link.gbps, 3)) }
                        { link.extra_us.map(|us| format!(", +{} µs", short(us, 2))) }
                    </span>
                </div>
                { bar(start_us, link.terms(), span_us, flow.limit_us) }
                <div class="terms">{ for (0..TONES.len()).map(|term| figure(link, (at, term), wait, &choose)) }</div>
                if let Some(rivals) = rivals.filter(|rivals| !rivals.is_empty() && wait.is_some_and(|wait| wait.0 == at)) {
                    <p class="note">{ "Behind the " }{ prose(&Rival::in_brief(rivals)) }{ "." }</p>
                }
            </li>
        }
    });
    html! {
        <div class="waterfall">
            <p class="row spread">
                <span><strong>{ micros(flow.latency_us) }</strong>{ format!(" of {} µs", short(flow.limit_us, 1)) }</span>
                <span class={classes!("badge", if spare_us < 0.0 { "tone-bad" } else { "tone-good" })}>
                    { format!("{} {}", micros(spare_us.abs()), if spare_us < 0.0 { "late" } else { "to spare" }) }
                </span>
            </p>
            <p class="row spread small">
                <span class="muted">{ if flow.latency_model == LatencyModel::Paper { "By the paper's formula" } else { "Guaranteed on real switches" } }</span>
                if has_worst_case {
                    <button type="button" class="link-button" onclick={show_worst_case}>{ "Show the worst case" }</button>
                }
            </p>
            { bar(0.0, flow.totals(), whole_us, flow.limit_us) }
            <div class="terms heads">
                for ((term, tone), us) in Step::TERMS.into_iter().zip(TONES).zip(flow.totals()) {
                    <div>{ with_terms(term) }<b>{ swatch(Some(tone)) }{ number(us, 1) }</b></div>
                }
            </div>
            <ol class="plain-list">{ for links }</ol>
            <MapOverlay>
                for route in &routes { <path class="rival-route" d={view.route(route)} style={tone.style()} /> }
            </MapOverlay>
        </div>
    }
}

fn rival_routes(state: &State, planned: &Planned, rivals: &[Rival]) -> Vec<Vec<usize>> {
    let key = |rival: &Rival| FlowKey::of(&planned.network, &planned.evaluation.flows[rival.flow]);
    rivals.iter().map(|rival| planned.route(&key(rival), &state.drawing)).collect()
}

/// The terms end to end from `start_us`, on a track of `span_us` with the limit marked if it is on it.
fn bar(start_us: f64, terms: [f64; 5], span_us: f64, limit_us: f64) -> Html {
    let share = |us: f64| format!("{:.2}%", 100.0 * (us / span_us).min(1.0));
    html! {
        <div class="fall" aria-hidden="true">
            <span style={format!("width:{}", share(start_us))} />
            for (us, tone) in terms.into_iter().zip(TONES) {
                <span style={format!("width:{};{}", share(us), tone.style())} class="part" />
            }
            if limit_us <= span_us { <span class="limit" style={format!("left:{}", share(limit_us))} /> }
        </div>
    }
}

/// One term in µs. A wait is a button that lights up the flows behind it.
fn figure(link: &Step, wait: Wait, chosen: Option<Wait>, choose: &Callback<Wait>) -> Html {
    let (name, us) = (Step::TERMS[wait.1], link.terms()[wait.1]);
    let text = number(us, 2);
    if link.rivals(wait.1).is_empty() {
        return html! {
            <span class={(us == 0.0).then_some("muted")}>
                <span class="visually-hidden">{ name }{ " " }</span>{ if us == 0.0 { "0".into() } else { text } }
            </span>
        };
    }
    html! {
        <button type="button" aria-label={format!("{name} from {} to {}: {text} µs", link.from, link.to)}
            title="Show the flows that cause this wait" aria-pressed={(chosen == Some(wait)).to_string()}
            onclick={choose.reform(move |_| wait)}>{ text }</button>
    }
}
