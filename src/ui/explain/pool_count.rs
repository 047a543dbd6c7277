//! What forces the pool count or, where costs differ, the cost.

use yew::prelude::*;

use super::prose;
use crate::explain::{Floor, PoolCountCause};
use crate::scenario::Scenario;
use crate::ui::job::use_job;
use crate::ui::map::use_marks;
use crate::ui::state::{Marks, Same, Tone};
use crate::ui::store::use_store;
use crate::worker::{FindCause, JobEvent};

#[component]
pub(crate) fn PoolCountNote() -> Html {
    let (store, job) = (use_store(), use_job());
    let found = use_state(|| None);
    let is_marked = use_state(|| false);
    let solved = store.current().and(store.network.as_ref()).zip(store.plan.as_ref());
    let question = solved.and_then(|(network, plan)| {
        Some((Same::of(network), Floor::of_plan(network, plan).filter(|floor| !floor.is_plain(network))?))
    });
    // The note keeps its place while its cause is sought, so that nothing below it jumps.
    let has_place = store.latest().is_some_and(|planned| {
        let (network, evaluation) = (&planned.network, &planned.evaluation);
        !Floor::new(network, evaluation.pools, evaluation.cost).is_plain(network)
    });
    use_effect_with(question.clone(), {
        let (scenario, found) = (store.scenario.clone(), found.setter());
        move |question| {
            let Some((network, floor)) = question.clone() else { return };
            job.start(&FindCause(Scenario::clone(&scenario), floor), move |event| {
                if let JobEvent::Done(Some(cause)) = event {
                    found.set(Some((network.clone(), cause)));
                }
            });
        }
    });
    // The cause of a lower bound on the same network is still true, and stays until the next comes.
    let known: Option<&(_, PoolCountCause)> = found
        .as_ref()
        .filter(|(network, _)| question.as_ref().is_some_and(|question| question.0 == *network));
    let mut marks = Marks::default();
    if let Some((network, cause)) = known.filter(|(_, cause)| *is_marked && !cause.clusters.is_empty()) {
        marks.dim = true;
        for cluster in cause.clusters.iter().filter_map(|name| network.cluster_named(name)) {
            marks.add_cluster(&store.drawing, network, cluster, Tone::Accent);
        }
    }
    use_marks(marks);
    let toggle = {
        let is_marked = is_marked.clone();
        move |_| is_marked.set(!*is_marked)
    };
    html! {
        if has_place {
            <p class="pool-cause muted small">
                if let Some((_, cause)) = known {
                    { prose(&cause.text) }{ " " }
                    if !cause.clusters.is_empty() {
                        <button type="button" class="link-button" onclick={toggle}>
                            { if *is_marked { "Hide the marks" } else { "Mark them on the map" } }
                        </button>
                    }
                }
            </p>
        }
    }
}
