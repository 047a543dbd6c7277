//! The units of lengths, rates and delays, as headings and cells spell them.

use super::super::options::{Choice, DelayUnit, LengthUnit, RateUnit};
use super::figure::{Marks, folded, parse, split_unit};

/// A unit that a column or a cell may name.
pub(crate) trait Unit: Choice {
    /// The unit that this folded text spells.
    fn spelt(word: &str) -> Option<Self>;

    /// Kilometres, Gb/s or µs in one of this unit.
    fn size(self) -> f64;

    /// A value that has a name of its own, such as `STM-16`.
    fn named_value(_text: &str) -> Option<f64> {
        None
    }

    /// To kilometres, Gb/s or µs, without the noise that scaling leaves in the last digits.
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
        prefixes.iter().position(spells).map(|index| <Self as Choice>::ALL[index])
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

impl Unit for DelayUnit {
    fn spelt(word: &str) -> Option<Self> {
        let second =
            ["seconds", "second", "secs", "sec", "s"].iter().find_map(|end| word.strip_suffix(end))?;
        Some(match second {
            "u" | "µ" | "μ" | "micro" => Self::Micro,
            "m" | "milli" => Self::Milli,
            "n" | "nano" => Self::Nano,
            "" => Self::Seconds,
            _ => return None,
        })
    }

    fn size(self) -> f64 {
        [1.0, 1e3, 1e-3, 1e6][self as usize]
    }
}

/// Whether this stands behind a cable's number of fibres, as in `48F`, `2x96 cores` or `24 FO G.652D`.
pub(crate) fn counts_fibres(unit: &str) -> bool {
    const WORDS: &str = "f fo fos fb fib fibre fibres fiber fibers fibra fibras faser fasern c core cores \
        strand strands pair pairs ct count j hilos brins";
    let mut words =
        unit.split(|letter: char| !letter.is_alphabetic()).filter(|word| !["", "x", "X"].contains(word));
    words.next().is_some_and(|first| WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(first)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_have_names_and_multiples() {
        assert_eq!(RateUnit::named_value("STM-16"), Some(2.48832));
        assert_eq!(RateUnit::named_value("OC-192c"), Some(9.95328));
        assert_eq!(RateUnit::named_value("2 x 100G"), Some(200.0));
        assert_eq!(RateUnit::named_value("8*GbE"), Some(8.0));
        assert_eq!(split_unit("10GE"), ("10", "GE"));
    }
}
