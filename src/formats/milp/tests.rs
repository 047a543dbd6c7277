//! The tests that run HiGHS need a Python with `highspy`, named by `XHAUL_PYTHON`; `./dev test` sets one up.

use std::process::Command;

use serde_json::Value;

use super::program::Padded;
use super::{FileFormat, Formulation, Milp, compact, mps};
use crate::network::Network;
use crate::plan::POOL_WEIGHT;
use crate::scenario::Scenario;
use crate::testing::{
    Oracle, case, each_valid_placement, one_site, random_scenario, random_scenario_with_costs,
    random_survival,
};

#[derive(Clone, Copy, Debug)]
enum Model {
    Paper,
    Compact,
    /// As for pools that have too many bundles.
    Unbundled,
}

fn exported(scenario: &Scenario, model: Model, format: FileFormat, pool_weight: f64) -> String {
    let (network, mut bytes) = (Network::new(scenario).unwrap(), Vec::new());
    let formulation = if matches!(model, Model::Paper) { Formulation::Paper } else { Formulation::Compact };
    let mut milp = Milp::new(&network, formulation, pool_weight).unwrap();
    if matches!(model, Model::Unbundled) {
        milp.program = Box::new(compact::build(&network, pool_weight, 0).unwrap());
    }
    milp.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A scenario with its pool weight, and its optimum if it has a plan.
type Trial = (Scenario, f64, Option<f64>);

/// Solves each trial with HiGHS, written as LP and as MPS by turns.
fn assert_optima(test: &str, model: Model, trials: &[Trial]) {
    let folder = std::env::temp_dir().join(format!("xhaul-{test}-{model:?}-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let mut highs = Command::new(std::env::var("XHAUL_PYTHON").unwrap_or("python3".into()));
    highs.args([concat!(env!("CARGO_MANIFEST_DIR"), "/benches/highs.py"), "--gap", "0"]);
    for (index, (scenario, pool_weight, _)) in trials.iter().enumerate() {
        let (format, extension) = [(FileFormat::Lp, "lp"), (FileFormat::Mps, "mps")][index % 2];
        let path = folder.join(format!("{index}.{extension}"));
        std::fs::write(&path, exported(scenario, model, format, *pool_weight)).unwrap();
        highs.arg(path);
    }
    let output = highs.output().unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let answers: Vec<Value> = answers.map(Result::unwrap).collect();
    assert_eq!(answers.len(), trials.len());
    let wrong: Vec<String> = (trials.iter().zip(answers))
        .filter(|((.., optimum), answer)| match optimum {
            Some(optimum) => {
                answer["status"] != "optimal"
                    || (answer["objective"].as_f64().unwrap() - optimum).abs() > 2e-3
            }
            None => answer["status"] != "infeasible",
        })
        .map(|((scenario, _, optimum), answer)| format!("{}: {optimum:?}, not {answer}", scenario.name))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn small_cases() -> Vec<Trial> {
    let expected: Value =
        serde_json::from_str(include_str!("../../../tests/cases/small/expected.json")).unwrap();
    let optimum =
        |known: &Value| Some(POOL_WEIGHT * known["pools"].as_f64()? + known["latency_us"].as_f64()?);
    let cases = expected.as_object().unwrap().iter();
    cases.map(|(name, known)| (case(&format!("small/{name}")), POOL_WEIGHT, optimum(known))).collect()
}

/// A low weight makes plans with more pools compete, and so tries more of the program.
fn random_trials(count: u64) -> Vec<Trial> {
    let mut no_rus = one_site();
    no_rus.nodes.remove(2);
    no_rus.links.remove(0);
    let scenarios = (0..count)
        .map(random_scenario)
        .chain((count..2 * count).map(random_scenario_with_costs))
        .chain([no_rus.clone(), no_rus]);
    (scenarios.zip([POOL_WEIGHT, 0.0, 25.0].into_iter().cycle()))
        .map(|(scenario, pool_weight)| {
            let mut optimum: Option<f64> = None;
            each_valid_placement(&Network::new(&scenario).unwrap(), |_, plan| {
                let objective = pool_weight * plan.cost + plan.latency_us;
                optimum = Some(optimum.map_or(objective, |best| best.min(objective)));
            });
            (scenario, pool_weight, optimum)
        })
        .collect()
}

#[test]
#[ignore = "needs highspy"]
fn highs_finds_the_known_optima_from_the_compact_program() {
    assert_optima("known", Model::Compact, &small_cases());
}

#[test]
#[ignore = "needs highspy"]
fn highs_finds_the_known_optima_from_the_papers_program() {
    let quick = ["plain", "long-links", "no-plan-slow-access", "no-plan-small-pools"];
    let mut cases = small_cases();
    cases.retain(|(scenario, ..)| quick.contains(&scenario.name.as_str()));
    assert_eq!(cases.len(), quick.len());
    assert_optima("known", Model::Paper, &cases);
}

#[test]
#[ignore = "needs highspy"]
fn highs_agrees_with_brute_force_on_the_compact_program() {
    let trials = random_trials(300);
    assert_optima("random", Model::Compact, &trials);
    assert_optima("random", Model::Unbundled, &trials);
}

#[test]
#[ignore = "needs highspy"]
fn highs_agrees_with_brute_force_on_the_papers_program() {
    assert_optima("random", Model::Paper, &random_trials(80));
}

#[test]
#[ignore = "needs highspy"]
fn highs_agrees_with_brute_force_on_failures_and_routes() {
    // Costs differ by 0.04 or more, so at this weight no saving of latency outweighs one.
    const WEIGHT: f64 = 1e6;
    let trial = |scenario: Scenario| {
        let best = Oracle::new(&scenario).best();
        (scenario, WEIGHT, best.map(|(cost, latency_us)| WEIGHT * cost + latency_us))
    };
    let trials: Vec<Trial> = (0..160).map(random_survival).map(trial).collect();
    assert!(trials.iter().filter(|trial| trial.2.is_some()).count() > 40);
    assert_optima("survive", Model::Compact, &trials);
}

#[test]
fn the_papers_program_refuses_failures_and_routes_by_name() {
    for (seed, key) in [(1, "`survive`"), (8, "`routes`")] {
        let network = Network::new(&random_survival(seed)).unwrap();
        assert!(Milp::new(&network, Formulation::Paper, POOL_WEIGHT).err().unwrap().contains(key));
    }
}

#[test]
fn the_papers_program_has_a_row_for_each_of_its_equations() {
    let text = exported(&case("small/plain"), Model::Paper, FileFormat::Lp, 250.5);
    // The objective is equation 1, and 22 holds by construction.
    assert!((2..=28).all(|number| text.contains(&format!("\n eq{number}_")) == (number != 22)));
    assert!(text.contains("\\ Objective: 250.5 x pools") && text.contains("+ 250.5 y_v1"));
}

#[test]
fn mps_is_the_same_however_small_its_batches() {
    let network = Network::new(&random_scenario(3)).unwrap();
    let milp = Milp::new(&network, Formulation::Paper, POOL_WEIGHT).unwrap();
    let [whole, in_parts] = [mps::BATCH_ENTRIES, 64].map(|batch_entries| {
        let mut bytes = Vec::new();
        mps::write(&Padded(&*milp.program), &[], batch_entries, &mut bytes).unwrap();
        bytes
    });
    assert!(whole.len() > 10_000 && whole == in_parts);
}

#[test]
fn a_users_names_change_nothing_but_comments() {
    let hostile = format!(r"\nEnd\r\nENDATA \u2028 é \\* {}", "x".repeat(500));
    let renamed = Scenario::from_json(&one_site().to_json().replace("1\"", &format!("{hostile}\""))).unwrap();
    for model in [Model::Compact, Model::Paper] {
        for (format, mark) in [(FileFormat::Lp, '\\'), (FileFormat::Mps, '*')] {
            let [plain, odd] = [&one_site(), &renamed].map(|scenario| exported(scenario, model, format, 1.0));
            let is_code = |line: &&str| !line.starts_with(mark);
            assert!(plain.lines().filter(is_code).eq(odd.lines().filter(is_code)));
            assert!(
                odd.lines()
                    .all(|line| line.len() < 255 && line.bytes().all(|byte| (32..127).contains(&byte)))
            );
        }
    }
}

#[test]
fn a_pools_cost_is_weighed_and_one_too_large_for_a_solver_is_refused() {
    let mut scenario = one_site();
    scenario.nodes[1].cost = Some(2.5);
    for model in [Model::Compact, Model::Paper] {
        let text = exported(&scenario, model, FileFormat::Lp, 100.0);
        assert!(text.contains("100 x the cost of the pools in use") && text.contains("+ 250 y_v1"));
    }
    scenario.nodes[1].cost = Some(1e11);
    let refusal = Milp::new(&Network::new(&scenario).unwrap(), Formulation::Compact, POOL_WEIGHT).err();
    assert!(refusal.unwrap().contains("`cost` of pool `p1`"));
}
