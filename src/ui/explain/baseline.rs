//! A plan kept as a baseline, and any two plans side by side.

use yew::prelude::*;

use super::prose;
use crate::explain::{Figure, Snapshot};
use crate::ui::format::short;
use crate::ui::map::use_marks;
use crate::ui::state::{Marks, Planned, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::Button;

const MOST_MOVES: usize = 200;

/// The plan on the map against the baseline, if one is kept.
#[component]
pub(crate) fn Baseline() -> Html {
    let store = use_store();
    let Some(baseline) = &store.baseline else { return Html::default() };
    let planned = store.shown().filter(|planned| store.is_of_this_network(planned));
    html! {
        <section class="stack baseline" aria-label="Against the baseline">
            <h3>{ "Against the baseline" }</h3>
            if let Some(planned) = planned {
                <Comparison before={baseline.snapshot.clone()} after={Same::of(planned)} titles={["Baseline", "Now"]} />
            } else {
                <p class="muted">{ "There is no plan to compare with it." }</p>
            }
            <div class="row">
                <Button label="Keep this plan instead" disabled={planned.is_none()} onclick={store.action(State::keep_baseline)} />
                <Button label="Drop baseline" class="quiet" onclick={store.action(|state| state.baseline = None)} />
            </div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ComparisonProps {
    pub before: Same<Snapshot>,
    pub after: Same<Planned>,
    pub titles: [&'static str; 2],
}

#[component]
pub(crate) fn Comparison(props: &ComparisonProps) -> Html {
    let store = use_store();
    let is_open = use_state_eq(|| false);
    let compared = use_memo((props.before.clone(), props.after.clone()), |(before, after)| {
        let after = after.snapshot();
        (before.moves_to(&after), after)
    });
    let (moves, after) = &*compared;
    let mut marks = Marks::default();
    if *is_open {
        props.before.moved_rus(after).iter().for_each(|ru| marks.add_node(&store.drawing, ru, Tone::Accent));
    }
    use_marks(marks);
    let ontoggle = {
        let is_open = is_open.setter();
        move |event: Event| {
            is_open.set(event.target_unchecked_into::<web_sys::Element>().has_attribute("open"))
        }
    };
    html! {
        <div class="stack">
            <table class="table comparison" aria-label={props.titles.join(" and ")}>
                <thead><tr>
                    <td />
                    for title in props.titles.into_iter().chain(["Change"]) { <th scope="col" class="number">{ title }</th> }
                </tr></thead>
                <tbody>{ for props.before.figures_beside(after).iter().map(row) }</tbody>
            </table>
            if moves.is_empty() {
                <p class="muted small">{ "Nothing moved." }</p>
            } else {
                <details class="small" open={*is_open} {ontoggle}>
                    <summary>{ format!("What moved ({})", moves.len()) }</summary>
                    <ul class="sentences">
                        for told in moves.iter().take(MOST_MOVES) { <li>{ prose(told) }</li> }
                        if moves.len() > MOST_MOVES { <li>{ format!("And {} more.", moves.len() - MOST_MOVES) }</li> }
                    </ul>
                </details>
            }
        </div>
    }
}

fn row([before, after]: &[Figure; 2]) -> Html {
    // Figures with no unit are counts and costs, which are exact.
    let (decimals, least) = if before.unit.is_empty() { (3, 0.0005) } else { (1, 0.05) };
    let text = |value: Option<f64>| value.map_or("none".into(), |value| short(value, decimals));
    let change = before.value.zip(after.value).map(|(before, after)| match after - before {
        change if change.abs() < least => String::new(),
        change => format!("{}{}", if change > 0.0 { '+' } else { '−' }, short(change.abs(), decimals)),
    });
    html! {
        <tr>
            <th scope="row">{ before.label }{ (!before.unit.is_empty()).then(|| format!(", {}", before.unit)) }</th>
            <td class="number">{ text(before.value) }</td>
            <td class="number">{ text(after.value) }</td>
            <td class="number"><b>{ change }</b></td>
        </tr>
    }
}
