//! How a feature takes part in the map. Each of these lasts as long as the component that uses it.

use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use yew::prelude::*;

use crate::ui::browser::document;
use crate::ui::state::{Loans, MapEvent, MapHandler, MapState, Marks, Same, Shown};
use crate::ui::store::use_store;

#[hook]
fn use_loan<T>(value: T, loans: fn(&mut MapState) -> &mut Loans<T>)
where
    T: Clone + PartialEq + 'static,
{
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let store = use_store();
    let number = *use_memo((), |()| NEXT.fetch_add(1, Ordering::Relaxed));
    use_effect_with(value, move |value| {
        store.update(|state| loans(&mut state.map).lend(number, value.clone()));
        move || store.update(|state| loans(&mut state.map).take_back(number))
    });
}

#[hook]
pub(crate) fn use_marks(marks: Marks) {
    let marks = use_memo(marks, Marks::clone);
    use_loan(Same(marks), |map| &mut map.marks);
}

#[hook]
pub(crate) fn use_shown_plan(shown: Shown) {
    use_loan(shown, |map| &mut map.shown);
}

/// Offers `handler` each click and drag before the map acts on it.
#[hook]
pub(crate) fn use_map_handler(handler: Callback<MapEvent, bool>) {
    let latest = use_mut_ref(|| handler.clone());
    latest.replace(handler);
    let steady = use_memo((), move |()| -> MapHandler {
        Same(Rc::new(move |event| {
            let handler = latest.borrow().clone();
            handler.emit(event)
        }))
    });
    use_loan(MapHandler::clone(&steady), |map| &mut map.handlers);
}

#[derive(PartialEq, Properties)]
pub(crate) struct MentionsProps {
    pub ids: Rc<[String]>,
}

/// Has the map label these nodes at any zoom, as the page speaks of them.
#[component]
pub(crate) fn Mentions(props: &MentionsProps) -> Html {
    use_loan(props.ids.clone(), |map| &mut map.mentions);
    Html::default()
}

#[derive(PartialEq, Properties)]
pub(crate) struct MapOverlayProps {
    pub children: Html,
}

/// Draws its children, which are SVG in the pixels of `State::view`, on top of the map.
#[component]
pub(crate) fn MapOverlay(props: &MapOverlayProps) -> Html {
    // The map may be drawn after this component is, so look for it in an effect.
    let host = use_state_eq(|| None);
    let set_host = host.setter();
    use_effect(move || set_host.set(document().get_element_by_id("map-overlay")));
    let portal = |host| create_portal(html! { <g>{ props.children.clone() }</g> }, host);
    Option::clone(&host).map(portal).unwrap_or_default()
}
