//! A column of lengths, rates or delays: its unit and decimal mark, and the value of each cell.

use super::super::notes::{Fallible, Notes, quoted};
use super::super::number::{self, Marks, Unit, folded};
use super::super::options::{Options, Role};
use super::super::report::{Problem, Setting};
use super::super::table::{Cell, Origin, Row, Table};
use super::names;
use super::roles::Roles;

/// How to read a mark that could be decimal or not: by the user's word, by the column's other cells, or
/// by the table's other numbers.
pub(crate) fn marks_of(
    table: &Table,
    roles: &Roles,
    column: usize,
    options: &Options,
    notes: &mut Notes,
) -> Marks {
    use Role::{Capacity, Delay, FromLat, Lat, Length, Rate, X, Y};
    let numbers = |column| {
        let typed = table.rows().filter_map(move |row| row.cell(column)).filter(|cell| !cell.is_number);
        typed.map(|cell| number::split_unit(cell.text).0)
    };
    let Some(example) = numbers(column).find(|text| number::is_ambiguous(text)) else {
        return Marks::PointLikely;
    };
    let shown = |columns: &[usize]| {
        let mut marks = columns.iter().flat_map(|column| numbers(*column)).filter_map(number::decimal_mark);
        marks
            .next()
            .map(|first| if marks.all(|mark| mark == first) { Marks::Decimal(first) } else { Marks::Unknown })
    };
    let others: Vec<usize> = [Length, Rate, Delay, Capacity, Lat, FromLat, X, Y]
        .iter()
        .filter_map(|role| roles.of(*role))
        .collect();
    // Other columns can confirm a decimal mark, but are too weak a reason to read thousands.
    let written = Marks::Decimal(if example.contains(',') { ',' } else { '.' });
    let clue = || shown(&[column]).or_else(|| shown(&others).filter(|marks| *marks == written));
    let marks = match (options.decimal, table.origin) {
        (Some(mark), _) => return Marks::Decimal(mark),
        (None, Origin::Graph) => return Marks::PointLikely,
        // Semicolons come from the countries that write a thousand as 1.000.
        (None, Origin::Delimited(b';')) => clue().unwrap_or(Marks::Unknown),
        (None, _) => clue().unwrap_or(Marks::PointLikely),
    };
    let is_plain = marks == written && written == Marks::Decimal('.');
    if let (false, Marks::Decimal(_), Ok(value)) = (is_plain, marks, number::parse(example, marks)) {
        let (title, heading, example) = (table.title(), quoted(&table.heading(column)), quoted(example));
        let text =
            format!("{title}: {example} under {heading} is read as {value}, to match the other numbers.");
        notes.guess(Setting::Decimal, text);
    }
    marks
}

pub(crate) struct Measure<U> {
    pub column: usize,
    /// For cells with no unit of their own.
    pub unit: Option<U>,
    unit_column: Option<usize>,
    marks: Marks,
}

/// A cell's number, with its unit where the file gives one.
pub(crate) type Reading<U> = (f64, Option<U>);

impl<U: Unit> Measure<U> {
    pub fn new(
        table: &Table,
        column: usize,
        chosen: Option<U>,
        unit_column: Option<usize>,
        marks: Marks,
    ) -> Self {
        let unit = chosen.or(names::stem_and_unit(&table.columns[column].name).1);
        Self { column, unit, unit_column: unit_column.filter(|_| unit.is_none()), marks }
    }

    /// What the heading has in brackets, where that is no unit that we know.
    pub fn strange_unit<'a>(&self, table: &'a Table) -> Option<&'a str> {
        names::bracketed(&table.columns[self.column].name).filter(|_| self.unit.is_none())
    }

    pub fn reading(&self, row: Row) -> Fallible<Option<Reading<U>>> {
        let Some(cell) = row.cell(self.column).filter(|cell| !number::is_blank(cell.text)) else {
            return Ok(None);
        };
        self.parse(row, cell).map(Some).map_err(|cause| row.cell_problem(self.column, cause))
    }

    fn parse(&self, row: Row, cell: Cell) -> Fallible<Reading<U>> {
        let marks = if cell.is_number { Marks::Decimal('.') } else { self.marks };
        let (figure, own_unit) = number::split_unit(cell.text);
        if !own_unit.is_empty()
            && let Some(value) = U::named_value(cell.text)
        {
            return Ok((value, U::ALL.iter().copied().find(|unit| unit.size() == 1.0)));
        }
        if !figure.contains(char::is_numeric) {
            return number::parse(cell.text, marks).map(|value| (value, self.unit));
        }
        let beside = self.unit_column.and_then(|column| row.cell(column)).map(|cell| cell.text);
        let unit = match Some(own_unit).filter(|unit| !unit.is_empty()).or(beside) {
            None => self.unit,
            Some(unit) => Some(
                U::spelt(&folded(unit)).filter(|_| !unit.starts_with(['/', ':', '%'])).ok_or_else(|| {
                    let known: Vec<&str> = U::ALL.iter().map(|unit| unit.word()).collect();
                    let (text, unit) = (quoted(cell.text), quoted(unit));
                    Problem::from(format!(
                        "{text} is not a number with a unit: {unit} is none of {}",
                        known.join(", ")
                    ))
                })?,
            ),
        };
        Ok((number::parse(figure, marks)?, unit))
    }
}
