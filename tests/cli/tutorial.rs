//! The tutorial's commands, run as it gives them.

use std::process::{Command, Stdio};

use crate::run::{Ran, file};

#[test]
fn the_tutorial_gives_the_answers_that_it_quotes() {
    let text = file("docs/tutorial.md");
    let folder = format!("{}/tutorial", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(format!("{folder}/fibre.csv"), text.split("```").nth(1).unwrap().trim_start()).unwrap();
    let mut printed = String::new();
    for line in text.lines().filter_map(|line| line.strip_prefix("xhaul ")) {
        let (arguments, target) = line.split_once(" > ").unwrap_or((line, "screen"));
        let mut command = Command::new(env!("CARGO_BIN_EXE_xhaul"));
        command.current_dir(&folder).args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
        let ran = Ran::of(command.spawn().unwrap());
        assert_eq!(ran.code, 0, "{line}: {ran:?}");
        std::fs::write(format!("{folder}/{target}"), &ran.out).unwrap();
        printed += &ran.out;
    }
    let load = "the load is 144 PU, and 2 pools can hold at most 120 PU";
    for part in ["3 pools", load, "reaches 1 of 4 pools", "would take 114.66", "Every failure"] {
        assert!(printed.contains(part), "{part}");
    }
}
