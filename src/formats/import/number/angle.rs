//! Latitudes and longitudes, in the many ways that people write degrees, minutes and seconds.

use super::super::notes::{Fallible, quoted};
use super::super::report::Problem;
use super::figure::{Marks, parse};

const SIGNS: [char; 3] = ['-', '−', '－'];
const SIDE_WORDS: [&str; 10] =
    ["north", "nord", "norte", "south", "sud", "sur", "east", "este", "est", "west"];

/// An angle such as `-37.81`, `37,81 S`, `37°48'54"S`, `37-48-54S`, `37S48'54"`, `37d48m54s` or `374854S`.
/// `sides` are the positive and negative letters.
pub(crate) fn degrees(text: &str, sides: [char; 2]) -> Fallible<f64> {
    let not_an_angle = || Problem::from(format!("{} is not an angle in degrees", quoted(text)));
    let plain = parse(text, Marks::Small);
    if !text.contains(char::is_numeric) || plain.is_ok() && !text.trim().contains([' ', '\'', '’']) {
        return plain;
    }
    let (figures, side) = without_letters(text, sides).ok_or_else(not_an_angle)?;
    let is_signed = figures.trim_start().starts_with(SIGNS);
    let is_mark =
        |letter: char| letter.is_whitespace() || SIGNS.contains(&letter) || "+°º˚'′’´\"″”:_".contains(letter);
    let mut parts: Vec<&str> = figures.split(is_mark).filter(|part| !part.is_empty()).take(4).collect();
    if let [whole] = parts[..] {
        parts = unpacked(whole).filter(|_| side.is_some()).unwrap_or(parts);
    }
    let mut angle = 0.0;
    for (index, (part, share)) in parts.iter().zip([1.0, 60.0, 3600.0]).enumerate() {
        let value = parse(part, Marks::Small).map_err(|_| not_an_angle())?;
        let has_early_fraction = index + 1 < parts.len() && value.fract() != 0.0;
        if has_early_fraction || index > 0 && value > 60.0 {
            return Err(not_an_angle());
        }
        angle += value / share;
    }
    if parts.len() > 3 || is_signed && side == Some(sides[0]) && angle != 0.0 {
        return Err(not_an_angle());
    }
    Ok(if is_signed || side == Some(sides[1]) { 0.0 - angle } else { angle })
}

/// The text with a space for each word, and the hemisphere that one of them names.
fn without_letters(text: &str, sides: [char; 2]) -> Option<(String, Option<char>)> {
    let is_letter = |letter: char| letter.is_alphabetic() && letter != 'º';
    let (mut side, mut has_minutes) = (None, false);
    for word in text.split(|letter| !is_letter(letter)).filter(|word| !word.is_empty()) {
        // After `48m`, a small `s` stands for seconds and not for south.
        let word =
            if std::mem::take(&mut has_minutes) { word.strip_prefix('s').unwrap_or(word) } else { word };
        match word.to_lowercase().as_str() {
            "" | "d" | "deg" | "sec" | "ec" => {}
            "m" | "min" => has_minutes = true,
            word => {
                let first = word.chars().next()?.to_ascii_uppercase();
                let is_side = sides.contains(&first) && (word.len() == 1 || SIDE_WORDS.contains(&word));
                if !is_side || side.replace(first).is_some() {
                    return None;
                }
            }
        }
    }
    Some((text.replace(is_letter, " "), side))
}

/// Parts `374854.2`, `3748.9` or `37.48.54`, which as degrees alone would be no angle.
fn unpacked(text: &str) -> Option<Vec<&str>> {
    if text.matches('.').count() > 1 {
        return Some(text.splitn(3, '.').collect());
    }
    match text.bytes().take_while(u8::is_ascii_digit).count() {
        digits @ (4 | 5) => Some(vec![&text[..digits - 2], &text[digits - 2..]]),
        digits @ (6 | 7) => {
            Some(vec![&text[..digits - 4], &text[digits - 4..digits - 2], &text[digits - 2..]])
        }
        _ => None,
    }
}

/// The latitude and longitude in one cell. The latitude comes first, unless their letters say otherwise.
pub(crate) fn pair_of_degrees(text: &str) -> Fallible<[f64; 2]> {
    let inner = text.trim_matches(['(', ')', '[', ']']).trim();
    let read = |lat: &str, lon: &str| Some([degrees(lat, ['N', 'S']).ok()?, degrees(lon, ['E', 'W']).ok()?]);
    let by_mark = [";", "/", ", ", " ", ","]
        .iter()
        .find_map(|mark| inner.split_once(mark).filter(|(_, rest)| !rest.trim_start().contains(mark)));
    let is_side = |letter: char| "NSEW".contains(letter);
    let by_letter = match inner.starts_with(is_side) {
        true => inner[1..].find(is_side).map(|at| at + 1),
        false => inner.find(is_side).map(|at| at + 1),
    };
    let halves = [by_letter.map(|at| inner.split_at(at)), by_mark].into_iter().flatten();
    let mut halves =
        halves.map(|(a, b)| (a.trim_matches([',', ';', '/', ' ']), b.trim_matches([',', ';', '/', ' '])));
    let found = halves.find_map(|(a, b)| read(a, b).or_else(|| read(b, a)));
    found.ok_or_else(|| format!("{} is not `latitude, longitude`", quoted(text)).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_angle() {
        // 37 + 48/60 + 54/3600 = 37.815.
        for text in [
            "-37.815",
            "37,815 S",
            "S 37.815°",
            "37°48'54\"S",
            "37° 48′ 54″ South",
            "-37 48 54",
            "-37:48.9",
            "37-48-54.0S",
            "037-48-54 s",
            "37S48'54\"",
            "37d48m54sS",
            "-37d 48m 54s",
            "37 deg 48 min 54 sec S",
            "374854S",
            "S3748.9",
            "37.48.54S",
        ] {
            let angle = degrees(text, ['N', 'S']);
            assert!(angle.as_ref().is_ok_and(|angle| (angle + 37.815).abs() < 1e-9), "{text}: {angle:?}");
        }
        assert_eq!(degrees("-0 30 0", ['N', 'S']), Ok(-0.5));
        assert_eq!(degrees("1.5E-1", ['E', 'W']), Ok(0.15));
    }

    #[test]
    fn what_is_no_angle_is_refused() {
        for text in ["37.5 E", "37.5 14.5", "37 61", "N 37 S", "-37 N", "37 1 2 3", "about 37", "N"] {
            assert!(degrees(text, ['N', 'S']).is_err(), "{text}");
        }
    }

    #[test]
    fn a_pair_is_parted_by_its_marks_or_its_letters() {
        for text in [
            "10.5,-20.25",
            "(10.5, -20.25)",
            "10,5; -20,25",
            "10°30'N 20°15'W",
            "W20 15 N10 30",
            "10 30 N, 20 15 W",
        ] {
            assert_eq!(pair_of_degrees(text), Ok([10.5, -20.25]), "{text}");
        }
    }
}
