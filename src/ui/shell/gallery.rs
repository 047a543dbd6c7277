//! The gallery of examples.

use std::rc::Rc;

use yew::prelude::*;

use crate::scenario::layout::Point;
use crate::scenario::{EXAMPLES, Kind, Scenario};
use crate::ui::map::{pair, px};
use crate::ui::state::{DialogKind, Drawing, bounds};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog};

#[component]
pub(super) fn GalleryDialog() -> Html {
    let store = use_store();
    let outlines =
        use_memo((), |()| EXAMPLES.iter().map(|example| outline(&example.scenario())).collect::<Vec<_>>());
    html! {
        <Dialog title="Examples" wide=true>
            <div class="gallery">
                for (example, outline) in EXAMPLES.iter().zip(outlines.iter()) {
                    <button type="button" onclick={store.action(|state| state.open(example.scenario()))}>
                        { outline.clone() }
                        <strong>{ example.title }</strong>
                        <span class="muted small">{ example.summary }</span>
                    </button>
                }
            </div>
            <div class="row spread">
                <p class="muted">{ "Or have a ring or a mesh of any size drawn by the paper's rules." }</p>
                <Button label="Generate your own…" onclick={store.action(|state| state.open_dialog(DialogKind::Generator))} />
            </div>
        </Dialog>
    }
}

/// A small picture of the network in a few paths, however large the network is.
pub(super) fn outline(scenario: &Scenario) -> Html {
    let drawing = Drawing::new(&Rc::new(scenario.clone()), None);
    let (low, high) = bounds(drawing.points.iter().copied()).unwrap_or_default();
    let scale = (164.0 / (high.x - low.x)).min(96.0 / (high.y - low.y)).min(40.0 / drawing.spacing);
    let place = |node: usize| {
        pair((drawing.points[node] - Point::mean([low, high])) * scale + Point::new(90.0, 55.0))
    };
    let links: String =
        drawing.ends.iter().flatten().map(|&[a, b]| format!("M{}L{}", place(a), place(b))).collect();
    let dots = |kind: Kind, class: &'static str, width: f64| {
        let nodes = (0..scenario.nodes.len()).filter(|&node| scenario.nodes[node].kind == kind);
        let d: String = nodes.map(|node| format!("M{}h0", place(node))).collect();
        html! { <path {class} {d} stroke-width={px(0.6 + width * scale * drawing.spacing)} /> }
    };
    html! {
        <svg class="outline" viewBox="0 0 180 110" aria-hidden="true">
            <path class="trunks" d={links} stroke-width={px(0.3 + 0.02 * scale * drawing.spacing)} />
            { dots(Kind::Ru, "rus", 0.09) }{ dots(Kind::Pool, "pools", 0.14) }
            { dots(Kind::Switch, "switches", 0.16) }{ dots(Kind::Dc, "switches", 0.26) }
        </svg>
    }
}
