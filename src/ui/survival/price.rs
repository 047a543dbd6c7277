//! "4 pools without protection, 8 with it", and the failures that force the extra ones.

use yew::prelude::*;

use crate::explain::{Demand, Price};
use crate::network::Network;
use crate::plan::{Evaluation, is_cheaper};
use crate::scenario::Scenario;
use crate::ui::format::{cost, count};
use crate::ui::job::use_job;
use crate::ui::state::{Phase, Same, failing, failure_name};
use crate::ui::store::{Store, use_store};
use crate::worker::{FindPrice, JobEvent};

#[component]
pub(super) fn PriceNote() -> Html {
    let (store, job) = (use_store(), use_job());
    let found = use_state(|| None::<(Same<Network>, Price)>);
    let planned = store.current().zip(store.plan.as_ref());
    // It is asked once the cost has settled, so as not to slow the search for that.
    let question = planned.and_then(|(planned, plan)| {
        let proved_cost = plan.cost.filter(|_| plan.cost_is_proved());
        (proved_cost.is_some() || store.search.phase != Phase::Running)
            .then(|| (Same::of(&planned.network), proved_cost))
    });
    use_effect_with(question, {
        let (scenario, found) = (store.scenario.clone(), found.setter());
        move |question| {
            let Some((network, proved_cost)) = question.clone() else { return job.stop() };
            job.start(&FindPrice(Scenario::clone(&scenario), proved_cost), move |event| {
                if let JobEvent::Progress(price) | JobEvent::Done(Some(price)) = event {
                    found.set(Some((network.clone(), price)));
                }
            });
        }
    });
    let Some((planned, _)) = planned else { return Html::default() };
    let (network, evaluation) = (&planned.network, &planned.evaluation);
    let price = found.as_ref().filter(|(of, _)| *of == Same::of(network)).map(|(_, price)| price);
    let forced_by = price.map_or(&[][..], |price| &price.forced_by);
    html! {
        <>
            <p class="price">{ price.map_or_else(|| "Working out the price of protection…".into(), |price| in_words(network, price, evaluation)) }</p>
            <p class="muted small forced-by">
                if forced_by == [Demand::Standbys] {
                    { "The standbys force the difference. Click a pool to see it fail." }
                } else if !forced_by.is_empty() {
                    { if forced_by.len() == 1 { "This forces the difference:" } else { "Together, these force the difference:" } }
                    for demand in forced_by { { " " }{ button(&store, network, demand) } }
                } else {
                    { "Click a link or a pool on the map to see it fail." }
                }
            </p>
        </>
    }
}

fn in_words(network: &Network, price: &Price, protected: &Evaluation) -> String {
    let at_most = if price.is_proved { "" } else { "at most " };
    let words = match network.costs_differ {
        _ if price.is_proved && !is_cheaper(price.cost, protected.cost) => {
            "protection costs nothing extra here.".into()
        }
        true => format!(
            "a cost of {at_most}{} without protection, {} with it.",
            cost(price.cost),
            cost(protected.cost)
        ),
        false => format!(
            "{at_most}{} without protection, {} with it.",
            count(price.pools, "pool"),
            protected.pools
        ),
    };
    crate::words::capitalised(&words)
}

fn button(store: &Store, network: &Network, demand: &Demand) -> Html {
    let outage = network.outages.iter().find(|outage| *demand == Demand::Failure(outage.failure.clone()));
    let Some(outage) = outage else { return html! { <span class="badge">{ "standbys" }</span> } };
    let selection = failing(network, outage);
    html! {
        <button type="button" class="badge tone-accent" title="See the network after this failure"
            onclick={store.action(move |state| state.reveal(selection.clone()))}>{ failure_name(network, &outage.failure) }</button>
    }
}
