//! Moving DUs and CUs by hand, on the map or with a form. It never changes the scenario.

use std::rc::Rc;

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::broken_rules::BrokenRules;
use super::tokens;
use crate::network::{NodeId, PoolId, RuId};
use crate::plan::Placement;
use crate::plan::Units;
use crate::scenario::layout::Point;
use crate::ui::map::{MapOverlay, use_map_handler, use_marks};
use crate::ui::state::{Gesture, MapEvent, Marks, Planned, Same, Target, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::SelectField;

const FIELDS: [&str; 3] = ["Cluster's DUs", "Uplink CU", "Downlink CU"];

/// A placement that begins as some other, and is the user's own from the first move.
#[derive(Clone, PartialEq)]
pub(crate) struct Hand {
    /// What is settled, and what would be if the token in hand were let go.
    placed: Same<Planned>,
    pub shown: Same<Planned>,
    pub is_moved: bool,
    moved: Callback<Option<Same<Planned>>>,
    hovering: UseStateSetter<Option<Same<Planned>>>,
}

/// Moves are forgotten when the network changes.
#[hook]
pub(crate) fn use_hand(start: Option<Same<Planned>>) -> Option<Hand> {
    let (store, hovering) = (use_store(), use_state(|| None));
    let start = start?;
    let live = |planned: &Option<Same<Planned>>| {
        planned.clone().filter(|planned| Rc::ptr_eq(&planned.network, &start.network))
    };
    let placed = store.moved_by_hand().map_or(start.clone(), Same::of);
    let moved =
        store.callback(|state, moved: Option<Same<Planned>>| state.by_hand = moved.map(|moved| moved.0));
    let shown = live(&hovering).unwrap_or(placed.clone());
    Some(Hand { is_moved: shown != start, placed, shown, moved, hovering: hovering.setter() })
}

impl Hand {
    pub fn start_again(&self) {
        self.moved.emit(None);
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ByHandProps {
    pub hand: Hand,
    /// What the move costs, set between the form and the broken rules.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(crate) fn ByHand(ByHandProps { hand, children }: &ByHandProps) -> Html {
    let store = use_store();
    let (chosen, with_cus) = (use_state(|| 0), use_state(|| true));
    // The token in hand, its RU and the pool under it. A drag's events may outrun the drawing.
    let held = use_mut_ref(|| None::<(usize, RuId, Option<PoolId>)>);
    let pointer = use_state(|| None::<(usize, Point)>);
    let (planned, view) = (hand.placed.clone(), store.view());
    let network = &planned.network;
    let ru = RuId::new((*chosen).min(network.rus.len().saturating_sub(1)));
    let mut places = tokens::places(&view, &planned, ru);

    let after = {
        let (planned, drawing, with_cus) = (planned.clone(), store.drawing.clone(), *with_cus);
        move |token: usize, ru: RuId, to: PoolId| {
            let piece = tokens::pieces(&planned, ru, with_cus)[token];
            let placement: Placement = piece.moved(&planned.network, &planned.placement, to);
            Same(Rc::new(Planned::new(planned.network.clone(), placement, &drawing, Some(&planned))))
        }
    };
    use_map_handler({
        let (hand, view, after) = (hand.clone(), view.clone(), after.clone());
        let (chosen, pointer) = (chosen.setter(), pointer.setter());
        Callback::from(move |MapEvent { gesture, target, at }| {
            let pool = tokens::pool_near(&view, &hand.placed, at);
            if matches!(gesture, Gesture::Click | Gesture::DragStart) {
                let pressed = target
                    .and_then(Target::node)
                    .and_then(|node| hand.placed.network.ru_at(NodeId::new(node)));
                let taken =
                    tokens::token_at(&places, at).map(|token| (token, ru)).or(pressed.map(|ru| (0, ru)));
                taken.iter().for_each(|(_, ru)| chosen.set(ru.index()));
                held.replace(taken.map(|(token, ru)| (token, ru, None)));
                return taken.is_some();
            }
            let Some((token, ru, over)) = held.take() else { return false };
            if gesture == Gesture::Drag {
                if pool != over {
                    hand.hovering.set(pool.map(|pool| after(token, ru, pool)));
                }
                held.replace(Some((token, ru, pool)));
            } else {
                hand.hovering.set(None);
                pool.filter(|_| gesture == Gesture::Drop)
                    .iter()
                    .for_each(|&pool| hand.moved.emit(Some(after(token, ru, pool))));
            }
            pointer.set((gesture == Gesture::Drag).then_some((token, at)));
            true
        })
    });
    let mut marks = Marks::default();
    marks.add_node(&store.drawing, network.ru_name(ru), Tone::Accent);
    marks.covered = places.map(|place| (place, tokens::SIZE)).into();
    use_marks(marks);

    pointer.iter().for_each(|&(token, at)| places[token] = at + Point::new(0.0, -26.0));
    let from = view.at(network.rus[ru].node.index());
    let pools: Vec<AttrValue> =
        network.pools.indices().map(|pool| network.pool_name(pool).to_owned().into()).collect();
    let field = |token: usize| {
        let chosen = tokens::pieces(&planned, ru, false)[token].pool(network, &hand.shown.placement).index();
        let (moved, after) = (hand.moved.clone(), after.clone());
        let onchoose = move |pool: usize| moved.emit(Some(after(token, ru, PoolId::new(pool))));
        html! { <SelectField label={FIELDS[token]} options={pools.clone()} {chosen} {onchoose} /> }
    };
    let rus = network.rus.iter_enumerated().map(|(ru, of)| {
        AttrValue::from(format!("{}, of cluster {}", network.ru_name(ru), network.clusters[of.cluster].name))
    });
    let standby = planned.placement.0[ru].standby.map(|standby| {
        let (planned, drawing, moved) = (planned.clone(), store.drawing.clone(), hand.moved.clone());
        let onchoose = move |pool: usize| {
            let (network, mut placement, du) = (&planned.network, planned.placement.clone(), PoolId::new(pool));
            for &mate in &network.clusters[network.rus[ru].cluster].rus {
                placement.0[mate].standby = Some(Units { du, cu: [du; 2] });
            }
            moved.emit(Some(Same(Rc::new(Planned::new(network.clone(), placement, &drawing, Some(&planned))))));
        };
        html! { <SelectField label="Standby of its cluster" options={pools.clone()} chosen={standby.du.index()} {onchoose} /> }
    });
    let (choose, follow) = (chosen.setter(), with_cus.setter());
    html! {
        <>
            <SelectField label="RU" options={rus.collect::<Vec<_>>()} chosen={ru.index()} onchoose={move |ru| choose.set(ru)} />
            <div class="hosts">{ for (0..FIELDS.len()).map(field) }</div>
            if let Some(standby) = standby { { standby } }
            <label class="check small">
                <input type="checkbox" checked={*with_cus}
                    onchange={move |event: Event| follow.set(event.target_unchecked_into::<HtmlInputElement>().checked())} />
                { "DUs take the CUs beside them along" }
            </label>
            <BrokenRules planned={hand.shown.clone()} />
            { children.clone() }
            <MapOverlay>
                <path class="token-line" d={format!("M{} {}L{} {}", from.x, from.y, places[0].x, places[0].y)} />
                { for places.into_iter().enumerate().map(|(token, at)| tokens::view(token, at)) }
            </MapOverlay>
        </>
    }
}
