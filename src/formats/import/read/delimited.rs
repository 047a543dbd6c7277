//! CSV, TSV and pasted cells: finds the separator and splits the rows.

use std::borrow::Cow;

use super::super::notes::Fallible;
use super::super::report::Problem;
use super::super::table::{MOST_COLUMNS, Origin};
use super::contents::{Contents, Context};
use super::sheet::{self, Field, Record, Stored};
use crate::formats::csv::unguarded;

/// The earlier wins a tie: a file with semicolons may well have commas too, but not the reverse.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];

pub(super) fn read(text: &str, context: &mut Context) -> Fallible<Contents> {
    let records = |separator, rest, line| Records { rest, separator, line };
    let records = match stated_separator(text) {
        Some((separator, rest)) => records(separator, rest, 2),
        None => {
            let fit = |separator: &&u8| {
                let rows = records(**separator, text, 1).map_while(Result::ok);
                let head: Vec<Record> =
                    rows.filter(|row| !row.fields.is_empty()).take(sheet::HEAD_ROWS).collect();
                // Titles and names have spaces too, so those part cells only where nothing else does.
                let (known, width) = sheet::fit(&head, context);
                if **separator == b' ' && 2 * width < head.len() + 2 {
                    (0, 0)
                } else if **separator == b' ' {
                    (if known > 1 { 1 } else { 0 }, width.min(1))
                } else {
                    (2 * known, width)
                }
            };
            records(*SEPARATORS.iter().rev().max_by_key(fit).unwrap_or(&b','), text, 1)
        }
    };
    let format = match records.separator {
        b',' => "CSV",
        b';' => "CSV with semicolons",
        b'\t' => "a table with tabs",
        _ => "a table",
    };
    let origin = Origin::Delimited(records.separator);
    Ok(Contents::new(format, "", sheet::read(records, origin, None, context)?))
}

/// Excel's `sep=;` line, and the text after it.
fn stated_separator(text: &str) -> Option<(u8, &str)> {
    let (first, rest) = text.split_once('\n')?;
    let first = first.trim_start_matches(['"', ' ']);
    let separator = *first.as_bytes().get(4)?;
    let states = first.get(..4)?.eq_ignore_ascii_case("sep=");
    (states && (separator.is_ascii_punctuation() || SEPARATORS.contains(&separator)))
        .then_some((separator, rest))
}

struct Records<'a> {
    rest: &'a str,
    separator: u8,
    line: usize,
}

impl<'a> Iterator for Records<'a> {
    type Item = Fallible<Record<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.rest.is_empty()).then(|| self.record())
    }
}

impl<'a> Records<'a> {
    fn record(&mut self) -> Fallible<Record<'a>> {
        let mut record = Record { line: self.line, width: 0, fields: Vec::new() };
        loop {
            let text = tidied(self.field()?);
            if !text.is_empty() {
                record.fields.push(Field { column: record.width, text, stored: Stored::Text });
            }
            record.width += 1;
            if record.width > MOST_COLUMNS {
                return Err(Problem::at_line(
                    record.line,
                    "the row has more cells than a spreadsheet can hold",
                ));
            }
            let end = self.rest.as_bytes().first().copied();
            self.rest = self.rest.strip_prefix("\r\n").or(self.rest.get(1..)).unwrap_or_default();
            if end != Some(self.separator) {
                self.line += 1;
                return Ok(record);
            }
        }
    }

    fn ends_field(&self, letter: char) -> bool {
        letter == char::from(self.separator) || letter == '\n' || letter == '\r'
    }

    /// The next cell's text. It leaves the separator or the line end behind it.
    fn field(&mut self) -> Fallible<Cow<'a, str>> {
        self.rest = self.rest.trim_start_matches(' ');
        if let Some(inner) = self.rest.strip_prefix('"') {
            let (content, after) = split_at_closing_quote(inner).ok_or_else(|| self.open_quote())?;
            let next = if self.separator == b' ' { after } else { after.trim_start_matches([' ', '\u{A0}']) };
            let line_ends = content.matches('\n').count();
            if next.chars().next().is_none_or(|letter| self.ends_field(letter)) {
                self.rest = next;
                self.line += line_ends;
                return Ok(if content.contains('"') {
                    content.replace("\"\"", "\"").into()
                } else {
                    content.into()
                });
            }
            // Text that merely opens with a quoted word, as spreadsheets paste it, is taken as it stands.
            if content.contains(|letter| self.ends_field(letter)) {
                return Err(self.open_quote());
            }
        }
        let end = self.rest.find(|letter| self.ends_field(letter)).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(text.into())
    }

    fn open_quote(&self) -> Problem {
        Problem::at_line(
            self.line,
            "a quote opens here and does not close at the end of its cell; add the closing `\"`",
        )
    }
}

fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some((&text[..at], &text[at + 1..]));
        }
        at += 2;
    }
}

/// Without stray spaces, and without the wrappings that keep a spreadsheet from changing a name.
fn tidied(text: Cow<'_, str>) -> Cow<'_, str> {
    fn bare(text: &str) -> &str {
        let kept_as_text = || text.strip_prefix("=\"")?.strip_suffix('"');
        unguarded(text).or_else(kept_as_text).unwrap_or_else(|| sheet::trimmed(text))
    }
    match text {
        Cow::Borrowed(text) => bare(text).into(),
        Cow::Owned(text) => bare(&text).to_owned().into(),
    }
}
