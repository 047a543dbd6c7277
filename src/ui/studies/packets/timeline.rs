//! One port's timeline: a row for each flow, with its waits and the times at which it is sent.

use std::collections::BTreeMap;

use yew::prelude::*;

use super::{Replay, tone};
use crate::formats::sweep::{Scale, round_step};
use crate::network::ArcId;
use crate::scenario::{Direction, Section};
use crate::study::simulation::Whereabouts;
use crate::ui::format;

const WIDTH: f64 = 340.0;
const LEFT: f64 = 92.0;
const TOP: f64 = 18.0;
const ROW: f64 = 13.0;

pub(super) fn flow_name(ru: &str, section: Section, direction: Direction) -> String {
    format!("{ru} {} {}", section.name(), ["↑", "↓"][direction as usize])
}

#[derive(PartialEq, Properties)]
pub(super) struct TimelineProps {
    pub replay: Replay,
    pub port: ArcId,
    pub at_us: f64,
}

#[component]
pub(super) fn Timeline(&TimelineProps { ref replay, port, at_us }: &TimelineProps) -> Html {
    let trace = &replay.trace;
    let span_us = (trace.to_us - trace.from_us).max(1e-6) / replay.pages;
    let low =
        trace.from_us + span_us * ((at_us - trace.from_us) / span_us).floor().clamp(0.0, replay.pages - 1.0);
    let scale = Scale { low, high: low + span_us, from: LEFT, to: WIDTH - 2.0 };
    let picture = use_memo((replay.clone(), port, low), |_| rows(replay, port, &scale));
    let (rows, height) = &*picture;
    let sending = trace.through(port).find(|passage| (passage.start_us..passage.end_us).contains(&at_us));
    let waiting =
        trace.through(port).filter(|it| it.whereabouts(at_us) == Some(Whereabouts::Waiting)).count();
    let state = sending.map_or("The port is idle.".into(), |passage| {
        format!("Sending {}; {} in the queue.", name(replay, passage.flow), format::number(waiting as f64, 0))
    });
    html! {
        <figure class="timeline">
            <div class="timeline-scroll" tabindex="0">
                <svg viewBox={format!("0 0 {WIDTH} {height}")} role="img" aria-label="The port's timeline">
                    <g>{ rows.clone() }</g>
                    <path class="timeline-now" d={format!("M{} 14V{height}", scale.position(at_us))} />
                </svg>
            </div>
            <figcaption class="muted small">{ state }</figcaption>
        </figure>
    }
}

fn name(replay: &Replay, flow: u32) -> String {
    let planned = &replay.subject.planned;
    let flow = &planned.evaluation.flows[flow as usize];
    flow_name(planned.network.ru_name(flow.ru), flow.section, flow.direction)
}

/// The axis and the rows, and their height. The followed flow is first, and the rest go by priority and then by turn.
fn rows(replay: &Replay, port: ArcId, scale: &Scale) -> (Html, f64) {
    let flows = &replay.subject.planned.evaluation.flows;
    let bar = |from_us: f64, to_us: f64, height: f64| {
        let is_seen = to_us > from_us && to_us > scale.low && from_us < scale.high;
        let (left, right) = (scale.position(from_us.max(scale.low)), scale.position(to_us.min(scale.high)));
        is_seen.then(|| format!("M{left} {}H{}v{height}H{left}z", -height / 2.0, right.max(left + 0.8)))
    };
    let mut bars = BTreeMap::<u32, (usize, [String; 2])>::new();
    for (turn, passage) in replay.trace.through(port).enumerate() {
        let (_, [waits, sends]) = bars.entry(passage.flow).or_insert_with(|| (turn, Default::default()));
        waits.extend(bar(passage.ready_us, passage.start_us, 4.0));
        sends.extend(bar(passage.start_us, passage.end_us, 9.0));
    }
    let mut bars: Vec<_> = bars.into_iter().collect();
    let rank = |flow: u32| {
        if replay.flow == Some(flow as usize) { f64::INFINITY } else { flows[flow as usize].priority }
    };
    bars.sort_by(|(a, (a_turn, _)), (b, (b_turn, _))| rank(*b).total_cmp(&rank(*a)).then(a_turn.cmp(b_turn)));
    let height = TOP + ROW * bars.len() as f64;
    let rows = bars.into_iter().enumerate().map(|(row, (flow, (_, [waits, sends])))| {
        let class = (replay.flow == Some(flow as usize)).then_some("followed");
        html! {
            <g {class} transform={format!("translate(0 {})", TOP + ROW * (row as f64 + 0.5))} style={tone(flows[flow as usize].section).style()}>
                <text x={(LEFT - 5.0).to_string()} text-anchor="end">{ name(replay, flow) }</text>
                <path class="waits" d={waits} /><path class="sends" d={sends} />
            </g>
        }
    });
    let ticks = scale.ticks(round_step(scale.high - scale.low)).filter(|&tick| scale.position(tick) < WIDTH - 12.0).map(|tick| {
        let x = scale.position(tick).to_string();
        html! { <><path class="timeline-grid" d={format!("M{x} 14V{height}")} /><text {x} y="7" text-anchor="middle">{ tick }</text></> }
    });
    (html! { <><text x="0" y="7">{ "µs" }</text>{ for ticks }{ for rows }</> }, height)
}
