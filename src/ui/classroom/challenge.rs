//! Beat the solver: the student places DUs and CUs, and then sees the solver's plan.

use std::rc::Rc;

use yew::prelude::*;

use super::share_button;
use crate::explain::{is_proved_optimum, nearest_placement, verdict};
use crate::scenario::edit::Selection;
use crate::ui::explain::{ByHand, Comparison, NoPlan, use_hand, with_terms};
use crate::ui::format::number;
use crate::ui::map::use_shown_plan;
use crate::ui::state::{PanelKind, Planned, Same, Shown, State};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Panel, Tabs};

const TITLE: &str = "Beat the solver";

pub(super) fn open_panel(state: &mut State) {
    state.select(Selection::default());
    state.open_panel(PanelKind::Challenge);
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Hidden,
    Yours,
    Solvers,
}

#[component]
pub(crate) fn ChallengePanel() -> Html {
    let store = use_store();
    let stage = use_state(|| Stage::Hidden);
    let start = use_memo(store.network.as_ref().map(Same::of), |network| {
        let network = network.as_ref().filter(|network| !network.rus.is_empty())?;
        Some(Same(Rc::new(Planned::new(
            Rc::clone(network),
            nearest_placement(network)?,
            &store.drawing,
            None,
        ))))
    });
    let hand = use_hand(Option::clone(&start));
    let best = store.current().map(Same::of);
    let before = use_memo(best.clone(), |best| best.as_ref().map(|best| best.snapshot()));
    use_shown_plan(match &hand {
        _ if *stage == Stage::Solvers => Shown::Best,
        Some(hand) => Shown::Other(hand.shown.clone()),
        None => Shown::Nothing,
    });
    let Some(hand) = hand else {
        return html! { <Panel title={TITLE}><p class="muted">{ "This needs a whole network, with RUs and pools." }</p></Panel> };
    };
    let yours = &hand.shown.evaluation;
    let rival = if store.plan.as_ref().is_some_and(|plan| is_proved_optimum(plan)) {
        "Optimum"
    } else {
        "Solver's best"
    };
    let (show, reveal, again) = (stage.setter(), stage.setter(), hand.clone());
    html! {
        <Panel title={TITLE} class={classes!((*stage == Stage::Hidden).then_some("unrevealed"))}>
            if *stage == Stage::Hidden {
                <p>{ with_terms("Use the fewest pools, then the least latency, and break no rule. Drag an RU onto a \
                    pool to move its cluster's DUs. Choose an RU to drag its CUs too.") }</p>
            } else {
                <p class="note tone-accent verdict" aria-live="polite">
                    { store.plan.as_ref().map_or("The solver has no plan yet.".into(), |plan| verdict(yours, plan)) }
                </p>
                <Tabs label="Plan on the map" options={vec!["Your plan".into(), rival.into()]}
                    chosen={usize::from(*stage == Stage::Solvers)} onchoose={move |tab| show.set([Stage::Yours, Stage::Solvers][tab])} />
            }
            if *stage == Stage::Solvers {
                if let Some(before) = Option::clone(&before) {
                    <Comparison {before} after={hand.shown.clone()} titles={[rival, "Yours"]} />
                }
                <NoPlan />
            } else {
                <dl class="figures score" aria-live="polite">
                    <div><dt>{ "Your pools" }</dt><dd><strong>{ yours.pools }</strong></dd></div>
                    <div><dt>{ "Your total latency" }</dt><dd><strong>{ number(yours.latency_us, 1) }</strong>{ " µs" }</dd></div>
                </dl>
                <ByHand hand={hand.clone()} />
                <div class="row">
                    if *stage == Stage::Hidden {
                        <Button label="Reveal the solver's plan" class="primary" onclick={move |_| reveal.set(Stage::Solvers)} />
                    }
                    <Button label="Start again" disabled={!hand.is_moved} onclick={move |_| again.start_again()} />
                </div>
            }
            <div>{ share_button(&store, "Copy challenge link") }</div>
        </Panel>
    }
}
