//! dBase tables, which hold a shapefile's attributes.
//!
//! The shapefile crate's own reader drops deleted records, which puts the rest beside the wrong shapes, and
//! stops at a bad date in a column that we do not use.

use std::borrow::Cow;

use super::super::notes::Fallible;
use super::super::table::Origin;
use super::contents::{Contents, Context};
use super::features::Value;
use super::sheet;

const DAMAGED: &str = "the `.dbf` is damaged or cut short; export the layer again";
/// The size of the header, and of each field's description.
const BLOCK: usize = 32;

pub(super) struct Records {
    pub names: Vec<String>,
    /// `None` for one that was deleted.
    pub rows: Vec<Option<Vec<Value>>>,
}

/// `code_page` is the text of the `.cpg`.
pub(super) fn records(bytes: &[u8], code_page: Option<&str>, context: &mut Context) -> Fallible<Records> {
    let header: &[u8; BLOCK] = bytes.first_chunk().ok_or(DAMAGED)?;
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let [start, width] = [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    let descriptions = bytes.get(BLOCK..start).ok_or(DAMAGED)?.chunks_exact(BLOCK);
    let fields: Vec<&[u8]> = descriptions.take_while(|field| field[0] != b'\r').collect();
    let body = count.checked_mul(width).and_then(|size| bytes.get(start..)?.get(..size)).ok_or(DAMAGED)?;
    if fields.iter().any(|field| field[16] == 0)
        || fields.iter().map(|field| usize::from(field[16])).sum::<usize>() >= width
    {
        return Err(DAMAGED.into());
    }

    // All the cells are decoded as one text, so that a code page is guessed from them all.
    let mut all = Vec::new();
    let mut push = |cell: &[u8]| {
        all.extend(cell.iter().take_while(|byte| **byte != 0).map(|byte| *byte.max(&b' ')));
        all.push(b'\n');
    };
    fields.iter().for_each(|field| push(&field[..11]));
    for record in body.chunks_exact(width) {
        let mut rest = &record[1..];
        for field in &fields {
            let (cell, after) = rest.split_at(field[16].into());
            push(if b"CNFLD".contains(&field[11]) { cell.trim_ascii() } else { &[] });
            rest = after;
        }
    }
    let text = match code_page.and_then(encoding).filter(|_| context.options.encoding.is_none()) {
        Some(encoding) => encoding.decode_without_bom_handling(&all).0,
        None => Cow::Owned(context.decode(&all)?),
    };

    let mut cells = text.split('\n');
    let names = cells.by_ref().take(fields.len()).map(Into::into).collect();
    let mut row = |record: &[u8]| {
        let values =
            fields.iter().zip(cells.by_ref()).map(|(field, text)| value(text, b"NF".contains(&field[11])));
        Some(values.collect()).filter(|_| record[0] != b'*')
    };
    Ok(Records { names, rows: body.chunks_exact(width).map(&mut row).collect() })
}

fn value(text: &str, is_number: bool) -> Value {
    match is_number {
        // Stars stand for no value.
        true if text.starts_with('*') => (String::new(), true),
        true if text.contains('.') => {
            (text.parse::<f64>().map_or(text.into(), |number| number.to_string()), true)
        }
        _ => (text.into(), is_number),
    }
}

/// A `.cpg` says `UTF-8`, `1250`, `ANSI 1252` or `88592`.
fn encoding(code_page: &str) -> Option<&'static encoding_rs::Encoding> {
    let name = code_page.trim().rsplit(' ').next()?;
    let label = match name {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ if name.starts_with("8859") => format!("iso-8859-{}", name[4..].trim_start_matches(['-', '_'])),
        _ if name.starts_with(char::is_numeric) => format!("windows-{name}"),
        _ => name.into(),
    };
    encoding_rs::Encoding::for_label(label.as_bytes())
}

/// A table with no shapes beside it.
pub(super) fn read_alone(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    let Records { names, rows } = records(bytes, None, context)?;
    let tables =
        sheet::read(sheet::records_of(names, rows.into_iter().flatten()), Origin::Workbook, None, context)?;
    Ok(Contents::new("a dBase table", "", tables))
}
