//! What the page is, and three ways on, for someone who has not been before.

use yew::prelude::*;

use crate::ui::state::State;
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton};

#[component]
pub(super) fn Welcome() -> Html {
    let store = use_store();
    if !store.is_welcoming {
        return Html::default();
    }
    let way = |icon: Icon, label: &'static str, hint: &'static str, go: fn(&mut State)| {
        html! {
            <button type="button" onclick={store.action(go)}>
                { icon.view() }<span><b>{ label }</b><small>{ hint }</small></span>
            </button>
        }
    };
    html! {
        <section class="welcome" aria-label="Welcome">
            <IconButton label="Close the welcome" icon={Icon::CLOSE} onclick={store.action(|state| state.is_welcoming = false)} />
            <h2>{ "Where should a 5G network do its computing?" }</h2>
            <p>
                { "Xhaul Planner finds the fewest computing sites, or pools, that can process every radio’s signal \
                   in time, and proves that no plan needs fewer." }
            </p>
            <div class="ways">
                { way(Icon::PLAY, "Take the first lesson", "The three parts of a base station", |state| state.begin_lesson(0)) }
                { way(Icon::PENCIL, "Change this network", "Lengthen a fibre, and watch", State::invite_change) }
                { way(Icon::FOLDER, "Bring your own", "A spreadsheet, GIS file or graph", |state| state.start_import(Vec::new())) }
            </div>
        </section>
    }
}
