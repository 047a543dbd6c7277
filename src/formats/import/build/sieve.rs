//! Which of a table's rows the user's filters keep.

use super::super::columns::find_column;
use super::super::geo::Spot;
use super::super::notes::{Fallible, Notes};
use super::super::options::{Area, Options};
use super::super::report::{Problem, Setting};
use super::super::table::{Row, Table};
use super::directory::loosened;
use crate::words::counted;

pub(super) struct Sieve {
    /// A column, some values, and whether to keep the rows that have one of them.
    tests: Vec<(usize, Vec<String>, bool)>,
    area: Option<Area>,
    pub left_out: usize,
}

impl Sieve {
    /// A filter applies to the tables that have its column, once it has values.
    pub fn of(table: &Table, options: &Options) -> Self {
        let tests = options.filters.iter().filter(|filter| !filter.values.is_empty()).filter_map(|filter| {
            let column = find_column(&table.headings(), 0, &filter.column)?;
            let values = filter.values.split(',').chain([filter.values.as_str()]).map(comparable).collect();
            table.heading(column).to_lowercase().eq(&filter.column.to_lowercase()).then_some((
                column,
                values,
                filter.keeps,
            ))
        });
        Self { tests: tests.collect(), area: options.area, left_out: 0 }
    }

    pub fn keeps_values(&self, row: Row) -> bool {
        self.tests.iter().all(|(column, values, keeps)| {
            values.contains(&comparable(row.cell(*column).map_or("", |cell| cell.text))) == *keeps
        })
    }

    pub fn keeps_place(&self, spot: Spot) -> Fallible<bool> {
        let unknown = || {
            Problem::asking(Setting::Crs, "an area is in degrees, and this grid's system is not known".into())
        };
        self.area.map_or(Ok(true), |area| spot.is_within(area).ok_or_else(unknown))
    }

    pub fn report(&self, table: &Table, notes: &mut Notes) {
        if self.left_out > 0 {
            let rows = counted(table.row_count(), "row");
            notes.tell(format!("{}: The filters leave out {} of {rows}.", table.title(), self.left_out));
        }
    }
}

/// Without regard to case, or to zeros that a spreadsheet adds or drops. 0 is still not an empty cell.
fn comparable(text: &str) -> String {
    match loosened(text) {
        loose if loose.is_empty() && !text.trim().is_empty() => "0".into(),
        loose => loose,
    }
}
