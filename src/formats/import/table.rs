//! The form that every reader gives its file: rows of nodes or of links, under named columns.
//! Cells share one buffer, so that a table takes little more memory than its file.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::geo::Crs;
use super::notes::{Fallible, quoted, shortened};
use super::options::{Holds, Plane, RateUnit};
use super::report::Problem;
use crate::formats::text::{MAX_BYTES, TOO_LARGE};

/// As many as a spreadsheet has.
pub(super) const MOST_COLUMNS: usize = 16_384;

/// The kind of file that a table came from, which says how far its cells can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// Text with this separator.
    Delimited(u8),
    Workbook,
    /// Map features, whose ends may be in another file.
    Features,
    /// The same from a binary file, where they have numbers and no lines.
    Layer,
    /// A whole graph, whose ids mean nothing outside it.
    Graph,
}

impl Origin {
    pub fn is_sheet(self) -> bool {
        matches!(self, Self::Delimited(_) | Self::Workbook)
    }
}

/// What a format says about its columns, beyond their names.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Conventions {
    /// Ids are the file's own business, and people know the nodes by their labels.
    pub labelled: bool,
    /// The Open Fibre Data Standard.
    pub open_fibre: bool,
    pub rate_unit: Option<RateUnit>,
    pub plane: Option<Plane>,
}

pub(super) struct Column {
    pub name: String,
    pub filled: usize,
    pub sample: String,
    /// The first row with a formula that was never calculated.
    pub uncalculated: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    /// The file stores it as a number, so a point in it is a decimal point.
    pub is_number: bool,
}

struct Slot {
    column: u16,
    is_number: bool,
    end: u32,
}

pub(super) struct Table {
    pub holds: Holds,
    pub origin: Origin,
    pub conventions: Conventions,
    /// The coordinate system that the file declares.
    pub crs: Option<Rc<Crs>>,
    pub file: String,
    /// Its file's name within an archive.
    pub member: Option<String>,
    pub part: Option<String>,
    /// False for a sheet or layer that is read only when asked for.
    pub wanted: bool,
    pub header_line: usize,
    /// Its columns are not those of the sheet that it came from.
    pub is_matrix: bool,
    pub columns: Vec<Column>,
    by_name: FxHashMap<String, usize>,
    text: String,
    slots: Vec<Slot>,
    /// Each row's line, and the end of its slots.
    rows: Vec<(u32, u32)>,
    overfull: bool,
}

impl Table {
    pub fn new(holds: Holds, origin: Origin) -> Self {
        Self {
            holds,
            origin,
            conventions: Conventions::default(),
            crs: None,
            file: String::new(),
            member: None,
            part: None,
            wanted: true,
            header_line: 1,
            is_matrix: false,
            columns: Vec::new(),
            by_name: FxHashMap::default(),
            text: String::new(),
            slots: Vec::new(),
            rows: Vec::new(),
            overfull: false,
        }
    }

    pub fn pair(origin: Origin) -> [Self; 2] {
        [Self::new(Holds::Nodes, origin), Self::new(Holds::Links, origin)]
    }

    pub fn add_column(&mut self, name: &str) -> usize {
        self.columns.push(Column {
            name: shortened(name),
            filled: 0,
            sample: String::new(),
            uncalculated: None,
        });
        self.columns.len() - 1
    }

    /// The column of this name, made if need be. Attributes past a spreadsheet's width are passed over.
    pub fn column(&mut self, name: &str) -> Option<usize> {
        if let Some(&column) = self.by_name.get(name) {
            return Some(column);
        }
        let column = (self.columns.len() < MOST_COLUMNS).then(|| self.add_column(name))?;
        self.by_name.insert(name.to_owned(), column);
        Some(column)
    }

    /// Adds a cell to the row being written. Of two cells in one column, the first counts.
    pub fn put(&mut self, name: &str, text: &str) {
        self.put_cell(name, Cell { text, is_number: false });
    }

    pub fn put_cell(&mut self, name: &str, cell: Cell) {
        if let Some(column) = self.column(name) {
            self.put_at(column, cell);
        }
    }

    pub fn put_at(&mut self, column: usize, cell: Cell) {
        // Shared strings and defaults can make a small file stand for a vast table.
        self.overfull |= self.size() + cell.text.len() > 2 * MAX_BYTES;
        if cell.text.is_empty() || self.overfull {
            return;
        }
        let about = &mut self.columns[column];
        if about.filled == 0 {
            about.sample = shortened(cell.text);
        }
        about.filled += 1;
        self.text.push_str(cell.text);
        self.slots.push(Slot {
            column: column as u16,
            is_number: cell.is_number,
            end: self.text.len() as u32,
        });
    }

    pub fn end_row(&mut self, line: usize) -> Fallible {
        self.rows.push((line as u32, self.slots.len() as u32));
        if self.overfull {
            Err(Problem::at_line(line, format!("once unpacked, {TOO_LARGE}")))
        } else {
            Ok(())
        }
    }

    pub fn size(&self) -> usize {
        self.text.len() + self.slots.len() + self.rows.len()
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.rows.len()).map(|index| Row { table: self, index })
    }

    /// The filled cells of one column.
    pub fn texts(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows().filter_map(move |row| Some(row.cell(column)?.text))
    }

    pub fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.name.as_str()).collect()
    }

    pub fn title(&self) -> String {
        self.part.as_ref().map_or(self.file.clone(), |part| format!("{}, {}", self.file, quoted(part)))
    }

    /// A column's heading, or its letter where it has none.
    pub fn heading(&self, column: usize) -> String {
        let name = &self.columns[column].name;
        if name.is_empty() { letters(column) } else { name.clone() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl<'a> Row<'a> {
    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        let Table { rows, slots, text, .. } = self.table;
        let first = self.index.checked_sub(1).map_or(0, |before| rows[before].1 as usize);
        let at = (first..rows[self.index].1 as usize).find(|&at| usize::from(slots[at].column) == column)?;
        let start = at.checked_sub(1).map_or(0, |before| slots[before].end as usize);
        Some(Cell { text: &text[start..slots[at].end as usize], is_number: slots[at].is_number })
    }

    pub fn line(self) -> usize {
        self.table.rows[self.index].0 as usize
    }

    pub fn place(self) -> String {
        let unit = match self.table.origin {
            Origin::Workbook => "row",
            Origin::Layer => "feature",
            _ => "line",
        };
        format!("{}: {unit} {}", self.table.title(), self.line())
    }

    pub fn problem(self, cause: impl Into<Problem>) -> Problem {
        cause.into().within(&self.place())
    }

    pub fn cell_problem(self, column: usize, cause: impl Into<Problem>) -> Problem {
        let heading = quoted(&self.table.heading(column));
        cause.into().within(&if self.table.origin.is_sheet() && !self.table.is_matrix {
            format!("{}, cell {}{} under {heading}", self.place(), letters(column), self.line())
        } else {
            format!("{}, {heading}", self.place())
        })
    }
}

/// A spreadsheet's name for a column: A to Z, then AA.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
