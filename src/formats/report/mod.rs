//! A plan as one HTML file for those who decide on it. The page and the command write the same.

mod answer;
mod assumptions;
mod document;
mod failures;
mod map;
mod tables;

use super::plan_gis::Deployment;
use crate::plan::Plan;
use document::Document;

/// `proof` is a search of our own on this network: a file's claims are never repeated. It may have found a better plan.
pub(crate) fn write(deployment: Deployment, proof: &Plan, date: &str) -> String {
    let name = deployment.scenario.name.trim();
    let byline = format!("DU and CU placement · {date} · Xhaul Planner {}", env!("CARGO_PKG_VERSION"));
    let mut document = Document::new(if name.is_empty() { "Network plan" } else { name }, &byline);
    let colours = map::colours(deployment);
    answer::write(&mut document, deployment, proof);
    map::write(&mut document, deployment, &colours);
    tables::pools(&mut document, deployment, &colours);
    tables::tightest(&mut document, deployment);
    let failures = failures::assess(deployment);
    failures::summary(&mut document, deployment, &failures);
    assumptions::write(&mut document, deployment);
    tables::rus(&mut document, deployment);
    tables::links(&mut document, deployment);
    failures::table(&mut document, &failures);
    document.finish()
}
