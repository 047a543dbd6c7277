//! The live chart of the best plan and the bound closing in, and the time limit.

use yew::prelude::*;

use crate::ui::format::{duration, short};
use crate::ui::state::{Sample, Search};
use crate::ui::store::use_store;
use crate::ui::widgets::SelectField;

const TIME_LIMITS: [(f64, &str); 7] = [
    (1.0, "1 s"),
    (3.0, "3 s"),
    (10.0, "10 s"),
    (30.0, "30 s"),
    (120.0, "2 min"),
    (600.0, "10 min"),
    (3600.0, "1 hour"),
];

/// A search that ends sooner was over before anyone could watch it.
const WORTH_SEEING_SECONDS: f64 = 0.7;

/// The plot's edges in a picture of 330 by 92.
const LEFT: f64 = 52.0;
const RIGHT: f64 = 324.0;
const TOP: f64 = 8.0;
const BOTTOM: f64 = 72.0;

#[component]
pub(super) fn TimeLimit() -> Html {
    let store = use_store();
    let chosen = TIME_LIMITS.iter().position(|limit| limit.0 == store.search.time_limit).unwrap_or_default();
    let onchoose = store.callback(|state, chosen: usize| state.search.time_limit = TIME_LIMITS[chosen].0);
    html! { <SelectField label="Time limit" options={TIME_LIMITS.map(|limit| limit.1.into()).to_vec()} {chosen} {onchoose} /> }
}

#[component]
pub(super) fn Progress() -> Html {
    let store = use_store();
    let is_due = store.search.spent >= WORTH_SEEING_SECONDS && store.current().is_some();
    let chart = is_due.then(|| chart(&store.search, store.costs_differ())).flatten();
    // It is always there, as yew misplaces new siblings that have only empty components between them.
    html! { <section class="progress" hidden={chart.is_none()}><h3>{ "Search" }</h3>{ chart }</section> }
}

/// Pools, or their cost, come first, so the chart is of that until it is proved, and then of latency.
fn chart(search: &Search, costs_differ: bool) -> Option<Html> {
    let last = search.trace.last()?;
    let is_proved = |sample: &&Sample| sample.cost_is_proved;
    let (unit, points): (_, Vec<(f64, [f64; 2])>) = if is_proved(&last) {
        let point = |sample: &Sample| (sample.seconds, [sample.latency_us, sample.latency_bound_us]);
        ("µs", search.trace.iter().filter(is_proved).map(point).collect())
    } else if costs_differ {
        (
            "cost",
            search.trace.iter().map(|sample| (sample.seconds, [sample.cost, sample.cost_bound])).collect(),
        )
    } else {
        let point = |sample: &Sample| (sample.seconds, [sample.pools as f64, sample.pools_bound as f64]);
        ("pools", search.trace.iter().map(point).collect())
    };
    let [best, bound] = points.last()?.1;
    // A weak first bound or plan would flatten all that follows, so they are cut off.
    let high = points.iter().map(|point| point.1[0]).fold(best, f64::max).min(1.25 * best);
    let low = points.iter().map(|point| point.1[1]).fold(bound, f64::min).max(bound - 0.5 * best).max(0.0);
    let (low, high) = if high - low < 2.0 { ((low - 1.0).max(0.0), high + 1.0) } else { (low, high) };
    // Latency that was settled in the search's last moment is shown against the whole search.
    let start = if search.spent - points[0].0 < 0.1 * search.spent { 0.0 } else { points[0].0 };
    let end = search.spent;
    let x = |seconds: f64| LEFT + (RIGHT - LEFT) * (seconds - start) / (end - start);
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * ((value - low) / (high - low)).clamp(-1.0, 2.0);
    let steps = |series: usize| {
        let ends = points.iter().skip(1).map(|point| point.0).chain([end]);
        let corners =
            points.iter().zip(ends).flat_map(|(point, end)| [point.0, end].map(|at| (at, point.1[series])));
        corners.map(|(at, value)| format!("{:.1},{:.1}", x(at), y(value))).collect::<Vec<_>>()
    };
    let (upper, lower) = (steps(0), steps(1));
    let between: Vec<&str> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
    let text = |x: f64, y: f64, anchor: &'static str, words: String| {
        html! { <text x={x.to_string()} y={y.to_string()} text-anchor={anchor}>{ words }</text> }
    };
    let figure = |value| short(value, if unit == "cost" { 2 } else { 0 });
    let label = format!("Best plan {} and bound {} ({unit}) over time", figure(best), figure(bound));
    Some(html! {
        <figure class="progress-chart">
            <svg viewBox="0 0 330 92" role="img" aria-label={label}>
                <path class="grid" d={format!("M{LEFT} {TOP}H{RIGHT}M{LEFT} {BOTTOM}H{RIGHT}")} />
                <svg width="330" height={(BOTTOM + 1.5).to_string()}>
                    <polygon class="gap" points={between.join(" ")} />
                    <polyline class="bound" points={lower.join(" ")} />
                    <polyline class="best" points={upper.join(" ")} />
                </svg>
                <circle cx={RIGHT.to_string()} cy={format!("{:.1}", y(best))} r="3" />
                { text(LEFT - 6.0, TOP + 4.0, "end", figure(high)) }
                { text(LEFT - 6.0, BOTTOM + 3.0, "end", figure(low)) }
                { text(LEFT, 88.0, "start", duration(start)) }
                { text(RIGHT, 88.0, "end", duration(search.spent)) }
            </svg>
            <figcaption><span class="best">{ "best plan" }</span><span class="bound">{ "bound" }</span>{ format!("({unit})") }</figcaption>
        </figure>
    })
}
