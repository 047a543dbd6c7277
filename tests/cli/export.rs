use crate::run::{SCENARIO, xhaul};

#[test]
fn the_compact_program_is_the_default_and_states_its_pool_weight() {
    let ran = xhaul(&["export", SCENARIO, "--format", "lp"]);
    assert_eq!((ran.code, ran.errors.as_str()), (0, ""));
    assert!(ran.out.contains("\\ Objective: 100000 x pools") && ran.out.contains("\\ The compact"));
    assert!(ran.out.ends_with("\nEnd\n"));
}

#[test]
fn the_papers_program_comes_with_a_warning_of_its_size() {
    let ran = xhaul(&["export", SCENARIO, "--format", "mps", "--model", "paper", "--pool-weight", "7.5"]);
    assert!(ran.code == 0 && ran.errors.starts_with("warning: ") && ran.errors.contains(" MB"), "{ran:?}");
    assert!(ran.out.contains("\n y_v1 objective 7.5\n") && ran.out.ends_with("\nENDATA\n"));
}

#[test]
fn a_pool_weight_that_no_solver_could_use_is_bad_usage() {
    for weight in ["-1", "inf", "1e20"] {
        assert_eq!(xhaul(&["export", SCENARIO, "--format", "lp", "--pool-weight", weight]).code, 2);
    }
}
