//! The network after the loss of the selected link, duct or pool.

use yew::prelude::*;

use crate::network::{Failure, OutageId};
use crate::ui::explain::prose;
use crate::ui::map::{Lost, MapOverlay, use_marks, use_shown_plan};
use crate::ui::state::{Loss, Marks, PanelKind, Planned, Same, Shown, Tone, failing, failure_name};
use crate::ui::store::use_store;
use crate::ui::widgets::Tabs;
use crate::words::capitalised;

#[component]
pub(crate) fn AfterLoss() -> Html {
    let store = use_store();
    let outages =
        use_memo((store.current().map(Same::of), store.selection.clone()), |_| store.selected_outages());
    // The user's choice holds only for the failures that it was made among.
    let choice = use_state(|| (Vec::new(), 0));
    // Other panels show plans of their own.
    let is_free = matches!(store.panel, None | Some(PanelKind::Lesson));
    let Some(planned) = store.current().filter(|_| is_free && !outages.is_empty()) else {
        return Html::default();
    };
    let chosen = if choice.0 == *outages { choice.1 } else { 0 };
    let name = |&id: &OutageId| match &planned.network.outages[id].failure {
        Failure::Link(_) => "Link cut".into(),
        Failure::Pool(_) => "Pool lost".into(),
        other => failure_name(&planned.network, other).into(),
    };
    let options: Vec<AttrValue> = outages.iter().map(name).chain(["Nothing failed".into()]).collect();
    let onchoose = {
        let (choice, outages) = (choice.setter(), outages.clone());
        move |chosen| choice.set((outages.to_vec(), chosen))
    };
    html! {
        <section class="after-loss stack" aria-label="After a failure">
            <Tabs label="Failure" {options} {chosen} {onchoose} />
            if let Some(&outage) = outages.get(chosen) { <OneLoss planned={Same::of(planned)} {outage} /> }
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct OneLossProps {
    planned: Same<Planned>,
    outage: OutageId,
}

#[component]
fn OneLoss(OneLossProps { planned, outage }: &OneLossProps) -> Html {
    let view = use_store().view();
    let loss = use_memo((planned.clone(), *outage), |(planned, outage)| Loss::new(&planned.0, *outage));
    use_shown_plan(Shown::Other(Same::of(&loss.planned)));
    let (network, after) = (&planned.network, &loss.aftermath);
    let outage = &network.outages[*outage];
    let mut marks = Marks::default();
    let lost_rus = [(&after.cut_off, Tone::Bad), (&after.dropped, Tone::Warn)].into_iter();
    for (ru, tone) in lost_rus
        .flat_map(|(rus, tone)| rus.iter().map(move |&ru| (ru, tone)))
        .chain(after.moved.keys().map(|&ru| (ru, Tone::Accent)))
    {
        marks.add_node(&view.drawing, network.ru_name(ru), tone);
    }
    let mut lost = failing(network, outage);
    if outage.failure == Failure::Fade {
        marks.links.extend(std::mem::take(&mut lost.links).into_iter().map(|link| (link, Tone::Warn)));
    }
    use_marks(marks);
    let hops: std::collections::BTreeSet<[usize; 2]> =
        (loss.new_routes.iter().flat_map(|route| route.windows(2)))
            .map(|hop| [hop[0].min(hop[1]).index(), hop[0].max(hop[1]).index()])
            .collect();
    html! {
        <>
            <div class="card-lines" aria-live="polite">
                <p><strong>{ prose(&capitalised(&format!("after {}", outage.describe(network)))) }</strong></p>
                <p>{ prose(&loss.sentences.join(" ")) }</p>
            </div>
            <MapOverlay>
                <path class="new-routes" aria-hidden="true" d={hops.iter().map(|hop| view.route(hop)).collect::<String>()} />
            </MapOverlay>
            <Lost {lost} />
        </>
    }
}
