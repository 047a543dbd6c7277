//! The packet simulation: its settings, its findings, and a replay of any flow's slowest burst.

mod bursts;
mod player;
mod timeline;
mod worst_case;

use std::rc::Rc;

use yew::prelude::*;

use super::fields::{options, refusal, setter};
use super::subject::{Subject, use_subject};
use crate::network::ArcId;
use crate::scenario::{LatencyModel, Scenario, Section};
use crate::study::simulation::{FlowReport, Report, Settings, Trace};
use crate::ui::job::use_job;
use crate::ui::state::{Same, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Cell, Column, NumberField, Panel, Row, SelectField, Table};
use crate::words::sentence;
use crate::worker::{JobEvent, Simulate};
use player::Player;
pub(crate) use worst_case::{WorstCasePanel, WorstSchedule};

/// A replay begins this long before its burst is sent.
const RUN_UP_US: f64 = 4.0;

/// The rest are in the table.
const MOST_WARNINGS: usize = 3;

fn tone(section: Section) -> Tone {
    Tone::Series([0, 2, 1][section as usize])
}

#[component]
pub(crate) fn PacketsPanel() -> Html {
    let settings = use_state(Settings::default);
    let may_forward_bursts = !use_store().is_guaranteed();
    html! {
        <Panel title="Packets">
            <div class="field-grid">
                <SelectField label="Start times" options={options(["At random", "All at once"])} chosen={usize::from(settings.aligned)}
                    onchoose={setter(&settings, |settings, chosen| settings.aligned = chosen == 1)} />
                if may_forward_bursts {
                    <SelectField label="Switches forward" options={options(["Whole bursts", "Frame by frame"])} chosen={usize::from(settings.frame_by_frame)}
                        onchoose={setter(&settings, |settings, chosen| settings.frame_by_frame = chosen == 1)} />
                }
                <NumberField label="Periods" whole=true min=1.0 max=1e6 value={f64::from(settings.periods)}
                    onchange={setter(&settings, |settings, periods| settings.periods = periods as u32)} />
                if !settings.aligned {
                    <NumberField label="Seed" whole=true max={f64::from(u32::MAX)} value={f64::from(settings.seed)}
                        onchange={setter(&settings, |settings, seed| settings.seed = seed as u32)} />
                }
            </div>
            <Packets settings={*settings} />
        </Panel>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct PacketsProps {
    pub settings: Settings,
    /// The port whose timeline shows at first, from one node to another; otherwise the busiest.
    #[prop_or_default]
    pub port: Option<[&'static str; 2]>,
}

/// The simulation of the page's plan, for a panel or a lesson to hold.
#[component]
pub(crate) fn Packets(&PacketsProps { settings, port }: &PacketsProps) -> Html {
    let (subject, note) = use_subject();
    html! { <>{ note } if let Some(subject) = subject { <Run {subject} {settings} {port} /> }</> }
}

#[derive(PartialEq, Properties)]
struct RunProps {
    subject: Subject,
    settings: Settings,
    port: Option<[&'static str; 2]>,
}

/// A trace with the plan that its indices belong to, and the flow that it follows.
#[derive(Clone, PartialEq)]
struct Replay {
    subject: Subject,
    trace: Same<Trace>,
    flow: Option<usize>,
    frame_by_frame: bool,
    /// A timeline shows the trace in this many stretches, so that a short burst is wide enough to see.
    pages: f64,
}

#[component]
fn Run(props: &RunProps) -> Html {
    let job = use_job();
    let replay = use_state(|| None::<Replay>);
    let report = use_state(|| None::<Result<Rc<Report>, String>>);
    let chosen = use_state_eq(|| None::<usize>);
    let start = {
        let (subject, settings) = (props.subject.clone(), props.settings);
        let (replay, report, chosen) = (replay.setter(), report.setter(), chosen.setter());
        move |flow: Option<usize>, trace_from_us| {
            let (scenario, placement) =
                (Scenario::clone(&subject.scenario), subject.planned.placement.clone());
            let (subject, replay, report) = (subject.clone(), replay.clone(), report.clone());
            chosen.set(flow);
            let simulate =
                Simulate { scenario, placement, settings, trace_from_us, wants_report: flow.is_none() };
            job.start(&simulate, move |event| match event {
                JobEvent::Progress(trace) => {
                    let frame_by_frame = settings.frame_by_frame || subject.planned.network.is_guaranteed();
                    let trace = Same(Rc::new(trace));
                    replay.set(Some(Replay {
                        subject: subject.clone(),
                        trace,
                        flow,
                        frame_by_frame,
                        pages: 3.0,
                    }))
                }
                JobEvent::Done(Ok(None)) => {}
                JobEvent::Done(Ok(Some(done))) => report.set(Some(Ok(Rc::new(done)))),
                JobEvent::Done(Err(cause)) | JobEvent::Failed(cause) => report.set(Some(Err(cause))),
            });
        }
    };
    use_effect_with((props.subject.clone(), props.settings), {
        let (start, report) = (start.clone(), report.setter());
        move |_| {
            report.set(None);
            start(None, 0.0);
        }
    });
    let network = &props.subject.planned.network;
    let ends =
        |arc: ArcId| [network.arcs[arc].from, network.arcs[arc].to].map(|node| &*network.nodes[node].id);
    let port = props.port.and_then(|port| network.arcs.indices().find(|&arc| ends(arc) == port));
    let done = Option::clone(&report).and_then(Result::ok);
    let rows = use_memo(done.as_ref().map(Same::of), |done| {
        done.iter().flat_map(|done| done.flows.iter().enumerate().map(row)).collect::<Vec<_>>()
    });
    let findings = done.map(|done| {
        let promise = if done.latency_model == LatencyModel::Paper { "Formula" } else { "Bound" };
        let columns = ["Mean", "Worst", promise, "Over"].map(Column::number);
        let columns: Vec<_> = [Column::text("Flow (µs)")].into_iter().chain(columns).collect();
        let onchoose = {
            let done = done.clone();
            Callback::from(move |flow: usize| start(Some(flow), (done.flows[flow].worst_at_us - RUN_UP_US).max(0.0)))
        };
        html! {
            <>
                { match chosen.and_then(|flow| done.flows.get(flow)) {
                    Some(flow) => html! { <p class="note" aria-live="polite">{ flow.story().replace('`', "") }</p> },
                    None => html! { <p class="muted small">{ "Choose a flow to replay its slowest burst." }</p> },
                } }
                <div class="study-table">
                    <Table label="Simulated flows" {columns} {rows} sort={(4, true)} chosen={Vec::from_iter(*chosen)} {onchoose} />
                </div>
            </>
        }
    });
    html! {
        <>
            { match &*report {
                None => html! { <p class="note packets-verdict">{ "Simulating…" }</p> },
                Some(Err(cause)) => refusal(cause),
                Some(Ok(report)) => verdict(report),
            } }
            if let Some(replay) = Option::clone(&replay).filter(|replay| replay.subject == props.subject) {
                <Player port={port.filter(|_| replay.flow.is_none())} {replay} />
            }
            { findings.unwrap_or_default() }
        </>
    }
}

fn verdict(report: &Report) -> Html {
    let tone = match report.flows.iter().any(|flow| flow.over_bound) {
        _ if !report.warnings.is_empty() => "tone-bad",
        true => "tone-warn",
        false => "tone-good",
    };
    html! {
        <div class={classes!("note", "packets-verdict", tone)} role={(!report.warnings.is_empty()).then_some("alert")}>
            <p>{ report.verdict() }</p>
            for warning in report.warnings.iter().take(MOST_WARNINGS) { <p><strong>{ sentence(&warning.replace('`', "")) }</strong></p> }
        </div>
    }
}

fn row((key, flow): (usize, &FlowReport)) -> Row {
    let over_us = flow.max_us - flow.bound_us;
    let (order, over) = match (flow.over_limit, flow.over_bound) {
        (true, _) => (f64::MAX, html! { <span class="badge tone-bad">{ "limit" }</span> }),
        (_, true) => (over_us, html! { <span class="badge tone-warn">{ format!("+{over_us:.2}") }</span> }),
        _ => (over_us, Html::default()),
    };
    let cells = vec![
        Cell::text(timeline::flow_name(&flow.ru, flow.section, flow.direction)),
        Cell::Number(flow.mean_us, 1),
        Cell::Number(flow.max_us, 1),
        Cell::Number(flow.bound_us, 1),
        Cell::Number(order, 0).shown_as(over),
    ];
    Row { key, cells }
}
