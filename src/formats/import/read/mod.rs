//! Tells a file's format from its content, and reads it into tables.

mod archive;
mod contents;
mod dbase;
mod delimited;
mod features;
mod geojson;
mod geojson_geometry;
mod geopackage;
mod gml;
mod graphml;
mod json;
mod kml;
mod lines;
mod net2plan;
mod node_link;
mod open_fibre;
mod shapefile;
mod sheet;
mod sndlib;
mod sqlite;
mod workbook;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::notes::{Fallible, Notes, Tally, quoted};
use super::options::{Holds, Options};
use super::own_file::is_scenario;
use super::report::Problem;
use super::settings::SourceFile;
use super::table::{Origin, Table};
use crate::formats::link;
use crate::scenario::Scenario;
use archive::Member;
use contents::{Contents, Context};
use json::{Json, Object};
use lines::Lines;
pub(super) use open_fibre::drop_side_tables;

/// What each file holds. An archive counts as the files in it, and a shapefile's parts as one.
pub(super) fn read(files: &[SourceFile], options: &Options, notes: &mut Notes) -> Fallible<Vec<Contents>> {
    let members = archive::unpack(files)?;
    let all_files: Vec<String> = members.iter().map(|member| member.name.clone()).collect();
    let (mut read, mut passed, mut extras) = (Vec::new(), Tally::default(), Tally::default());
    for member in members.iter().filter(|member| !shapefile::is_part(member, &members)) {
        if member.is_extra() {
            extras.add(|| quoted(&member.name));
            continue;
        }
        let mut own_notes = Notes::default();
        let mut context =
            Context { file: &member.name, all_files: &all_files, options, notes: &mut own_notes };
        let is_skipped = member.inner.as_ref().and_then(|name| options.tables.get(name)) == Some(&false);
        let mut contents = match read_member(member, &members, &mut context) {
            Ok(contents) => contents,
            Err(_) if is_skipped => {
                Contents::new("nothing", "", [Table::new(Holds::Nodes, Origin::Features)])
            }
            Err(cause) if member.may_be_other() => {
                passed.add(|| format!("{} ({})", quoted(&member.name), cause.message));
                continue;
            }
            Err(cause) => return Err(cause.within(&member.name)),
        };
        if contents.tables.is_empty() && contents.scenario.is_none() {
            let text =
                format!("{}: read as {}, it holds no nodes and no links", member.name, contents.format);
            if member.inner.is_none() && !contents.is_index {
                return Err(text.into());
            }
            notes.tell(format!("{text}."));
        } else {
            notes.tell(format!("Read {} as {}.", member.name, contents.format));
        }
        notes.0.append(&mut own_notes.0);
        for table in &mut contents.tables {
            table.file.clone_from(&member.name);
            table.member.clone_from(&member.inner);
        }
        if member.inner.as_ref().is_some_and(|name| name != "doc.kml") && members.len() > 1 {
            contents.name.clear();
        }
        read.push(contents);
    }
    passed.warn(notes, "Passed over {} that could not be read", "file");
    extras.tell(notes, "Passed over {} of pictures, styles, indexes or the like", "file");
    match files.first().filter(|_| read.iter().all(|one| one.tables.is_empty() && one.scenario.is_none())) {
        Some(file) => {
            let causes = passed.sentence("; {} could not be read", "file").unwrap_or_default();
            Err(format!("{}: it holds no nodes and no links{}", file.name, causes.trim_end_matches('.'))
                .into())
        }
        None => Ok(read),
    }
}

fn read_member(member: &Member, members: &[Member], context: &mut Context) -> Fallible<Contents> {
    let mut contents = match &*member.bytes {
        bytes @ [b'P', b'K', 3, 4, ..] => guarded(|| workbook::read_zipped(bytes, context)),
        bytes @ [0xD0, 0xCF, 0x11, 0xE0, ..] => guarded(|| workbook::read_xls(bytes, context)),
        [0, 0, 0x27, 0x0A, ..] => guarded(|| shapefile::read(member, members, context)),
        bytes if bytes.starts_with(sqlite::SIGNATURE) => geopackage::read(bytes, context),
        bytes if member.ending() == "dbf" => dbase::read_alone(bytes, context),
        _ if member.ending() == "prj" => Err("it is one part of a shapefile; give the `.shp` with it".into()),
        bytes => read_text(&context.decode(bytes)?, context),
    }?;
    contents.tables.retain(|table| table.row_count() > 0);
    Ok(contents)
}

/// Other people's crates may panic at a damaged file. In a browser, the worker reports that itself.
fn guarded(read: impl FnOnce() -> Fallible<Contents>) -> Fallible<Contents> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err("it is damaged; save or export it again".into()))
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
        read_json(text, context)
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

fn read_json(text: &str, context: &mut Context) -> Fallible<Contents> {
    if is_scenario(text) {
        let scenario = Scenario::draft_from_json(text).map_err(|faults| faults.to_string())?;
        return Ok(Contents { scenario: Some(scenario), ..Contents::new("a scenario", "", []) });
    }
    let text = json::with_quoted_constants(text);
    crate::scenario::json::parse(&text, "network").map_err(|fault| fault.to_string())?;
    let (root, lines) = (Json(text.trim()), &mut Lines::new(&text));
    let top = root.object();
    let is_feature =
        |object: &Object| object.get("geometry").is_some() || object.get("coordinates").is_some();
    if top.get("features").is_some() || is_feature(&top) {
        geojson::read(root, &top, lines, context)
    } else if top.get("networks").is_some() || top.get("spans").is_some() {
        open_fibre::read_json(root, &top, lines)
    } else if ["nodes", "links", "edges"].iter().any(|key| top.get(key).is_some()) {
        node_link::read(&top, lines, context)
    } else {
        Err("this JSON is none of a scenario, GeoJSON, node-link JSON and Open Fibre data: it has no `nodes`, `features` or `networks`".into())
    }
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
