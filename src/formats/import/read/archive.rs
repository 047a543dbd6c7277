//! Unpacks zip and gzip, within the limit on unpacked size, into the files that they hold.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::super::notes::Fallible;
use super::super::report::Problem;
use super::super::settings::SourceFile;
use crate::formats::text::{MAX_BYTES, TOO_LARGE};

const DAMAGED: &str = "the archive is damaged or cut short; save or download it again";
/// Enough for a gzipped zip of KMZ files.
const MOST_LEVELS: usize = 3;
const MOST_MEMBERS: usize = 2000;

/// Endings that promise a network, and those of the files that come along with one.
const DATA: &str = "csv tsv xlsx xlsm xlsb xls ods kml geojson gpkg shp gml graphml n2p";
const EXTRAS: &str = "png jpg jpeg gif bmp svg ico tif tiff dae shx sbn sbx qix fix ain aih atx qpj qmd qml qlr \
    sld lyr cpg csvt ds_store";

/// A file as it was given, or one from an archive.
pub(super) struct Member<'a> {
    /// With that of its archive before it.
    pub name: String,
    /// Its name in the archive.
    pub inner: Option<String>,
    pub bytes: Cow<'a, [u8]>,
}

impl Member<'_> {
    pub fn ending(&self) -> String {
        self.name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase()
    }

    /// Whether it is known by its name to hold no network. Only a shapefile's parts are, outside an archive.
    pub fn is_extra(&self) -> bool {
        let ending = self.ending();
        let is_listed = EXTRAS.split(' ').any(|extra| extra == ending);
        let is_index = ["shx", "sbn", "sbx", "qix", "qpj", "qmd", "cpg"].contains(&ending.as_str());
        let is_mac_copy = self.name.contains("__MACOSX/") || self.name.contains("/._");
        is_index || self.name.ends_with(".shp.xml") || self.inner.is_some() && (is_listed || is_mac_copy)
    }

    /// Whether it may be a licence or a letter, which an archive holds beside the network.
    pub fn may_be_other(&self) -> bool {
        self.inner.is_some() && DATA.split(' ').all(|data| data != self.ending())
    }
}

pub(super) fn unpack(files: &[SourceFile]) -> Fallible<Vec<Member<'_>>> {
    let mut members = Vec::new();
    for file in files {
        let member = Member { name: file.name.clone(), inner: None, bytes: file.bytes.as_slice().into() };
        let mut unpacker = Unpacker { members: &mut members, allowance: MAX_BYTES };
        unpacker.add(member, 0).map_err(|cause| cause.within(&file.name))?;
    }
    Ok(members)
}

struct Unpacker<'a, 'm> {
    members: &'m mut Vec<Member<'a>>,
    /// How much may still be unpacked.
    allowance: usize,
}

impl<'a> Unpacker<'a, '_> {
    fn add(&mut self, member: Member<'a>, level: usize) -> Fallible {
        match &*member.bytes {
            bytes if bytes.len() > MAX_BYTES => Err(TOO_LARGE.into()),
            [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] if level > MOST_LEVELS => {
                Err("its archives lie too deep within each other; unpack them first".into())
            }
            bytes @ [0x1F, 0x8B, ..] => {
                let bytes = self.drain(MultiGzDecoder::new(bytes))?.into();
                self.add(Member { bytes, ..member }, level + 1)
            }
            bytes @ [b'P', b'K', 3 | 5, 4 | 6, ..] => {
                let entries = self.entries(bytes)?;
                // A workbook is a zip too. It has now been seen to keep the limit, and goes on whole.
                if entries.iter().any(|(name, _)| marks_a_workbook(name)) {
                    self.members.push(member);
                    return Ok(());
                }
                entries.into_iter().try_for_each(|(inner, bytes)| {
                    let name = format!("{}/{inner}", member.name);
                    self.add(Member { name, inner: Some(inner), bytes: bytes.into() }, level + 1)
                })
            }
            _ if self.members.len() == MOST_MEMBERS => Err(too_many()),
            _ => {
                self.members.push(member);
                Ok(())
            }
        }
    }

    fn entries(&mut self, bytes: &[u8]) -> Fallible<Vec<(String, Vec<u8>)>> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(problem)?;
        if archive.len() > MOST_MEMBERS {
            return Err(too_many());
        }
        let mut entries = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(problem)?;
            let name = entry.name().map_err(problem)?.replace('\\', "/");
            if !name.ends_with('/') {
                entries.push((name, self.drain(entry)?));
            }
        }
        Ok(entries)
    }

    /// An archive's own word on a size is not trusted.
    fn drain(&mut self, source: impl Read) -> Fallible<Vec<u8>> {
        let mut bytes = Vec::new();
        source.take(self.allowance as u64 + 1).read_to_end(&mut bytes).map_err(|_| DAMAGED)?;
        let left = self.allowance.checked_sub(bytes.len());
        self.allowance = left.ok_or_else(|| format!("once unpacked, {TOO_LARGE}"))?;
        Ok(bytes)
    }
}

fn marks_a_workbook(name: &str) -> bool {
    ["xl/workbook.xml", "xl/workbook.bin", "[content_types].xml", "mimetype"]
        .contains(&name.to_lowercase().as_str())
}

/// One part of a zip that [`unpack`] has passed.
pub(super) fn part(archive: &[u8], name: &str) -> Option<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).ok()?;
    let index = archive.file_names_raw().position(|own| own.eq_ignore_ascii_case(name.as_bytes()))?;
    let mut bytes = Vec::new();
    archive.by_index(index).ok()?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn too_many() -> Problem {
    format!("there are more than {MOST_MEMBERS} files").into()
}

fn problem(error: ZipError) -> Problem {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            "the archive has a password; save it without one"
        }
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            "the archive is packed by an unusual method; unpack it, or save it again"
        }
        _ => DAMAGED,
    }
    .into()
}
