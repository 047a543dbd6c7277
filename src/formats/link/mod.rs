//! Share links: a whole scenario in a URL's fragment, as `#v1.DATA` or `#v1.MODE.DATA`.
//!
//! `DATA` is the scenario in [`columns`], compressed by zlib and spelt in base64url. zlib's
//! checksum is what keeps a damaged link from opening as some other network.
//!
//! A link may carry a plan, as the first key of that text. It is only the [`placement`]: a link can
//! claim no figure and no bound.

mod columns;
pub(crate) mod placement;
#[cfg(test)]
mod tests;

use std::fmt;

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::text::MAX_BYTES;
use crate::plan::PlanRow;
use crate::scenario::Scenario;

const VERSION: u32 = 1;
/// To a release from before links carried plans, this is a key from a newer version.
const PLAN_OPENING: &str = "{\"placement\":";
/// Chat tools may cut a link that is longer than this.
pub(crate) const SAFE_LENGTH: usize = 2000;

/// Lenient about the last character, so that a cut link gets far enough to be known as cut.
const BASE64: GeneralPurpose = GeneralPurpose::new(&URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));

/// What a link holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shared {
    /// It may be half drawn.
    pub scenario: Scenario,
    /// How the page should open it: a word of small letters, digits and hyphens.
    pub mode: Option<String>,
    /// Unchecked, and empty if the link carries no plan.
    pub placement: Vec<PlanRow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkError {
    NoScenario,
    Cut,
    Damaged,
    Newer,
    TooLarge,
}

impl fmt::Display for LinkError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NoScenario => {
                "This link holds no scenario: the part from “#v” onwards is missing or damaged."
            }
            Self::Cut => {
                "This link is cut short, or damaged near its end. Chat tools cut long links: \
                 ask for it again, or for the scenario's file."
            }
            Self::Damaged => "This link is damaged. Ask for it again, or for the scenario's file.",
            Self::Newer => "This link is from a newer version of Xhaul Planner. Update to open it.",
            Self::TooLarge => "This link holds more than 64 MB, which is too large to open.",
        })
    }
}

/// The fragment for a scenario, starting with `#`.
pub(crate) fn write(scenario: &Scenario, mode: Option<&str>) -> String {
    write_with_plan(scenario, mode, &[])
}

pub(crate) fn write_with_plan(scenario: &Scenario, mode: Option<&str>, rows: &[PlanRow]) -> String {
    let mode = mode.map(|mode| format!("{mode}.")).unwrap_or_default();
    let mut text = columns::write(scenario);
    if !rows.is_empty() {
        text = text.replacen('{', &format!("{PLAN_OPENING}{},", placement::write(rows)), 1);
    }
    loop {
        let data = BASE64.encode(compress_to_vec_zlib(text.as_bytes(), 9));
        // Chat tools take a last `-` or `_` for punctuation. A blank line changes the checksum.
        if !data.ends_with(['-', '_']) {
            return format!("#v{VERSION}.{mode}{data}");
        }
        text.push('\n');
    }
}

/// The whole link: the page's address, less any fragment that it has, and then this one.
pub(crate) fn join(page: &str, fragment: &str) -> String {
    format!("{}{fragment}", page.split('#').next().unwrap_or_default())
}

/// Whether this text is meant as a fragment or a whole link, sound or not.
pub(crate) fn is_link(text: &str) -> bool {
    let text = text.trim_start();
    ["#", "http://", "https://"].iter().any(|start| text.starts_with(start))
}

/// Reads a fragment or a whole link.
pub(crate) fn read(link: &str) -> Result<Shared, LinkError> {
    let (_, fragment) = link.split_once("#v").ok_or(LinkError::NoScenario)?;
    // Mail folds long lines, and a sentence may end straight after a link.
    let fragment: String = fragment.replace("%20", "").split_whitespace().collect();
    let fragment = fragment.trim_end_matches(['.', ',', ';', '!', ')', '>', '"', '\'']);
    let (version, rest) = fragment.split_once('.').unwrap_or((fragment, ""));
    match version.parse::<u32>() {
        Ok(VERSION) => {}
        Ok(version) if version > VERSION => return Err(LinkError::Newer),
        _ if fragment.is_empty() => return Err(LinkError::Cut),
        _ => return Err(LinkError::Damaged),
    }
    let (mode, data) = rest.split_once('.').map_or((None, rest), |(mode, data)| (Some(mode), data));
    let is_word = |mode: &str| mode.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    if !mode.is_none_or(is_word) {
        return Err(LinkError::Damaged);
    }
    let (placement, text) = split_off_plan(inflate(data.trim_end_matches('…').as_bytes())?)?;
    let json = columns::read(&text)?;
    // The checksum held, so a key that is not understood was written by a later release.
    let scenario = Scenario::draft_from_json(&json).map_err(|_| LinkError::Newer)?;
    Ok(Shared { scenario, mode: mode.map(str::to_owned), placement })
}

fn split_off_plan(text: String) -> Result<(Vec<PlanRow>, String), LinkError> {
    let Some(plan) = text.strip_prefix(PLAN_OPENING) else { return Ok((Vec::new(), text)) };
    let (rows, rest) = placement::read(plan).ok_or(LinkError::Damaged)?;
    Ok((rows, format!("{{{}", rest.strip_prefix(',').ok_or(LinkError::Damaged)?)))
}

fn inflate(data: &[u8]) -> Result<String, LinkError> {
    // One character alone spells no byte.
    let data = &data[..data.len() - usize::from(data.len() % 4 == 1)];
    let packed = BASE64.decode(data).map_err(|_| LinkError::Damaged)?;
    let bytes =
        decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES).map_err(|error| match error.status {
            TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => LinkError::Cut,
            TINFLStatus::HasMoreOutput => LinkError::TooLarge,
            _ => LinkError::Damaged,
        })?;
    String::from_utf8(bytes).map_err(|_| LinkError::Damaged)
}
