//! What the page is, and whose work it rests on.

use yew::prelude::*;

use crate::ui::widgets::Dialog;

#[component]
pub(super) fn AboutDialog() -> Html {
    html! {
        <Dialog title="About Xhaul Planner">
            <p>
                { "Each radio unit (RU) of a 5G network needs a distributed unit (DU) and a central unit (CU) to \
                   process its signal. Xhaul Planner places them in the fewest processing pools that keep every \
                   flow within its latency limit, and among those plans finds the one with the least total latency. \
                   Latency is by the paper’s formula or, if you choose, guaranteed on real switches. The planner \
                   says “optimal” only with proof." }
            </p>
            <p>{ "All of it runs in this browser. Your network is sent nowhere." }</p>
            <p>
                { "The model is from M. Klinkowski, " }
                <a href="https://doi.org/10.3390/app10217429" target="_blank" rel="noreferrer">
                    { "Latency-Aware DU/CU Placement in Convergent Packet-Based 5G Fronthaul Transport Networks" }
                </a>
                { ", Applied Sciences 10(21), 2020." }
            </p>
            <p class="muted small">{ concat!("Version ", env!("CARGO_PKG_VERSION"), ". MIT licence.") }</p>
        </Dialog>
    }
}
