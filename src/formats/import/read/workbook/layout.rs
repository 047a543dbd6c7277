//! What the workbook crate does not tell: which rows are hidden, and which cells an ods file merges.

use std::io::{Cursor, Read};

use calamine::Dimensions;
use rustc_hash::FxHashMap;

use super::super::super::notes::Fallible;
use super::super::archive;
use super::super::xml::{Element, Xml};
use super::grid::{Layout, MOST_CELLS};
use crate::formats::text::{self, MAX_BYTES, TOO_LARGE};

/// Visits every element of an XML part.
fn walk(bytes: &[u8], mut visit: impl FnMut(&Element) -> Fallible) -> Fallible {
    let text = text::decode(bytes)?.text;
    let (mut xml, root) = Xml::open(&text)?;
    while let Some(element) = xml.next_within(&root)? {
        visit(&element)?;
    }
    Ok(())
}

fn is_set(element: &Element, name: &str) -> Fallible<bool> {
    Ok(matches!(element.get(name)?.as_deref(), Some("1" | "true")))
}

fn count(element: &Element, name: &str) -> Fallible<Option<u32>> {
    Ok(element.get(name)?.and_then(|number| number.trim().parse().ok()))
}

pub(super) struct XlsxParts<'a> {
    archive: &'a [u8],
    /// For each sheet's name, the path of its part.
    paths: FxHashMap<String, String>,
    awaits_calculation: bool,
}

impl<'a> XlsxParts<'a> {
    pub fn of(archive: &'a [u8]) -> Fallible<Self> {
        let part = |name| archive::part(archive, name).unwrap_or_default();
        let mut targets = FxHashMap::default();
        walk(&part("xl/_rels/workbook.xml.rels"), |relation| {
            let target = relation.get_or_empty("Target")?;
            let path = target
                .strip_prefix('/')
                .map_or(format!("xl/{}", target.trim_start_matches("xl/")), Into::into);
            targets.insert(relation.get_or_empty("Id")?, path);
            Ok(())
        })?;
        let mut parts = Self { archive, paths: FxHashMap::default(), awaits_calculation: false };
        walk(&part("xl/workbook.xml"), |element| {
            match element.name() {
                "sheet" => {
                    let path = targets.remove(&element.get_or_empty("id")?).unwrap_or_default();
                    parts.paths.insert(element.get_or_empty("name")?, path);
                }
                "calcPr" => parts.awaits_calculation = is_set(element, "fullCalcOnLoad")?,
                _ => {}
            }
            Ok(())
        })?;
        Ok(parts)
    }

    pub fn layout(&self, sheet: &str) -> Fallible<Layout> {
        let mut layout = Layout { awaits_calculation: self.awaits_calculation, ..Layout::default() };
        let part = self.paths.get(sheet).and_then(|path| archive::part(self.archive, path));
        let mut number = 0u32;
        walk(&part.ok_or("its part is missing from the workbook")?, |row| {
            if row.name() == "row" {
                number = count(row, "r")?.unwrap_or(number.saturating_add(1));
                layout.hidden_rows.extend(is_set(row, "hidden")?.then(|| number.saturating_sub(1)..number));
            }
            Ok(())
        })?;
        Ok(layout)
    }
}

/// By each sheet's name. It refuses sheets whose repeated rows and cells would be too many to lay out.
pub(super) fn of_ods(content: &[u8]) -> Fallible<FxHashMap<String, Layout>> {
    let mut sheets: Vec<(String, Layout, [u32; 2])> = Vec::new();
    let (mut rows, mut columns, mut is_filled, mut text_bytes) = (0..0u32, 0..0u32, false, 0f64);
    let text = text::decode(content)?.text;
    let (mut xml, root) = Xml::open(&text)?;
    while let Some(element) = xml.next_within(&root)? {
        let next = |range: &std::ops::Range<u32>, repeats| -> Fallible<_> {
            Ok(range.end..range.end.saturating_add(count(&element, repeats)?.unwrap_or(1)))
        };
        if element.name() == "table" {
            sheets.push((element.get_or_empty("name")?, Layout::default(), [0, 0]));
            rows = 0..0;
        }
        let Some((_, layout, extent)) = sheets.last_mut() else { continue };
        match element.name() {
            "table-row" => {
                (rows, columns) = (next(&rows, "number-rows-repeated")?, 0..0);
                let is_hidden = matches!(element.get("visibility")?.as_deref(), Some("collapse" | "filter"));
                layout.hidden_rows.extend(is_hidden.then(|| rows.clone()));
            }
            "table-cell" | "covered-table-cell" => {
                columns = next(&columns, "number-columns-repeated")?;
                is_filled = element.get("value-type")?.is_some()
                    || element.get("formula")?.is_some()
                    || element.get("value")?.is_some();
                if is_filled {
                    *extent = [rows.end, extent[1].max(columns.end)];
                }
                if let Some(down @ 2..) = count(&element, "number-rows-spanned")? {
                    let start = (rows.start, columns.start);
                    layout.merged.push(Dimensions::new(start, (start.0.saturating_add(down - 1), start.1)));
                }
            }
            "p" if is_filled => {
                text_bytes += xml.text()?.len() as f64 * rows.len() as f64 * columns.len() as f64
            }
            _ => {}
        }
    }
    let cells: f64 = sheets.iter().map(|(.., [rows, columns])| f64::from(*rows) * f64::from(*columns)).sum();
    if cells > MOST_CELLS as f64 || text_bytes > 2.0 * MAX_BYTES as f64 {
        return Err(format!("once unpacked, {TOO_LARGE}").into());
    }
    Ok(sheets.into_iter().map(|(name, layout, _)| (name, layout)).collect())
}

/// In the order of the sheets.
pub(super) fn of_xls(bytes: &[u8]) -> Fallible<Vec<Layout>> {
    const BOUND_SHEET: usize = 0x85;
    const ROW: usize = 0x208;
    const END: usize = 0x0A;
    const ZERO_HEIGHT: u8 = 0x20;

    let Ok(mut file) = cfb::CompoundFile::open(Cursor::new(bytes)) else { return Ok(Vec::new()) };
    if file.exists("EncryptedPackage") {
        return Err("the workbook has a password; save it without one".into());
    }
    let mut stream = Vec::new();
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let read = file.open_stream(name).and_then(|part| part.take(MAX_BYTES as u64).read_to_end(&mut stream));
    read.map_err(|_| "it is an Office file, but no workbook that can be read")?;

    let word =
        |bytes: &[u8], at: usize| Some(usize::from(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
    let records = |start: usize| {
        let mut rest = stream.get(start..).unwrap_or_default();
        std::iter::from_fn(move || {
            let (kind, size) = (word(rest, 0)?, word(rest, 2)?);
            Some((kind, &rest.split_off(..4 + size)?[4..])).filter(|_| kind != END)
        })
    };
    let starts = records(0).filter(|(kind, _)| *kind == BOUND_SHEET).take(1000);
    let layout = |(_, sheet): (usize, &[u8])| {
        let start = sheet.first_chunk().map_or(usize::MAX, |start| u32::from_le_bytes(*start) as usize);
        let hidden = records(start)
            .filter(|(kind, row)| *kind == ROW && row.get(12).is_some_and(|flags| flags & ZERO_HEIGHT != 0));
        let hidden_rows =
            hidden.filter_map(|(_, row)| word(row, 0)).map(|row| row as u32..row as u32 + 1).collect();
        Layout { hidden_rows, ..Layout::default() }
    };
    Ok(starts.map(layout).collect())
}
