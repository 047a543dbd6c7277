//! The column beside the map: the answer, the results or a panel, and under them whatever is docked.

use yew::prelude::*;

use super::sheets;
use crate::ui::documents::Keeper;
use crate::ui::explain::FlowCard;
use crate::ui::inspector::SelectionCard;
use crate::ui::results::{Figures, StatusBar};
use crate::ui::state::{PanelKind, Shown};
use crate::ui::store::use_store;
use crate::ui::survival::Standbys;

#[component]
pub(super) fn Side() -> Html {
    let store = use_store();
    // The figures stay in view wherever the network is edited, unless the map shows another plan.
    let is_editing = match store.panel {
        None | Some(PanelKind::Tables | PanelKind::Settings(_)) => true,
        Some(PanelKind::Challenge(_)) => false,
        _ => {
            !store.selection.is_empty()
                && (*store.map.shown() == Shown::Best
                    || store.shown().is_some_and(|planned| planned.intact.is_some()))
        }
    };
    html! {
        <aside class="side" aria-label="Plan">
            <Keeper />
            <Standbys />
            <StatusBar />
            if is_editing { <Figures /> }
            { sheets::panel(&store) }
            <SelectionCard />
            <FlowCard />
        </aside>
    }
}
