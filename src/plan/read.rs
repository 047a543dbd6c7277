//! Reads a plan from any solver or release. Only its `placement` is needed.

use super::row::give_routes;
use super::{ChosenRoute, Evaluation, PlanRow};
use crate::scenario::json::{self, Findings, Object, Value};
use crate::scenario::{Direction, Fault, Faults, MOST_NODES, Place, Section};

const KEYS: [&str; 6] = ["placement", "routes", "pools", "cost", "latency_us", "objective"];
const UNITS: [&str; 3] = ["du", "cu_up", "cu_down"];
const ROW_KEYS: [&str; 5] = ["ru", "du", "cu_up", "cu_down", "standby"];
const ROUTE_KEYS: [&str; 4] = ["ru", "section", "direction", "via"];

/// How far a plan's own figures may lie from the true ones, as files round them.
const ROUNDING: f64 = 1e-3;

/// A plan as a file states it: its rows, and those of its figures that can be checked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedPlan {
    pub placement: Vec<PlanRow>,
    pub pools: Option<f64>,
    pub cost: Option<f64>,
    pub latency_us: Option<f64>,
    pub objective: Option<f64>,
}

impl StatedPlan {
    pub fn from_json(text: &str) -> Result<Self, Faults> {
        let root = json::parse(text, "plan")?;
        let mut findings = Findings::new(text);
        let mut file = Object::open(&mut findings, root, Place::Whole, &KEYS);
        file.allow_unknown_keys();
        file.allow_null(&KEYS);
        if file.get("placement").is_none() {
            return Err(Fault::new(Place::Whole, Some("placement"), why_no_placement(root)).into());
        }
        file.check_keys(&[]);
        let [pools, cost, latency_us, objective] =
            ["pools", "cost", "latency_us", "objective"].map(|key| file.number(key));
        let mut placement = Vec::new();
        if let Some(rows) = file.list("placement") {
            rows.each_item(|row| {
                if placement.len() == MOST_NODES {
                    file.fault(row, None, &format!("there are more rows than the limit of {MOST_NODES}"));
                    return false;
                }
                placement.push(read_row(file.findings, row, placement.len()));
                file.findings.has_room()
            });
        }
        if let Some(list) = file.list("routes") {
            let mut routes = Vec::new();
            list.each_item(|route| {
                routes.push(read_route(file.findings, route, routes.len()));
                file.findings.has_room()
            });
            if let Err(cause) = give_routes(&mut placement, routes.into_iter().flatten()) {
                file.fault(list, Some("routes"), &cause);
            }
        }
        findings.finish(Self { placement, pools, cost, latency_us, objective })
    }

    /// One sentence for each figure that the plan gets wrong.
    pub fn misreported(&self, evaluation: &Evaluation) -> Vec<String> {
        let figures = [
            ("pools", self.pools, evaluation.pools as f64),
            ("cost", self.cost, evaluation.cost),
            ("latency_us", self.latency_us, evaluation.latency_us),
            ("objective", self.objective, evaluation.objective()),
        ];
        (figures.into_iter())
            .filter_map(|(key, stated, actual)| {
                let stated = stated.filter(|stated| (stated - actual).abs() > ROUNDING)?;
                Some(format!("the plan says `{key}` is {stated}, but it is {}", (actual * 1e6).round() / 1e6))
            })
            .collect()
    }
}

fn read_row<'a>(findings: &mut Findings<'a>, value: Value<'a>, index: usize) -> PlanRow {
    let mut row = Object::open(findings, value, Place::Whole, &ROW_KEYS);
    row.label = format!("row {} of `placement`", index + 1);
    row.allow_unknown_keys();
    row.allow_null(&["standby"]);
    row.check_keys(&ROW_KEYS[..4]);
    let [du, cu_up, cu_down] = UNITS.map(|key| row.text(key).unwrap_or_default());
    let working = PlanRow::new(&row.text("ru").unwrap_or_default(), &du, &cu_up, &cu_down);
    let Some(mut standby) = row.part("standby", &UNITS) else { return working };
    standby.check_keys(&UNITS);
    let [du, cu_up, cu_down] = UNITS.map(|key| standby.text(key).unwrap_or_default());
    working.with_standby(&du, &cu_up, &cu_down)
}

/// A route with the id of its RU.
fn read_route<'a>(
    findings: &mut Findings<'a>,
    value: Value<'a>,
    index: usize,
) -> Option<(String, ChosenRoute)> {
    let mut route = Object::open(findings, value, Place::Whole, &ROUTE_KEYS);
    route.label = format!("row {} of `routes`", index + 1);
    route.allow_unknown_keys();
    route.check_keys(&ROUTE_KEYS);
    let section = route.word("section", &Section::ALL.map(|section| (section.name(), section)));
    let direction = route.word("direction", &Direction::ALL.map(|direction| (direction.name(), direction)));
    let (ru, via) = (route.text("ru"), route.names("via"));
    Some((ru?, ChosenRoute { section: section?, direction: direction?, via }))
}

fn why_no_placement(root: Value) -> String {
    match root.get("status") {
        _ if root.get("nodes").is_some() => "this is a scenario, where a plan is needed".into(),
        Some(status) => format!("the plan has no `placement`: its `status` is {}", status.shown()),
        None => "`placement` is missing".into(),
    }
}
