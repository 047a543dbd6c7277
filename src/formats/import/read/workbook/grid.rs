//! One sheet's cells, as the user sees them: merged cells filled, and formulas told from their results.

use std::collections::BTreeMap;
use std::ops::Range;

use calamine::{Data, Dimensions};

use super::super::super::notes::Fallible;
use super::super::super::number::{Unit, folded};
use super::super::super::options::{DelayUnit, LengthUnit, RateUnit};
use super::super::super::table::MOST_COLUMNS;
use super::super::sheet::{Field, Record, Stored, trimmed};
use crate::formats::text::{MAX_BYTES, TOO_LARGE};

/// What each cell counts for against the limit on size, beside its text.
const CELL_BYTES: usize = 16;
pub(super) const MOST_CELLS: usize = 2 * MAX_BYTES / CELL_BYTES;

/// What a sheet says beside its values.
#[derive(Default)]
pub(super) struct Layout {
    pub merged: Vec<Dimensions>,
    /// In order, and counted from 0.
    pub hidden_rows: Vec<Range<u32>>,
    /// The file asks to be calculated when it is opened, as those that programs write do.
    pub awaits_calculation: bool,
}

#[derive(Default)]
pub(super) struct Grid {
    pub cells: BTreeMap<(u32, u32), (String, Stored)>,
    pub formulas: Vec<((u32, u32), String)>,
    pub layout: Layout,
    pub size: usize,
}

impl Grid {
    /// Shared strings and merged cells can make a small file stand for a vast sheet.
    fn count(&mut self, (_, column): (u32, u32), text: &str) -> Fallible {
        self.size += CELL_BYTES + text.len();
        if self.size > 2 * MAX_BYTES || column as usize >= MOST_COLUMNS {
            return Err(format!("once unpacked, {TOO_LARGE}").into());
        }
        Ok(())
    }

    pub fn put(&mut self, at: (u32, u32), value: &Data, unit: Option<&str>) -> Fallible {
        let number =
            |text: String| (unit.map_or(text.clone(), |unit| format!("{text} {unit}")), Stored::Number);
        let cell = match value {
            Data::Empty => return Ok(()),
            Data::Int(value) => number(value.to_string()),
            Data::Float(value) if *value == 0.0 || (1e-15..1e21).contains(&value.abs()) => {
                number(value.to_string())
            }
            Data::Float(value) => number(format!("{value:e}")),
            Data::String(text) => (trimmed(text).into(), Stored::Text),
            // A spreadsheet turns `1.5` or `3-4` into a date, which must not pass for a number.
            Data::DateTime(date) => (format!("a date, day {}", date.as_f64()), Stored::Text),
            Data::DateTimeIso(date) | Data::DurationIso(date) => (format!("a date, {date}"), Stored::Text),
            Data::Bool(_) | Data::Error(_) => (value.to_string(), Stored::Text),
        };
        self.count(at, &cell.0)?;
        self.cells.insert(at, cell);
        Ok(())
    }

    pub fn put_formula(&mut self, at: (u32, u32), formula: &str) -> Fallible {
        if !formula.is_empty() {
            self.count(at, formula)?;
            self.formulas
                .push((at, format!("={}", formula.trim_start_matches("of:").trim_start_matches('='))));
        }
        Ok(())
    }

    /// A program that cannot calculate stores nothing, or 0, as each formula's result.
    fn mark_uncalculated(&mut self) {
        let is_naught = |(text, _): &(String, Stored)| matches!(text.split(' ').next(), Some("" | "0"));
        let all_naught = self.formulas.iter().all(|(at, _)| self.cells.get(at).is_none_or(is_naught));
        let is_suspect = all_naught || self.layout.awaits_calculation;
        for (at, formula) in std::mem::take(&mut self.formulas) {
            if self.cells.get(&at).is_none_or(|cell| is_suspect && is_naught(cell)) {
                self.cells.insert(at, (formula, Stored::Formula));
            }
        }
    }

    /// A cell that is merged down a column holds for each of those rows that has anything else. One merged
    /// along a row is a title or a heading.
    fn fill_merged(&mut self) -> Fallible {
        for Dimensions { start, end } in std::mem::take(&mut self.layout.merged) {
            let Some(cell) = self.cells.get(&start).cloned() else { continue };
            let mut row = start.0;
            while let Some(next) = self.row_after(row).filter(|next| *next <= end.0) {
                row = next;
                self.count(start, &cell.0)?;
                self.cells.insert((row, start.1), cell.clone());
            }
        }
        Ok(())
    }

    fn row_after(&self, row: u32) -> Option<u32> {
        self.cells.range((row.checked_add(1)?, 0)..).next().map(|((row, _), _)| *row)
    }

    /// The rows that have anything in them, each with whether it is hidden.
    pub fn into_records(mut self) -> Fallible<Vec<(Record<'static>, bool)>> {
        self.mark_uncalculated();
        self.fill_merged()?;
        let hidden = self.layout.hidden_rows;
        let mut records: Vec<(Record, bool)> = Vec::new();
        for ((row, column), (text, stored)) in
            self.cells.into_iter().filter(|(_, (text, _))| !text.is_empty())
        {
            let (line, column) = ((row as usize).min(1 << 30) + 1, column as usize);
            if records.last().is_none_or(|(record, _)| record.line != line) {
                let range = hidden.get(hidden.partition_point(|range| range.end <= row));
                records.push((
                    Record { line, width: 0, fields: Vec::new() },
                    range.is_some_and(|range| range.contains(&row)),
                ));
            }
            if let Some((record, _)) = records.last_mut() {
                record.width = record.width.max(column + 1);
                record.fields.push(Field { column, text: text.into(), stored });
            }
        }
        Ok(records)
    }
}

/// The unit that a number format such as `0.0 "km"` shows behind the number.
pub(super) fn unit_shown(format: &str) -> Option<String> {
    let (mut literal, mut code) = (String::new(), String::new());
    let mut letters = format.split(';').next()?.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '"' => literal.extend(letters.by_ref().take_while(|letter| *letter != '"')),
            '\\' => literal.extend(letters.next()),
            '_' | '*' => drop(letters.next()),
            '[' => drop(letters.find(|letter| *letter == ']')),
            _ => code.push(letter),
        }
    }
    let unit = folded(&literal);
    let is_unit = LengthUnit::spelt(&unit).is_some()
        || RateUnit::spelt(&unit).is_some()
        || DelayUnit::spelt(&unit).is_some();
    // A comma after the digits shows thousands, so the unit is not the stored number's.
    (is_unit && !code.trim_end().ends_with(',')).then_some(unit)
}
