//! What a sweep varies, and over which values.

use serde::{Deserialize, Serialize};

use crate::scenario::Section;
use crate::spelling::decimal;
use crate::words::rounded;

/// The most values of one axis, and the most seeds.
const MOST_VALUES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Parameter {
    /// The paper's C.
    Capacity,
    /// The paper's M.
    Length,
    Rus,
    /// One section's limit, in every profile.
    Limit(Section),
}

impl Parameter {
    pub const ALL: [Self; 6] = [
        Self::Capacity,
        Self::Length,
        Self::Rus,
        Self::Limit(Section::Fronthaul),
        Self::Limit(Section::Midhaul),
        Self::Limit(Section::Backhaul),
    ];

    /// Its name in files and on the command line.
    pub fn key(self) -> &'static str {
        match self {
            Self::Capacity => "c",
            Self::Length => "m",
            Self::Rus => "rus",
            Self::Limit(section) => {
                ["fronthaul_limit_us", "midhaul_limit_us", "backhaul_limit_us"][section as usize]
            }
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Capacity => "Pool capacity C",
            Self::Length => "Length multiplier M",
            Self::Rus => "RUs",
            Self::Limit(section) => {
                ["Fronthaul limit (µs)", "Midhaul limit (µs)", "Backhaul limit (µs)"][section as usize]
            }
        }
    }

    /// Such as "C = 1.5".
    pub fn at(self, value: f64) -> String {
        match self {
            Self::Capacity => format!("C = {value}"),
            Self::Length => format!("M = {value}"),
            Self::Rus => format!("{value} RUs"),
            Self::Limit(section) => format!("{} ≤ {value} µs", section.name()),
        }
    }

    /// Values that show something on the paper's networks, as [`Axis::parse`] reads them.
    pub fn usual_values(self) -> &'static str {
        match self {
            Self::Capacity => "1:3:0.5",
            Self::Length => "1, 2, 3",
            Self::Rus => "20, 30, 40",
            Self::Limit(section) => ["50:150:25", "50, 100, 1000", "150, 250, 2000"][section as usize],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub parameter: Parameter,
    /// Rising, with none twice.
    pub values: Vec<f64>,
}

impl Axis {
    /// Reads numbers and ranges, set apart by commas: `1, 2, 4` or `1:3:0.5`, which is from, to and step.
    pub fn parse(parameter: Parameter, text: &str) -> Result<Self, String> {
        let values = numbers(text)?;
        let allowed = |value: &f64| *value > 0.0 && (parameter != Parameter::Rus || value.fract() == 0.0);
        match values.iter().find(|value| !allowed(value)) {
            Some(value) if parameter == Parameter::Rus => {
                Err(format!("{value} is not a whole number from 1"))
            }
            Some(value) => Err(format!("{value} is not above 0")),
            None => Ok(Self { parameter, values }),
        }
    }
}

/// Reads seeds as [`Axis::parse`] reads values: `1:5` is five of them.
pub(crate) fn parse_seeds(text: &str) -> Result<Vec<u64>, String> {
    let seed = |value: f64| match value {
        0.0..=4_294_967_295.0 if value.fract() == 0.0 => Ok(value as u64),
        _ => Err(format!("{value} is not a whole number from 0 to 4294967295")),
    };
    numbers(text)?.into_iter().map(seed).collect()
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let number = |word: &str| {
        let number = decimal(word.trim()).filter(|number| number.is_finite());
        number.ok_or_else(|| {
            format!(
                "`{}` is not a number; write a list such as 1, 2, 4 or a range such as 1:3:0.5",
                word.trim()
            )
        })
    };
    let mut values = Vec::new();
    for item in text.split(',') {
        let (from, to, step) = match item.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
            [only] => (only, only, 1.0),
            [from, to] if from <= to => (from, to, 1.0),
            [from, to, step] if from <= to && step > 0.0 => (from, to, step),
            _ => return Err(format!("`{}` is not a rising range, from:to:step", item.trim())),
        };
        let steps = rounded((to - from) / step, 9).floor();
        if steps + values.len() as f64 >= MOST_VALUES as f64 {
            return Err(format!("that is more than {MOST_VALUES} values"));
        }
        values.extend((0..=steps as u32).map(|taken| rounded(from + f64::from(taken) * step, 9)));
    }
    values.sort_by(f64::total_cmp);
    values.dedup();
    Ok(values)
}
