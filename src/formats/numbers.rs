//! Numbers and counts as the page writes them.

use crate::words::ending;

/// `value` with `places` decimals, and its thousands set apart by a narrow space.
pub(crate) fn number(value: f64, places: usize) -> String {
    let mut text = format!("{value:.places$}").replace("inf", "∞");
    let first_digit = usize::from(text.starts_with('-'));
    let mut end = text.find('.').unwrap_or(text.len());
    while value.is_finite() && end > first_digit + 3 {
        end -= 3;
        text.insert(end, '\u{202f}');
    }
    text
}

/// `value` with at most `places` decimals, and no zeros at the end.
pub(crate) fn short(value: f64, places: usize) -> String {
    let text = number(value, places);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// A cost, to the model's precision.
pub(crate) fn cost(value: f64) -> String {
    short(value, 6)
}

/// A lower bound on a cost, rounded down so that it never claims more than is proved.
pub(crate) fn cost_bound(value: f64) -> String {
    short((value * 1e3 + 1e-6).floor() / 1e3, 3)
}

pub(crate) fn micros(us: f64) -> String {
    format!("{}\u{a0}µs", number(us, 1))
}

pub(crate) fn duration(seconds: f64) -> String {
    if seconds < 0.9995 { format!("{:.0} ms", 1e3 * seconds) } else { format!("{} s", number(seconds, 1)) }
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

/// A gap as a percentage, rounded up so that it never claims more than is proved.
pub(crate) fn gap(share: f64) -> String {
    let places = match 100.0 * share {
        10.0.. => 0,
        0.1.. => 1,
        _ => 2,
    };
    let steps = 10_f64.powi(places);
    format!("{}%", short((100.0 * share * steps).ceil().max(1.0) / steps, places as usize))
}

/// "1 pool", "1 000 RUs".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count as f64, 0), ending(count, noun))
}

/// DUs or CUs, from the demands that they serve. An RU has one of each, for its two demands, so a CU
/// whose uplink and downlink run apart counts as a half in each pool.
pub(crate) fn units(demands: usize) -> String {
    let whole = if demands == 1 { String::new() } else { number((demands / 2) as f64, 0) };
    whole + if demands % 2 == 1 { "½" } else { "" }
}

/// "1 DU", "4½ CUs".
pub(crate) fn count_units(demands: usize, noun: &str) -> String {
    format!("{} {noun}{}", units(demands), ending(demands.div_ceil(2), noun))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_set_apart() {
        assert_eq!(number(-1_234_567.89, 1), "-1\u{202f}234\u{202f}567.9");
        assert_eq!(number(-123.0, 0), "-123");
        assert_eq!(short(100.0, 2), "100");
    }

    #[test]
    fn a_bound_on_a_cost_is_never_rounded_up() {
        assert_eq!([6.9996, 0.1 + 0.2, 2.3, 0.0].map(cost_bound), ["6.999", "0.3", "2.3", "0"]);
    }

    #[test]
    fn an_ru_has_one_cu_which_may_be_halved() {
        assert_eq!(
            [0, 1, 2, 3].map(|demands| count_units(demands, "CU")),
            ["0 CUs", "½ CU", "1 CU", "1½ CUs"]
        );
    }

    #[test]
    fn a_gap_is_never_rounded_down() {
        assert_eq!([0.00301, 0.121, 1e-9, 0.0].map(gap), ["0.4%", "13%", "0.01%", "0.01%"]);
    }
}
