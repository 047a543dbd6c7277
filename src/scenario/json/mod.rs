//! Reads our JSON files key by key, going on past each fault so that all are reported at once.

mod syntax;
mod value;

use std::collections::BTreeSet;

pub(crate) use syntax::parse;
pub(crate) use value::Value;

use super::wording::{nearest, one_of};
use super::{Fault, Faults, MOST_FAULTS, Place, quoted};

/// The faults found so far in one text.
pub(crate) struct Findings<'a> {
    text: &'a str,
    faults: Vec<(Option<Value<'a>>, Fault)>,
}

impl<'a> Findings<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, faults: Vec::new() }
    }

    pub fn add(&mut self, at: Option<Value<'a>>, fault: Fault) {
        self.faults.push((at, fault));
    }

    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    /// False once so much is wrong that reading on is of no use.
    pub fn has_room(&self) -> bool {
        self.faults.len() <= MOST_FAULTS
    }

    /// Whether a fault was found at this key, or with no key, in the place as a whole.
    pub fn covers(&self, place: &Place, key: Option<&str>) -> bool {
        let same = |fault: &Fault| fault.place == *place && fault.key.as_deref() == key;
        self.faults.iter().any(|(_, fault)| same(fault))
    }

    /// `value` if nothing was found; else the faults.
    pub fn finish<T>(self, value: T) -> Result<T, Faults> {
        if self.is_empty() { Ok(value) } else { Err(self.into_faults()) }
    }

    /// The faults in the text's order, each with its line.
    pub fn into_faults(mut self) -> Faults {
        let offset = |at: Value| at.spelling().as_ptr().addr() - self.text.as_ptr().addr();
        self.faults.sort_by_key(|(at, _)| at.map_or(usize::MAX, offset));
        let (mut line, mut counted) = (1, 0);
        let faults = self.faults.into_iter().map(|(at, fault)| {
            let Some(at) = at.map(offset) else { return fault };
            line += syntax::line_ends(&self.text.as_bytes()[counted..at]);
            counted = at;
            Fault { line: Some(line), ..fault }
        });
        Faults(Fault::capped(faults.collect()))
    }
}

/// One object of a file, whose values are taken by key and type. A value that is wrong is a
/// finding, and reads as absent.
pub(crate) struct Object<'f, 'a> {
    pub findings: &'f mut Findings<'a>,
    value: Value<'a>,
    place: Place,
    /// How messages name the object; empty for the file as a whole.
    pub label: String,
    /// The keys that lead here from the place, each with a dot after it.
    path: String,
    keys: &'static [&'static str],
    known: Vec<(&'static str, Value<'a>)>,
    /// Unknown and repeated keys.
    strays: Vec<(String, Value<'a>)>,
}

impl<'f, 'a> Object<'f, 'a> {
    pub fn open(
        findings: &'f mut Findings<'a>,
        value: Value<'a>,
        place: Place,
        keys: &'static [&'static str],
    ) -> Self {
        let (mut known, mut strays) = (Vec::new(), Vec::new());
        value.each_entry(|name, value| {
            match keys.iter().find(|&&key| key == name) {
                Some(&key) if known.iter().all(|&(seen, _)| seen != key) => known.push((key, value)),
                None if strays.len() > MOST_FAULTS => {}
                _ => strays.push((name, value)),
            }
            strays.len() <= 2 * MOST_FAULTS
        });
        Self { findings, value, place, label: String::new(), path: String::new(), keys, known, strays }
    }

    /// The object under `key`, with its keys checked, as a part of this object's place.
    pub fn part(&mut self, key: &str, keys: &'static [&'static str]) -> Option<Object<'_, 'a>> {
        let value = self.object(key)?;
        let (label, path) = (self.label.clone(), format!("{}{key}.", self.path));
        let mut part = Object { label, path, ..Object::open(self.findings, value, self.place.clone(), keys) };
        part.check_keys(&[]);
        Some(part)
    }

    pub fn fault(&mut self, at: Value<'a>, key: Option<&str>, cause: &str) {
        let message = if self.label.is_empty() { cause.into() } else { format!("{}: {cause}", self.label) };
        let key = key.map(|key| format!("{}{key}", self.path));
        self.findings.add(Some(at), Fault::new(self.place.clone(), key.as_deref(), message));
    }

    /// Lets keys that we do not know pass, as another program may have added them.
    pub fn allow_unknown_keys(&mut self) {
        self.strays.retain(|(name, _)| self.keys.contains(&name.as_str()));
    }

    /// Reports keys that are unknown, repeated or missing.
    pub fn check_keys(&mut self, needed: &[&str]) {
        if !self.value.is_object() {
            self.fault(self.value, None, &format!("expected an object, but found {}", self.value.shown()));
            return;
        }
        let mut mistyped = Vec::new();
        for (name, value) in std::mem::take(&mut self.strays) {
            let spelt = quoted(&format!("{}{name}", self.path));
            if self.keys.contains(&name.as_str()) {
                self.fault(value, Some(&name), &format!("{spelt} is given twice: keep one"));
            } else {
                let meant = nearest(&name, self.keys.iter().copied());
                self.fault(
                    value,
                    meant.or(Some(&name)),
                    &format!("unknown key {spelt}{}", one_of(&name, self.keys)),
                );
                mistyped.extend(meant);
            }
        }
        for key in needed {
            if self.get(key).is_none() && !mistyped.contains(key) {
                self.fault(self.value, Some(key), &format!("`{key}` is missing"));
            }
        }
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.known.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
    }

    /// Treats `null` under these keys as no value, which is how tables write an empty cell.
    pub fn allow_null(&mut self, keys: &[&str]) {
        self.known.retain(|(key, value)| !(value.is_null() && keys.contains(key)));
    }

    /// The key's value by `read`, which gives `None` for one that is not `wanted`.
    pub fn take<T>(&mut self, key: &str, wanted: &str, read: impl Fn(Value<'a>) -> Option<T>) -> Option<T> {
        let value = self.get(key)?;
        read(value).or_else(|| {
            let cause = format!("`{}{key}` is {}, but must be {wanted}", self.path, value.shown());
            self.fault(value, Some(key), &cause);
            None
        })
    }

    pub fn text(&mut self, key: &str) -> Option<String> {
        self.take(key, "text in double quotes", Value::text)
    }

    /// The value of a key that takes one of a few words.
    pub fn word<T: Copy>(&mut self, key: &str, words: &[(&str, T)]) -> Option<T> {
        let word = self.text(key)?;
        self.meaning(self.get(key)?, key, &word, words, |word| format!("unknown `{key}` {word}"))
    }

    /// The same for a list of such words.
    pub fn words<T: Copy + Ord>(&mut self, key: &str, words: &[(&str, T)]) -> BTreeSet<T> {
        let mut meanings = BTreeSet::new();
        self.list(key).inspect(|list| {
            list.each_item(|item| {
                let word = item.text().unwrap_or_else(|| item.spelling().to_owned());
                let found =
                    self.meaning(item, key, &word, words, |word| format!("`{key}` cannot list {word}"));
                meanings.extend(found);
                found.is_some()
            });
        });
        meanings
    }

    fn meaning<T: Copy>(
        &mut self,
        at: Value<'a>,
        key: &str,
        word: &str,
        words: &[(&str, T)],
        refusal: impl Fn(String) -> String,
    ) -> Option<T> {
        let found = words.iter().find(|(known, _)| *known == word).map(|&(_, meaning)| meaning);
        if found.is_none() {
            let known: Vec<&str> = words.iter().map(|&(known, _)| known).collect();
            self.fault(at, Some(key), &(refusal(quoted(word)) + &one_of(word, &known)));
        }
        found
    }

    /// A list of the user's own names. Clusters and ducts are often numbered, so a number counts as one.
    pub fn names(&mut self, key: &str) -> Vec<String> {
        let mut names = Vec::new();
        self.list(key).inspect(|list| {
            list.each_item(|item| {
                let name = item.text().or_else(|| item.number().map(|_| item.spelling().to_owned()));
                if name.is_none() {
                    self.fault(
                        item,
                        Some(key),
                        &format!("`{key}` lists {}, but must list names in double quotes", item.shown()),
                    );
                }
                name.map(|name| names.push(name)).is_some()
            });
        });
        names
    }

    pub fn number(&mut self, key: &str) -> Option<f64> {
        let in_quotes = self.get(key)?.spelling().starts_with('"');
        let wanted = if in_quotes { "a number, without quotes or a unit" } else { "a finite number" };
        self.take(key, wanted, |value| value.number().filter(|number| number.is_finite()))
    }

    pub fn object(&mut self, key: &str) -> Option<Value<'a>> {
        self.take(key, "an object", |value| value.is_object().then_some(value))
    }

    pub fn list(&mut self, key: &str) -> Option<Value<'a>> {
        self.take(key, "a list", |value| value.is_list().then_some(value))
    }
}
