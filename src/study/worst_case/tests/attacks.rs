//! Attacks on the bound. Each must fail to break it, and must break it when any one term is left out.
//!
//! The one that runs ns.py needs a Python that has it, named by `XHAUL_PYTHON`; `./dev test` sets one up.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::super::replay::{Burst, Replay};
use super::super::search::Search;
use super::tangle::{Size, Tangle};
use crate::plan::guarantee::Term;
use crate::random::Random;

const TERMS: [Term; 5] =
    [Term::SourceQueue, Term::LaterBursts, Term::Jitter, Term::HigherPriority, Term::Blocking];
const RATES: &[f64] = &[1.0, 1.0, 2.0, 2.5, 4.0, 10.0];

fn tangles(count: u64) -> impl Iterator<Item = Tangle> {
    (0..count).map(|seed| Tangle::new(seed, Size(6, 10, 20), RATES))
}

/// Each tangle comes with the longest latency seen of each flow.
fn assert_only_the_whole_bound_holds(attacks: impl Iterator<Item = (Tangle, Vec<f64>)>) {
    let mut broken = [0; TERMS.len()];
    for (seed, (tangle, seen_us)) in attacks.enumerate() {
        let passes = |bounds: &[f64]| seen_us.iter().zip(bounds).any(|(seen, bound)| *seen > bound + 1e-5);
        let bounds = tangle.bounds_us(None);
        assert!(!passes(&bounds), "seed {seed}: {seen_us:?} passes {bounds:?}");
        for (count, term) in broken.iter_mut().zip(TERMS) {
            *count += usize::from(passes(&tangle.bounds_us(Some(term))));
        }
    }
    assert!(broken.iter().all(|&count| count > 0), "without each of {TERMS:?}, it broke {broken:?} times");
}

fn note(seen_us: &mut [f64], schedule: &[Burst], latencies: &[f64]) {
    for (burst, &us) in schedule.iter().zip(latencies) {
        seen_us[burst.flow] = seen_us[burst.flow].max(us);
    }
}

fn longest_us(tangle: &Tangle, schedules: impl Iterator<Item = Vec<Burst>>) -> Vec<f64> {
    let mut replay = Replay::new(&tangle.network, tangle.flows.iter().collect());
    let mut seen_us = vec![0.0; tangle.flows.len()];
    for (schedule, nudge) in schedules.zip([0.0, 1.0, -1.0].into_iter().cycle()) {
        note(&mut seen_us, &schedule, &replay.run_nudged(&schedule, nudge, |_| {}));
    }
    seen_us
}

#[test]
fn random_schedules_break_only_a_bound_that_lacks_a_term() {
    let random = &mut Random::new(7);
    assert_only_the_whole_bound_holds(tangles(400).map(|tangle| {
        let seen_us = longest_us(&tangle, (0..30).map(|_| tangle.random_schedule(random)));
        (tangle, seen_us)
    }));
}

#[test]
fn the_search_for_the_worst_schedule_never_passes_the_bound_and_mostly_comes_close() {
    let mut shares = Vec::new();
    for (seed, tangle) in tangles(150).enumerate() {
        for own in &tangle.flows {
            let rivals = tangle.flows.iter().filter(|flow| !std::ptr::eq(*flow, own));
            let mut search = Search::new(&tangle.network, own, rivals);
            search.run(f64::INFINITY, 10_000);
            assert!(
                search.longest_us <= own.latency_us() + 1e-5,
                "seed {seed}: {} for {own:?}",
                search.longest_us
            );
            shares.push(search.longest_us / own.latency_us());
        }
    }
    shares.sort_by(f64::total_cmp);
    assert!(shares[shares.len() / 2] > 0.9, "{}", shares[shares.len() / 2]);
}

/// Frames take 1 or 2 µs and links 0 or 1. Each flow sends three bursts. It begins at any whole µs up to 8, or not at
/// all, and pauses for a µs after its first or second burst, or does not. Ties fall in the flows' order, and against it.
#[test]
fn every_schedule_on_a_grid_breaks_only_a_bound_that_lacks_a_term() {
    const CHOICES: usize = 9 * 3 + 1;
    let tiny = (0..30).map(|seed| Tangle::new(seed, Size(2, 3, 3), &[0.5, 1.0])).chain([Tangle::bunching()]);
    assert_only_the_whole_bound_holds(tiny.map(|tangle| {
        let schedule = |number: usize| {
            let mut bursts = Vec::new();
            for (flow, sender) in tangle.flows.iter().enumerate() {
                let choice = number / 2 / CHOICES.pow(flow as u32) % CHOICES;
                let (first_us, pause) = ((choice / 3) as f64, choice % 3);
                bursts.extend((0..3).filter(|_| choice < CHOICES - 1).map(|nth| {
                    let periods_us = nth as f64 * sender.period_us(&tangle.network);
                    Burst { flow, at_us: first_us + periods_us + f64::from(u8::from(nth > pause)) }
                }));
            }
            if number % 2 == 1 {
                bursts.reverse();
            }
            bursts
        };
        // A schedule in which no flow begins at 0 is another one, shifted.
        let all = (0..2 * CHOICES.pow(tangle.flows.len() as u32)).map(schedule);
        let mut replay = Replay::new(&tangle.network, tangle.flows.iter().collect());
        let mut seen_us = vec![0.0; tangle.flows.len()];
        for schedule in all.filter(|bursts| bursts.iter().any(|burst| burst.at_us == 0.0)) {
            note(&mut seen_us, &schedule, &replay.run(&schedule, |_| {}));
        }
        drop(replay);
        (tangle, seen_us)
    }));
}

fn trial_for_ns(Tangle { network, flows }: &Tangle, schedule: &[Burst]) -> Value {
    let links = network.arcs.iter_enumerated().map(|(id, arc)| {
        let held_us = network.arcs[id.reversed()].switching_us;
        json!({"id": id, "frame_us": arc.frame_us, "delay_us": arc.flight_us + held_us})
    });
    let flows = (flows.iter())
        .map(|flow| json!({"priority": flow.priority, "frames": flow.traffic.frames, "route": flow.route()}));
    let bursts = schedule.iter().map(|burst| json!([burst.flow, burst.at_us]));
    json!({"links": Value::from_iter(links), "flows": Value::from_iter(flows), "bursts": Value::from_iter(bursts)})
}

#[test]
#[ignore = "needs ns.py"]
fn ns_py_agrees_with_the_replay_and_breaks_only_a_bound_that_lacks_a_term() {
    let random = &mut Random::new(11);
    let schedules = |tangle: Tangle| {
        let schedules: [_; 6] = std::array::from_fn(|_| tangle.random_schedule(random));
        (tangle, schedules)
    };
    let trials: Vec<_> = tangles(200).map(schedules).collect();
    let asked =
        trials.iter().flat_map(|(tangle, all)| all.iter().map(|schedule| trial_for_ns(tangle, schedule)));
    let mut python = Command::new(std::env::var("XHAUL_PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/ns_replay.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(Value::from_iter(asked).to_string().as_bytes()).unwrap();
    let answers: Vec<Vec<f64>> = serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap();

    let (mut answers, mut compared) = (answers.into_iter(), 0);
    assert_only_the_whole_bound_holds(trials.into_iter().map(|(tangle, schedules)| {
        let mut seen_us = vec![0.0; tangle.flows.len()];
        for (schedule, theirs) in schedules.iter().zip(&mut answers) {
            note(&mut seen_us, schedule, &theirs);
            // Ties may fall either way, so the two are compared only on one class with no tie that matters.
            let mut replay = Replay::new(&tangle.network, tangle.flows.iter().collect());
            let ours = [1.0, -1.0].map(|nudge| replay.run_nudged(schedule, nudge, |_| {}));
            let agree = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-4);
            if agree(&ours[0], &ours[1]) && tangle.flows.iter().all(|flow| flow.priority == 0.0) {
                assert!(agree(&ours[0], &theirs), "{:?} against {theirs:?}", ours[0]);
                compared += 1;
            }
        }
        (tangle, seen_us)
    }));
    assert!(compared > 300, "{compared}");
}
