//! Names and numbers as a sentence quotes them.

/// Names beyond this many are counted instead of listed.
const MOST_NAMES: usize = 6;

/// `value` to so many decimals, which prints without idle zeros.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    if (value * scale).is_finite() { (value * scale).round() / scale } else { value }
}

/// A figure to three decimals, and never "-0".
pub(crate) fn figure(value: f64) -> f64 {
    rounded(value, 3) + 0.0
}

/// A figure that breaks `limit`, with as many decimals as it takes to look different from it.
pub(crate) fn figure_over(value: f64, limit: f64) -> f64 {
    if figure(value) > limit { figure(value) } else { rounded(value, 6) }
}

/// A cost, without the noise that sums of decimals leave in their last digits.
pub(crate) fn cost(value: f64) -> f64 {
    rounded(value, 6) + 0.0
}

/// What a noun ends in when there are `count` of it.
pub(crate) fn ending(count: usize, noun: &str) -> &'static str {
    match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    }
}

/// "1 pool", "2 switches".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", ending(count, noun))
}

/// "a, b and c", cut short with "and 9 more".
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_NAMES + 1 {
        let rest = items.split_off(MOST_NAMES).len();
        items.push(format!("{rest} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "pool `a`", "pools `a` and `b`".
pub(crate) fn named(noun: &str, names: &[impl AsRef<str>]) -> String {
    let plural = ending(names.len(), noun);
    format!("{noun}{plural} {}", listed(names.iter().map(|name| format!("`{}`", name.as_ref()))))
}

/// For our own words, which start in ASCII.
pub(crate) fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

/// The clause with a capital letter and a full stop.
pub(crate) fn sentence(clause: &str) -> String {
    capitalised(clause) + "."
}
