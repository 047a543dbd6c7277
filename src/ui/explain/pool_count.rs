//! What forces the pool count.

use yew::prelude::*;

use super::prose;
use crate::explain::PoolCountCause;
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
    let bound =
        store.current().and(store.plan.as_ref()).map(|plan| plan.pools_bound).filter(|&pools| pools > 1);
    let question = store.network.as_ref().map(Same::of).zip(bound);
    use_effect_with(question.clone(), {
        let (scenario, found) = (store.scenario.clone(), found.setter());
        move |question| {
            let Some((network, pools)) = question.clone() else { return };
            job.start(&FindCause(Scenario::clone(&scenario), pools), move |event| {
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
        if store.latest().is_some_and(|planned| planned.evaluation.pools > 1) {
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
