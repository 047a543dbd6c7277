//! Failures on the map: every element coloured by its harm, or the network without one of them.

use std::rc::Rc;

use yew::prelude::*;

use super::subject::Subject;
use crate::network::Network;
use crate::plan::{Placement, Violation};
use crate::scenario::edit::Selection;
use crate::scenario::layout::Point;
use crate::study::failures::{Element, ElementKind, Failure, Harm};
use crate::ui::map::{Lost, MapOverlay, translate, use_map_handler, use_marks, use_shown_plan};
use crate::ui::state::{Drawing, Gesture, MapEvent, MapView, Marks, Planned, Same, Shown, Target, Tone};
use crate::ui::store::use_store;

pub(super) fn tone(harm: Harm) -> Tone {
    match harm {
        Harm::None => Tone::Series(5),
        Harm::Moves => Tone::Series(6),
        Harm::Breaks | Harm::ExtraPools | Harm::ExtraCost => Tone::Series(1),
        Harm::LosesRus => Tone::Bad,
    }
}

/// What stands before the count on a badge: RUs lost, or extra pools or cost.
pub(super) fn badge_sign(harm: Harm) -> Option<char> {
    match harm {
        Harm::LosesRus => Some('−'),
        Harm::ExtraPools | Harm::ExtraCost => Some('+'),
        _ => None,
    }
}

fn target(element: &Element, drawing: &Drawing) -> Option<Target> {
    match &element.ids[..] {
        _ if element.kind == ElementKind::Duct => None,
        [a, b] => drawing.link_between(drawing.node_named(a)?, drawing.node_named(b)?).map(Target::Link),
        ids => drawing.node_named(ids.first()?).map(Target::Node),
    }
}

/// Where a target's badge stands: in the middle of a link, or on a node's shoulder.
fn badge_place(view: &MapView, target: Target) -> Option<Point> {
    Some(match target {
        Target::Link(link) => Point::mean(view.ends(link)?),
        Target::Node(node) => view.at(node) + Point::new(1.0, -1.0) * (view.radius(node) + 1.0),
    })
}

#[derive(PartialEq, Properties)]
pub(super) struct HarmMapProps {
    pub failures: Same<Vec<Failure>>,
    /// While one failure is shown instead, a click on the map still chooses another.
    pub is_shown: bool,
    pub onchoose: Callback<Option<usize>>,
}

#[component]
pub(super) fn HarmMap(props: &HarmMapProps) -> Html {
    let store = use_store();
    let view = store.view();
    let targets = use_memo((props.failures.clone(), view.drawing.clone()), |(failures, drawing)| {
        failures.iter().map(|failure| target(&failure.element, drawing)).collect::<Vec<_>>()
    });
    use_map_handler({
        let (targets, onchoose) = (targets.clone(), props.onchoose.clone());
        Callback::from(move |event: MapEvent| {
            let failure = targets.iter().position(|target| target.is_some() && *target == event.target);
            let is_ours = event.gesture == Gesture::Click && (failure.is_some() || event.target.is_none());
            if is_ours {
                onchoose.emit(failure);
            }
            is_ours && failure.is_some()
        })
    });
    let shown = || {
        let pairs = props.failures.iter().zip(targets.iter()).filter(|_| props.is_shown);
        // That an RU is lost with its one link is no news, and would hide the rest.
        let is_news =
            |failure: &Failure| failure.element.kind != ElementKind::RuLink || failure.cut_off.is_empty();
        pairs.filter_map(move |(failure, target)| Some(failure).filter(|it| is_news(it)).zip(*target))
    };
    let mut marks = Marks::default();
    for (failure, target) in shown() {
        match target {
            Target::Node(node) => marks.nodes.push((node, tone(failure.harm))),
            Target::Link(link) => marks.links.push((link, tone(failure.harm))),
        }
    }
    // The numbers tell the worst harms apart without their colour.
    let badges = shown().filter(|(failure, _)| view.room() >= 60.0 && failure.element.kind != ElementKind::PoolLink).filter_map(|(failure, target)| {
        let count = match failure.harm {
            Harm::ExtraPools | Harm::ExtraCost => failure.replan.as_ref()?.extra(),
            _ => failure.lost().count() as f64,
        };
        let words = format!("{}{count}", badge_sign(failure.harm)?);
        let width = 6.5 * words.chars().count() as f64 + 8.0;
        let at = badge_place(&view, target)?;
        marks.covered.push((at, Point::new(width + 2.0, 18.0)));
        Some(html! {
            <g class="harm-badge" transform={translate(at)} style={tone(failure.harm).style()}>
                <rect x={(-width / 2.0).to_string()} y="-8" width={width.to_string()} height="16" rx="8" />
                <text>{ words }</text>
            </g>
        })
    });
    let badges: Html = badges.collect();
    use_marks(marks);
    use_shown_plan(if props.is_shown { Shown::Nothing } else { Shown::Best });
    html! { <MapOverlay><g aria-hidden="true">{ badges }</g></MapOverlay> }
}

#[derive(PartialEq, Properties)]
pub(super) struct WithoutProps {
    pub subject: Subject,
    pub failure: Rc<Failure>,
    /// Shows the new plan, not the old placement.
    pub is_replanned: bool,
}

fn planned_without(
    subject: &Subject,
    failure: &Failure,
    is_replanned: bool,
    drawing: &Drawing,
) -> Option<Planned> {
    let rows = subject.planned.placement.to_rows(&subject.planned.network);
    let shown = Failure { replan: failure.replan.clone().filter(|_| is_replanned), ..failure.clone() };
    let (scenario, rows) = shown.what_is_left(&subject.scenario, &rows);
    let network = Network::new(&scenario).ok()?;
    let placement = Placement::from_rows(&network, &rows).ok()?;
    Some(Planned::new(Rc::new(network), placement, drawing, Some(&subject.planned)))
}

#[component]
pub(super) fn WithoutElement(WithoutProps { subject, failure, is_replanned }: &WithoutProps) -> Html {
    let view = use_store().view();
    let drawing = &view.drawing;
    let planned = use_memo((subject.clone(), failure.clone(), *is_replanned), |_| {
        planned_without(subject, failure, *is_replanned, drawing).map(|planned| Same(Rc::new(planned)))
    });
    use_shown_plan(Option::clone(&planned).map_or(Shown::Nothing, Shown::Other));

    let mut rus = std::collections::BTreeMap::<&str, Tone>::new();
    for planned in planned.iter() {
        for violation in &planned.evaluation.violations {
            if let Violation::Late { ru, .. } | Violation::NoRoute { ru, .. } = *violation {
                rus.insert(planned.network.ru_name(ru), Tone::Warn);
            }
        }
    }
    if let Some(replan) = failure.replan.as_ref().filter(|_| *is_replanned) {
        rus.extend(replan.moved.iter().map(|moved| (&*moved.ru, Tone::Accent)));
        rus.extend(replan.unserved.iter().map(|ru| (&**ru, Tone::Bad)));
    }
    rus.extend(failure.cut_off.iter().chain(&failure.dropped).map(|ru| (&**ru, Tone::Bad)));
    let nodes = rus.into_iter().filter_map(|(ru, tone)| Some((drawing.node_named(ru)?, tone))).collect();
    use_marks(Marks { nodes, ..Marks::default() });

    let lost = match target(&failure.element, drawing) {
        Some(Target::Node(node)) => Selection::of_nodes([node]),
        _ => Selection {
            links: failure
                .element
                .cut_links(&subject.scenario)
                .into_iter()
                .filter(|&link| link < drawing.ends.len())
                .collect(),
            ..Selection::default()
        },
    };
    html! { <Lost {lost} /> }
}
