//! The units of a table's lengths, rates and delays, where it states none.

use super::super::columns::{Measure, marks_of};
use super::super::geo;
use super::super::notes::{Fallible, Notes, quoted};
use super::super::number::{self, Unit};
use super::super::options::{Choice, DelayUnit, LengthUnit, Plane, RateUnit, Role};
use super::super::report::{Problem, Setting};
use super::super::table::Row;
use super::Builder;
use super::directory::Lookup;
use super::frame::Frame;
use super::link_rows::{Measures, Remarks};
use super::positions::paths;
use super::sources::Source;

/// How many rows are enough to judge a column by.
const SAMPLE: usize = 500;
/// The usual sizes of cables, none of which is a usual rate.
const FIBRE_COUNTS: [f64; 13] = [12., 24., 36., 48., 72., 96., 144., 192., 216., 288., 432., 576., 864.];
/// No cable is longer than half the way round the Earth.
const LONGEST_CABLE_KM: f64 = 20_000.0;

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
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
            Measure::new(
                table,
                column,
                chosen,
                source.roles.of(roles[1]).filter(|_| roles[0] != roles[1]),
                marks,
            )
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
    pub(super) fn test_degrees(&mut self, source: &Source) {
        if self.doubtful.is_empty() {
            return;
        }
        let roles = [Role::Length, Role::LengthUnit];
        let lengths = self.columns(source, roles, self.options.length_unit, &mut Notes::default());
        let Some(length) = lengths.first() else { return };
        for index in 0..self.doubtful.len() {
            let ratio = |row| {
                let [a, b] = self.known_ends(source, row).filter(|[a, _]| self.doubtful[index].has(*a))?;
                let (value, unit) = length.reading(row).ok()??;
                let km = self.draft.km_between(a, b).filter(|km| *km > 0.0 && value > 0.0)?;
                let ratio = unit.map_or(value, |unit| unit.convert(value)) / km;
                Some(if unit.is_none() && ratio > 100.0 { ratio / 1000.0 } else { ratio })
            };
            let ratio = median(source.table.rows().take(SAMPLE).filter_map(ratio).collect());
            let doubtful = &mut self.doubtful[index];
            if let Some(ratio) = ratio.filter(|_| doubtful.plane != Plane::Drawing) {
                doubtful.is_likely = (0.5..4.0).contains(&ratio);
            }
        }
    }

    pub(super) fn measures<'a>(&mut self, source: &'a Source, frame: &Frame) -> Fallible<Measures<'a>> {
        let mut notes = Notes::default();
        let mut lengths =
            self.columns(source, [Role::Length, Role::LengthUnit], self.options.length_unit, &mut notes);
        let mut rates =
            self.columns(source, [Role::Rate, Role::RateUnit], self.options.rate_unit, &mut notes);
        let mut faded_rates =
            self.columns(source, [Role::FadedRate, Role::RateUnit], self.options.rate_unit, &mut notes);
        let delays = self.columns(source, [Role::Delay; 2], self.options.delay_unit, &mut notes);
        self.notes.0.append(&mut notes.0);
        rates.retain(|rate| !self.holds_fibre_counts(source, rate));
        for length in &mut lengths {
            let bare = bare_values(source, length, Setting::LengthUnit)?;
            if !bare.is_empty() {
                let (unit, reason) = self.length_unit(source, length.column, &bare, frame)?;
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
        for faded in &mut faded_rates {
            faded.unit = faded.unit.or(rates.first().and_then(|rate| rate.unit));
        }
        let (mut timed, physics) = (Vec::new(), self.draft.scenario.resolved_physics());
        for delay in delays {
            timed.extend(self.with_delay_unit(source, delay, !lengths.is_empty(), frame)?);
        }
        let Source { table, roles, .. } = source;
        Ok(Measures {
            table,
            roles,
            physics,
            lengths,
            rates,
            faded_rates,
            delays: timed,
            remarks: Remarks::default(),
        })
    }

    /// Whether a column that could hold rates counts fibres, by its heading or by its numbers.
    fn holds_fibre_counts(&mut self, source: &Source, rate: &Measure<RateUnit>) -> bool {
        let table = &source.table;
        let mut texts = table.texts(rate.column).filter(|text| !number::is_blank(text)).peekable();
        let is_usual_size = |text: &str| text.parse().is_ok_and(|count| FIBRE_COUNTS.contains(&count));
        let counts = rate.unit.is_none()
            && table.conventions.rate_unit.is_none()
            && !source.roles.has(Role::RateUnit)
            && (rate.strange_unit(table).is_some_and(|unit| unit.split(' ').any(number::counts_fibres))
                || texts.peek().is_some() && texts.all(is_usual_size));
        if counts {
            let (title, heading) = (table.title(), quoted(&table.heading(rate.column)));
            self.notes.guess(
                Setting::RateUnit,
                format!("{title}: {heading} is taken for a number of fibres, which is no rate."),
            );
        }
        counts
    }

    /// A delay with no unit takes the one that fits the coordinates. Beside lengths, it can be done without.
    fn with_delay_unit(
        &mut self,
        source: &Source,
        mut delay: Measure<DelayUnit>,
        has_lengths: bool,
        frame: &Frame,
    ) -> Fallible<Option<Measure<DelayUnit>>> {
        let bare = bare_values(source, &delay, Setting::DelayUnit);
        if has_lengths && !bare.as_ref().is_ok_and(Vec::is_empty) {
            let (title, heading) = (source.table.title(), quoted(&source.table.heading(delay.column)));
            self.notes.guess(
                Setting::DelayUnit,
                format!("{title}: {heading} states no unit, so only the lengths are used."),
            );
            return Ok(None);
        }
        let bare = bare?;
        if let Some((row, value)) = bare.first() {
            let per_km = self.per_km(source, &bare, frame);
            let fits =
                |unit: &&DelayUnit| per_km.is_some_and(|per_km| (3.0..30.0).contains(&unit.convert(per_km)));
            let question = || Problem::asking(Setting::DelayUnit, format!("the delay {value} has no unit"));
            let unit =
                DelayUnit::ALL.iter().find(fits).ok_or_else(|| row.cell_problem(delay.column, question()))?;
            self.assume(source, &mut delay, *unit, ", which fits the coordinates", Setting::DelayUnit);
        }
        self.show_unit(source, &delay);
        Ok(Some(delay))
    }

    /// The median of these values for each km that the coordinates give their rows.
    fn per_km(&self, source: &Source, values: &[(Row, f64)], frame: &Frame) -> Option<f64> {
        let ratio = |(row, value): &(Row, f64)| {
            let along =
                paths(source, *row, frame).ok()?.iter().map(|path| geo::path_km(path)).reduce(|a, b| a + b);
            let km = along
                .or_else(|| self.known_ends(source, *row).and_then(|[a, b]| self.draft.km_between(a, b)))?;
            (km > 0.0 && *value > 0.0).then(|| value / km)
        };
        median(values.iter().filter_map(ratio).collect())
    }

    fn length_unit(
        &self,
        source: &Source,
        column: usize,
        bare: &[(Row, f64)],
        frame: &Frame,
    ) -> Fallible<(LengthUnit, &'static str)> {
        let longest = bare.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        Ok(match (self.per_km(source, bare, frame), longest) {
            (Some(300.0..2800.0), _) => (LengthUnit::Metres, ", which fits the coordinates"),
            (Some(0.9..10.0), _) => (LengthUnit::Kilometres, ", which fits the coordinates"),
            (ratio, Some((row, value)))
                if ratio.is_some_and(|ratio| ratio >= 2800.0) || (LONGEST_CABLE_KM..1e9).contains(value) =>
            {
                let question = format!("{value} has no unit, and is too long for kilometres");
                return Err(row.cell_problem(column, Problem::asking(Setting::LengthUnit, question)));
            }
            _ if source.table.conventions.open_fibre => {
                (LengthUnit::Kilometres, ", as the standard has it since 0.3")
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
        if let Some(column) = shown.and_then(|at| self.findings.tables[source.view].columns.get_mut(at)) {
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
