//! One flow's worst schedule on real switches: how long it takes beside the proved bound, and who delays it where.

use std::rc::Rc;

use yew::prelude::*;

use super::Replay;
use super::player::Player;
use crate::explain::Rival;
use crate::network::ArcId;
use crate::scenario::Scenario;
use crate::study::simulation::Trace;
use crate::study::worst_case::{Delay, WorstCase};
use crate::ui::explain::prose;
use crate::ui::format::{micros, number, short};
use crate::ui::guarantee::guarantee_button;
use crate::ui::job::use_job;
use crate::ui::map::{Mentions, use_marks};
use crate::ui::state::{FlowKey, Marks, Planned, Same, Tone};
use crate::ui::store::use_store;
use crate::ui::studies::fields::refusal;
use crate::ui::studies::subject::{Subject, use_subject};
use crate::ui::widgets::Panel;
use crate::worker::{FindWorstCase, JobEvent};

#[derive(PartialEq, Properties)]
pub(crate) struct WorstCaseProps {
    pub flow: FlowKey,
}

#[component]
pub(crate) fn WorstCasePanel(WorstCaseProps { flow }: &WorstCaseProps) -> Html {
    html! { <Panel title={format!("Worst case: {}", flow.name())}><WorstSchedule flow={flow.clone()} /></Panel> }
}

/// For a panel or a lesson to hold.
#[component]
pub(crate) fn WorstSchedule(WorstCaseProps { flow }: &WorstCaseProps) -> Html {
    let ((subject, note), job) = (use_subject(), use_job());
    let found = use_state(|| None::<((Subject, usize), Result<(Same<WorstCase>, Same<Trace>), String>)>);
    let index = subject.as_ref().and_then(|subject| subject.planned.flow_index(flow));
    let question = subject.clone().zip(index);
    use_effect_with(question.clone(), {
        let found = found.setter();
        move |question| {
            let Some(question @ (subject, flow)) = question else { return job.stop() };
            let (scenario, placement) =
                (Scenario::clone(&subject.scenario), subject.planned.placement.clone());
            let question = question.clone();
            job.start(&FindWorstCase { scenario, placement, flow: *flow }, move |event| {
                let answer = match event {
                    JobEvent::Progress(()) => return,
                    JobEvent::Done(answer) => {
                        answer.map(|(case, trace)| (Same(Rc::new(case)), Same(Rc::new(trace))))
                    }
                    JobEvent::Failed(cause) => Err(cause),
                };
                found.set(Some((question.clone(), answer)));
            });
        }
    });
    let body = match found.as_ref().filter(|(asked, _)| Some(asked) == question.as_ref()) {
        _ if subject.is_none() => Html::default(),
        _ if index.is_none() => html! { <p class="note">{ "This plan has no such flow." }</p> },
        None => html! { <p class="note">{ "Searching for the worst schedule…" }</p> },
        Some((_, Err(cause))) => refusal(cause),
        Some(((subject, flow), Ok((case, trace)))) => {
            let (subject, trace) = (subject.clone(), trace.clone());
            let replay = Replay { subject, trace, flow: Some(*flow), frame_by_frame: true, pages: 1.0 };
            html! { <Findings {replay} flow={*flow} case={case.clone()} /> }
        }
    };
    html! { <div class="stack">{ note }{ body }</div> }
}

#[derive(PartialEq, Properties)]
struct FindingsProps {
    replay: Replay,
    flow: usize,
    case: Same<WorstCase>,
}

#[component]
fn Findings(FindingsProps { replay, flow, case }: &FindingsProps) -> Html {
    let (store, planned) = (use_store(), &replay.subject.planned);
    let (network, flow) = (&planned.network, &planned.evaluation.flows[*flow]);
    let ports = waits(planned, &flow.route(), &case.delays);
    let longest = ports.iter().max_by(|a, b| a.wait_us.total_cmp(&b.wait_us)).map(|port| port.arc);
    let chosen = use_state_eq(|| None::<ArcId>);
    let route = planned.drawn_route(flow, &store.drawing);
    let ends = route.first().into_iter().chain(route.last());
    use_marks(Marks { nodes: ends.map(|&node| (node, Tone::Accent)).collect(), ..Marks::default() });

    let bound_us = case.bound_us.unwrap_or(f64::INFINITY);
    let limit = format!("its limit of {} µs", short(case.limit_us, 3));
    let (tone, verdict) = match [case.is_late(), case.is_unproved()] {
        [true, _] => ("tone-bad", format!("In this schedule it passes {limit}.")),
        [_, true] => ("tone-warn", format!("No schedule found passes {limit}, but one might.")),
        _ => ("tone-good", format!("No schedule can pass {limit}.")),
    };
    let figure = |name: &str, us: f64| {
        html! { <div><dt>{ name }</dt><dd><strong>{ number(us, 2) }</strong>{ " µs" }</dd></div> }
    };
    let port = |port: &PortWait| {
        let (arc, chosen) = (port.arc, chosen.setter());
        html! {
            <li>
                <div class="row spread">
                    <button type="button" class="link-button" title="Show this port's timeline" onclick={move |_| chosen.set(Some(arc))}>
                        { &port.name }
                    </button>
                    <b>{ micros(port.wait_us) }</b>
                </div>
                <p class="muted">{ format!("Behind the {}.", Rival::in_brief(&port.rivals).replace('`', "")) }</p>
            </li>
        }
    };
    html! {
        <div class="stack worst-case">
            <Mentions ids={Rc::from([case.ru.clone()])} />
            <dl class="figures">
                { figure("Worst found", case.max_us) }
                { figure("Proved bound", bound_us) }
                if !network.is_guaranteed() { { figure("The formula", flow.latency_us()) } }
            </dl>
            <div class={classes!("note", tone)}>
                <p>
                    { prose(&format!("{verdict} The true worst case on real switches lies between the worst found and the proved bound")) }
                    { if network.outages.is_empty() { "." } else { ", with nothing failed." } }
                </p>
                if tone != "tone-good" && !network.is_guaranteed() { <div class="row">{ guarantee_button(&store) }</div> }
            </div>
            <section aria-label="Who delays it">
                <h3>{ "Who delays it, and where" }</h3>
                if ports.is_empty() { <p class="muted small">{ "Nobody: it never waits for another burst." }</p> }
                <ol class="plain-list small">{ for ports.iter().map(port) }</ol>
            </section>
            <Player replay={replay.clone()} port={chosen.or(longest)} />
        </div>
    }
}

struct PortWait {
    arc: ArcId,
    name: String,
    wait_us: f64,
    rivals: Vec<Rival>,
}

/// The ports of the route at which the burst is held up.
fn waits(planned: &Planned, route: &[ArcId], delays: &[Delay]) -> Vec<PortWait> {
    let network = &planned.network;
    let rival = |&Delay { ref ru, section, direction, delay_us, .. }: &Delay| {
        let flow = planned.flow_index(&FlowKey { ru: ru.clone(), section, direction })?;
        Some(Rival { flow, ru: ru.clone(), section, direction, burst_us: delay_us })
    };
    let at_port = |&arc: &ArcId| {
        let [from, to] = [network.arcs[arc].from, network.arcs[arc].to].map(|node| &network.nodes[node].id);
        let mut rivals: Vec<_> =
            delays.iter().filter(|it| (&it.from, &it.to) == (from, to)).filter_map(rival).collect();
        rivals.sort_by_key(|rival| rival.flow);
        let wait_us = rivals.iter().map(|rival| rival.burst_us).sum();
        (!rivals.is_empty()).then(|| PortWait { arc, name: format!("{from} → {to}"), wait_us, rivals })
    };
    route.iter().filter_map(at_port).collect()
}
