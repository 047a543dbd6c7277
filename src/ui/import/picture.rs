//! The preview's map. A network in parts is drawn with a colour for each.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use yew::prelude::*;

use crate::formats::import::Found;
use crate::scenario::Scenario;
use crate::scenario::layout::{self, Point};
use crate::ui::format::count;
use crate::ui::map::Thumbnail;
use crate::ui::state::Same;

/// Past this, drawing the preview would hold up the dialog.
const MOST_PREVIEWED: usize = 6000;
const SIZE: (f64, f64) = (560.0, 300.0);
/// As many as the style sheet has, beside that of the largest part.
const COLOURS: usize = 5;

pub(super) fn view(scenario: Option<&Rc<Scenario>>, parts: &[Option<usize>]) -> Html {
    let Some(scenario) = scenario else { return html! { <figure><div class="import-map" /></figure> } };
    let Found { switches, pools, rus, dcs, links } = Found::in_scenario(scenario);
    let part_count = parts.iter().flatten().max().map_or(0, |last| last + 1);
    let counts = [
        (switches, "switch"),
        (rus, "RU"),
        (pools, "pool"),
        (dcs, "DC"),
        (links, "link"),
        (part_count, "part"),
    ];
    let caption =
        counts.into_iter().filter(|(number, _)| *number > 0).map(|(number, noun)| count(number, noun));
    html! {
        <figure>
            <div class="import-map">
                if part_count > 0 {
                    { in_parts(scenario, parts) }
                } else if scenario.nodes.len() + links <= MOST_PREVIEWED {
                    <Thumbnail scenario={Same::of(scenario)} size={SIZE} />
                } else {
                    <p class="muted">{ "Too large to preview" }</p>
                }
            </div>
            <figcaption>{ caption.collect::<Vec<_>>().join(" · ") }</figcaption>
        </figure>
    }
}

/// The switches and trunks alone, as two paths for each colour, which is quick at any size.
fn in_parts(scenario: &Scenario, parts: &[Option<usize>]) -> Html {
    let points = layout::positions(scenario);
    let switches = || {
        scenario
            .nodes
            .iter()
            .zip(&points)
            .zip(parts)
            .filter_map(|((node, at), part)| Some((&node.id, *at, (*part)?)))
    };
    let corner = |pick: fn(f64, f64) -> f64| {
        switches()
            .map(|(_, at, _)| at)
            .reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
            .unwrap_or_default()
    };
    let (low, high) = (corner(f64::min), corner(f64::max));
    let scale = 0.88 * (SIZE.0 / (high.x - low.x).max(1e-9)).min(SIZE.1 / (high.y - low.y).max(1e-9));
    let placed = |at: Point| {
        let at = (at - (low + high) * 0.5) * scale;
        format!("{:.1} {:.1}", at.x + SIZE.0 / 2.0, at.y + SIZE.1 / 2.0)
    };
    let colour = |part: usize| part.checked_sub(1).map_or(0, |other| 1 + other % COLOURS);
    let drawn: FxHashMap<&String, (String, usize)> =
        switches().map(|(id, at, part)| (id, (placed(at), colour(part)))).collect();
    let mut paths = vec![(String::new(), String::new()); COLOURS + 1];
    for (at, colour) in drawn.values() {
        paths[*colour].1 += &format!("M{at}h0");
    }
    for ((from, colour), (to, _)) in
        scenario.links.iter().filter_map(|link| drawn.get(&link.a).zip(drawn.get(&link.b)))
    {
        paths[*colour].0 += &format!("M{from}L{to}");
    }
    html! {
        <svg class={classes!("import-parts", (drawn.len() > 200).then_some("dense"))} role="img"
            aria-label="The parts of the network, each in its own colour" viewBox={format!("0 0 {} {}", SIZE.0, SIZE.1)}>
            for (trunks, dots) in paths { <g><path d={trunks} /><path class="dots" d={dots} /></g> }
        </svg>
    }
}
