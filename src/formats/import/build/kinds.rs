//! What a table's words for kinds of node mean.

use super::super::columns;
use super::super::notes::{Notes, quoted};
use super::super::number::{folded, is_blank};
use super::super::options::{Options, Role};
use super::super::report::Findings;
use super::super::table::{Origin, Row};
use super::sources::Source;
use crate::scenario::Kind;

pub(super) struct Kinds {
    column: Option<usize>,
    chosen: Vec<(String, Kind)>,
    /// Among a graph's own types, `Data centre` or `Radio` is a place that traffic passes through.
    trusts_usual_words: bool,
}

impl Kinds {
    pub fn of(source: &Source, options: &Options) -> Self {
        let Source { table, roles, .. } = source;
        let column = roles.of(Role::Kind);
        let has_own_types = (table.origin == Origin::Graph || table.conventions.open_fibre) && !roles.is_ours;
        let all_usual =
            || column.into_iter().flat_map(|at| table.texts(at)).all(|text| columns::kind(text).is_some());
        let chosen = options.kinds.iter().map(|(word, kind)| (folded(word), *kind)).collect();
        Self { column, chosen, trusts_usual_words: !has_own_types || all_usual() }
    }

    pub fn word<'a>(&self, row: Row<'a>) -> Option<&'a str> {
        Some(row.cell(self.column?)?.text).filter(|text| !is_blank(text))
    }

    fn chosen(&self, word: &str) -> Option<Kind> {
        self.chosen.iter().find(|(known, _)| *known == folded(word)).map(|(_, kind)| *kind)
    }

    /// Whether the meaning of this word is for the user to say.
    pub fn is_open(&self, word: &str) -> bool {
        !self.trusts_usual_words || columns::kind(word).is_none() || self.chosen(word).is_some()
    }

    /// The row's kind, or else its word that nobody has explained.
    pub fn of_row<'a>(&self, row: Row<'a>) -> Option<Result<Kind, &'a str>> {
        let word = self.word(row)?;
        Some(self.chosen(word).or(columns::kind(word).filter(|_| self.trusts_usual_words)).ok_or(word))
    }
}

/// Warns of a word that the user explained and no file uses, since it was meant to change something.
pub(crate) fn check_kinds(options: &Options, findings: &Findings, notes: &mut Notes) {
    for word in options
        .kinds
        .keys()
        .filter(|word| findings.kind_words.iter().all(|used| folded(used) != folded(word)))
    {
        notes.warn(format!("No node has the kind {}.", quoted(word)));
    }
}
