//! The packets on the map at one moment: moving along the links, and stacked at the ports where they wait.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use yew::prelude::*;

use super::{Replay, tone};
use crate::scenario::Section;
use crate::scenario::layout::Point;
use crate::study::simulation::Whereabouts;
use crate::ui::map::{MapOverlay, pair, px};
use crate::ui::store::use_store;

/// A longer queue would cover its neighbours. The timeline shows all of it.
const LONGEST_STACK: usize = 8;

#[derive(PartialEq, Properties)]
pub(super) struct BurstsProps {
    pub replay: Replay,
    pub at_us: f64,
}

/// An arc on the map, between the edges of its nodes. Packets keep to the right of it.
struct Lane {
    start: Point,
    length: f64,
    way: Point,
    right: Point,
}

/// Thousands of packets are a few paths, one for each look.
#[component]
pub(super) fn Bursts(BurstsProps { replay, at_us }: &BurstsProps) -> Html {
    let view = use_store().view();
    let planned = &replay.subject.planned;
    let lanes = use_memo((view.clone(), planned.clone()), |(view, planned)| {
        let lane = |arc: &crate::network::Arc| {
            let (from, to) =
                (planned.drawn_node(arc.from, &view.drawing)?, planned.drawn_node(arc.to, &view.drawing)?);
            let along = view.at(to) - view.at(from);
            let way = along * (1.0 / along.length().max(1e-9));
            let length = (along.length() - view.radius(from) - view.radius(to)).max(0.0);
            Some(Lane {
                start: view.at(from) + way * view.radius(from),
                length,
                way,
                right: Point::new(-way.y, way.x),
            })
        };
        planned.network.arcs.iter().map(lane).collect::<Vec<_>>()
    });
    let unit = 2.0 + 4.0 * view.size();
    let (mut moving, mut waiting, mut followed) =
        (<[String; 3]>::default(), <[String; 3]>::default(), String::new());
    let mut queues = FxHashMap::<_, Vec<u32>>::default();
    for passage in &replay.trace.passages {
        let Some((place, lane)) = passage.whereabouts(*at_us).zip(lanes[passage.arc.index()].as_ref()) else {
            continue;
        };
        let section = planned.evaluation.flows[passage.flow as usize].section as usize;
        let at = if place == Whereabouts::Waiting {
            // A burst's frames wait as one.
            let queue = queues.entry(passage.arc).or_default();
            if queue.contains(&passage.flow) || queue.len() == LONGEST_STACK {
                continue;
            }
            queue.push(passage.flow);
            let at =
                lane.start + lane.way * (1.5 * unit) + lane.right * (unit * (0.9 + 1.3 * queue.len() as f64));
            let (corner, side) = (pair(at - Point::new(0.5, 0.5) * unit), px(unit));
            write!(waiting[section], "M{corner}h{side}v{side}h-{side}z").ok();
            at
        } else {
            let share = if let Whereabouts::Travelling(share) = place { share } else { 0.0 };
            let at = lane.start + lane.way * (share * lane.length) + lane.right * (0.8 * unit);
            write!(moving[section], "M{}h0", pair(at)).ok();
            at
        };
        if replay.flow == Some(passage.flow as usize) {
            write!(followed, "M{}h0", pair(at)).ok();
        }
    }
    let paths =
        Section::ALL.into_iter().zip(moving).zip(waiting).rev().map(|((section, moving), waiting)| {
            html! {
                <g class={section.name()} style={tone(section).style()}>
                    <path class="moving" d={moving} /><path class="waiting" d={waiting} />
                </g>
            }
        });
    html! {
        <MapOverlay>
            <g class={classes!("bursts", replay.frame_by_frame.then_some("frames"))} aria-hidden="true"
                style={format!("--unit:{unit:.1}px")}>
                <path class="followed" d={followed} />{ for paths }
            </g>
        </MapOverlay>
    }
}
