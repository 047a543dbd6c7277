//! The panel of failures: a row for each, and what the chosen one does.

use std::rc::Rc;

use yew::prelude::*;

use super::batch::{Batch, use_batch};
use super::failure_map::{HarmMap, WithoutElement, badge_sign, tone};
use super::fields::{checkbox, options};
use super::subject::{Subject, use_subject};
use crate::scenario::Scenario;
use crate::study::failures::{Element, Failure, Harm, REPLAN_LIMIT, extra_title, summary};
use crate::ui::state::{Same, Tone};
use crate::ui::widgets::{Button, Cell, Column, Panel, Row, Table, Tabs, swatch};
use crate::words::{capitalised, sentence};
use crate::worker::AssessFailure;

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
    let batch = use_memo((), |()| Batch::<Failure>::default());
    use_batch(&batch);
    let replan = use_state_eq(|| true);
    let chosen = use_state_eq(|| None::<usize>);
    use_effect_with((subject.clone(), *replan), {
        let (batch, chosen) = (batch.clone(), chosen.clone());
        move |(Subject { scenario, planned }, replan)| {
            let (scenario, rows) = (scenario.clone(), planned.placement.to_rows(&planned.network));
            let (elements, replan_limit) =
                (Element::all(&planned.network, &planned.evaluation), replan.then_some(REPLAN_LIMIT));
            chosen.set(None);
            batch.prepare(elements.len(), move |index| {
                let element = elements[index].clone();
                Ok(AssessFailure {
                    scenario: Scenario::clone(&scenario),
                    rows: rows.clone(),
                    element,
                    replan_limit,
                })
            });
            batch.go_on();
        }
    });
    let failures = use_memo(batch.version(), |_| batch.results().to_vec());
    let rows = use_memo(Same::of(&failures), |failures| {
        failures
            .iter()
            .enumerate()
            .filter_map(|(key, failure)| Some(row(key, failure.as_ref()?)))
            .collect::<Vec<_>>()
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
        Harm::Breaks => !*replan,
        Harm::Moves => *replan,
        Harm::ExtraPools => *replan && !network.costs_differ,
        Harm::ExtraCost => *replan && network.costs_differ,
        _ => true,
    });
    let failure = chosen.and_then(|chosen| failures.get(chosen)?.clone());
    html! {
        <>
            <HarmMap failures={Same::of(&failures)} is_shown={failure.is_none()} onchoose={&choose} />
            if let Some(failure) = failure {
                <Detail subject={subject.clone()} {failure} onback={choose.reform(|_| None)} />
            } else {
                if !rows.is_empty() { <p class="failures-summary">{ summary(failures.iter().flatten()) }</p> }
                <ul class="key small" aria-label="Colours of the map">
                    for harm in harms { <li>{ swatch(Some(tone(harm))) }{ capitalised(harm.name()) }{ badge_sign(harm).map(|sign| format!(" ({sign}n)")) }</li> }
                </ul>
                { batch.view("failure") }
                { checkbox("Plan again where the placement breaks", *replan, Callback::from(move |on| replan.set(on))) }
            }
            <div class="study-table">
                <Table label="Failures" {columns} rows={rows.clone()} sort={(1, true)} chosen={Vec::from_iter(*chosen)}
                    onchoose={choose.reform(Some)} />
            </div>
        </>
    }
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
        (true, _) => vec!["The same placement holds: every flow has a route and keeps its limit.".into()],
        (_, true) => failure.account(),
        _ => (failure.cut_off_sentence().into_iter())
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
