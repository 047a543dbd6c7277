//! The maps here are in metres on a grid, so that each length is a plain sum.

use super::*;
use crate::random::Random;

/// Lines such as `0 0, 1000 0`, and points such as `A 0 0` or `A 0 0 ru`.
fn map(points: &[&str], lines: &[&str]) -> SourceFile {
    let point = |text: &&str| {
        let words: Vec<&str> = text.split(' ').collect();
        format!("{},{},POINT ({} {})\n", words[0], words.get(3).unwrap_or(&"switch"), words[1], words[2])
    };
    let lines: String = lines.iter().map(|line| format!(",,\"LINESTRING ({line})\"\n")).collect();
    file(format!("name,type,WKT\n{}{lines}", points.iter().map(point).collect::<String>()))
}

fn joined_within(metres: f64, network: SourceFile, sites: &[SourceFile]) -> Report {
    let options = Options { plane: Some(Plane::Metres), join_within_m: Some(metres), ..Options::default() };
    import(&[network], sites, &Settings { options, ..Settings::default() })
}

/// The number of nodes, and the lengths from the shortest.
#[track_caller]
fn shape(points: &[&str], lines: &[&str]) -> (usize, Vec<f64>) {
    let report = joined_within(50.0, map(points, lines), &[]);
    let mut lengths = report.lengths();
    lengths.sort_by(f64::total_cmp);
    (report.ids().len(), lengths)
}

const TRUNK: &str = "0 0, 3000 0";

#[test]
fn a_line_joins_the_one_that_it_ends_on_stops_short_of_or_overshoots() {
    assert_eq!(shape(&[], &[TRUNK, "1000 0, 1000 4000"]), (4, vec![1.0, 2.0, 4.0]));
    assert_eq!(shape(&[], &["1000 4000, 1000 30", TRUNK]), (4, vec![1.0, 2.0, 4.0]));
    assert_eq!(shape(&[], &[TRUNK, "1000 -30, 1000 4000"]), (4, vec![1.0, 2.0, 4.03]));
    assert_eq!(shape(&[], &[TRUNK, "1000 0, 1000 4000", "1000 0, 1000 -500"]), (5, vec![0.5, 1.0, 2.0, 4.0]));
}

#[test]
fn lines_that_cross_or_stop_beyond_the_tolerance_stay_apart() {
    assert_eq!(shape(&[], &[TRUNK, "1000 -500, 1000 500"]), (4, vec![1.0, 3.0]));
    assert_eq!(shape(&[], &["0 0, 1000 0, 3000 0", "1000 -500, 1000 0, 1000 500"]), (4, vec![1.0, 3.0]));
    assert_eq!(shape(&[], &[TRUNK, "1000 -500, 1000 20", "1000 20, 1000 500"]), (4, vec![1.0, 3.0]));
    let short = || map(&[], &[TRUNK, "1000 400, 1000 4000"]);
    joined_within(300.0, short(), &[]).assert_notes("2 parts");
    let joined = joined_within(500.0, short(), &[]);
    assert_eq!(joined.lengths(), [1.0, 2.0, 4.0]);
    assert!(joined.scenario().links[2].assumed.contains(&Assumption::Link));
}

#[test]
fn a_switch_on_or_near_a_line_cuts_it_and_an_ru_gets_a_spur() {
    assert_eq!(shape(&["A 0 0", "B 1000 0", "C 3000 0"], &[TRUNK]), (3, vec![1.0, 2.0]));
    assert_eq!(shape(&["A 20 0", "B 1000 30", "C 3030 0"], &[TRUNK]), (3, vec![1.0, 2.03]));
    assert_eq!(shape(&["A 1000 0", "B 1030 0"], &[TRUNK]), (4, vec![0.03, 1.0, 1.97]));
    assert_eq!(shape(&["X 1000 10"], &[TRUNK, "1000 -500, 1000 500"]), (5, vec![0.49, 0.51, 1.0, 2.0]));
    assert_eq!(shape(&["R 1000 30 ru", "D 3000 0 dc"], &[TRUNK]), (4, vec![0.03, 1.0, 2.0]));
}

#[test]
fn a_site_beside_a_line_gets_a_junction_there() {
    let report = joined_within(50.0, map(&[], &[TRUNK]), &[map(&["Mast 1000 30"], &[])]);
    assert_eq!(report.lengths(), [1.0, 2.0, 0.03]);
}

#[test]
fn fragments_fold_into_one_link_in_any_order_and_direction() {
    for seed in 0..20 {
        let mut random = Random::new(seed);
        let mut fragments: Vec<String> = (0..150)
            .map(|step| {
                let mut ends = [20 * step, 20 * step + if step == 70 { 5 } else { 20 }];
                random.shuffle(&mut ends);
                format!("{} 0, {} 0", ends[0], ends[1])
            })
            .collect();
        fragments.push(fragments[9].clone());
        random.shuffle(&mut fragments);
        let fragments: Vec<&str> = fragments.iter().map(String::as_str).collect();
        assert_eq!(shape(&[], &fragments), (2, vec![3.0]), "seed {seed}");
        assert_eq!(shape(&["B 1005 0"], &fragments), (3, vec![1.005, 1.995]), "seed {seed}");
    }
}

#[test]
fn a_change_of_rate_stays_a_junction_and_a_stated_length_is_shared_out() {
    let lines = |rate| {
        format!("km,gbps,WKT\n2,100,\"LINESTRING (0 0, 1000 0)\"\n6,{rate},\"LINESTRING (1000 0, 4000 0)\"\n")
    };
    assert_eq!(joined_within(50.0, file(lines(100)), &[]).lengths(), [8.0]);
    assert_eq!(joined_within(50.0, file(lines(10)), &[]).lengths(), [2.0, 6.0]);
    assert_eq!(
        joined_within(50.0, file(lines(100) + "\nname,WKT\nA,POINT (2000 0)\n"), &[]).lengths(),
        [4.0, 4.0]
    );
}

#[test]
fn a_ring_stays_a_ring_however_few_nodes_it_passes() {
    let ring = ["0 0, 3000 0, 3000 1500, 0 1500, 0 20"];
    assert_eq!(shape(&["A 1000 0", "B 2000 0", "C 3000 1000"], &ring), (3, vec![1.0, 2.0, 6.0]));
    assert_eq!(shape(&["A 1000 0", "B 2000 0"], &ring), (3, vec![1.0, 4.0, 4.0]));
    assert_eq!(shape(&["A 1000 0"], &ring), (3, vec![3.0, 3.0, 3.0]));
}

#[test]
fn the_limit_on_nodes_counts_what_is_left_after_folding() {
    let fragments: Vec<String> =
        (0..21_000).map(|step| format!("{} 0, {} 0", 100 * step, 100 * step + 100)).collect();
    assert_eq!(shape(&[], &fragments.iter().map(String::as_str).collect::<Vec<_>>()), (2, vec![2100.0]));
}

#[test]
fn the_tolerance_follows_the_lengths_of_the_lines_and_a_long_line_is_met_on_the_ground() {
    let report = read("WKT\n\"LINESTRING (8 50, 9 50)\"\n\"LINESTRING (8.5 50, 8.5 51)\"\n");
    assert_eq!((report.findings.joined_within_m, report.ids().len()), (Some(2000.0), 4));
    let close = Options { join_within_m: Some(5.0), ..Options::default() };
    assert_eq!(
        run_with("WKT\n\"LINESTRING (8 50, 9 50)\"\n\"LINESTRING (8.4 50, 8.4 51)\"\n", close).links().len(),
        3
    );
}
