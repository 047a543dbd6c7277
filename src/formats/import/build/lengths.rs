//! A table's lengths and rates, and the unit of those that state none.

use super::super::columns::{Measure, marks_of};
use super::super::number::Unit;
use super::super::report::{Fallible, Notes, Problem, quoted};
use super::super::table::Row;
use super::super::{LengthUnit, Plane, RateUnit, Role, Setting, geo};
use super::directory::Lookup;
use super::{Builder, Source};

/// How many rows are enough to judge a column by.
const SAMPLE: usize = 500;
const MOST_KM: f64 = 1e6;
const MOST_GBPS: f64 = 1e30;
/// No cable is longer than half the way round the Earth.
const LONGEST_CABLE_KM: f64 = 20_000.0;

pub(super) struct Measures {
    lengths: Vec<Measure<LengthUnit>>,
    rates: Vec<Measure<RateUnit>>,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

impl Measures {
    pub fn km(&self, row: Row) -> Fallible<Option<f64>> {
        first(&self.lengths, row, |km| match km {
            _ if km < 0.0 => Some("is negative, but a length must be 0 or more"),
            _ if km > MOST_KM => Some("is longer than the limit of a million km"),
            _ => None,
        })
    }

    pub fn gbps(&self, row: Row) -> Fallible<Option<f64>> {
        first(&self.rates, row, |gbps| match gbps {
            _ if gbps < 0.0 => Some("is negative, but a rate must be above 0"),
            _ if gbps > MOST_GBPS || gbps != 0.0 && gbps < 1e-12 => {
                Some("is not between 1e-12 and 1e30 Gb/s")
            }
            _ => None,
        })
    }
}

/// The value of the first of these columns that has one.
fn first<U: Unit>(
    measures: &[Measure<U>],
    row: Row,
    fault: impl Fn(f64) -> Option<&'static str>,
) -> Fallible<Option<f64>> {
    for measure in measures {
        if let Some((value, unit)) = measure.reading(row)? {
            let value = unit.map_or(value, |unit| unit.convert(value));
            let text = || quoted(row.cell(measure.column).map_or("", |cell| cell.text));
            return fault(value).map_or(Ok(Some(value)), |cause| {
                Err(row.cell_problem(measure.column, format!("{} {cause}", text())))
            });
        }
    }
    Ok(None)
}

impl Builder<'_> {
    fn columns<U: Unit>(
        &self,
        source: &Source,
        roles: [Role; 2],
        chosen: Option<U>,
        notes: &mut Notes,
    ) -> Vec<Measure<U>> {
        let Source { table, .. } = source;
        let columns = source.roles.all(roles[0]).filter(|column| table.columns[*column].filled > 0);
        let measure = |column| {
            let marks = marks_of(table, &source.roles, column, self.options, notes);
            Measure::new(table, column, chosen, source.roles.of(roles[1]), marks)
        };
        columns.map(measure).collect()
    }

    fn known_ends(&self, source: &Source, row: Row) -> Option<[usize; 2]> {
        let network = source.roles.text(row, Role::Network).unwrap_or_default();
        let end = |role| match self.directories[source.scope].find(network, source.roles.text(row, role)?) {
            Lookup::Exact(node) | Lookup::Loose(node) => Some(node),
            _ => None,
        };
        Some([end(Role::From)?, end(Role::To)?])
    }

    /// Tests each guess about x and y against the lengths that this table gives.
    pub(super) fn test_degrees(&mut self, source: &Source) -> Fallible {
        if self.doubtful.is_empty() {
            return Ok(());
        }
        let roles = [Role::Length, Role::LengthUnit];
        let lengths = self.columns(source, roles, self.options.length_unit, &mut Notes::default());
        let Some(length) = lengths.first() else { return Ok(()) };
        for index in 0..self.doubtful.len() {
            let ratio = |row| {
                let [a, b] =
                    self.known_ends(source, row).filter(|[a, _]| self.doubtful[index].nodes.contains(a))?;
                let (value, unit) = length.reading(row).ok()??;
                let km = self.draft.km_between(a, b).filter(|km| *km > 0.0 && value > 0.0)?;
                let ratio = unit.map_or(value, |unit| unit.convert(value)) / km;
                Some(if unit.is_none() && ratio > 100.0 { ratio / 1000.0 } else { ratio })
            };
            let ratio = median(source.table.rows().take(SAMPLE).filter_map(ratio).collect());
            let doubtful = &mut self.doubtful[index];
            doubtful.contradicted |=
                doubtful.plane != Plane::Drawing && ratio.is_some_and(|ratio| !(0.5..4.0).contains(&ratio));
        }
        Ok(())
    }

    pub(super) fn measures(&mut self, source: &Source, shapes: Plane) -> Fallible<Measures> {
        let mut notes = Notes::default();
        let mut lengths =
            self.columns(source, [Role::Length, Role::LengthUnit], self.options.length_unit, &mut notes);
        let mut rates =
            self.columns(source, [Role::Rate, Role::RateUnit], self.options.rate_unit, &mut notes);
        self.notes.0.append(&mut notes.0);
        for length in &mut lengths {
            let bare = bare_values(source, length, Setting::LengthUnit)?;
            if !bare.is_empty() {
                let (unit, reason) = self.length_unit(source, length.column, &bare, shapes)?;
                self.assume(source, length, unit, reason, Setting::LengthUnit);
            }
            self.show_unit(source, length);
        }
        for rate in &mut rates {
            let bare = bare_values(source, rate, Setting::RateUnit)?;
            match (
                median(bare.iter().map(|(_, value)| *value).filter(|value| *value > 0.0).collect()),
                source.table.conventions.rate_unit,
            ) {
                (None, _) => {}
                (_, Some(unit)) => rate.unit = Some(unit),
                (Some(1e6..), _) => {
                    self.assume(source, rate, RateUnit::Bits, ", by their size", Setting::RateUnit)
                }
                (Some(2000.0..), _) => {
                    self.assume(source, rate, RateUnit::Mega, ", by their size", Setting::RateUnit)
                }
                _ => self.assume(source, rate, RateUnit::Giga, "", Setting::RateUnit),
            }
            self.show_unit(source, rate);
        }
        Ok(Measures { lengths, rates })
    }

    fn length_unit(
        &self,
        source: &Source,
        column: usize,
        bare: &[(Row, f64)],
        shapes: Plane,
    ) -> Fallible<(LengthUnit, &'static str)> {
        let ratio = |(row, value): &(Row, f64)| {
            let along = super::lines::paths(source, *row, shapes)
                .ok()?
                .iter()
                .map(|path| geo::path_km(path))
                .reduce(|a, b| a + b);
            let km = along
                .or_else(|| self.known_ends(source, *row).and_then(|[a, b]| self.draft.km_between(a, b)))?;
            (km > 0.0 && *value > 0.0).then(|| value / km)
        };
        let longest = bare.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        Ok(match (median(bare.iter().filter_map(ratio).collect()), longest) {
            (Some(300.0..2800.0), _) => (LengthUnit::Metres, ", which fits the coordinates"),
            (Some(0.9..10.0), _) => (LengthUnit::Kilometres, ", which fits the coordinates"),
            (None, _) if source.table.conventions.open_fibre => (LengthUnit::Metres, ""),
            (ratio, Some((row, value)))
                if ratio.is_some_and(|ratio| ratio >= 2800.0) || (LONGEST_CABLE_KM..1e9).contains(value) =>
            {
                let question = format!("{value} has no unit, and is too long for kilometres");
                return Err(row.cell_problem(column, Problem::asking(Setting::LengthUnit, question)));
            }
            _ => (LengthUnit::Kilometres, ""),
        })
    }

    fn assume<U: Unit>(
        &mut self,
        source: &Source,
        measure: &mut Measure<U>,
        unit: U,
        reason: &str,
        setting: Setting,
    ) {
        measure.unit = Some(unit);
        let (title, heading) = (source.table.title(), quoted(&source.table.heading(measure.column)));
        self.notes.guess(
            setting,
            format!("{title}: {heading} states no unit. Its numbers are taken for {}{reason}.", unit.label()),
        );
    }

    fn show_unit<U: Unit>(&mut self, source: &Source, measure: &Measure<U>) {
        let shown = source.shown_columns().position(|column| column == measure.column);
        if let Some(column) = shown.and_then(|at| self.views[source.view].columns.get_mut(at)) {
            column.unit = measure.unit.map(|unit| unit.word().into());
        }
    }
}

/// The first of the numbers in a column for which the file gives no unit.
fn bare_values<'a, U: Unit>(
    source: &'a Source,
    measure: &Measure<U>,
    setting: Setting,
) -> Fallible<Vec<(Row<'a>, f64)>> {
    let bare = |row| match measure.reading(row) {
        Ok(Some((value, None))) => Some((row, value)),
        _ => None,
    };
    let rows = source.table.rows().filter(|_| measure.unit.is_none());
    let values: Vec<(Row, f64)> = rows.filter_map(bare).take(SAMPLE).collect();
    match (measure.strange_unit(&source.table), values.first()) {
        (Some(unit), Some((row, _))) => {
            let question = format!("the heading's {} is not a unit that is known", quoted(unit));
            Err(row.cell_problem(measure.column, Problem::asking(setting, question)))
        }
        _ => Ok(values),
    }
}
