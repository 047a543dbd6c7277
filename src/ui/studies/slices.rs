//! The results for each profile, where a network has several. Choosing one lights up its flows on the map.

use std::collections::BTreeSet;

use yew::prelude::*;

use crate::scenario::Section;
use crate::study::slices::Slice;
use crate::ui::format;
use crate::ui::map::{profile_glyph, use_marks};
use crate::ui::state::{Drawing, Marks, Planned, Same, Tone};
use crate::ui::store::use_store;
use crate::words::capitalised;

#[component]
pub(crate) fn Slices() -> Html {
    let store = use_store();
    let chosen = use_state_eq(|| None::<String>);
    let planned = store.latest().filter(|planned| planned.network.profiles.len() > 1).map(Same::of);
    let slices = use_memo(planned.clone(), |planned| {
        planned.as_ref().map(|it| Slice::all(&it.network, &it.placement, &it.evaluation)).unwrap_or_default()
    });
    let marks = use_memo(
        (planned, Option::clone(&chosen), Same::of(&store.drawing)),
        |(planned, chosen, drawing)| {
            planned
                .as_ref()
                .zip(chosen.as_ref())
                .map(|(planned, name)| marks(planned, name, drawing))
                .unwrap_or_default()
        },
    );
    use_marks(Marks::clone(&marks));
    if slices.is_empty() {
        return Html::default();
    }
    let heads = slices.iter().map(|slice| {
        let (is_chosen, name, chosen) = (chosen.as_ref() == Some(&slice.name), slice.name.clone(), chosen.setter());
        let onclick = move |_| chosen.set((!is_chosen).then(|| name.clone()));
        html! {
            <th scope="col" class="number">
                <button type="button" class="button" title="Light up its RUs and fronthaul" aria-pressed={is_chosen.to_string()} {onclick}>
                    { profile_glyph(&store.drawing, &slice.name) }<span>{ &slice.name }</span>
                </button>
            </th>
        }
    });
    let row = |title: &str, figure: &dyn Fn(&Slice) -> String| {
        html! { <tr><th scope="row">{ title }</th>for slice in slices.iter() { <td class="number">{ figure(slice) }</td> }</tr> }
    };
    html! {
        <div class="table-scroll">
            <table class="table slices" aria-label="By profile">
                <thead><tr><th scope="col">{ "By profile" }</th>{ for heads }</tr></thead>
                <tbody>
                    { row("RUs", &|slice| slice.rus.to_string()) }
                    { row("Pools", &|slice| slice.pools.to_string()) }
                    { row("Load (PU)", &|slice| format::short(slice.load, 1)) }
                    { row("Together", &|slice| format::percent(slice.together_share)) }
                    { row("Mean (µs)", &|slice| format::number(slice.mean_latency_us, 1)) }
                    for section in Section::ALL { { row(&capitalised(section.name()), &|slice| slice.worst_of_limit(section)) } }
                </tbody>
            </table>
            <p class="muted small">{ "Each section shows its worst latency and its limit, in µs." }</p>
        </div>
    }
}

/// The profile's RUs, and the links and nodes of their fronthaul.
fn marks(planned: &Planned, name: &str, drawing: &Drawing) -> Marks {
    let network = &planned.network;
    let flows = planned.evaluation.flows.iter().filter(|flow| {
        flow.section == Section::Fronthaul && network.profiles[network.rus[flow.ru].profile].0 == name
    });
    let drawn = |node| planned.drawn_node(node, drawing);
    let arcs = flows.flat_map(|flow| &flow.hops).map(|hop| network.arcs[hop.arc]);
    let ends: BTreeSet<_> = arcs.filter_map(|arc| drawn(arc.from).zip(drawn(arc.to))).collect();
    let nodes: BTreeSet<usize> = ends.iter().flat_map(|&(from, to)| [from, to]).collect();
    let is_used = |&link: &usize| {
        drawing.ends[link].is_some_and(|[a, b]| ends.contains(&(a, b)) || ends.contains(&(b, a)))
    };
    Marks {
        nodes: nodes.into_iter().map(|node| (node, Tone::Accent)).collect(),
        links: (0..drawing.ends.len()).filter(is_used).map(|link| (link, Tone::Accent)).collect(),
        dim: true,
        ..Marks::default()
    }
}
