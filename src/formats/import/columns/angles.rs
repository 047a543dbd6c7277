//! An angle whose degrees, minutes, seconds and hemisphere stand in columns of their own.

use super::super::number::{Marks, folded, is_blank, parse};
use super::super::options::Role;
use super::super::table::{Row, Table};

pub(super) const ANGLES: [Role; 6] =
    [Role::Lat, Role::Lon, Role::FromLat, Role::FromLon, Role::ToLat, Role::ToLon];
const PARTS: [(Role, &str); 3] = [
    (Role::Minutes, "minutes minute mins min mm m"),
    (Role::Seconds, "seconds second secs sec ss s"),
    (Role::Hemisphere, "hemisphere direction hemi hem dir ref sign ns ew we h"),
];
const DEGREES: [&str; 5] = ["degrees", "degree", "deg", "dd", "d"];

/// Which part a heading names, if it does, for the angle under `main`.
fn part_named(heading: &str, main: &str, is_next: bool) -> Option<Role> {
    let (name, main) = (folded(heading), folded(main));
    let stem =
        DEGREES.iter().find_map(|word| main.strip_suffix(word).or(main.strip_prefix(word))).unwrap_or(&main);
    let rest = name.strip_prefix(stem).or(name.strip_suffix(stem)).or(is_next.then_some(&name))?;
    // `Min_1` is a second `Min`, renamed by a program.
    let rest = rest.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let by_word = PARTS.iter().find(|(_, words)| words.split(' ').any(|word| word == rest));
    let marked = |marks: &[&str]| rest.is_empty() && marks.iter().any(|mark| heading.contains(mark));
    match by_word {
        Some((role, _)) => Some(*role),
        None if marked(&["\"", "″", "''"]) => Some(Role::Seconds),
        None => marked(&["'", "′"]).then_some(Role::Minutes),
    }
}

/// Gives a role to each unused column that is a part of an angle.
pub(super) fn find_parts(table: &Table, roles: &mut Vec<(usize, Role)>) {
    let mains: Vec<usize> =
        roles.iter().filter(|(_, role)| ANGLES.contains(role)).map(|(at, _)| *at).collect();
    for &main in &mains {
        let is_whole = |text: &str| {
            text.split_once(['.', ',']).is_none_or(|(_, rest)| rest.trim_matches('0').is_empty())
        };
        let has_whole_degrees = table.texts(main).all(is_whole);
        let is_side = |text: &str| is_blank(text) || text.starts_with(|first| "NSEWnsew+".contains(first));
        for column in main.saturating_sub(3)..table.columns.len().min(main + 8) {
            let is_next = (main + 1..main + 4).contains(&column)
                && !mains.iter().any(|at| (main + 1..column).contains(at));
            let role = part_named(&table.columns[column].name, &table.columns[main].name, is_next);
            let fits = |role: &Role| match role {
                Role::Hemisphere => table.texts(column).all(is_side),
                _ => has_whole_degrees,
            };
            if roles.iter().all(|(used, _)| *used != column) {
                roles.extend(role.filter(fits).map(|role| (column, role)));
            }
        }
    }
}

/// Each part with the angle that it belongs to: the one that its heading names, or else the one on its left.
pub(super) fn owners(table: &Table, roles: &[(usize, Role)]) -> Vec<[usize; 2]> {
    let mains = || roles.iter().filter(|(_, role)| ANGLES.contains(role)).map(|(column, _)| *column);
    let owner = |part: usize| {
        let named =
            |main: usize| part_named(&table.columns[part].name, &table.columns[main].name, false).is_some();
        mains().min_by_key(|&main| (!named(main), main > part, main.abs_diff(part)))
    };
    let parts = PARTS.iter().flat_map(|(part, _)| roles.iter().filter(move |(_, role)| role == part));
    parts.filter_map(|&(part, _)| Some([owner(part)?, part])).collect()
}

/// The angle under `main` with its `parts`, as one text.
pub(crate) fn angle_text(
    row: Row,
    main: usize,
    parts: impl Iterator<Item = (usize, Role)>,
) -> Option<String> {
    let filled = |column| row.cell(column).map(|cell| cell.text);
    let mut text = filled(main).filter(|text| !is_blank(text))?.to_owned();
    for (column, role) in parts {
        match (filled(column), role) {
            (Some("-"), Role::Hemisphere) => text.insert(0, '-'),
            (Some(part), _) if !is_blank(part) => {
                text += &format!(
                    " {}",
                    parse(part, Marks::Small).map_or(part.into(), |number| number.to_string())
                );
            }
            (_, Role::Hemisphere) => {}
            _ => text += " 0",
        }
    }
    Some(text)
}
