//! Lets a reader walk valid JSON without building its tree.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use super::super::notes::{Fallible, quoted};
use super::super::report::Problem;
use super::super::table::{Cell, MOST_COLUMNS, Table};
use super::lines::Lines;

/// Puts quotes round Python's `NaN` and `Infinity`, so that they are refused by
/// name where they matter and passed over where they do not.
pub(super) fn with_quoted_constants(text: &str) -> Cow<'_, str> {
    let (bytes, mut mended) = (text.as_bytes(), String::new());
    let (mut at, mut copied, mut in_string) = (0, 0, false);
    while let Some(byte) = bytes.get(at) {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => at += 1,
            (b'N' | b'I' | b'-', false) => {
                if let Some(word) =
                    ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| text[at..].starts_with(word))
                {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    if copied == 0 { text.into() } else { (mended + &text[copied..]).into() }
}

/// The text of one valid JSON value.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(pub &'a str);

impl<'a> Json<'a> {
    /// The values between these brackets, an object's keys among them.
    fn inside(self, opening: char) -> impl Iterator<Item = Self> + Clone {
        let mut rest = self.0.strip_prefix(opening).unwrap_or_default();
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
            if rest.starts_with([']', '}']) {
                return None;
            }
            let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
            stream.next()?.ok()?;
            let (value, after) = rest.split_at(stream.byte_offset());
            rest = after;
            Some(Self(value))
        })
    }

    /// An array's items; nothing for other values.
    pub fn items(self) -> impl Iterator<Item = Self> + Clone {
        self.inside('[')
    }

    pub fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Self)> {
        let mut inside = self.inside('{');
        std::iter::from_fn(move || Some((inside.next()?.text()?, inside.next()?)))
    }

    /// An object's members; none for other values.
    pub fn object(self) -> Object<'a> {
        Object(self.members().take(MOST_COLUMNS).collect())
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// A string's content, or a number or truth value as it is written.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self.0.as_bytes().first()? {
            b'"' if self.0.contains('\\') => Some(
                serde_json::from_str::<String>(self.0).map_or(self.0.trim_matches('"').into(), Cow::Owned),
            ),
            b'"' => Some(self.0.trim_matches('"').into()),
            b'[' | b'{' | b'n' => None,
            _ => Some(self.0.into()),
        }
    }

    /// For a message, on one line however the file was indented.
    pub fn quoted(self) -> String {
        quoted(&self.0.split_whitespace().take(100).collect::<Vec<_>>().join(" "))
    }

    /// Adds this to the table's open row, if it is a plain value.
    pub fn put(self, table: &mut Table, name: &str) {
        if let Some(text) = self.text() {
            table.put_cell(name, Cell { text: &text, is_number: !self.0.starts_with('"') });
        }
    }
}

pub(super) struct Object<'a>(pub Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        self.0.iter().find(|(name, value)| name == key && value.0 != "null").map(|(_, value)| *value)
    }

    pub fn text(&self, key: &str) -> Cow<'a, str> {
        self.get(key).and_then(Json::text).unwrap_or_default()
    }

    /// The members of the object under this key; none if there is no such object.
    pub fn object(&self, key: &str) -> Self {
        self.get(key).unwrap_or(Json("")).object()
    }

    /// The items of the array under this key, which may be absent but nothing else.
    pub fn list(
        &self,
        key: &str,
        lines: &mut Lines,
    ) -> Fallible<impl Iterator<Item = Json<'a>> + Clone + use<'a>> {
        match self.get(key).unwrap_or(Json("[]")) {
            list if list.is_array() => Ok(list.items()),
            other => {
                Err(Problem::at_line(lines.of(other.0), format!("`{key}` must be a list, in `[` and `]`")))
            }
        }
    }
}
