//! The studies on the page: sweeps, the radio calculator, slices, failures, packets and worst cases.

mod batch;
mod failure_map;
mod failures;
mod fields;
mod packets;
mod radio;
mod slices;
mod subject;
mod sweeps;

use yew::prelude::*;

pub(crate) use failures::FailuresPanel;
pub(crate) use packets::{Packets, PacketsPanel, WorstCasePanel, WorstSchedule};
pub(crate) use radio::RadioDialog;
pub(crate) use slices::Slices;
pub(crate) use sweeps::SweepsPanel;

use super::state::{DialogKind, PanelKind};
use super::store::Store;
use super::widgets::{Icon, MenuItem};

const CURVES: Icon = Icon("M4 4v16h16M7.5 7c2 6 5 8.5 12 9M7.5 13c3-.5 6-3 12-6");
const BROKEN_LINK: Icon = Icon("M3 12h5.5M15.5 12H21M13.5 5l-3 6h3l-3 8");
const PACKETS: Icon = Icon("M3 9.5h5v5H3zM11 9.5h5v5h-5zM18.5 9l3 3-3 3");
const ANTENNA: Icon = Icon(
    "M12 11v9M12 9.9v.1M8.5 6.5a5 5 0 000 7M15.5 6.5a5 5 0 010 7M5.7 3.7a9 9 0 000 12.6M18.3 3.7a9 9 0 010 12.6",
);

pub(crate) fn analyse_menu(store: &Store) -> Html {
    html! {
        <>
            <MenuItem label="Sweeps" hint="Vary capacity, lengths or limits, and chart the plans" icon={CURVES}
                onclick={store.action(|state| state.open_panel(PanelKind::Sweeps))} />
            <MenuItem label="Failures" hint="What if a link, switch or pool breaks?" icon={BROKEN_LINK}
                onclick={store.action(|state| state.open_panel(PanelKind::Failures))} />
            <MenuItem label="Packets" hint="Does the latency formula hold?" icon={PACKETS}
                onclick={store.action(|state| state.open_panel(PanelKind::Packets))} />
        </>
    }
}

pub(crate) fn radio_menu_item(store: &Store) -> Html {
    html! {
        <MenuItem label="Radio calculator…" icon={ANTENNA}
            onclick={store.action(|state| state.open_dialog(DialogKind::Radio))} />
    }
}
