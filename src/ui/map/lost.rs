//! Crosses on what has failed.

use yew::prelude::*;

use super::glyph::{px, translate};
use super::{MapOverlay, use_marks};
use crate::scenario::edit::Selection;
use crate::scenario::layout::Point;
use crate::ui::state::Marks;
use crate::ui::store::use_store;

#[derive(PartialEq, Properties)]
pub(crate) struct LostProps {
    pub lost: Selection,
}

/// The links of a lost node go with it.
#[component]
pub(crate) fn Lost(LostProps { lost }: &LostProps) -> Html {
    let view = use_store().view();
    let ends = view.drawing.ends.iter().enumerate().filter_map(|(link, ends)| Some((link, (*ends)?)));
    let gone = ends.filter(|(link, ends)| {
        lost.links.contains(link) || ends.iter().any(|node| lost.nodes.contains(node))
    });
    let gone: String = gone.map(|(_, ends)| view.route(&ends)).collect();
    let on_nodes = lost.nodes.iter().map(|&node| (view.at(node), 1.3 * view.radius(node) + 2.0));
    let on_links = lost.links.iter().filter_map(|&link| Some((Point::mean(view.ends(link)?), 10.0)));
    let rings: Vec<_> = on_nodes.chain(on_links).collect();
    let covered = rings.iter().map(|&(at, radius)| (at, Point::new(2.0, 2.0) * radius)).collect();
    use_marks(Marks { covered, ..Marks::default() });
    html! {
        <MapOverlay>
            <g class="failed" aria-hidden="true">
                <path class="failed-cover" d={gone.clone()} /><path class="failed-links" d={gone} />
                for (at, radius) in rings {
                    <g transform={translate(at)}>
                        <circle r={px(radius)} /><path class="failed-cross" d="M-4-4 4 4M4-4-4 4" />
                    </g>
                }
            </g>
        </MapOverlay>
    }
}
