//! Excel workbooks: the values of each sheet's cells.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::super::number::{Unit, folded};
use super::super::report::{Fallible, Problem, quoted};
use super::super::table::{MOST_COLUMNS, Origin, letters};
use super::super::{LengthUnit, RateUnit};
use super::sheet::{self, Field, Record};
use super::xml::{Element, Xml};
use super::zip::Archive;
use super::{Contents, Context};
use crate::formats::text::{self, MAX_BYTES, TOO_LARGE};

const MOST_SHEETS: usize = 256;

/// What a cell's format adds to the meaning of its number.
#[derive(Clone, PartialEq)]
enum Shown {
    Plain,
    /// A spreadsheet turns `1.5` or `3-4` into a date, and keeps only the count of days.
    Date,
    WithUnit(String),
}

#[derive(Default)]
struct Shared {
    strings: Vec<Box<str>>,
    styles: Vec<Shown>,
}

fn with_part<T>(
    archive: &mut Archive,
    name: &str,
    read: impl FnOnce(&mut Xml, &Element) -> Fallible<T>,
) -> Fallible<T> {
    let text = text::decode(&archive.unpack(name)?)?.text;
    let (mut xml, root) = Xml::open(&text)?;
    read(&mut xml, &root)
}

pub(super) fn read(archive: &mut Archive, workbook: &str, context: &mut Context) -> Fallible<Contents> {
    let folder = workbook.trim_end_matches("workbook.xml");
    let (mut parts, mut shared) = (FxHashMap::default(), Shared::default());
    let (mut strings, mut styles) = (None, None);
    with_part(archive, &format!("{folder}_rels/workbook.xml.rels"), |xml, root| {
        while let Some(relation) = xml.next_child(root)? {
            let target = relation.require("Target")?;
            let path = target.strip_prefix('/').map_or(format!("{folder}{target}"), str::to_owned);
            match relation.get_or_empty("Type")?.rsplit('/').next() {
                Some("sharedStrings") => strings = Some(path),
                Some("styles") => styles = Some(path),
                Some("worksheet") => drop(parts.insert(relation.require("Id")?, path)),
                _ => {}
            }
        }
        Ok(())
    })?;
    let present = |path: &String| archive.find(|name| name == path.to_lowercase()).is_some();
    let (strings, styles) = (strings.filter(present), styles.filter(present));
    if let Some(path) = strings {
        shared.strings = with_part(archive, &path, read_strings)?;
    }
    if let Some(path) = styles {
        shared.styles = with_part(archive, &path, read_styles)?;
    }

    let mut contents = Contents::new("an Excel workbook", "", []);
    for (name, id, visible) in with_part(archive, workbook, list_sheets)? {
        let Some(path) = parts.remove(&id) else { continue };
        let tables = with_part(archive, &path, |xml, root| {
            let mut line = 0;
            let records = std::iter::from_fn(|| next_row(xml, root, &shared, &mut line).transpose());
            sheet::read(records, Origin::Workbook, Some(&name), context)
        });
        for mut table in tables.map_err(|cause| cause.within(&format!("sheet {}", quoted(&name))))? {
            // Demands have a source and a target too, but they are no links.
            table.wanted &= visible && !["demand", "traffic"].iter().any(|word| folded(&name).contains(word));
            contents.tables.push(table);
        }
        if contents.tables.iter().map(|table| table.size()).sum::<usize>() > 2 * MAX_BYTES {
            return Err(format!("once unpacked, {TOO_LARGE}").into());
        }
    }
    Ok(contents)
}

/// Each sheet's name, the id of its part, and whether it is visible.
fn list_sheets(xml: &mut Xml, root: &Element) -> Fallible<Vec<(String, String, bool)>> {
    let mut sheets = Vec::new();
    while let Some(sheet) = xml.next_within(root)? {
        if sheet.name() == "sheet" {
            let visible = sheet.get("state")?.is_none_or(|state| state == "visible");
            sheets.push((sheet.require("name")?, sheet.require("id")?, visible));
        }
        if sheets.len() > MOST_SHEETS {
            return Err(format!("the workbook has more than {MOST_SHEETS} sheets").into());
        }
    }
    Ok(sheets)
}

fn read_strings(xml: &mut Xml, root: &Element) -> Fallible<Vec<Box<str>>> {
    let mut strings = Vec::new();
    while let Some(item) = xml.next_child(root)? {
        strings.push(rich_text(xml, &item)?.into());
    }
    Ok(strings)
}

/// The runs of one string, without the reading aids of Japanese.
fn rich_text(xml: &mut Xml, item: &Element) -> Fallible<String> {
    let mut text = String::new();
    while let Some(element) = xml.next_within(item)? {
        match element.name() {
            "t" => text += &xml.text_or_child()?.0,
            "rPh" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(sheet::trimmed(&unescaped(&text)).to_owned())
}

/// Excel writes characters that XML cannot hold as `_x000D_`.
fn unescaped(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("_x") {
        let code = after.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        text += before;
        if let Some(letter) = code.and_then(char::from_u32) {
            text.push(letter);
            rest = &after[5..];
        } else {
            text += "_x";
            rest = after;
        }
    }
    text + rest
}

fn read_styles(xml: &mut Xml, root: &Element) -> Fallible<Vec<Shown>> {
    let (mut formats, mut styles) = (FxHashMap::default(), Vec::new());
    while let Some(list) = xml.next_child(root)? {
        while let Some(item) = xml.next_child(&list)? {
            let id = item.get("numFmtId")?.and_then(|id| id.parse::<u32>().ok()).unwrap_or(0);
            match list.name() {
                "numFmts" => drop(formats.insert(id, shown_by(&item.get_or_empty("formatCode")?))),
                "cellXfs" => styles.push(formats.get(&id).cloned().unwrap_or(match id {
                    14..=22 | 27..=36 | 45..=47 | 50..=58 => Shown::Date,
                    _ => Shown::Plain,
                })),
                _ => {}
            }
        }
    }
    Ok(styles)
}

fn shown_by(format: &str) -> Shown {
    let (mut literal, mut code) = (String::new(), String::new());
    let mut letters = format.split(';').next().unwrap_or_default().chars();
    while let Some(letter) = letters.next() {
        match letter {
            '"' => literal.extend(letters.by_ref().take_while(|letter| *letter != '"')),
            '\\' => literal.extend(letters.next()),
            '_' | '*' => drop(letters.next()),
            '[' => drop(letters.find(|letter| *letter == ']')),
            _ => code.push(letter.to_ascii_lowercase()),
        }
    }
    let unit = folded(&literal);
    // A comma after the digits shows thousands, so the unit is not the stored number's.
    let scaled = code.trim_end().ends_with(',');
    if code.contains(['d', 'm', 'y', 'h']) && !code.contains(['0', '#']) {
        Shown::Date
    } else if !scaled && (LengthUnit::spelt(&unit).is_some() || RateUnit::spelt(&unit).is_some()) {
        Shown::WithUnit(unit)
    } else {
        Shown::Plain
    }
}

fn next_row<'s>(
    xml: &mut Xml,
    root: &Element,
    shared: &'s Shared,
    line: &mut usize,
) -> Fallible<Option<Record<'s>>> {
    while let Some(row) = xml.next_within(root)? {
        if row.name() != "row" {
            continue;
        }
        *line = row
            .get("r")?
            .and_then(|number| number.parse::<u32>().ok())
            .map_or(*line + 1, |n| (n as usize).min(1 << 30));
        let (mut record, mut next) = (Record { line: *line, width: 0, fields: Vec::new() }, 0);
        while let Some(cell) = xml.next_child(&row)? {
            let column = cell.get("r")?.map_or(Some(next), |name| column_number(&name));
            let column = column.filter(|column| (next..MOST_COLUMNS).contains(column));
            let column =
                column.ok_or_else(|| format!("row {line}: the cells are out of order or out of range"))?;
            next = column + 1;
            let place = |cause: Problem| cause.within(&format!("cell {}{line}", letters(column)));
            let (text, is_number) = value(xml, &cell, shared).map_err(place)?;
            if !text.is_empty() {
                record.fields.push(Field { column, text, is_number });
                record.width = next;
            }
        }
        return Ok(Some(record));
    }
    Ok(None)
}

fn column_number(cell_name: &str) -> Option<usize> {
    let letters = cell_name.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters
        .fold(0, |sum, letter| sum * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1)
        .checked_sub(1)
}

/// A cell's text, and whether it is stored as a number.
fn value<'s>(xml: &mut Xml, cell: &Element, shared: &'s Shared) -> Fallible<(Cow<'s, str>, bool)> {
    let (mut stored, mut formula) = (String::new(), None);
    while let Some(part) = xml.next_child(cell)? {
        match part.name() {
            "v" => stored = xml.text()?,
            "is" => stored = rich_text(xml, &part)?,
            "f" => formula = Some(xml.text()?),
            _ => {}
        }
    }
    let kind = cell.get_or_empty("t")?;
    let style = cell.get("s")?.and_then(|style| shared.styles.get(style.parse::<usize>().ok()?));
    Ok(match (kind.as_str(), style) {
        // A formula that was never worked out must not pass for an empty cell.
        _ if stored.is_empty() => {
            (formula.filter(|_| kind != "str").map_or("".into(), |it| format!("={it}").into()), false)
        }
        ("s", _) => {
            let text = stored.parse::<usize>().ok().and_then(|index| shared.strings.get(index));
            (Cow::Borrowed(&**text.ok_or("its text is missing from the workbook")?), false)
        }
        ("b", _) => (if stored == "0" { "false" } else { "true" }.into(), false),
        ("" | "n", Some(Shown::Date)) => (format!("a date, day {stored}").into(), false),
        ("" | "n", shown) => {
            // Excel stores 0.4 as 0.40000000000000002, and some writers store 7 as 7.0.
            let number =
                stored.parse::<f64>().ok().filter(|number| number.abs() < 1e15 && stored.contains('.'));
            let number = number
                .filter(|number| *number == 0.0 || number.abs() > 1e-15)
                .map_or(stored, |number| number.to_string());
            match shown {
                Some(Shown::WithUnit(unit)) => (format!("{number} {unit}").into(), true),
                _ => (number.into(), true),
            }
        }
        _ => (stored.into(), false),
    })
}
