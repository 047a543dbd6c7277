//! Numbers as people type them: with decimal commas, digit groups, units, or in degrees and minutes.

use super::report::{Fallible, Problem, quoted};
use super::{LengthUnit, RateUnit, Setting};

/// What is known about the decimal mark where a number stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marks {
    /// This mark is decimal, and the other groups thousands.
    Decimal(char),
    /// A point is decimal, but a comma may be either.
    PointLikely,
    Unknown,
    /// The number is below 1000, so any mark is decimal.
    Small,
}

/// Words that stand for an empty cell.
pub(super) fn is_blank(text: &str) -> bool {
    let words = ["", "-", "–", "—", "?", "n/a", "na", "null", "none", "unknown", "tbd"];
    words.iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// Splits `14 250 m` into `14 250` and `m`.
pub(super) fn split_unit(text: &str) -> (&str, &str) {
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
pub(super) fn decimal_mark(number: &str) -> Option<char> {
    let mark = number.chars().rev().find(|letter| ".,".contains(*letter))?;
    let other = if mark == '.' { ',' } else { '.' };
    match number.matches(mark).count() {
        1 if is_grouped(number, |letter| letter == mark) => None,
        1 => Some(mark),
        _ => Some(other),
    }
}

/// Whether the number could be read as a fraction or as thousands.
pub(super) fn is_ambiguous(number: &str) -> bool {
    number.contains(['.', ',']) && decimal_mark(number).is_none()
}

/// A finite number with no unit.
pub(super) fn parse(number: &str, marks: Marks) -> Fallible<f64> {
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
pub(super) fn folded(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A unit that a column or a cell may name.
pub(super) trait Unit: super::Choice {
    /// The unit that this folded text spells.
    fn spelt(word: &str) -> Option<Self>;

    /// Kilometres or Gb/s in one of this unit.
    fn size(self) -> f64;

    /// A value that has a name of its own, such as `STM-16`.
    fn named_value(_text: &str) -> Option<f64> {
        None
    }

    /// To kilometres or Gb/s, without the noise that scaling leaves in the last digits.
    fn convert(self, value: f64) -> f64 {
        let scaled = value * self.size();
        if self.size() == 1.0 { value } else { format!("{scaled:.13e}").parse().unwrap_or(scaled) }
    }
}

impl Unit for LengthUnit {
    fn spelt(word: &str) -> Option<Self> {
        Some(match word {
            "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" | "км" | "公里" => {
                Self::Kilometres
            }
            "m" | "metre" | "metres" | "meter" | "meters" | "mtr" | "mtrs" | "metros" | "м" | "米" => {
                Self::Metres
            }
            "mi" | "mile" | "miles" => Self::Miles,
            "ft" | "foot" | "feet" => Self::Feet,
            _ => return None,
        })
    }

    fn size(self) -> f64 {
        [1.0, 0.001, 1.609_344, 0.000_304_8][self as usize]
    }
}

impl Unit for RateUnit {
    fn spelt(word: &str) -> Option<Self> {
        let prefixes = [("tera", "t"), ("giga", "g"), ("mega", "m"), ("kilo", "k"), ("", "")];
        let endings = ["", "b", "bs", "bps", "bit", "bits", "bitps", "bitsec", "bitpersec", "bitspersecond"];
        let spells = |&(long, short): &(&str, &str)| {
            let ending = word.strip_prefix(long).or(word.strip_prefix(short));
            let ethernet = short == "g" && matches!(ending, Some("e" | "be" | "ig" | "ige"));
            ethernet
                || ending.is_some_and(|end| endings.contains(&end) && (!short.is_empty() || end.len() > 2))
        };
        prefixes.iter().position(spells).map(|index| <Self as super::Choice>::ALL[index])
    }

    fn size(self) -> f64 {
        [1e3, 1.0, 1e-3, 1e-6, 1e-9][self as usize]
    }

    fn named_value(text: &str) -> Option<f64> {
        if let Some((count, each)) = text.split_once(['x', 'X', '×', '*']) {
            let (number, unit) = split_unit(each);
            let by_unit = || Some(Self::spelt(&folded(unit))?.convert(parse(number, Marks::Unknown).ok()?));
            return Some(f64::from(count.trim().parse::<u16>().ok()?) * line_rate(each).or_else(by_unit)?);
        }
        line_rate(text)
    }
}

/// The rates of SONET and SDH, which are multiples of 51.84 Mb/s, and of plain gigabit Ethernet.
fn line_rate(name: &str) -> Option<f64> {
    let name = folded(name);
    let level = |prefix| name.strip_prefix(prefix)?.trim_end_matches('c').parse::<u16>().ok().map(f64::from);
    let ethernet = ["ge", "gbe", "gige"].contains(&name.as_str()).then_some(1.0);
    let sonet = level("oc").or(level("stm").map(|level| 3.0 * level));
    ethernet.or(sonet.map(|level| RateUnit::Mega.convert(level * 51.84)))
}

/// An angle such as `-37.81`, `37,81 S` or `37°48'54"S`. `sides` are the positive and negative letters.
pub(super) fn degrees(text: &str, sides: [char; 2]) -> Fallible<f64> {
    let is_side = |letter: char| sides.contains(&letter.to_ascii_uppercase());
    let bare =
        if text.contains(char::is_numeric) { text.trim().trim_matches(is_side).trim() } else { text.trim() };
    let lettered_negative = text.trim().replace(bare, "").to_ascii_uppercase().contains(sides[1]);
    let marks = |letter: char| letter.is_whitespace() || "°º˚'′’\"″”:".contains(letter);
    let parts: Vec<&str> = bare.split(marks).filter(|part| !part.is_empty()).take(4).collect();
    let not_an_angle = || Problem::from(format!("{} is not an angle in degrees", quoted(text)));
    let mut angle = 0.0;
    for (part, share) in parts.iter().zip([1.0, 60.0, 3600.0]) {
        let value = parse(part, Marks::Small)
            .map_err(|cause| if parts.len() == 1 { cause } else { not_an_angle() })?;
        if share > 1.0 && (!(0.0..=60.0).contains(&value) || parts[0].contains(['.', ','])) {
            return Err(not_an_angle());
        }
        angle += value.abs() / share;
    }
    if !(1..=3).contains(&parts.len()) {
        return Err(not_an_angle());
    }
    Ok(if lettered_negative || bare.starts_with(['-', '−', '－']) { 0.0 - angle } else { angle })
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

    #[test]
    fn rates_have_names_and_multiples() {
        assert_eq!(RateUnit::named_value("STM-16"), Some(2.48832));
        assert_eq!(RateUnit::named_value("OC-192c"), Some(9.95328));
        assert_eq!(RateUnit::named_value("2 x 100G"), Some(200.0));
        assert_eq!(RateUnit::named_value("8*GbE"), Some(8.0));
        assert_eq!(split_unit("10GE"), ("10", "GE"));
    }

    #[test]
    fn angles_may_have_minutes_and_a_hemisphere() {
        let south = |text| degrees(text, ['N', 'S']).ok();
        assert_eq!(south("37°30'S"), Some(-37.5));
        assert_eq!(south("-0 30 0"), Some(-0.5));
        assert_eq!(south("N 52,125"), Some(52.125));
        assert_eq!(south("37.5 E"), None);
        assert_eq!(south("37.5 14.5"), None);
    }
}
