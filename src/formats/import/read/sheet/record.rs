//! A sheet's rows, before anything is known of what they hold.

use std::borrow::Cow;

use super::super::super::notes::Fallible;
use super::super::super::number::{self, Marks};

/// How far down the first header may stand.
pub(crate) const HEAD_ROWS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stored {
    Text,
    Number,
    /// A formula that was never calculated. The text is the formula.
    Formula,
}

#[derive(Clone)]
pub(crate) struct Field<'a> {
    pub column: usize,
    pub text: Cow<'a, str>,
    pub stored: Stored,
}

/// A row's cells that are not empty, from the left.
pub(crate) struct Record<'a> {
    pub line: usize,
    pub width: usize,
    pub fields: Vec<Field<'a>>,
}

impl Record<'_> {
    pub fn get(&self, column: usize) -> Option<&str> {
        self.fields.iter().find(|field| field.column == column).map(|field| &*field.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| &*field.text)
    }

    pub fn headings(&self) -> Vec<String> {
        let mut headings = vec![String::new(); self.width];
        for field in &self.fields {
            headings[field.column] = field.text.chars().take(200).collect();
        }
        headings
    }

    /// A quick test, since the full one would be too slow for every row.
    pub fn may_be_header(&self) -> bool {
        let stems = [
            "id", "node", "site", "name", "lat", "from", "source", "src", "start", "origin", "end", "km",
            "wkt",
        ];
        let has_stem = |text: &str| {
            let text = text.as_bytes();
            stems
                .iter()
                .any(|stem| text.windows(stem.len()).any(|part| part.eq_ignore_ascii_case(stem.as_bytes())))
        };
        let is_numbered = |text: &str| text.bytes().filter(u8::is_ascii_digit).count() > 1;
        self.width < 200 && self.texts().any(|text| text.len() < 40 && !is_numbered(text) && has_stem(text))
    }

    pub fn is_all_words(&self) -> bool {
        !self.texts().any(is_number)
    }
}

pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|letter: char| {
        letter.is_whitespace() || "\u{FEFF}\u{200B}\u{200E}\u{200F}".contains(letter)
    })
}

pub(super) fn is_number(text: &str) -> bool {
    text.len() < 40
        && text.contains(|letter: char| letter.is_ascii_digit())
        && number::parse(text, Marks::Small).is_ok()
}

/// The rows of a database's table, under its columns' names. Each value says whether it is a number.
pub(crate) fn records_of(
    names: Vec<String>,
    rows: impl Iterator<Item = Vec<(String, bool)>>,
) -> impl Iterator<Item = Fallible<Record<'static>>> {
    let header = names.into_iter().map(|name| (name, false)).collect();
    std::iter::once(header).chain(rows).zip(1..).map(|(values, line): (Vec<_>, _)| {
        let width = values.len();
        let filled = values.into_iter().enumerate().filter(|(_, (text, _))| !text.is_empty());
        let field = |(column, (text, is_number)): (usize, (String, bool))| Field {
            column,
            text: text.into(),
            stored: if is_number { Stored::Number } else { Stored::Text },
        };
        Ok(Record { line, width, fields: filled.map(field).collect() })
    })
}
