use crate::run::{Ran, file, start, xhaul};

#[test]
fn the_flags_reach_the_generator() {
    assert_eq!(xhaul(&["generate"]).out, file("tests/golden/generated-ring10.json"));
    assert_eq!(xhaul(&["generate", "--example", "ring10"]).out, file("tests/golden/generated-ring10.json"));
    let line = "generate mesh --switches 7 --rus 9 -C 2 -M 1.5 --dc-links 3 --seed 18446744073709551615";
    assert_eq!(xhaul(&line.split(' ').collect::<Vec<_>>()).out, file("tests/golden/generated-mesh7.json"));
}

#[test]
fn a_network_that_cannot_be_made_is_bad_usage() {
    for flags in [["--switches", "5"], ["--rus", "1000"], ["-C", "-1"], ["--example", "none"]] {
        let ran = xhaul(&["generate", flags[0], flags[1]]);
        assert!(ran.code == 2 && ran.out.is_empty() && ran.errors.starts_with("error: "), "{ran:?}");
    }
}

#[test]
fn a_reader_that_goes_away_is_no_error() {
    // Far more than a pipe holds, so that the command is still writing.
    let mut child = start(&["generate", "mesh", "--rus", "5000"], "");
    drop(child.stdout.take());
    let ran = Ran::of(child);
    assert_eq!((ran.code, ran.errors.as_str()), (0, ""));
}

#[test]
fn an_irregular_network_takes_a_seed_and_a_size_and_refuses_the_rest_by_name() {
    let drawn = xhaul(&["generate", "irregular", "--seed", "7"]);
    assert_eq!(drawn.out, file("tests/golden/generated-irregular7.json"));
    assert_eq!(xhaul(&["generate", "irregular", "--rus", "20"]).out.matches("\"ru\"").count(), 20);
    for (flag, named) in [("--switches", "--switches"), ("-M", "--length-factor"), ("--rus", "not 50")] {
        let ran = xhaul(&["generate", "irregular", flag, "50"]);
        assert!(ran.code == 2 && ran.errors.contains(named), "{ran:?}");
    }
}
