//! Names and numbers as a sentence quotes them.

/// Names beyond this many are counted instead of listed.
const MOST_NAMES: usize = 6;

/// A figure to three decimals, without idle zeros.
pub(crate) fn figure(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

/// A figure that breaks `limit`, with as many decimals as it takes to look different from it.
pub(super) fn figure_over(value: f64, limit: f64) -> f64 {
    if figure(value) > limit { figure(value) } else { (value * 1e6).round() / 1e6 }
}

/// "1 pool", "2 pools".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", cut short with "and 9 more".
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_NAMES + 1 {
        let rest = items.split_off(MOST_NAMES).len();
        items.push(format!("{rest} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "pool `a`", "pools `a` and `b`".
pub(super) fn named(noun: &str, names: &[impl AsRef<str>]) -> String {
    let plural = if names.len() == 1 { "" } else { "s" };
    format!("{noun}{plural} {}", listed(names.iter().map(|name| format!("`{}`", name.as_ref()))))
}

/// The clause with a capital letter and a full stop.
pub(crate) fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
