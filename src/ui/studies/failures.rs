//! The panel of failures: a row for each, and what the chosen one does.

use std::rc::Rc;

use web_time::Instant;
use yew::prelude::*;

use super::batch::{Batch, use_batch};
use super::failure_map::{HarmMap, WithoutElement, badge_sign, tone};
use super::fields::{checkbox, options, refusal};
use super::subject::{Subject, use_subject};
use crate::scenario::Scenario;
use crate::study::failures::{Failure, Harm, REPLAN_LIMIT, extra_title, summary};
use crate::ui::job::use_job;
use crate::ui::state::{Same, Tone};
use crate::ui::widgets::{Button, Cell, Column, Panel, Row, Table, Tabs, swatch};
use crate::words::{capitalised, sentence};
use crate::worker::{CheckFailures, JobEvent, ReplanFailure};

#[component]
pub(crate) fn FailuresPanel() -> Html {
    let (subject, note) = use_subject();
    html! {
        <Panel title="Failures" class="failures">
            { note }
            if let Some(subject) = subject { <Failures {subject} /> }
        </Panel>
    }
}

#[derive(PartialEq, Properties)]
struct FailuresProps {
    subject: Subject,
}

#[component]
fn Failures(FailuresProps { subject }: &FailuresProps) -> Html {
    let (batch, job) = (use_memo((), |()| Batch::<Failure>::default()), use_job());
    use_batch(&batch);
    let replan = use_state_eq(|| true);
    let chosen = use_state_eq(|| None::<usize>);
    let checked = use_state(|| None::<Result<Rc<Vec<Failure>>, String>>);
    use_effect_with(subject.clone(), {
        let (checked, chosen) = (checked.setter(), chosen.setter());
        move |Subject { scenario, planned }| {
            chosen.set(None);
            checked.set(None);
            job.start(&CheckFailures(Scenario::clone(scenario), planned.placement.clone()), move |event| {
                match event {
                    JobEvent::Done(failures) => checked.set(Some(failures.map(Rc::new))),
                    JobEvent::Failed(cause) => checked.set(Some(Err(format!("a worker crashed ({cause})")))),
                    JobEvent::Progress(()) => {}
                }
            });
        }
    });
    let all = checked.as_ref().and_then(|checked| checked.as_ref().ok()).map(Same::of);
    use_effect_with((all.clone(), *replan), {
        let (batch, Subject { scenario, planned }) = (batch.clone(), subject.clone());
        move |(all, replan)| {
            let rows = planned.placement.to_rows(&planned.network);
            let broken: Vec<Failure> = all
                .iter()
                .flat_map(|all| all.iter())
                .filter(|it| *replan && it.needs_a_new_plan())
                .cloned()
                .collect();
            batch.prepare(broken.len(), move |index| {
                Ok(ReplanFailure {
                    scenario: Scenario::clone(&scenario),
                    rows: rows.clone(),
                    failure: broken[index].clone(),
                })
            });
            batch.go_on();
        }
    });
    let failures = use_memo((all.clone(), batch.version()), |(all, _)| {
        let results = batch.results();
        let mut replanned = results.iter();
        let latest = |failure: &Failure| {
            let new = failure.needs_a_new_plan().then(|| replanned.next()?.as_ref()).flatten();
            new.filter(|new| new.element == failure.element).unwrap_or(failure).clone()
        };
        all.iter().flat_map(|all| all.iter()).map(latest).collect::<Vec<_>>()
    });
    let time_left = use_time_left(&batch);
    let rows = use_memo(Same::of(&failures), |failures| {
        failures.iter().enumerate().map(|(key, failure)| row(key, failure)).collect::<Vec<_>>()
    });
    let choose = use_callback(chosen.setter(), |index, chosen| chosen.set(index));
    let network = &subject.planned.network;
    let columns = vec![
        Column::text("Failure"),
        Column::text("Harm"),
        Column::number("RUs lost"),
        Column::number(extra_title(network)),
    ];
    let harms = Harm::ALL.into_iter().filter(|harm| match harm {
        Harm::Breaks => failures.iter().any(|failure| failure.harm == Harm::Breaks),
        Harm::Moves => *replan,
        Harm::ExtraPools => *replan && !network.costs_differ,
        Harm::ExtraCost => *replan && network.costs_differ,
        _ => true,
    });
    let failure = chosen.and_then(|chosen| failures.get(chosen).cloned());
    html! {
        <>
            <HarmMap failures={Same::of(&failures)} is_shown={failure.is_none()} onchoose={&choose} />
            if let Some(failure) = failure {
                <Detail subject={subject.clone()} {failure} onback={choose.reform(|_| None)} />
            } else {
                if !rows.is_empty() { <p class="failures-summary">{ summary(failures.iter()) }</p> }
                <ul class="key small" aria-label="Colours of the map">
                    for harm in harms { <li>{ swatch(Some(tone(harm))) }{ capitalised(harm.name()) }{ badge_sign(harm).map(|sign| format!(" ({sign}n)")) }</li> }
                </ul>
                if let Some(Err(cause)) = &*checked { { refusal(cause) } }
                if checked.is_none() { <p class="muted">{ "Checking every failure…" }</p> }
                if !batch.results().is_empty() { { batch.view("new plan") } }
                if let Some(words) = time_left { <p class="muted small">{ words }</p> }
                { checkbox("Plan again where the placement breaks", *replan, Callback::from(move |on| replan.set(on))) }
            }
            <div class="study-table">
                <Table label="Failures" {columns} rows={rows.clone()} sort={(1, true)} chosen={Vec::from_iter(*chosen)}
                    onchoose={choose.reform(Some)} />
            </div>
        </>
    }
}

/// By the pace since the batch last started or, before any plan is done, by the time that each may take.
#[hook]
fn use_time_left(batch: &Batch<Failure>) -> Option<String> {
    let start = use_mut_ref(|| None::<(Instant, usize)>);
    let (done, all) = (batch.done(), batch.results().len());
    let since = start.take().filter(|&(_, before)| before <= done).unwrap_or((Instant::now(), done));
    let (started, before) = since;
    start.replace(Some(since));
    if !batch.is_running() {
        start.take();
        return None;
    }
    let (hedge, each) = match done - before {
        0 => ("At most", REPLAN_LIMIT.as_secs_f64()),
        count => ("About", started.elapsed().as_secs_f64() / count as f64),
    };
    let seconds = (each * (all - done) as f64).ceil();
    Some(if seconds < 100.0 {
        format!("{hedge} {seconds} s left.")
    } else {
        format!("{hedge} {} min left.", (seconds / 60.0).ceil())
    })
}

fn row(key: usize, failure: &Failure) -> Row {
    let [_, extra_text, _] = failure.figures();
    let (lost, extra) = (failure.lost().count() as f64, failure.replan.as_ref().map_or(0.0, |it| it.extra()));
    let harm = html! { <>{ swatch(Some(tone(failure.harm))) }{ failure.harm.name() }</> };
    let cells = vec![
        Cell::text(failure.element.name()),
        // Of equal harms, the one that loses more RUs is the worse.
        Cell::Number(f64::from(failure.harm as u8) + lost / (lost + 1.0), 0).shown_as(harm),
        Cell::Number(lost, 0),
        Cell::Number(extra, 0).shown_as(extra_text.into()),
    ];
    Row { key, cells }
}

#[derive(PartialEq, Properties)]
struct DetailProps {
    subject: Subject,
    failure: Failure,
    onback: Callback<MouseEvent>,
}

#[component]
fn Detail(DetailProps { subject, failure, onback }: &DetailProps) -> Html {
    /// More than this many are counted, not listed.
    const MOST_RULES: usize = 200;
    let tab = use_state_eq(|| 1);
    let is_replanned = *tab == 1 && failure.replan.is_some();
    let broken = &failure.broken;
    let lines = match (failure.holds, is_replanned) {
        (true, _) if failure.to_standby.is_empty() => {
            vec!["The same placement holds: every flow has a route and keeps its limit.".into()]
        }
        (true, _) => [
            vec!["The plan holds: its standbys take over, and every flow keeps its limit.".into()],
            failure.at_once(),
        ]
        .concat(),
        (_, true) => failure.account(),
        _ => (failure.at_once().into_iter())
            .chain(broken.iter().take(MOST_RULES).map(|rule| sentence(&rule.replace('`', ""))))
            .chain((broken.len() > MOST_RULES).then(|| format!("And {} more.", broken.len() - MOST_RULES)))
            .collect(),
    };
    let (ring, meaning) =
        if is_replanned { (Tone::Accent, "DU or CU moved") } else { (Tone::Warn, "Late or unrouted") };
    let tabs = [format!("Broken rules ({})", broken.len()), "New plan".into()];
    html! {
        <section class="stack" aria-label="The chosen failure">
            <WithoutElement subject={subject.clone()} failure={Rc::new(failure.clone())} {is_replanned} />
            <div class="row spread failure-title">
                <h3>{ format!("Without {}", failure.element.name()) }</h3>
                <Button label="Show all" onclick={onback} />
            </div>
            if failure.replan.is_some() {
                <Tabs label="Placement shown" options={options(tabs)} chosen={*tab} onchoose={move |chosen| tab.set(chosen)} />
            }
            <ul class="note failure-account" tabindex="0">for line in lines { <li>{ line }</li> }</ul>
            if !failure.holds {
                <ul class="key small" aria-label="Rings on the map">
                    <li>{ swatch(Some(Tone::Bad)) }{ "RU lost" }</li>
                    <li>{ swatch(Some(ring)) }{ meaning }</li>
                </ul>
            }
        </section>
    }
}
