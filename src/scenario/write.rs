//! JSON as we write it: one node, link or row to a line, so that files read and compare well.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

use super::Scenario;

impl Scenario {
    /// The scenario as the text of a file.
    pub fn to_json(&self) -> String {
        tidy_json(self)
    }
}

/// Any of our files as text, ending in a line end.
pub(crate) fn tidy_json(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    (value.serialize(&mut Serializer::with_formatter(&mut bytes, Tidy::default())))
        .expect("our files have only text for keys, and memory takes any write");
    String::from_utf8_lossy(&bytes).into_owned() + "\n"
}

/// The outer levels, which give each of their entries a line.
const OPEN_LEVELS: usize = 2;

#[derive(Default)]
struct Tidy {
    level: usize,
    has_entries: bool,
}

impl Tidy {
    fn open<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        self.level += 1;
        self.has_entries = false;
        out.write_all(bracket.as_bytes())
    }

    fn entry<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.has_entries = true;
        let comma = if first { "" } else { "," };
        if self.level <= OPEN_LEVELS {
            write!(out, "{comma}\n{:1$}", "", self.level)
        } else {
            write!(out, "{comma}{:1$}", "", comma.len())
        }
    }

    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        if self.has_entries && self.level <= OPEN_LEVELS {
            write!(out, "\n{:1$}", "", self.level - 1)?;
        }
        self.level -= 1;
        self.has_entries = true;
        out.write_all(bracket.as_bytes())
    }
}

impl Formatter for Tidy {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "}")
    }

    /// Writes `25` for 25.0, as a person would.
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            CompactFormatter.write_i64(out, value as i64)
        } else {
            CompactFormatter.write_f64(out, value)
        }
    }

    /// Escapes the control codes that JSON lets through, as a terminal would obey them.
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        text.split_inclusive(char::is_control).try_for_each(|piece| match piece.char_indices().next_back() {
            Some((end, last)) if last.is_control() => write!(out, "{}\\u{:04x}", &piece[..end], last as u32),
            _ => out.write_all(piece.as_bytes()),
        })
    }
}
