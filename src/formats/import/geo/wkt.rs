//! Points and lines in well-known text, the form in which every reader hands on its geometry.

use super::super::notes::{Fallible, quoted};

/// The kind of shape that this well-known text describes, if it is one: true for a line.
pub(crate) fn is_line(text: &str) -> Option<bool> {
    let text = text.split_once(';').map_or(text, |(_srid, shape)| shape);
    let word = text.split_once('(')?.0.split_whitespace().next()?;
    let word = word.get(..word.len().min(20))?.to_ascii_uppercase();
    match word.trim_start_matches("MULTI").trim_end_matches(['Z', 'M']) {
        "POINT" => Some(false),
        "LINESTRING" => Some(true),
        _ => None,
    }
}

/// The runs of x and y in a point or line written as well-known text. Runs that touch are joined.
pub(crate) fn runs(text: &str) -> Fallible<Vec<Vec<[f64; 2]>>> {
    if is_line(text).is_none() || text.matches('(').count() != text.matches(')').count() {
        return Err(format!("{} is not a whole POINT or LINESTRING", quoted(text)).into());
    }
    let mut runs: Vec<Vec<[f64; 2]>> = Vec::new();
    for (run, _) in text.split('(').skip(1).filter_map(|rest| rest.split_once(')')) {
        let points = run.split(',').map(point).collect::<Fallible<Vec<_>>>()?;
        match runs.last_mut() {
            Some(last) if last.last() == points.first() => last.extend(&points[1..]),
            _ => runs.push(points),
        }
    }
    Ok(runs)
}

fn point(text: &str) -> Fallible<[f64; 2]> {
    let mut numbers = text.split_whitespace().map(|part| part.parse().ok().filter(|n: &f64| n.abs() < 1e12));
    match (numbers.next().flatten(), numbers.next().flatten()) {
        (Some(x), Some(y)) => Ok([x, y]),
        _ => Err(format!("{} is not a pair of finite coordinates", quoted(text.trim())).into()),
    }
}

/// The EPSG code in front of extended well-known text: `SRID=3857;POINT (…)`. 0 stands for none.
pub(crate) fn srid(text: &str) -> Option<&str> {
    let (key, code) = text.get(..text.find('(')?)?.split_once(';')?.0.split_once('=')?;
    Some(code.trim()).filter(|code| key.trim().eq_ignore_ascii_case("SRID") && !["0", "-1"].contains(code))
}

/// The points and lines of one feature.
#[derive(Default)]
pub(crate) struct Shapes {
    pub points: Vec<[f64; 2]>,
    pub lines: Vec<Vec<[f64; 2]>>,
}

impl Shapes {
    pub fn point_texts(&self) -> impl Iterator<Item = String> {
        self.points.iter().map(|[x, y]| format!("POINT ({x:?} {y:?})"))
    }

    pub fn line_text(&self) -> Option<String> {
        let run = |line: &Vec<[f64; 2]>| {
            line.iter().map(|[x, y]| format!("{x:?} {y:?}")).collect::<Vec<_>>().join(", ")
        };
        let runs: Vec<String> = self.lines.iter().map(run).collect();
        (!runs.is_empty()).then(|| format!("MULTILINESTRING (({}))", runs.join("), (")))
    }
}
