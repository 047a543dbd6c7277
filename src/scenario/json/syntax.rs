//! Checks that a text is JSON within our limits, and names the usual slips when it is not.

use super::Value;
use crate::scenario::{Fault, MOST_BYTES, MOST_LEVELS, Place, quoted};

/// The text's one value, which must be an object. `what` is the kind of file, such as `scenario`.
pub(crate) fn parse<'a>(text: &'a str, what: &str) -> Result<Value<'a>, Fault> {
    let fault = |line, message: String| Fault { line, ..Fault::new(Place::Whole, None, message) };
    if text.len() > MOST_BYTES {
        return Err(fault(None, format!("it is larger than the limit of {} MB", MOST_BYTES >> 20)));
    }
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if text.trim().is_empty() {
        return Err(fault(None, format!("it is empty, but should hold a {what}")));
    }
    if let Some(offset) = too_deep_at(text) {
        let message = format!("it nests deeper than the limit of {MOST_LEVELS} levels");
        return Err(fault(Some(1 + line_ends(&text.as_bytes()[..offset])), message));
    }
    let start = text.trim_start();
    if !start.starts_with(['{', '/']) {
        let line = 1 + line_ends(&text.as_bytes()[..text.len() - start.len()]);
        return Err(fault(Some(line), format!("this is not a {what}, which is JSON that starts with `{{`")));
    }
    serde_json::from_str(text).map(Value).map_err(|error| {
        let line_start: usize = text.split_inclusive('\n').take(error.line() - 1).map(str::len).sum();
        let wanted = (line_start + error.column()).saturating_sub(1).min(text.len());
        let offset = (0..=wanted).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0);
        let (before, after) = text.split_at(offset);
        let cause = match usual_slip(before, after) {
            _ if error.is_eof() => "the text ends before every bracket and quote is closed".into(),
            Some(slip) => slip,
            None => {
                let cause = error.to_string();
                let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
                format!(
                    "not valid JSON at column {column}: {}",
                    cause.split(" at line ").next().unwrap_or("")
                )
            }
        };
        // A stray comma is met only at the bracket after it.
        let before = if is_stray_comma(before, after) { before.trim_end() } else { before };
        fault(Some(1 + line_ends(before.as_bytes())), cause)
    })
}

pub(super) fn line_ends(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}

fn too_deep_at(text: &str) -> Option<usize> {
    let (mut level, mut in_text, mut escaped) = (0_usize, false, false);
    text.bytes().position(|byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_text,
            b'"' => in_text = !in_text,
            b'{' | b'[' if !in_text => level += 1,
            b'}' | b']' if !in_text => level = level.saturating_sub(1),
            _ => {}
        }
        level > MOST_LEVELS
    })
}

fn is_stray_comma(before: &str, after: &str) -> bool {
    before.trim_end().ends_with(',') && after.starts_with(['}', ']'])
}

fn usual_slip(before: &str, after: &str) -> Option<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let in_word = |letter: char| letter.is_ascii_alphabetic() || letter == '-';
    let ahead = before.trim_end_matches(in_word);
    let word = format!("{}{}", &before[ahead.len()..], after.split(|letter| !in_word(letter)).next()?);
    let key = (ahead.trim_end().strip_suffix(':'))
        .and_then(|rest| rest.trim_end().strip_suffix('"')?.rsplit('"').next())
        .map_or("a value".into(), quoted);
    let unsigned = word.trim_start_matches('-').to_ascii_lowercase();
    Some(if ["nan", "inf", "infinity"].contains(&unsigned.as_str()) {
        format!("{key} is {}, but must be a finite number", quoted(&word))
    } else if is_stray_comma(before, after) {
        "JSON allows no comma before a closing bracket: remove it".into()
    } else if after.starts_with(['/', '#']) {
        "JSON has no comments: remove this one".into()
    } else if after.starts_with(['\'', '“', '”', '„', '‘', '’']) {
        "JSON needs straight double quotes (\") around keys and text".into()
    } else if after.starts_with(is_digit) && before.strip_suffix(',')?.ends_with(is_digit) {
        "JSON writes numbers with a decimal point, and no comma".into()
    } else {
        return None;
    })
}
