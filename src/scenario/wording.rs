//! How messages quote the user's words, and guess what a mistyped one meant.

use crate::spelling::lowercase;

/// The text in backticks, cut short where it is too long to be a name.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The candidate that `word` is most likely a slip for, if any is close.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    if word.len() > LONGEST {
        return None;
    }
    let word = lowercase(word.trim());
    let letters = word.chars().count();
    let slips = if letters < 2 { 0 } else { (letters / 3).max(1) };
    (candidates.into_iter())
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&word, &lowercase(candidate.trim())), candidate))
        .filter(|&(distance, _)| distance <= slips)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The end of a message, ``: did you mean `capacity`?``, or nothing where no candidate is close.
pub(crate) fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, candidates).map(|meant| format!(": did you mean `{meant}`?")).unwrap_or_default()
}

/// The end of a message about a word from a short, fixed list: the likely one, or else all of them.
pub(super) fn one_of(word: &str, choices: &[&str]) -> String {
    match did_you_mean(word, choices.iter().copied()) {
        guess if guess.is_empty() => format!(": expected one of `{}`", choices.join("`, `")),
        guess => guess,
    }
}

pub(super) fn node_label(index: usize, id: &str) -> String {
    if id.is_empty() { format!("node {}", index + 1) } else { format!("node {}", quoted(id)) }
}

pub(super) fn link_label(index: usize, a: &str, b: &str) -> String {
    if a.is_empty() || b.is_empty() {
        format!("link {}", index + 1)
    } else {
        format!("link {} to {}", quoted(a), quoted(b))
    }
}

pub(super) fn profile_label(name: &str) -> String {
    format!("profile {}", quoted(name))
}
