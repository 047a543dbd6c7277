//! Numbers as people type them: with decimal commas, digit groups or a unit behind them.

use super::super::notes::{Fallible, quoted};
use super::super::report::{Problem, Setting};

/// What is known about the decimal mark where a number stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marks {
    /// This mark is decimal, and the other groups thousands.
    Decimal(char),
    /// A point is decimal, but a comma may be either.
    PointLikely,
    Unknown,
    /// The number is below 1000, so any mark is decimal.
    Small,
}

/// Words that stand for an empty cell.
pub(crate) fn is_blank(text: &str) -> bool {
    let words =
        ["", "-", "–", "—", "?", "n/a", "na", "null", "none", "unknown", "tbd", "tbc", "tba", "nan", "<na>"];
    words.iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// Splits `14 250 m` into `14 250` and `m`.
pub(crate) fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let in_number = |(at, letter): &(usize, char)| match letter {
        'e' | 'E' => text[at + 1..].trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit()),
        _ => digit(*letter).is_some() || is_group_space(*letter) || ".,+-−．－".contains(*letter),
    };
    let end = text.char_indices().find(|letter| !in_number(letter)).map_or(text.len(), |(at, _)| at);
    (text[..end].trim(), &text[end..])
}

fn is_group_space(letter: char) -> bool {
    letter.is_whitespace() || letter == '\'' || letter == '’'
}

/// The ASCII form of a Latin, full-width, Arabic, Persian or Devanagari digit.
fn digit(letter: char) -> Option<char> {
    let value = |zero: &char| u32::from(letter).checked_sub(u32::from(*zero)).filter(|value| *value < 10);
    char::from_digit(['0', '０', '٠', '۰', '०'].iter().find_map(value)?, 10)
}

/// Whether the text is digits in threes, as `1,250,000` is.
fn is_grouped(text: &str, mark: impl Fn(char) -> bool) -> bool {
    let mut groups = text.trim_start_matches(['+', '-', '−']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark that this number gives away, if it does.
pub(crate) fn decimal_mark(number: &str) -> Option<char> {
    let mark = number.chars().rev().find(|letter| ".,".contains(*letter))?;
    let other = if mark == '.' { ',' } else { '.' };
    match number.matches(mark).count() {
        1 if is_grouped(number, |letter| letter == mark) => None,
        1 => Some(mark),
        _ => Some(other),
    }
}

/// Whether the number could be read as a fraction or as thousands.
pub(crate) fn is_ambiguous(number: &str) -> bool {
    number.contains(['.', ',']) && decimal_mark(number).is_none()
}

/// A finite number with no unit.
pub(crate) fn parse(number: &str, marks: Marks) -> Fallible<f64> {
    let plain = |letter| match letter {
        '−' | '－' => '-',
        '．' => '.',
        _ => digit(letter).unwrap_or(letter),
    };
    let text: String = number.trim().chars().map(plain).collect();
    let written = if text.contains(',') { ',' } else { '.' };
    let decimal = match (decimal_mark(&text), marks) {
        (Some(mark), _) | (None, Marks::Decimal(mark)) => mark,
        (None, Marks::Small) => written,
        (None, Marks::PointLikely) if written == '.' => '.',
        (None, _) if !is_ambiguous(&text) => '.',
        (None, _) => {
            let (fraction, thousands) = (text.replace(',', "."), text.replace(written, ""));
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            let question = format!("{} may mean {fraction} or {thousands}", quoted(number));
            return Err(Problem::asking(Setting::Decimal, question));
        }
    };
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let groups = |letter: char| is_group_space(letter) || ".,".contains(letter);
    let well_formed = !whole.contains(groups) || is_grouped(whole, groups);
    let point = if text.contains(decimal) { "." } else { "" };
    match format!("{}{point}{fraction}", whole.replace(groups, "")).parse::<f64>() {
        Ok(value) if !value.is_finite() => Err(format!("{} is not a finite number", quoted(number)).into()),
        Ok(value) if well_formed => Ok(value + 0.0),
        _ => Err(format!("{} is not a number; correct it, or leave it empty", quoted(number)).into()),
    }
}

/// Lower-case letters and digits alone, the form in which headings and units are compared.
pub(crate) fn folded(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_shows_its_decimal_mark_needs_no_other_clue() {
        for (text, value) in [
            ("1,5", 1.5),
            ("0,250", 0.25),
            ("1250,125", 1250.125),
            ("1.250,5", 1250.5),
            ("1,250.5", 1250.5),
            ("1,250,000", 1.25e6),
            ("14\u{A0}250", 14250.0),
            ("1'250.5", 1250.5),
            ("1 250,125", 1250.125),
            ("1,5E+03", 1500.0),
            ("−2", -2.0),
            ("－１２．５", -12.5),
        ] {
            assert_eq!(parse(text, Marks::Unknown), Ok(value), "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_lone_mark_follow_the_clue_or_ask() {
        assert_eq!(parse("1,250", Marks::Decimal(',')), Ok(1.25));
        assert_eq!(parse("1,250", Marks::Decimal('.')), Ok(1250.0));
        assert_eq!(parse("1.250", Marks::PointLikely), Ok(1.25));
        let question = parse("1,250", Marks::PointLikely).unwrap_err();
        assert_eq!(question, Problem::asking(Setting::Decimal, "`1,250` may mean 1.25 or 1250".into()));
    }

    #[test]
    fn dates_lists_and_endless_numbers_are_refused() {
        for text in ["1.5.2024", "1,2,3", "3 4", "2-5", "", ".", "NaN", "inf", "1e999"] {
            assert!(parse(text, Marks::Small).is_err(), "{text}");
        }
    }
}
