//! Workbooks: xlsx, xlsb, xls and ods.

mod grid;
mod layout;

use std::io::Cursor;

use calamine::{Data, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls, XlsOptions, Xlsb, Xlsx};

use super::super::notes::{Fallible, Tally, quoted};
use super::super::number::folded;
use super::super::report::{Problem, Setting};
use super::super::table::Origin;
use super::contents::{Contents, Context};
use super::{archive, sheet};
use crate::formats::text::{MAX_BYTES, TOO_LARGE};
use grid::{Grid, MOST_CELLS};

const MOST_SHEETS: usize = 256;

fn damaged(error: impl ToString) -> Problem {
    match error.to_string() {
        cause if cause.contains("assword") => "the workbook has a password; save it without one".into(),
        cause => format!("the workbook is damaged ({}); save it again", quoted(&cause)).into(),
    }
}

pub(super) fn read_zipped(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    if archive::part(bytes, "xl/workbook.xml").is_some() {
        read_xlsx(bytes, context)
    } else if archive::part(bytes, "xl/workbook.bin").is_some() {
        read_xlsb(bytes, context)
    } else if let Some(content) = archive::part(bytes, "content.xml") {
        // The crate lays out every cell, so the size of the sheets is checked first.
        let mut layouts = layout::of_ods(&content)?;
        let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        read_sheets("an OpenDocument workbook", book.sheets_metadata().to_vec(), context, |name| {
            let grid =
                grid_of(book.worksheet_range(name).map_err(damaged)?, book.worksheet_formula(name).ok())?;
            Ok(Grid { layout: layouts.remove(name).unwrap_or_default(), ..grid })
        })
    } else {
        Err("it is a document, but no workbook".into())
    }
}

fn read_xlsx(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let parts = layout::XlsxParts::of(bytes)?;
    read_sheets("an Excel workbook", book.sheets_metadata().to_vec(), context, |name| {
        let mut grid = Grid { layout: parts.layout(name)?, ..Grid::default() };
        grid.layout.merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let units: Vec<Option<String>> =
            formats.map(|format| grid::unit_shown(&format?.format_code)).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let unit = units.get(style).and_then(Option::as_deref);
            grid.put(cell.get_position(), &cell.get_value().clone().into(), unit)?;
        }
        drop(cells);
        let mut formulas = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = formulas.next_formula().map_err(damaged)? {
            grid.put_formula(cell.get_position(), cell.get_value())?;
        }
        Ok(grid)
    })
}

fn read_xlsb(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    let mut book = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    context.warn(Some("Any rows that an xlsb file hides are read like the others.".into()));
    read_sheets("a binary Excel workbook", book.sheets_metadata().to_vec(), context, |name| {
        let mut grid = Grid::default();
        grid.layout.merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            grid.put(cell.get_position(), &cell.get_value().clone().into(), None)?;
        }
        Ok(grid)
    })
}

pub(super) fn read_xls(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    let mut layouts = layout::of_xls(bytes)?;
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut book = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
    let sheets = book.sheets_metadata().to_vec();
    read_sheets("an Excel 97 workbook", sheets.clone(), context, |name| {
        let index = sheets.iter().position(|sheet| sheet.name == name);
        let mut layout =
            index.and_then(|index| layouts.get_mut(index)).map(std::mem::take).unwrap_or_default();
        layout.merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
        Ok(Grid {
            layout,
            ..grid_of(book.worksheet_range(name).map_err(damaged)?, book.worksheet_formula(name).ok())?
        })
    })
}

fn grid_of(values: Range<Data>, formulas: Option<Range<String>>) -> Fallible<Grid> {
    let at = |start: Option<(u32, u32)>, row: usize, column: usize| {
        let (top, left) = start.unwrap_or_default();
        (top + row as u32, left + column as u32)
    };
    let (mut grid, formulas) = (Grid::default(), formulas.unwrap_or_default());
    for (row, column, value) in values.used_cells() {
        grid.put(at(values.start(), row, column), value, None)?;
    }
    for (row, column, formula) in formulas.used_cells() {
        grid.put_formula(at(formulas.start(), row, column), formula)?;
    }
    Ok(grid)
}

fn read_sheets(
    format: &'static str,
    sheets: Vec<Sheet>,
    context: &mut Context,
    mut grid_named: impl FnMut(&str) -> Fallible<Grid>,
) -> Fallible<Contents> {
    if sheets.len() > MOST_SHEETS {
        return Err(format!("the workbook has more than {MOST_SHEETS} sheets").into());
    }
    let mut contents = Contents::new(format, "", []);
    for Sheet { name, visible, .. } in sheets.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        // Demands have a source and a target too, but they are no links.
        let is_wanted = visible == SheetVisible::Visible
            && !["demand", "traffic"].iter().any(|word| folded(&name).contains(word));
        let tables = grid_named(&name).and_then(|grid| {
            let (mut records, mut hidden) = (Vec::new(), Tally::default());
            for (record, is_hidden) in grid.into_records()? {
                if is_hidden {
                    hidden.add(|| record.line.to_string());
                }
                records.extend(Some(record).filter(|_| !(is_hidden && context.options.visible_only)));
            }
            let deed = if context.options.visible_only { "Left out" } else { "Read" };
            if let Some(text) = hidden
                .sentence(&format!("{deed} {{}} hidden by a filter or by hand"), "row")
                .filter(|_| is_wanted)
            {
                context
                    .notes
                    .guess(Setting::HiddenRows, format!("{}, {}: {text}", context.file, quoted(&name)));
            }
            sheet::read(records.into_iter().map(Ok), Origin::Workbook, Some(&name), context)
        });
        for mut table in tables.map_err(|cause| cause.within(&format!("sheet {}", quoted(&name))))? {
            table.wanted &= is_wanted;
            contents.tables.push(table);
        }
        if contents.tables.iter().map(|table| table.size()).sum::<usize>() > 2 * MAX_BYTES {
            return Err(format!("once unpacked, {TOO_LARGE}").into());
        }
    }
    Ok(contents)
}
