use super::certify::certify;
use super::{Bundles, Covering};
use crate::solver::costs::Cost;
use crate::solver::model::Model;
use crate::solver::tests::Tiny;

/// The cheapest cover, by trying every column of every pool.
fn cheapest_by_brute_force(model: &Model, covering: &Covering) -> Option<Cost> {
    let mut choices = vec![Vec::new()];
    for columns in covering.columns_at.iter().flatten() {
        let with = |chosen: &Vec<usize>| {
            columns.clone().map(|column| [&chosen[..], &[column]].concat()).collect::<Vec<_>>()
        };
        choices.extend(choices.iter().flat_map(with).collect::<Vec<_>>());
    }
    let holds_the_load = |chosen: &Vec<usize>| {
        let share = |(parts, needed): (index_vec::IndexVec<_, f64>, f64)| {
            chosen.iter().map(|&column| parts[covering.pool_of[column]]).sum::<f64>() / needed
        };
        covering.load_row(model).is_none_or(|row| share(row) >= 1.0)
    };
    let covers =
        |chosen: &Vec<usize>| covering.layout(model, chosen.iter().copied()).len() == model.clusters.len();
    let cost =
        |chosen: Vec<usize>| model.costs.sum(chosen.into_iter().map(|column| covering.pool_of[column]));
    choices.into_iter().filter(covers).filter(holds_the_load).map(cost).min()
}

#[test]
fn a_true_claim_is_proved_and_a_false_one_is_withdrawn() {
    let mut tried = 0;
    for lie in [0, 2] {
        for tiny in Tiny::each() {
            let (model, board) = (&tiny.model, &tiny.board);
            let bundles = model.work.finish(Bundles::list(model));
            let covering = model.work.finish(Covering::new(model, &bundles));
            let Some(cheapest) = cheapest_by_brute_force(model, &covering) else { continue };
            model.work.finish(certify(model, &covering, board, cheapest + lie * model.costs.typical()));
            let short = model.costs.scaled(cheapest.checked_sub(board.cost_bound()).unwrap());
            assert!(short < 1e-5, "seed {}", tiny.seed);
            assert_eq!(board.warnings().len(), usize::from(lie > 0), "seed {}", tiny.seed);
            tried += 1;
        }
    }
    assert!(tried > 600, "only {tried} claims were tried");
}
