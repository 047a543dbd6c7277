//! A JSON value as a slice of its file. No tree is built, so a value knows its own position and
//! spelling, a repeated key is seen, and memory does not grow with what is skipped.

use std::fmt;

use serde::Deserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::scenario::quoted;
use crate::spelling::decimal;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Value<'a>(pub(super) &'a RawValue);

impl<'a> Value<'a> {
    pub fn spelling(self) -> &'a str {
        self.0.get()
    }

    pub fn is_null(self) -> bool {
        self.spelling() == "null"
    }

    pub fn is_object(self) -> bool {
        self.spelling().starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.spelling().starts_with('[')
    }

    pub fn text(self) -> Option<String> {
        serde_json::from_str(self.spelling()).ok()
    }

    /// Infinite where the number is too large to hold.
    pub fn number(self) -> Option<f64> {
        decimal(self.spelling())
    }

    /// The value as a message shows it.
    pub fn shown(self) -> String {
        match self.spelling().as_bytes()[0] {
            b'{' => "an object".into(),
            b'[' => "a list".into(),
            _ => quoted(self.spelling()),
        }
    }

    /// Visits an object's keys and values until `visit` says false.
    pub fn each_entry(self, mut visit: impl FnMut(String, Self) -> bool) {
        self.walk(&mut |key, value| {
            key.is_some_and(|key| visit(key.text().unwrap_or_else(|| key.spelling().into()), value))
        });
    }

    /// Visits a list's items until `visit` says false.
    pub fn each_item(self, mut visit: impl FnMut(Self) -> bool) {
        self.walk(&mut |key, value| key.is_none() && visit(value));
    }

    /// The first value of this key, if this is an object that has it.
    pub fn get(self, wanted: &str) -> Option<Self> {
        let mut found = None;
        self.each_entry(|key, value| {
            found = (key == wanted).then_some(value);
            found.is_none()
        });
        found
    }

    fn walk(self, visit: &mut dyn FnMut(Option<Self>, Self) -> bool) {
        // The syntax is known to be sound: an error is a value with no parts, or an early stop.
        let _ = serde_json::Deserializer::from_str(self.spelling()).deserialize_any(Walk(visit));
    }
}

struct Walk<'v, 'a>(&'v mut dyn FnMut(Option<Value<'a>>, Value<'a>) -> bool);

impl<'a> Visitor<'a> for Walk<'_, 'a> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object or a list")
    }

    fn visit_map<Map: MapAccess<'a>>(self, mut map: Map) -> Result<(), Map::Error> {
        while let Some((key, value)) = map.next_entry()? {
            if !self.0(Some(Value(key)), Value(value)) {
                return Err(Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_seq<List: SeqAccess<'a>>(self, mut list: List) -> Result<(), List::Error> {
        while let Some(item) = list.next_element()? {
            if !self.0(None, Value(item)) {
                return Err(Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
