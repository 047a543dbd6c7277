//! Starts the command in the project's folder, and collects what it did.

use std::io::Write;
use std::process::{Child, Command, Stdio};

pub const SCENARIO: &str = "tests/golden/scenario-v1.json";
pub const PLAN: &str = "tests/golden/plan-v1.json";

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub errors: String,
}

impl Ran {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The running command, with all of `input` given to it.
pub fn start(arguments: &[&str], input: impl AsRef<[u8]>) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_xhaul"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command may rightly end before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child
}

pub fn xhaul(arguments: &[&str]) -> Ran {
    xhaul_with(arguments, "")
}

pub fn xhaul_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    Ran::of(start(arguments, input))
}

/// The text of a file of the project.
pub fn file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
