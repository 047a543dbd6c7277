use super::*;
use crate::network::Network;
use crate::plan::{Plan, Status};
use crate::scenario::{Link, Medium, Node, Section};
use crate::testing::{case, one_site};

fn axis(parameter: Parameter, text: &str) -> Axis {
    Axis::parse(parameter, text).unwrap()
}

fn preset(name: &str) -> Sweep {
    PRESETS.iter().find(|preset| preset.name == name).unwrap().sweep(&[1]).unwrap()
}

fn solved(sweep: &Sweep) -> Vec<Option<Outcome>> {
    let effort = Effort::up_to(std::time::Duration::from_secs(3600));
    let solve = |point| Outcome::solve(&sweep.scenario(point).unwrap(), effort, &|| true).ok();
    sweep.points().iter().map(solve).collect()
}

/// An outcome with these pools and this total capacity, or with no plan where there are no pools.
fn outcome(pools: usize, capacity: f64) -> Option<Outcome> {
    let status = if pools == 0 { Status::Infeasible } else { Status::Feasible };
    let plan: Plan = serde_json::from_value(serde_json::json!({
        "status": status, "pools_bound": pools, "latency_bound_us": 0, "bound": 0, "seconds": 0
    }))
    .unwrap();
    let measures = if pools == 0 {
        vec![]
    } else {
        vec![pools as f64, 0.0, 0.0, 0.0, 0.0, 0.0, capacity, 0.0, pools as f64]
    };
    Some(Outcome { plan, pools_seconds: Some(0.0), costs_differ: false, measures })
}

#[test]
fn values_read_as_lists_and_ranges() {
    assert_eq!(axis(Parameter::Capacity, "1:2.5:0.5").values, [1.0, 1.5, 2.0, 2.5]);
    assert_eq!(axis(Parameter::Length, "0.1:0.3:0.1, 2, 0.2").values, [0.1, 0.2, 0.3, 2.0]);
    assert_eq!(parse_seeds("0:2,7"), Ok(vec![0, 1, 2, 7]));
    for text in ["", "x", "0", "-1", "3:1", "1:2:0", "1:2:3:4", "1:1e300", "nan", "1:2:1e-320", "2.5"] {
        assert!(Axis::parse(Parameter::Rus, text).is_err(), "{text}");
    }
}

#[test]
fn a_sweep_that_cannot_be_built_says_why() {
    let refusal = |source, axes| Sweep::new(vec![source], axes, &[1]).unwrap_err();
    let generated = || Source::Generated(Recipe::default());
    assert!(
        refusal(Source::Given(one_site()), vec![axis(Parameter::Rus, "5")]).contains("generated network")
    );
    assert!(refusal(generated(), vec![axis(Parameter::Rus, "5, 5000")]).contains("5000 RUs need"));
    assert!(refusal(generated(), vec![axis(Parameter::Rus, "5"); 2]).contains("twice"));
    let wide = vec![axis(Parameter::Capacity, "1:100"), axis(Parameter::Length, "1:100")];
    assert!(refusal(generated(), wide).contains("10000 points"));
}

#[test]
fn table_4_scales_its_networks_into_the_fifteen_reconstructions() {
    let sweep = preset("table4");
    let names = ["ring10-40ru", "dring16-32ru", "dring16-40ru", "mesh20-20ru", "mesh20-30ru"];
    assert_eq!(sweep.points().len(), 15);
    for point in sweep.points() {
        let expected = case(&format!("paper/{}-c{}", names[point.source], point.values[0]));
        let built = sweep.scenario(point).unwrap();
        assert_eq!((built.nodes, built.links), (expected.nodes, expected.links));
    }
}

#[test]
fn the_figures_have_the_papers_points() {
    let (ring, larger) = (preset("figure4"), preset("figure7"));
    assert_eq!((ring.points().len(), larger.points().len()), (24, 10));
    assert_eq!(ring.label(&ring.points()[23]), "RING-10, C = 2.5, 40 RUs, M = 2, seed 1");
    assert_eq!(larger.label(&larger.points()[6]), "MESH-20, 30 RUs, C = 1.5");
    let charts = ring.charts(Measure::Pools, &vec![None; 24]);
    let shape: Vec<_> =
        charts.iter().map(|it| (&*it.key, it.series.len(), it.series[0].stops.len())).collect();
    assert_eq!(shape, [("pools-m1", 3, 4), ("pools-m2", 3, 4)]);
}

#[test]
fn a_swept_limit_replaces_that_of_every_profile() {
    let axes = vec![axis(Parameter::Limit(Section::Fronthaul), "77")];
    let sweep = Sweep::new(vec![Source::Given(case("small/mixed-profiles"))], axes, &[]).unwrap();
    let network = Network::new(&sweep.scenario(&sweep.points()[0]).unwrap()).unwrap();
    assert!(network.profiles.len() > 1);
    assert!(network.profiles.iter().all(|(_, profile)| profile.fronthaul.limit_us == 77.0));
}

#[test]
fn solving_the_worked_example_gives_its_measures() {
    let axes = vec![axis(Parameter::Capacity, "0.5, 2"), axis(Parameter::Length, "1, 2")];
    let sweep = Sweep::new(vec![Source::Given(one_site())], axes, &[]).unwrap();
    let outcomes = solved(&sweep);
    let measures = |index: usize| -> Vec<f64> {
        outcomes[index].as_ref().unwrap().measures.iter().map(|&value| rounded(value, 6)).collect()
    };
    assert_eq!(measures(1), [1.0, 96.62412, 100.0, 40.4568, 0.0, 58.97376, 24.0, 50.0, 1.0]);
    // Twice the length adds 0.8 km to the fronthaul, and 10.4 km to the backhaul.
    assert_eq!(measures(3)[3..6], [44.4568, 0.0, 110.97376]);
    let stops = &sweep.charts(Measure::Pools, &outcomes)[0].series[0].stops;
    assert_eq!([stops[0].dots[0].mark, stops[1].dots[0].mark], [Mark::NoPlan, Mark::Proved]);
}

#[test]
fn the_best_c_has_the_fewest_pools_and_then_the_least_capacity() {
    let sweep = |seeds| {
        Sweep::new(vec![Source::Generated(Recipe::default())], vec![axis(Parameter::Capacity, "1:3")], seeds)
            .unwrap()
    };
    let mut outcomes = [outcome(5, 100.0), outcome(4, 240.0), outcome(4, 200.0)];
    assert_eq!(sweep(&[1]).best_capacity(&outcomes), [false, false, true]);
    outcomes[0] = None;
    assert_eq!(sweep(&[1]).best_capacity(&outcomes), [false; 3]);
    let seeds =
        [(1, 10.0), (0, 0.0), (4, 50.0), (5, 50.0), (5, 90.0), (4, 90.0)].map(|it| outcome(it.0, it.1));
    assert_eq!(sweep(&[1, 2]).best_capacity(&seeds), [false, false, true, true, false, false]);
    assert_eq!(sweep(&[1, 2]).charts(Measure::Pools, &seeds)[0].series[0].stops[1].mean, Some(4.5));
}

#[test]
fn a_proved_pool_count_does_not_prove_the_other_measures() {
    let outcome = outcome(4, 200.0).unwrap();
    assert!(outcome.proves(Measure::Pools) && !outcome.proves(Measure::MeanLatency));
}

#[test]
fn where_costs_differ_a_proved_cost_does_not_prove_the_pool_count() {
    let outcome = Outcome { costs_differ: true, ..outcome(4, 200.0).unwrap() };
    assert!(outcome.proves(Measure::Cost) && !outcome.proves(Measure::Pools));
}

#[test]
fn the_length_multiplier_scales_a_radio_hop_but_not_its_modems() {
    let mut scenario = one_site();
    (scenario.links[0].medium, scenario.links[0].extra_us) = (Medium::Wireless, Some(10.0));
    let sweep = Sweep::new(vec![Source::Given(scenario)], vec![axis(Parameter::Length, "2")], &[]).unwrap();
    // 44.4568 µs by fibre, with 0.8 × 3.336 + 10 in place of 4.
    let worst = solved(&sweep)[0].as_ref().unwrap().measure(Measure::Worst(Section::Fronthaul));
    assert_eq!(rounded(worst.unwrap(), 6), 53.1256);
    assert!(!sweep.measures().contains(&Measure::Cost));
}

#[test]
fn where_costs_differ_the_cost_leads_and_chooses_the_best_c() {
    let mut scenario = one_site();
    scenario.nodes[1].cost = Some(5.0);
    scenario.nodes.push(Node { cost: Some(0.25), ..Node::pool("p2", 1.0) });
    scenario.links.push(Link::new("p2", "s1", 0.4, 400.0));
    let sweep =
        Sweep::new(vec![Source::Given(scenario)], vec![axis(Parameter::Capacity, "1, 13")], &[]).unwrap();
    let outcomes = solved(&sweep);
    // The cheap pool holds the RU's 12 PU only at C = 13, where it is also the larger plan.
    let costs: Vec<_> = outcomes.iter().flatten().map(|it| it.measure(sweep.measures()[0])).collect();
    assert_eq!((costs, sweep.best_capacity(&outcomes)), (vec![Some(5.0), Some(0.25)], vec![false, true]));
}
