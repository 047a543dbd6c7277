//! Reads a plan from any solver or release. Only its `placement` is needed.

use super::{Evaluation, PlanRow};
use crate::scenario::json::{self, Findings, Object, Value};
use crate::scenario::{Fault, Faults, MOST_NODES, Place};

const KEYS: [&str; 5] = ["placement", "pools", "cost", "latency_us", "objective"];
const ROW_KEYS: [&str; 4] = ["ru", "du", "cu_up", "cu_down"];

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
    row.check_keys(&ROW_KEYS);
    let [ru, du, cu_up, cu_down] = ROW_KEYS.map(|key| row.text(key).unwrap_or_default());
    PlanRow { ru, du, cu_up, cu_down }
}

fn why_no_placement(root: Value) -> String {
    match root.get("status") {
        _ if root.get("nodes").is_some() => "this is a scenario, where a plan is needed".into(),
        Some(status) => format!("the plan has no `placement`: its `status` is {}", status.shown()),
        None => "`placement` is missing".into(),
    }
}
