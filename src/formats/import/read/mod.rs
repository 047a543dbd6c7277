//! Tells a file's format from its content, and reads it into tables.

mod delimited;
mod geojson;
mod gml;
mod graphml;
mod json;
mod kml;
mod net2plan;
mod node_link;
mod open_fibre;
mod sheet;
mod sndlib;
mod xlsx;
mod xml;
mod zip;

use super::report::{Fallible, Notes, Problem, quoted};
use super::table::Table;
use super::{Options, Setting, SourceFile};
use crate::formats::{link, text};
use crate::scenario::Scenario;

pub(super) use open_fibre::drop_side_tables;

/// What one file holds.
#[derive(Default)]
pub(super) struct Contents {
    pub format: &'static str,
    /// The network's name, where the file gives one.
    pub name: String,
    pub tables: Vec<Table>,
    /// One of our own files, which needs no tables.
    pub scenario: Option<Scenario>,
}

impl Contents {
    fn new(format: &'static str, name: &str, tables: impl IntoIterator<Item = Table>) -> Self {
        Self { format, name: name.trim().to_owned(), tables: tables.into_iter().collect(), scenario: None }
    }
}

/// What a reader needs beside the text.
struct Context<'a> {
    file: &'a str,
    options: &'a Options,
    notes: &'a mut Notes,
}

impl Context<'_> {
    fn warn(&mut self, text: Option<String>) {
        text.into_iter().for_each(|text| self.notes.warn(format!("{}: {text}", self.file)));
    }
}

pub(super) fn read(file: &SourceFile, options: &Options, notes: &mut Notes) -> Fallible<Contents> {
    let mut context = Context { file: &file.name, options, notes };
    let mut contents = read_bytes(&file.bytes, &mut context).map_err(|cause| cause.within(&file.name))?;
    contents.tables.retain(|table| table.row_count() > 0);
    for table in &mut contents.tables {
        table.file.clone_from(&file.name);
    }
    if contents.tables.is_empty() && contents.scenario.is_none() {
        return Err(
            format!("{}: read as {}, it holds no nodes and no links", file.name, contents.format).into()
        );
    }
    Ok(contents)
}

fn read_bytes(bytes: &[u8], context: &mut Context) -> Fallible<Contents> {
    match bytes {
        _ if bytes.len() > text::MAX_BYTES => Err(text::TOO_LARGE.into()),
        [b'P', b'K', 3, 4, ..] => read_archive(&mut zip::Archive::open(bytes)?, context),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err("it is an old or password-protected Excel file; save it as plain xlsx or as CSV".into())
        }
        [0x1F, 0x8B, ..] => Err("it is packed with gzip; unpack it first".into()),
        [0, 0, 0x27, 0x0A, ..] => Err("it is a shapefile; export the layer as GeoJSON or KML".into()),
        _ => read_text(&decode(bytes, context)?, context),
    }
}

fn decode(bytes: &[u8], context: &mut Context) -> Fallible<String> {
    let decoded = text::decode_as(bytes, context.options.encoding.as_deref())?;
    if let Some(guess) = decoded.guess {
        context.notes.guess(Setting::Encoding, format!("{}: {guess}", context.file));
    }
    Ok(decoded.text)
}

fn read_archive(archive: &mut zip::Archive, context: &mut Context) -> Fallible<Contents> {
    if let Some(workbook) = archive.find(|name| name.ends_with("workbook.xml")) {
        xlsx::read(archive, &workbook, context)
    } else if let Some(document) = archive.find(|name| name.ends_with(".kml")) {
        let text = decode(&archive.unpack(&document)?, context)?;
        read_xml(&text, context)
    } else if archive.find(|name| name == "content.xml" || name.ends_with("workbook.bin")).is_some() {
        Err("this kind of spreadsheet is not read; save it as xlsx or as CSV".into())
    } else {
        Err("it is a zip archive that is neither xlsx nor KMZ; unpack it, and import the files in it".into())
    }
}

fn read_text(text: &str, context: &mut Context) -> Fallible<Contents> {
    let start = text.trim_start();
    let in_brackets =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
    if start.is_empty() {
        Err("it is empty".into())
    } else if is_share_link(start) {
        let scenario = link::read(text).map_err(|cause| cause.to_string())?.scenario;
        Ok(Contents { scenario: Some(scenario), ..Contents::new("a share link", "", []) })
    } else if start.starts_with('<') {
        read_xml(text, context)
    } else if in_brackets {
        Err("it is a JSON list, where a network is an object with `nodes` or `features`".into())
    } else if start.starts_with('{') {
        json::read(text, context)
    } else if let Some(line) = late_opening(text) {
        Err(Problem::at_line(
            line,
            "JSON or XML starts here, and allows no comment before it; remove the lines above",
        ))
    } else if sndlib::is_native(text) {
        sndlib::read_native(text)
    } else if gml::is_gml(text) {
        gml::read(text, context)
    } else {
        delimited::read(text, context)
    }
}

/// The line on which JSON or XML starts beneath a comment, where it would otherwise pass for a table.
fn late_opening(text: &str) -> Option<usize> {
    let is_comment = |line: &str| line.is_empty() || line.starts_with(['/', '*', '#', '`']);
    let (first, line) = text.lines().map(str::trim).zip(1..).find(|(line, _)| !is_comment(line))?;
    first.starts_with(['{', '<']).then_some(line)
}

/// Tables and GML may open with `#` too, as a comment.
fn is_share_link(text: &str) -> bool {
    let version = text.lines().next().and_then(|line| line.split_once("#v")?.1.split_once('.'));
    link::is_link(text) && version.is_some_and(|(number, _)| number.parse::<u32>().is_ok())
}

fn read_xml(text: &str, context: &mut Context) -> Fallible<Contents> {
    let (mut xml, root) = xml::Xml::open(text)?;
    let contents = match root.name() {
        "graphml" => graphml::read(&mut xml, &root, context),
        "kml" | "Document" | "Folder" => kml::read(&mut xml, &root, context),
        "network" if text.contains("networkStructure") => sndlib::read_xml(&mut xml, &root),
        "network" => net2plan::read(&mut xml, &root, context),
        other => Err(Problem::at_line(
            root.line,
            format!("XML that opens with {} is none of GraphML, KML, SNDlib and Net2Plan", quoted(other)),
        )),
    }?;
    xml.finish()?;
    Ok(contents)
}

/// Turns offsets into line numbers, at no cost beyond one pass when they come in order.
struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let ends = between.iter().filter(|byte| **byte == b'\n').count();
        self.line = if offset >= self.offset { self.line + ends } else { self.line - ends };
        self.offset = offset;
        self.line
    }

    /// The line on which this part of the text starts.
    fn of(&mut self, part: &str) -> usize {
        self.at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }
}

/// Puts a pair such as `(1.5, 2)` or `1.5 2`, as NetworkX and Graphviz write `pos`, under x and y.
fn put_position(table: &mut Table, pair: &str) {
    let parts = pair.split(|letter: char| letter.is_whitespace() || "()[],!".contains(letter));
    for (axis, part) in ["x", "y"].into_iter().zip(parts.filter(|part| !part.is_empty())) {
        table.put(axis, part);
    }
}
