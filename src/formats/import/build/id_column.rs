//! Finds the column of a node table that holds its ids, where no heading says so.

use rustc_hash::FxHashSet;

use super::super::columns::Roles;
use super::super::number::{self, Marks};
use super::super::options::Role;
use super::super::table::Table;
use super::directory::loosened;

/// Enough of the links' ends to judge a column by.
const SAMPLE: usize = 2000;
const MOST_COLUMNS_TRIED: usize = 100;

pub(super) fn ends_named<'a>(links: impl Iterator<Item = (&'a Table, &'a Roles)>) -> FxHashSet<String> {
    let ends = links.flat_map(|(table, roles)| {
        [Role::From, Role::To]
            .into_iter()
            .filter_map(|role| roles.of(role))
            .flat_map(|at| table.texts(at).take(SAMPLE))
    });
    ends.map(loosened).collect()
}

/// The column whose values the links use. With no links to go by, a table with no ids takes its first
/// column of distinct words.
pub(super) fn find(table: &Table, roles: &Roles, ends: &FxHashSet<String>) -> Option<usize> {
    let naming = || [Role::Id, Role::Label, Role::Name].into_iter().flat_map(|role| roles.all(role));
    let values = |column| table.texts(column).map(loosened).collect::<FxHashSet<_>>();
    let open = (0..table.columns.len().min(MOST_COLUMNS_TRIED)).filter(|column| roles.is_open(*column));
    let mut open = open.filter(|column| 2 * table.columns[*column].filled > table.row_count());
    if !ends.is_empty() {
        let found = |column| values(column).intersection(ends).count();
        let known = naming().map(found).max().unwrap_or(0);
        // A column of each node's parent or cluster has those values too, but repeats them.
        let is_distinct = |column: &usize| {
            naming().next().is_none() || 10 * values(*column).len() >= 9 * table.columns[*column].filled
        };
        let best = open
            .clone()
            .filter(|_| known < ends.len())
            .filter(is_distinct)
            .map(|column| (found(column), column))
            .rev()
            .max_by_key(|(found, _)| *found);
        let enough = ends.len().min(table.row_count()).div_ceil(2).max(known + 1);
        if let Some((_, column)) = best.filter(|(found, _)| *found >= enough) {
            return Some(column);
        }
    }
    let is_placed = roles.place_nodes() || roles.has(Role::Geometry);
    open.find(|&column| {
        let is_word = |text| number::parse(text, Marks::Small).is_err();
        is_placed
            && naming().next().is_none()
            && table.texts(column).all(is_word)
            && values(column).len() == table.row_count()
    })
}
