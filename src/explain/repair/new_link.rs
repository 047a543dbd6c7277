//! The repair that adds a fibre link, or a few. A link's length is taken from the scenario where it can
//! be, and the repair says where it came from.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::problem::{Problem, distinct};
use super::steps::{least_that_works, rate_above, round_above};
use crate::explain::direct::direct_reasons;
use crate::explain::narrow::narrowed_reason;
use crate::explain::trial::{Trials, shrink};
use crate::network::{Leg, Network, NodeId};
use crate::plan::{Limit, Reason, Repair};
use crate::scenario::{Assumption, Direction, Kind, Link, Medium, Node, Section};
use crate::words::{figure, listed, rounded};

const MOST_LINKS: usize = 10;

/// For one reason, links are tried from this many nodes, each to this many others.
const MOST_STARTS: usize = 4;
const MOST_ENDS: usize = 4;

/// The rate at which links are tried, before each is lowered to what it needs.
const TRIAL_GBPS: f64 = 400.0;

/// How much longer a fibre is taken to be than the straight line between its ends.
const DETOUR: f64 = 1.4;

const EARTH_RADIUS_KM: f64 = 6371.0;

/// Where a new link's length comes from.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    /// The ends' `lat` and `lon`.
    Places,
    /// The fibre runs beside the present route, and passes its switches by.
    Route,
    /// It must be shorter than the present route, of this many km.
    ShortCut(f64),
    /// There is no route and no place to go by.
    Guess,
}

#[derive(Clone)]
struct NewLink {
    link: Link,
    basis: Basis,
    usual_gbps: f64,
}

pub(super) fn new_links(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    let works = |trials: &mut Trials, links: &[NewLink]| match links {
        [] => Some(false),
        _ => trials.has_plan(|| repair(links).applied_to(problem.scenario)),
    };
    let mut lay = |short_cuts| {
        lay_until(problem, trials, short_cuts, |trials, links, left| {
            left.is_empty() && works(trials, links) == Some(true)
        })
    };
    let Some(mut links) = lay(false).or_else(|| lay(true)) else { return Vec::new() };
    shrink(&mut links, |rest| works(trials, rest));
    for index in 0..links.len() {
        let mut works_with = |links: &mut [NewLink], link: Link| {
            let old = std::mem::replace(&mut links[index].link, link);
            let holds = works(trials, links) == Some(true);
            if !holds {
                links[index].link = old;
            }
            holds
        };
        let NewLink { link, basis, usual_gbps } = links[index].clone();
        let step_above = |gbps| rate_above(Medium::Fibre, gbps);
        let gbps = least_that_works((usual_gbps - 1.0, link.gbps), step_above, |gbps| {
            works_with(&mut links, Link { gbps, ..link.clone() })
        });
        if let Basis::ShortCut(route_km) = basis {
            // The longer it may be, the likelier it can be laid. This seeks the least length that fails.
            least_that_works((link.km, route_km), round_above, |km| {
                !works_with(&mut links, Link { km, gbps, ..link.clone() })
            });
        }
    }
    vec![repair(&links)]
}

/// Links after which nothing lacks a route. They need not give a plan.
pub(super) fn missing_links(problem: &Problem, trials: &mut Trials) -> Option<Repair> {
    let is_joined =
        |_: &mut Trials, _: &[NewLink], left: &[Reason]| left.iter().all(|it| !it.limits.is_empty());
    let mut links = lay_until(problem, trials, false, is_joined)?;
    links.iter_mut().for_each(|new| new.link.gbps = new.usual_gbps);
    Some(repair(&links))
}

/// Lays a link for one reason after another, until `is_done` with those links and the reasons left.
fn lay_until(
    problem: &Problem,
    trials: &mut Trials,
    short_cuts: bool,
    mut is_done: impl FnMut(&mut Trials, &[NewLink], &[Reason]) -> bool,
) -> Option<Vec<NewLink>> {
    let (mut laid, mut reasons) = (Vec::new(), problem.reasons.to_vec());
    while laid.len() < MOST_LINKS {
        if reasons.is_empty() {
            let scenario = repair(&laid).applied_to(problem.scenario);
            reasons.push(narrowed_reason(&scenario, &Network::new(&scenario).ok()?, trials));
        }
        let is_of_links = |limit: &Limit| {
            matches!(limit, Limit::Rate { .. } | Limit::Latency { .. } | Limit::Protection { .. })
        };
        let reason = (reasons.iter().find(|reason| reason.limits.is_empty())).or(reasons
            .first()
            .filter(|_| reasons.iter().all(|reason| reason.limits.iter().any(is_of_links))))?;
        let mut helpful = None;
        for link in candidates(problem, reason, short_cuts) {
            let links = [&laid[..], &[link]].concat();
            trials.has_time().then_some(())?;
            // A link that is laid already makes no valid scenario.
            let Ok(network) = Network::new(&repair(&links).applied_to(problem.scenario)) else { continue };
            let left = direct_reasons(&network, &|| trials.has_time());
            if is_done(trials, &links, &left) {
                return Some(links);
            }
            let stays =
                |other: &Reason| other == reason || (!reason.rus.is_empty() && other.rus == reason.rus);
            if helpful.is_none() && !left.iter().any(stays) {
                helpful = Some((links, left));
            }
        }
        (laid, reasons) = helpful?;
    }
    None
}

/// Links from where the reason points towards the pools, for each start the shortest first, and to a switch before to a pool.
fn candidates(problem: &Problem, reason: &Reason, short_cuts: bool) -> Vec<NewLink> {
    let node = |id: NodeId| &problem.scenario.nodes[id.index()];
    let mut all = Vec::new();
    for start in starts(problem, reason) {
        let is_free = |&end: &NodeId| end != start && problem.neighbours(start).all(|other| other != end);
        let mut ends = match node(start).kind {
            Kind::Ru => distinct(problem.switches()),
            // A second link to a pool's switch is not allowed, but one to the pool itself is.
            _ => distinct(
                (problem.network.pools.iter().filter(|pool| !pool.forbidden))
                    .map(|pool| problem.switch_of(pool.node).filter(is_free).unwrap_or(pool.node)),
            ),
        };
        ends.retain(is_free);
        let drawn =
            |end| node(start).position().zip(node(end).position()).map_or(0.0, |(a, b)| (a - b).length());
        let mut links: Vec<_> =
            ends.into_iter().map(|end| (link_between(problem, start, end), end)).collect();
        let rank =
            |(new, end): &(NewLink, NodeId)| [f64::from(!problem.is_switch(*end)), new.link.km, drawn(*end)];
        links.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal));
        let links = links.into_iter().filter_map(|(link, end)| match link.basis {
            Basis::Route if short_cuts => short_cut(problem, start, end, link),
            _ => Some(link),
        });
        all.extend(links.take(MOST_ENDS));
    }
    all
}

/// The switches of the reason's RUs, and the DCs if the backhaul may be at fault.
fn starts(problem: &Problem, reason: &Reason) -> Vec<NodeId> {
    let network = problem.network;
    let is_dc = |id: &String| network.node_named(id).is_some_and(|node| network.dcs.contains(&node));
    let of_backhaul = |limit: &Limit| match limit {
        Limit::Rate { link } => link.iter().any(is_dc),
        Limit::Latency { section, .. } => *section == Section::Backhaul,
        Limit::Protection { .. } => true,
        _ => false,
    };
    let mut starts = distinct(problem.rus_of(reason).map(|ru| problem.switch_of(ru).unwrap_or(ru)));
    starts.truncate(MOST_STARTS);
    if reason.limits.is_empty() || reason.limits.iter().any(of_backhaul) {
        starts.extend(network.dcs.iter().take(MOST_STARTS));
    }
    starts
}

/// The lengths of the links on the present route.
fn route_kms(network: &Network, start: NodeId, end: NodeId) -> Option<Vec<f64>> {
    let route = network.route(Leg::between(start, end, Direction::Up))?;
    Some(route.into_iter().map(|arc| network.arcs[arc].km).collect())
}

fn link_between(problem: &Problem, start: NodeId, end: NodeId) -> NewLink {
    let [a, b] = [start, end].map(|node| &problem.scenario.nodes[node.index()]);
    // In whole metres, as routes are, so that it ties with the route and wins by having fewer links.
    let by_route = route_kms(problem.network, start, end).map(|kms| kms.into_iter().map(figure).sum::<f64>());
    let (km, basis) = match (straight_km(a, b).map(|km| km * DETOUR), by_route) {
        (Some(km), route_km) if route_km.is_none_or(|route_km| km < route_km) => (km, Basis::Places),
        (_, Some(km)) => (km, Basis::Route),
        _ => (usual_km(a, b), Basis::Guess),
    };
    let mut link = Link::new(&a.id, &b.id, figure(km), TRIAL_GBPS);
    if basis == Basis::Route {
        // It lies in the same ducts.
        let route = problem.network.route(Leg::between(start, end, Direction::Up)).unwrap_or_default();
        let risks = route.iter().flat_map(|arc| problem.scenario.links[arc.link()].risks.iter().cloned());
        link.risks = risks.collect::<BTreeSet<_>>().into_iter().collect();
    }
    NewLink { link, basis, usual_gbps: Link::usual_gbps(a.kind, b.kind) }
}

/// The link at the least length that is plausible, where the ends' places do not settle it.
fn short_cut(problem: &Problem, start: NodeId, end: NodeId, beside: NewLink) -> Option<NewLink> {
    let [a, b] = [start, end].map(|node| &problem.scenario.nodes[node.index()]);
    let route_km = beside.link.km;
    // The route's other links can lead back no further than their own length.
    let longest_km = route_kms(problem.network, start, end)?.into_iter().fold(0.0, f64::max);
    let km = rounded((2.0 * longest_km - route_km).max(usual_km(a, b)), 1);
    (km < route_km && straight_km(a, b).is_none()).then_some(NewLink {
        link: Link { km, ..beside.link },
        basis: Basis::ShortCut(route_km),
        ..beside
    })
}

fn usual_km(a: &Node, b: &Node) -> f64 {
    let (shortest, longest) = Link::usual_km(a.kind, b.kind);
    (shortest + longest) / 2.0
}

/// By the haversine formula.
fn straight_km(a: &Node, b: &Node) -> Option<f64> {
    let (from, to, across) = (a.lat?.to_radians(), b.lat?.to_radians(), (b.lon? - a.lon?).to_radians());
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let central = haversine(to - from) + from.cos() * to.cos() * haversine(across);
    Some(2.0 * EARTH_RADIUS_KM * central.sqrt().min(1.0).asin())
}

fn words(links: &[NewLink]) -> String {
    if let [NewLink { link: Link { a, b, km, gbps, .. }, basis, .. }] = links {
        let length = match basis {
            Basis::Places => format!("{km} km: {DETOUR} times the straight line"),
            Basis::Route => format!("{km} km, beside the present route"),
            Basis::ShortCut(route_km) => {
                format!("if it can be laid in {km} km; the present route is {route_km} km")
            }
            Basis::Guess => format!("{km} km, which is a guess: set its true length"),
        };
        return format!("Add a link of {gbps} Gb/s from `{a}` to `{b}` ({length}).");
    }
    let briefly = |NewLink { link: Link { a, b, km, gbps, .. }, basis, .. }: &NewLink| {
        let length = match basis {
            Basis::Places => format!("about {km} km"),
            Basis::Route => format!("{km} km"),
            Basis::ShortCut(_) => format!("if {km} km will do"),
            Basis::Guess => format!("a guess of {km} km"),
        };
        format!("`{a}`–`{b}` ({gbps} Gb/s, {length})")
    };
    format!("Add {} links: {}.", links.len(), listed(links.iter().map(briefly)))
}

fn repair(links: &[NewLink]) -> Repair {
    let marked = |new: &NewLink| {
        let assumed = (new.basis != Basis::Route).then_some(Assumption::Km).into_iter().collect();
        Link { assumed, ..new.link.clone() }
    };
    Repair { text: words(links), new_links: links.iter().map(marked).collect(), ..Repair::none() }
}
