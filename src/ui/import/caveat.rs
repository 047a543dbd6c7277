//! Says beside the answer that it rests on assumptions, until the user edits or confirms them.

use yew::prelude::*;

use crate::scenario::edit::{Edit, Selection};
use crate::ui::state::State;
use crate::ui::store::use_store;
use crate::ui::widgets::Button;

fn assumed(state: &State) -> Selection {
    let (nodes, links) = (state.scenario.nodes.iter().zip(0..), state.scenario.links.iter().zip(0..));
    Selection {
        nodes: nodes.filter(|(node, _)| !node.assumed.is_empty()).map(|(_, index)| index).collect(),
        links: links.filter(|(link, _)| !link.assumed.is_empty()).map(|(_, index)| index).collect(),
    }
}

#[component]
pub(crate) fn Caveat() -> Html {
    let store = use_store();
    let Some(caveat) = store.scenario.caveat().filter(|_| store.network.is_some()) else {
        return Html::default();
    };
    let confirm = store.action(|state| _ = state.edit(Edit::Confirm(assumed(state))));
    html! {
        <div class="note tone-warn import-caveat">
            <p>{ caveat }</p>
            <Button label="Confirm them" onclick={confirm} />
        </div>
    }
}
