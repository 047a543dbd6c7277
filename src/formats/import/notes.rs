//! Gathers what the user is told while an import runs.

use super::report::{Note, Problem, Setting};
use crate::scenario::MOST_NODES;
pub(super) use crate::scenario::quoted;
use crate::words::counted;

pub(super) type Fallible<T = ()> = Result<T, Problem>;

pub(super) fn too_many_nodes() -> Problem {
    let message = format!("there are more nodes than the limit of {},000", MOST_NODES / 1000);
    Problem::asking(Setting::Filter, message)
}

pub(super) const TOO_DEEP: &str = "the nesting is deeper than the limit of 128 levels";

#[derive(Default)]
pub(super) struct Notes(pub Vec<Note>);

impl Notes {
    pub fn tell(&mut self, text: String) {
        self.0.push(Note { text, warns: false, setting: None });
    }

    pub fn warn(&mut self, text: String) {
        self.0.push(Note { text, warns: true, setting: None });
    }

    /// A table's nodes and links may give cause for the same guess, which is told once.
    pub fn guess(&mut self, setting: Setting, text: String) {
        if self.0.iter().all(|note| note.text != text) {
            self.0.push(Note { text, warns: true, setting: Some(setting) });
        }
    }

    /// Tells of something that was done as usual, and can be done otherwise.
    pub fn offer(&mut self, setting: Setting, text: String) {
        self.0.push(Note { text, warns: false, setting: Some(setting) });
    }
}

/// Counts the cases of one thing and keeps the first few, for a single note about them all.
#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    examples: Vec<String>,
}

impl Tally {
    const SHOWN: usize = 8;

    pub fn add(&mut self, example: impl FnOnce() -> String) {
        self.count += 1;
        if self.count <= Self::SHOWN {
            self.examples.push(example());
        }
    }

    /// A sentence such as "Dropped 2 links: a, b.", where `{}` in `pattern` stands for the count.
    pub fn sentence(&self, pattern: &str, noun: &str) -> Option<String> {
        let rest = self.count - self.examples.len();
        let more = if rest > 0 { format!(" and {rest} more") } else { String::new() };
        let opening = pattern.replacen("{}", &counted(self.count, noun), 1);
        (self.count > 0).then(|| format!("{opening}: {}{more}.", self.examples.join(", ")))
    }

    pub fn tell(&self, notes: &mut Notes, pattern: &str, noun: &str) {
        self.sentence(pattern, noun).into_iter().for_each(|text| notes.tell(text));
    }

    pub fn warn(&self, notes: &mut Notes, pattern: &str, noun: &str) {
        self.sentence(pattern, noun).into_iter().for_each(|text| notes.warn(text));
    }

    pub fn guess(&self, notes: &mut Notes, setting: Setting, pattern: &str, noun: &str) {
        self.sentence(pattern, noun).into_iter().for_each(|text| notes.guess(setting, text));
    }
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
