//! Reads entries from a zip archive, the wrapping of xlsx and KMZ, within the limit on unpacked size.

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::super::report::{Fallible, Problem, quoted};
use crate::formats::text::{MAX_BYTES, TOO_LARGE};

const DAMAGED: &str = "the archive is damaged or cut short; save or download it again";
/// Stands in a field whose true value is in a zip64 record.
const ELSEWHERE: usize = u32::MAX as usize;

struct Entry {
    /// In lower case, since the parts of a workbook are named without regard to it.
    name: String,
    encrypted: bool,
    method: usize,
    checksum: usize,
    size: usize,
    packed_size: usize,
    offset: usize,
}

pub(super) struct Archive<'a> {
    bytes: &'a [u8],
    entries: Vec<Entry>,
    /// How much may still be unpacked.
    allowance: usize,
}

/// A little-endian field. One too large for this machine reads as the largest number.
fn field(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    let value =
        bytes.get(at..)?.get(..width)?.iter().rev().fold(0u64, |sum, byte| sum << 8 | u64::from(*byte));
    Some(usize::try_from(value).unwrap_or(usize::MAX))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Fallible<Self> {
        Ok(Self { bytes, entries: directory(bytes).ok_or(DAMAGED)?, allowance: MAX_BYTES })
    }

    pub fn find(&self, wanted: impl Fn(&str) -> bool) -> Option<String> {
        self.entries.iter().map(|entry| &entry.name).find(|name| wanted(name)).cloned()
    }

    pub fn unpack(&mut self, name: &str) -> Fallible<Vec<u8>> {
        let name = name.to_lowercase();
        let entry = self.entries.iter().find(|entry| entry.name == name);
        let entry = entry.ok_or_else(|| format!("the archive lacks its part {}", quoted(&name)))?;
        let too_large = || Problem::from(format!("once unpacked, {TOO_LARGE}"));
        if entry.encrypted {
            return Err("the archive has a password; save it without one".into());
        } else if entry.size > self.allowance {
            return Err(too_large());
        }
        let packed = self.packed(entry).ok_or(DAMAGED)?;
        let bytes = match entry.method {
            0 => packed.to_vec(),
            8 => {
                decompress_to_vec_with_limit(packed, self.allowance).map_err(|error| match error.status {
                    TINFLStatus::HasMoreOutput => too_large(),
                    _ => DAMAGED.into(),
                })?
            }
            _ => return Err("the archive is packed by an unusual method; save it again".into()),
        };
        if !cfg!(fuzzing) && crc32fast::hash(&bytes) as usize != entry.checksum {
            return Err(DAMAGED.into());
        }
        self.allowance = self.allowance.checked_sub(bytes.len()).ok_or_else(too_large)?;
        Ok(bytes)
    }

    fn packed(&self, entry: &Entry) -> Option<&'a [u8]> {
        let header = self.bytes.get(entry.offset..)?;
        header.get(30 + field(header, 26, 2)? + field(header, 28, 2)?..)?.get(..entry.packed_size)
    }
}

fn directory(bytes: &[u8]) -> Option<Vec<Entry>> {
    let last = |signature: &[u8]| bytes.windows(4).rposition(|window| window == signature);
    let start = match field(bytes, last(b"PK\x05\x06")? + 16, 4)? {
        ELSEWHERE => field(bytes, last(b"PK\x06\x06")? + 48, 8)?,
        start => start,
    };
    let (mut rest, mut entries) = (bytes.get(start..)?, Vec::new());
    while rest.starts_with(b"PK\x01\x02") {
        let name_end = 46 + field(rest, 28, 2)?;
        let extra_end = name_end + field(rest, 30, 2)?;
        let mut wide = zip64_values(rest.get(name_end..extra_end)?).chunks_exact(8);
        let mut sized = |at| match field(rest, at, 4)? {
            ELSEWHERE => field(wide.next()?, 0, 8),
            value => Some(value),
        };
        entries.push(Entry {
            name: String::from_utf8_lossy(rest.get(46..name_end)?).to_lowercase().replace('\\', "/"),
            encrypted: field(rest, 8, 2)? & 1 == 1,
            method: field(rest, 10, 2)?,
            checksum: field(rest, 16, 4)?,
            size: sized(24)?,
            packed_size: sized(20)?,
            offset: sized(42)?,
        });
        rest = rest.get(extra_end + field(rest, 32, 2)?..)?;
    }
    (!entries.is_empty()).then_some(entries)
}

fn zip64_values(mut extra: &[u8]) -> &[u8] {
    while let (Some(id), Some(size)) = (field(extra, 0, 2), field(extra, 2, 2)) {
        if id == 1 {
            return &extra[4..];
        }
        extra = extra.get(4 + size..).unwrap_or_default();
    }
    &[]
}
