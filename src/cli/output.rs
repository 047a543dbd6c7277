//! Writes to standard output and standard error, without a panic when either is closed.

use std::io::{self, BufWriter, ErrorKind, Write};

use serde::Serialize;

use super::{Exit, Failure};
use crate::scenario::tidy_json;

/// One line of text with all that could steer a terminal spelt out, such as `\u{1b}`.
pub(super) fn safe(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for letter in text.chars() {
        let reorders = matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if letter.is_control() || reorders {
            line.extend(letter.escape_default());
        } else {
            line.push(letter);
        }
    }
    line
}

/// Lets `write` fill standard output. A reader that has gone, such as `head`, is no failure.
pub(super) fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a file's text as it is, with one line end after it.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    stream(|out| writeln!(out, "{}", text.trim_end_matches('\n')))
}

/// Prints lines for people to read, each made [`safe`].
pub(super) fn print_lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Failure> {
    stream(|out| lines.into_iter().try_for_each(|line| writeln!(out, "{}", safe(line.as_ref()))))
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(&tidy_json(value))
}

/// Writes one line, made [`safe`], to standard error.
pub(super) fn note(line: &str) {
    // With standard error gone there is nowhere left to complain.
    let _ = io::stderr().write_all((safe(line) + "\n").as_bytes());
}

pub(super) fn report(failure: Failure) -> Exit {
    failure.messages.iter().for_each(|message| note(&format!("error: {message}")));
    failure.exit
}
