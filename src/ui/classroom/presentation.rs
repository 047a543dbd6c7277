//! Presentation mode: the same page with less on it, in type that the back row can read.
//! `www/styles/classroom.css` does the rest, while this button is on the page.

use yew::prelude::*;

use crate::ui::state::Aim;
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Icon};

#[component]
pub(crate) fn Presentation() -> Html {
    let store = use_store();
    use_effect_with(store.is_presenting, {
        let store = store.clone();
        move |_| store.update(|state| state.map.aim(Aim::Fit))
    });
    let onclick = store.action(|state| state.is_presenting = false);
    html! { if store.is_presenting { <Button label="End" icon={Icon::CLOSE} class="quiet presenting" {onclick} /> } }
}
