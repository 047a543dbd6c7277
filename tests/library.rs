//! The library, as another crate sees it.

use std::time::Duration;

use xhaul::{Cancel, Generator, Options, Plan, PlanRow, Scenario, ScenarioBuilder, Status};

fn one_site() -> ScenarioBuilder {
    let nodes = Scenario::builder().switch("s1").pool("p1", 12.0).ru("r1").dc("dc");
    nodes.link("r1", "s1", 0.4, 25.0).link("p1", "s1", 0.4, 400.0).link("dc", "s1", 10.0, 400.0)
}

fn patient() -> Options {
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(600);
    options
}

/// What the watcher sees until the pool count is proved, when it cancels.
fn watched(scenario: &Scenario, mut options: Options) -> (Vec<Plan>, Plan) {
    let (cancel, mut seen) = (Cancel::default(), Vec::new());
    options.cancel = Some(cancel.clone());
    let last = xhaul::solve_and_watch(scenario, &options, |plan| {
        seen.push(plan.clone());
        if plan.pools == Some(plan.pools_bound) {
            cancel.cancel();
        }
    });
    (seen, last.unwrap())
}

#[test]
fn the_models_worked_example_built_in_code_has_its_routes_and_latencies() {
    let verdict =
        xhaul::check(&one_site().build().unwrap(), &[PlanRow::new("r1", "p1", "p1", "p1")]).unwrap();
    let flows = verdict.flows.iter().map(|flow| {
        format!("{} {} {} {:.5}", flow.section, flow.direction, flow.via.join(">"), flow.latency_us)
    });
    assert_eq!(
        flows.collect::<Vec<_>>(),
        [
            "fronthaul up r1>s1>p1 36.44760",
            "backhaul up p1>s1>dc 57.37008",
            "fronthaul down p1>s1>r1 40.45680",
            "backhaul down dc>s1>p1 58.97376"
        ]
    );
}

#[test]
fn a_setting_reaches_the_solver() {
    let tight = one_site().set("profiles.default.fronthaul.limit_us", 40).build().unwrap();
    assert_eq!(xhaul::solve(&tight, &patient()).unwrap().status, Status::Infeasible);
}

#[test]
fn a_slip_in_code_is_named_as_it_would_be_in_a_file() {
    let fault = |builder: ScenarioBuilder| builder.build().unwrap_err().to_string();
    assert_eq!(
        fault(one_site().with("extra_sec", 3)),
        "link `dc` to `s1`: unknown key `extra_sec`: did you mean `extra_us`?"
    );
    assert_eq!(
        fault(one_site().pool("p2", 1.0).with("cost", -1)),
        "node `p2`: `cost` is -1, but must be 0 or more"
    );
    assert!(
        fault(one_site().with("extra_us", f64::NAN))
            .starts_with("`extra_us` of `dc` to `s1` must be a finite number")
    );
    assert!(fault(Scenario::builder().with("cost", 1)).contains("before any node"));
    assert!(fault(one_site().set("name", "x").set("name.first", 1)).contains("not an object"));
    assert!(fault(one_site().set("nodes", [1])).contains("one by one"));
}

#[test]
fn the_generator_gives_the_golden_network() {
    let golden = Scenario::from_json(include_str!("golden/generated-ring10.json")).unwrap();
    assert_eq!(Generator::new("ring10", 40).generate(), Ok(golden));
    assert!(Generator::new("torus", 40).generate().unwrap_err().to_string().contains("ring10"));
}

#[test]
fn the_watcher_sees_plans_and_bounds_close_in_until_it_cancels() {
    let scenario = Generator::new("mesh20", 30).generate().unwrap();
    let (seen, last) = watched(&scenario, patient());
    let plans: Vec<_> = seen.iter().filter(|plan| plan.placement.is_some()).collect();
    assert!(
        plans.len() > 1
            && plans
                .windows(2)
                .all(|two| two[1].objective <= two[0].objective && two[1].bound >= two[0].bound)
    );
    assert_eq!((last.status, &last.placement), (Status::Feasible, &seen.last().unwrap().placement));
}

#[test]
fn a_seed_repeats_its_search_and_a_start_is_the_first_plan() {
    let scenario = Generator::new("mesh20", 30).generate().unwrap();
    let with_seed = |seed| {
        let mut options = patient();
        options.seed = seed;
        watched(&scenario, options).0.into_iter().filter_map(|plan| plan.placement).collect::<Vec<_>>()
    };
    let series = with_seed(5);
    assert!(series == with_seed(5) && series != with_seed(60));

    let mut options = patient();
    options.start = series.last().unwrap().clone();
    assert_eq!(watched(&scenario, options).0[0].placement.as_ref(), series.last());
}
