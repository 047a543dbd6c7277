//! What a row says of its link: its length, rates, medium, delays and ducts.

use rustc_hash::FxHashSet;

use super::super::columns::{self, Measure, Roles, is_round_trip};
use super::super::geo::to_the_metre;
use super::super::notes::{Fallible, Notes, Tally, quoted};
use super::super::number::{self, Marks, Unit};
use super::super::options::{DelayUnit, LengthUnit, RateUnit, Role};
use super::super::report::Setting;
use super::super::table::{Row, Table};
use super::edges::Edge;
use crate::scenario::{Assumption, Link, Medium, Physics};
use crate::words::{counted, figure};

const MOST_KM: f64 = 1e6;
const MOST_GBPS: f64 = 1e30;
const MOST_US: f64 = 1e9;
/// A delay this near to that of its link's length only repeats the length.
const SAME_DELAY: f64 = 0.005;

pub(super) struct Measures<'a> {
    pub roles: &'a Roles,
    pub physics: Physics,
    pub lengths: Vec<Measure<LengthUnit>>,
    pub rates: Vec<Measure<RateUnit>>,
    pub faded_rates: Vec<Measure<RateUnit>>,
    pub delays: Vec<Measure<DelayUnit>>,
    pub table: &'a Table,
    pub remarks: Remarks,
}

#[derive(Default)]
pub(super) struct Remarks {
    fibre_counts: Tally,
    other_media: FxHashSet<String>,
    lengths_by_delay: usize,
    own_delays: usize,
    faster_than_light: Tally,
}

/// The value of the first of these columns that has one, and that column.
fn first<'a, U: Unit + 'a>(
    measures: impl IntoIterator<Item = &'a Measure<U>>,
    row: Row,
    fault: impl Fn(f64) -> Option<&'static str>,
) -> Fallible<Option<(f64, usize)>> {
    for measure in measures {
        if let Some((value, unit)) = measure.reading(row)? {
            let value = unit.map_or(value, |unit| unit.convert(value));
            let text = || quoted(row.cell(measure.column).map_or("", |cell| cell.text));
            return fault(value).map_or(Ok(Some((value, measure.column))), |cause| {
                Err(row.cell_problem(measure.column, format!("{} {cause}", text())))
            });
        }
    }
    Ok(None)
}

/// The names in a cell: a JSON list, or else apart by semicolons, commas or bars.
fn risks(cell: &str) -> Vec<String> {
    serde_json::from_str(cell).unwrap_or_else(|_| {
        let names = cell.trim_matches(['[', ']']).split([';', ',', '|']).map(str::trim);
        names.filter(|name| !number::is_blank(name)).map(String::from).collect()
    })
}

fn delay_fault(us: f64) -> Option<&'static str> {
    (!(0.0..=MOST_US).contains(&us)).then_some("is not between 0 and 1e9 µs")
}

impl Measures<'_> {
    /// `drawn_km` is the length of the row's geometry.
    pub fn edge(&mut self, row: Row, drawn_km: Option<f64>) -> Fallible<Edge> {
        let stated = first(&self.lengths, row, |km| match km {
            _ if km < 0.0 => Some("is negative, but a length must be 0 or more"),
            _ if km > MOST_KM => Some("is longer than the limit of a million km"),
            _ => None,
        })?;
        let stated = stated.map(|(km, _)| km);
        let mut edge = Edge { km: stated.or(drawn_km), gbps: self.gbps(row)?, ..Edge::default() };
        edge.is_measured = stated.is_none() && drawn_km.is_some();
        edge.rest.medium = self.medium(row);
        edge.rest.us_per_km = self.micros(row, Role::UsPerKm)?;
        edge.rest.extra_us = self.micros(row, Role::ExtraUs)?;
        let not_positive = |gbps: f64| (gbps <= 0.0).then_some("is not above 0, as a rate in rain must be");
        edge.rest.faded_gbps = first(&self.faded_rates, row, not_positive)?.map(|(gbps, _)| gbps);
        edge.rest.risks = self.roles.text(row, Role::Risks).map(risks).unwrap_or_default();
        let assumed = self.roles.text(row, Role::Assumed).unwrap_or_default();
        edge.rest.assumed = columns::assumptions(assumed, &Assumption::OF_LINKS);
        if let Some((us, column)) = first(&self.delays, row, delay_fault)? {
            let one_way = if is_round_trip(&self.table.columns[column].name) { us / 2.0 } else { us };
            self.fit_delay(row, &mut edge, one_way);
        }
        Ok(edge)
    }

    fn gbps(&mut self, row: Row) -> Fallible<Option<f64>> {
        let text = |rate: &Measure<RateUnit>| row.cell(rate.column).map_or("", |cell| cell.text);
        let is_count = |rate: &&Measure<RateUnit>| {
            let (figure, unit) = number::split_unit(text(rate));
            !figure.is_empty() && number::counts_fibres(unit)
        };
        self.rates
            .iter()
            .filter(is_count)
            .for_each(|rate| self.remarks.fibre_counts.add(|| quoted(text(rate))));
        let found = first(self.rates.iter().filter(|rate| !is_count(rate)), row, |gbps| match gbps {
            _ if gbps < 0.0 => Some("is negative, but a rate must be above 0"),
            _ if gbps > MOST_GBPS || gbps != 0.0 && gbps < 1e-12 => {
                Some("is not between 1e-12 and 1e30 Gb/s")
            }
            _ => None,
        })?;
        Ok(found.map(|(gbps, _)| gbps))
    }

    fn medium(&mut self, row: Row) -> Medium {
        let Some(text) = self.roles.text(row, Role::Medium).filter(|text| !number::is_blank(text)) else {
            return Medium::Fibre;
        };
        columns::medium(text).unwrap_or_else(|| {
            self.remarks.other_media.insert(text.into());
            Medium::Fibre
        })
    }

    fn micros(&self, row: Row, role: Role) -> Fallible<Option<f64>> {
        let Some(column) = self.roles.of(role) else { return Ok(None) };
        let Some(cell) = row.cell(column).filter(|cell| !number::is_blank(cell.text)) else {
            return Ok(None);
        };
        let us = number::parse(cell.text, Marks::Small).map_err(|cause| row.cell_problem(column, cause))?;
        delay_fault(us).map_or(Ok(Some(us)), |cause| {
            Err(row.cell_problem(column, format!("{} {cause}", quoted(cell.text))))
        })
    }

    /// Makes the link take this long: by its length if it has none, and else by its own delay or speed.
    fn fit_delay(&mut self, row: Row, edge: &mut Edge, us: f64) {
        let (rest, speed) = (&mut edge.rest, |link: &Link| self.physics.us_per_km_of(link));
        let Some(km) = edge.km else {
            let km = (us - rest.extra_us.unwrap_or(0.0)).max(0.0) / speed(rest);
            edge.km = Some(to_the_metre(km)).filter(|km| *km <= MOST_KM);
            self.remarks.lengths_by_delay += 1;
            return;
        };
        let missing = us - self.physics.flight_us(&Link { km, ..rest.clone() });
        let by_radio =
            self.physics.flight_us(&Link { medium: Medium::Wireless, ..Link::new("", "", km, 0.0) });
        if us == 0.0 || missing.abs() <= SAME_DELAY * us {
            return;
        } else if missing > 0.0 {
            rest.extra_us = Some(figure(rest.extra_us.unwrap_or(0.0) + missing));
        } else if us >= (1.0 - SAME_DELAY) * by_radio {
            (rest.us_per_km, rest.extra_us) = (Some(figure(us / km)), None);
        } else {
            return self.remarks.faster_than_light.add(|| format!("line {}", row.line()));
        }
        self.remarks.own_delays += 1;
    }

    pub fn report(self, notes: &mut Notes) {
        let (title, remarks) = (self.table.title(), self.remarks);
        remarks.fibre_counts.warn(
            notes,
            &format!("{title}: Took {{}} for a number of fibres, which is no rate"),
            "cell",
        );
        let (mut media, mut others) = (Vec::from_iter(remarks.other_media), Tally::default());
        media.sort();
        media.iter().for_each(|medium| others.add(|| quoted(medium)));
        others.warn(notes, &format!("{title}: Took {{}} of link for fibre"), "other type");
        if remarks.lengths_by_delay > 0 {
            let links = counted(remarks.lengths_by_delay, "link");
            notes.tell(format!("{title}: Gave {links} the length that takes as long as its delay."));
        }
        if remarks.own_delays > 0 {
            let links = counted(remarks.own_delays, "link");
            let text = format!(
                "{title}: The delays of {links} differ from those of their lengths, and are kept as `extra_us` or `us_per_km`."
            );
            notes.guess(Setting::Columns, text);
        }
        remarks.faster_than_light.warn(
            notes,
            &format!("{title}: Ignored {{}} too short for light to cross its link"),
            "delay",
        );
    }
}
