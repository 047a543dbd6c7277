use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::{Builder, Variable};
use crate::random::Random;
use crate::solver::tuning::FEWEST_WORKING;
use crate::solver::work::Work;

/// The same program for microlp, with each curve spelled out as its segments.
fn least_by_microlp(variables: &[Variable], rows: &[Vec<(usize, f64)>]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let twins: Vec<_> = variables.iter().map(|v| problem.add_var(v.cost, (v.low, v.high))).collect();
    for (variable, &twin) in variables.iter().zip(&twins).filter(|(variable, _)| variable.curve > 0.0) {
        let segments = (0..variable.high as u32).map(|start| 2.0 * variable.curve * f64::from(start));
        let mut terms: Vec<_> = segments.map(|slope| (problem.add_var(slope, (0.0, 1.0)), 1.0)).collect();
        terms.push((twin, -1.0));
        problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
    }
    for row in rows {
        let terms: Vec<_> = row.iter().map(|&(variable, factor)| (twins[variable], factor)).collect();
        problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
    }
    match problem.solve() {
        Ok(outcome) => outcome.solution().unwrap().objective(),
        Err(microlp::Error::Infeasible) => f64::INFINITY,
        Err(error) => panic!("{error}"),
    }
}

fn random_variable(random: &mut Random, span: usize) -> Variable {
    let low = random.pick(&[0.0, 0.0, 0.0, 1.0]);
    Variable {
        cost: random.below(21) as f64 - 10.0,
        curve: random.pick(&[0.0, 0.0, 0.3, 2.0]),
        low,
        high: low + random.below(span) as f64,
    }
}

#[test]
fn the_bound_is_the_optimum_that_microlp_finds_also_after_changes() {
    let (work, mut solved, mut refuted) = (Work::default(), 0, 0);
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let mut builder = Builder::default();
        for _ in 0..5 + random.below(60) {
            builder.variable(random_variable(random, 6));
        }
        // Now and then so many more that some are parked.
        for _ in 0..if seed % 30 == 0 { 3 * FEWEST_WORKING } else { 0 } {
            builder.variable(Variable::between(0.0, 1.0).costing(random.between(-0.2, 30.0)));
        }
        let mut rows = Vec::new();
        for _ in 0..1 + random.below(40) {
            let row = builder.row(random_variable(random, 25));
            let mut terms = vec![(row.sum, -1.0)];
            for variable in 0..row.sum {
                if random.chance(0.12) {
                    let factor = random.pick(&[1.0, 1.0, -1.0, 2.0, -0.5]);
                    builder.term(row, variable, factor);
                    terms.push((variable, factor));
                }
            }
            rows.push(terms);
        }
        let mut lp = builder.finish();
        let first_basis = lp.basis();
        for round in 0..4 {
            let expected = least_by_microlp(&lp.variables, &rows);
            assert!(work.finish(lp.solve(&work, f64::INFINITY, 2)) <= expected + 1e-6, "seed {seed}");
            lp.leeway = 3.0;
            let rough = work.finish(lp.solve(&work, f64::INFINITY, usize::MAX));
            let most_lost = (lp.leeway + 0.5) * rows.len() as f64;
            assert!(rough <= expected + 1e-6 && rough >= expected - most_lost, "seed {seed}");
            lp.leeway = 0.0;
            let bound = work.finish(lp.solve(&work, f64::INFINITY, usize::MAX));
            assert!(
                bound == expected || (bound - expected).abs() < 1e-5,
                "seed {seed}: {bound} for {expected}"
            );
            *if expected.is_finite() { &mut solved } else { &mut refuted } += 1;
            for _ in 0..3 {
                let changed = random.below(lp.variables.len());
                lp.variables[changed] = random_variable(random, 12);
            }
            if round == 1 {
                let mut terms: Vec<_> = (0..5).map(|variable| (variable, random.pick(&[1.0, 2.0]))).collect();
                terms.push((lp.add_row(random_variable(random, 25), terms.iter().copied()), -1.0));
                rows.push(terms);
                lp.restore(&first_basis);
            }
        }
    }
    assert!(solved > 200 && refuted > 200, "{solved} solved, {refuted} refuted");
}
