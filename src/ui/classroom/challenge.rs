//! Beat the solver: the student places DUs and CUs, and then sees the solver's plan.

use std::rc::Rc;

use yew::prelude::*;

use super::share_button;
use crate::explain::{is_proved_optimum, nearest_placement, verdict};
use crate::scenario::edit::Selection;
use crate::ui::explain::{ByHand, Comparison, NoPlan, use_hand, with_terms};
use crate::ui::format::{cost, number};
use crate::ui::map::use_shown_plan;
use crate::ui::state::{PanelKind, Planned, Same, Shown, Stage, State};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Panel, Tabs};

const TITLE: &str = "Beat the solver";

pub(super) fn open_panel(state: &mut State) {
    state.select(Selection::default());
    state.open_panel(PanelKind::Challenge(Stage::Hidden));
}

#[derive(PartialEq, Properties)]
pub(crate) struct ChallengePanelProps {
    pub stage: Stage,
}

#[component]
pub(crate) fn ChallengePanel(ChallengePanelProps { stage }: &ChallengePanelProps) -> Html {
    let store = use_store();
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
    let costs_differ = hand.shown.network.costs_differ;
    let goal = if costs_differ { "Use pools of the least cost" } else { "Use the fewest pools" };
    let rival = if store.plan.as_ref().is_some_and(|plan| is_proved_optimum(plan)) {
        "Optimum"
    } else {
        "Solver's best"
    };
    let show = store.callback(|state, stage| state.panel = Some(PanelKind::Challenge(stage)));
    let again = hand.clone();
    html! {
        <Panel title={TITLE} class={classes!((*stage == Stage::Hidden).then_some("unrevealed"))}>
            if *stage == Stage::Hidden {
                <p>{ with_terms(&format!("{goal}, then the least latency, and break no rule. Drag an RU onto a \
                    pool to move its cluster's DUs. Choose an RU to drag its CUs too.")) }</p>
            } else {
                <p class="note tone-accent verdict" aria-live="polite">
                    { store.plan.as_ref().map_or("The solver has no plan yet.".into(), |plan| verdict(yours, plan)) }
                </p>
                <Tabs label="Plan on the map" options={vec!["Your plan".into(), rival.into()]}
                    chosen={usize::from(*stage == Stage::Solvers)} onchoose={show.reform(|tab: usize| [Stage::Yours, Stage::Solvers][tab])} />
            }
            if *stage == Stage::Solvers {
                if let Some(before) = Option::clone(&before) {
                    <Comparison {before} after={hand.shown.clone()} titles={[rival, "Yours"]} />
                }
                <NoPlan />
            } else {
                <dl class="figures score" aria-live="polite">
                    if costs_differ {
                        <div><dt>{ "Your cost" }</dt><dd><strong>{ cost(yours.cost) }</strong></dd></div>
                    }
                    <div><dt>{ "Your pools" }</dt><dd><strong>{ yours.pools }</strong></dd></div>
                    <div><dt>{ "Your total latency" }</dt><dd><strong>{ number(yours.latency_us, 1) }</strong>{ " µs" }</dd></div>
                </dl>
                <ByHand hand={hand.clone()} />
                <div class="row">
                    if *stage == Stage::Hidden {
                        <Button label="Reveal the solver's plan" class="primary" onclick={show.reform(|_| Stage::Solvers)} />
                    }
                    <Button label="Start again" disabled={!hand.is_moved} onclick={move |_| again.start_again()} />
                </div>
            }
            <div>{ share_button(&store, "Copy challenge link") }</div>
        </Panel>
    }
}
