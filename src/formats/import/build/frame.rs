//! What a table's pairs of coordinates stand for: a declared system, degrees, an unknown grid, or a drawing.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::columns::Roles;
use super::super::geo::{self, Crs, Spot, wkt};
use super::super::notes::{Fallible, Notes, quoted};
use super::super::number::{Marks, Unit, folded, is_blank, parse};
use super::super::options::{LengthUnit, Options, Plane, Role};
use super::super::report::Setting;
use super::super::table::{Origin, Row, Table};

/// No longitude is this large, and few places on a national grid are this near to its origin.
const GRID_METRES: f64 = 1000.0;
/// The northings of UTM's band S, which lies from 32° to 40° north.
const BAND_S: std::ops::Range<f64> = 3.54e6..4.44e6;
const MOST_SYSTEMS: usize = 200;

pub(super) struct Frame {
    pub plane: Plane,
    /// The plane was told from the numbers alone: whether they are likely to be what it says.
    pub guess: Option<bool>,
    pub crs: Option<Rc<Crs>>,
    /// The column that gives each row's zone or code, and that of the zone's letter.
    zones: Option<(usize, Option<usize>)>,
    /// The Australian grid's zones are southern without saying so.
    is_southern: bool,
    by_name: RefCell<FxHashMap<String, Rc<Crs>>>,
}

/// The number and letter of `34U`, `33 S`, `UTM 18N` or `55`.
fn zone(text: &str) -> Option<(u8, Option<char>)> {
    let text = folded(text.trim_end_matches(".0"));
    let text = text.trim_start_matches("utm").trim_start_matches("mga").trim_start_matches("zone");
    let (number, letters) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let is_band = letters.len() <= 1 || ["north", "south"].contains(&letters);
    Some((number.parse().ok().filter(|number| (1..=60).contains(number) && is_band)?, letters.chars().next()))
}

fn x_heading(table: &Table, roles: &Roles) -> String {
    roles.of(Role::X).map(|column| folded(&table.columns[column].name)).unwrap_or_default()
}

/// Keeps a column of zones only where they are UTM's, since a `Zone` may as well be a sales region.
pub(super) fn settle_zones(table: &Table, roles: &mut Roles, options: &Options) {
    let Some(column) = roles.of(Role::Crs) else { return };
    let heading = folded(&table.columns[column].name);
    let texts = || table.texts(column).filter(|text| !is_blank(text));
    let is_named =
        ["utm", "mga"].iter().any(|word| heading.contains(word) || x_heading(table, roles).contains(word));
    // Unlike those of the British grid, UTM's northings have seven digits in all but the tropics.
    let is_northing =
        |text| is_blank(text) || parse(text, Marks::Small).is_ok_and(|metres| (1e6..1e7).contains(&metres));
    let has_northings = roles.of(Role::Y).is_some_and(|at| table.texts(at).all(is_northing));
    let is_zone = |text| zone(text).is_some_and(|(_, letter)| is_named || has_northings || letter.is_some());
    let is_code = ["epsg", "srid", "crs"].iter().any(|word| heading.starts_with(word));
    let is_chosen = options.columns.iter().any(|choice| choice.role == Role::Crs);
    let is_needed =
        options.crs.is_none() && (roles.has(Role::X) && !roles.has(Role::Lat) || roles.has(Role::Geometry));
    if !is_chosen && !(is_needed && (is_code || texts().all(is_zone))) {
        return roles.set(column, Role::Ignore);
    }
    let is_letter = |heading: &&str| {
        ["hemisphere", "hemi", "ns", "band", "zoneletter", "utmband", "latband"].contains(&&*folded(heading))
    };
    table
        .headings()
        .iter()
        .position(is_letter)
        .into_iter()
        .for_each(|column| roles.set(column, Role::Hemisphere));
}

impl Frame {
    /// For a table's well-known text, judged by its first coordinates.
    pub fn of_shapes(table: &Table, roles: &Roles, options: &Options, notes: &mut Notes) -> Fallible<Self> {
        let bare =
            table.rows().find_map(|row| roles.geometry(row).filter(|(_, text)| wkt::srid(text).is_none()));
        let points: Vec<[f64; 2]> =
            bare.and_then(|(_, text)| wkt::runs(text).ok()).into_iter().flatten().flatten().collect();
        let mut frame = Self::declared(table, roles, &points, options, notes)?;
        let title = table.title();
        match options.plane {
            _ if frame.is_declared() || points.is_empty() => {}
            Some(plane @ (Plane::Metres | Plane::Kilometres | Plane::Feet)) => frame.plane = plane,
            None if points[0].iter().all(|value| value.abs() > GRID_METRES) => {
                let text = format!(
                    "{title}: The coordinates are not degrees, and no system is declared. They are taken for metres \
                     on a map grid, so lengths are wrong if the grid is in feet or is a web map's."
                );
                notes.guess(Setting::Crs, text);
                frame.plane = Plane::Metres;
            }
            _ if table.origin == Origin::Layer => {
                notes.guess(
                    Setting::Crs,
                    format!("{title}: No system is declared. The coordinates are taken for degrees."),
                );
            }
            _ => {}
        }
        Ok(frame)
    }

    /// For a table's x and y, which are these `points`.
    pub fn of_points(
        table: &Table,
        roles: &Roles,
        points: &[[f64; 2]],
        options: &Options,
        notes: &mut Notes,
    ) -> Fallible<Self> {
        let is_drawing = roles.has(Role::Lat)
            || roles.has(Role::Geometry)
            || options.plane.or(table.conventions.plane) == Some(Plane::Drawing);
        if is_drawing || points.is_empty() {
            return Ok(Self::plain(Plane::Drawing));
        }
        let mut frame = Self::declared(table, roles, points, options, notes)?;
        let heading = x_heading(table, roles);
        let in_degrees = points.iter().all(|at| geo::in_degrees(*at));
        let values = || points.iter().flatten();
        // Layout programs keep within 1 of the origin, and drawings made by hand have whole numbers.
        let may_be_a_map = values().any(|value| value.abs() > 1.5)
            && 2 * values().filter(|value| value.fract() != 0.0).count() > points.len();
        (frame.plane, frame.guess) = match (options.plane, table.conventions.plane) {
            _ if frame.is_declared() => return Ok(frame),
            (Some(plane), _) => (plane, None),
            (_, Some(Plane::Degrees)) if !in_degrees => (Plane::Drawing, Some(true)),
            (_, Some(plane)) => (plane, None),
            _ if heading == "xkm" => (Plane::Kilometres, None),
            _ if heading.ends_with("ft") || heading.ends_with("feet") => (Plane::Feet, None),
            _ if heading == "xm" || heading.contains("east") || heading.contains("utm") => {
                (Plane::Metres, None)
            }
            _ if in_degrees && may_be_a_map => {
                (Plane::Degrees, Some(!is_like_a_layout(points, table.origin)))
            }
            _ if values().all(|value| (10.0 * GRID_METRES..1e8).contains(&value.abs())) => {
                (Plane::Metres, Some(true))
            }
            _ => (Plane::Drawing, Some(true)),
        };
        if !matches!(frame.plane, Plane::Degrees | Plane::Drawing) {
            let text = format!(
                "{}: The grid's system is not known, so the nodes have no latitude and longitude.",
                table.title()
            );
            notes.offer(Setting::Crs, text);
        }
        Ok(frame)
    }

    fn plain(plane: Plane) -> Self {
        Self { plane, guess: None, crs: None, zones: None, is_southern: false, by_name: RefCell::default() }
    }

    /// With the system that the file, its headings or else the user names; in degrees if none does.
    fn declared(
        table: &Table,
        roles: &Roles,
        points: &[[f64; 2]],
        options: &Options,
        notes: &mut Notes,
    ) -> Fallible<Self> {
        let heading = x_heading(table, roles);
        let mut frame = Self::plain(Plane::Degrees);
        frame.zones = roles.of(Role::Crs).map(|column| (column, roles.of(Role::Hemisphere)));
        let zone_heading =
            frame.zones.map(|(column, _)| folded(&table.columns[column].name)).unwrap_or_default();
        frame.is_southern = heading.contains("mga") || zone_heading.contains("mga");
        let in_degrees = points.iter().all(|at| geo::in_degrees(*at));
        // Files of degrees may come with those that the user's system is for.
        let suits = |crs: &Rc<Crs>| !in_degrees || !crs.is_projected() && table.conventions.plane.is_none();
        let chosen = options.crs.as_deref().map(Crs::parse).transpose()?.map(Rc::new).filter(suits);
        frame.crs = table.crs.clone().or(chosen);

        let northing = points.first().map_or(0.0, |[_, y]| *y);
        let mut named = table.rows().next().and_then(|row| frame.zone_text(row));
        if let (None, None, Some(text)) = (&frame.crs, frame.zones, system_in_heading(&heading)) {
            frame.crs = Some(frame.system(&text, northing)?);
            named = Some(text);
        }
        let title = table.title();
        match named.as_deref().and_then(zone).filter(|_| !frame.is_southern) {
            Some((number, None)) => notes.guess(
                Setting::Crs,
                format!("{title}: UTM zone {number} is taken to be north of the equator."),
            ),
            Some((number, Some('s'))) if BAND_S.contains(&northing) => {
                notes.guess(
                    Setting::Crs,
                    format!(
                        "{title}: The S of UTM zone {number} is taken for its band, north of the equator."
                    ),
                );
            }
            _ => {}
        }
        match &frame.crs {
            Some(crs) if crs.is_rough => notes.guess(
                Setting::Crs,
                format!("{title}: How the datum of {} lies is not known, so places may be some hundred metres out.", quoted(&crs.name)),
            ),
            Some(crs) if crs.is_projected() => notes.tell(format!("{title}: Turned {} into latitude and longitude.", quoted(&crs.name))),
            _ => {}
        }
        Ok(frame)
    }

    fn is_declared(&self) -> bool {
        self.crs.is_some() || self.zones.is_some()
    }

    fn zone_text(&self, row: Row) -> Option<String> {
        let (column, letter) = self.zones?;
        let text = row.cell(column).filter(|cell| !is_blank(cell.text))?.text.trim_end_matches(".0");
        let letter =
            letter.and_then(|column| row.cell(column)).filter(|_| !text.ends_with(char::is_alphabetic));
        Some(format!("{text}{}", letter.map_or("", |cell| cell.text)))
    }

    /// The system that a zone or a code names, for a place with this northing.
    fn system(&self, text: &str, northing: f64) -> Fallible<Rc<Crs>> {
        let name = zone(text).map_or(text.to_owned(), |(number, letter)| {
            let is_southern = match letter {
                Some('s') => !BAND_S.contains(&northing) || text.len() > 4 && folded(text).ends_with("south"),
                Some(letter) => letter < 'n',
                None => self.is_southern,
            };
            format!("EPSG:32{}{number:02}", if is_southern { 7 } else { 6 })
        });
        let mut known = self.by_name.borrow_mut();
        if let Some(crs) = known.get(&name) {
            return Ok(crs.clone());
        } else if known.len() == MOST_SYSTEMS {
            return Err(format!("the table names more than {MOST_SYSTEMS} coordinate systems").into());
        }
        let crs = Rc::new(Crs::parse(&name)?);
        known.insert(name, crs.clone());
        Ok(crs)
    }

    /// The places of some points of one row. `srid` is the system that their own text names.
    pub fn spots(&self, row: Row, srid: Option<&str>, points: &[[f64; 2]]) -> Fallible<Vec<Spot>> {
        let own = srid.map(|code| format!("EPSG:{code}")).or_else(|| self.zone_text(row));
        let northing = points.first().map_or(0.0, |[_, y]| *y);
        let crs = own.map(|name| self.system(&name, northing)).transpose()?.or(self.crs.clone());
        let on_grid = |[x, y]: [f64; 2], unit: LengthUnit| {
            Ok(Spot::Grid { east: x * unit.size(), north: y * unit.size() })
        };
        let spot = |&at: &[f64; 2]| match (&crs, self.plane) {
            (Some(crs), _) => crs.spot(at),
            _ if self.zones.is_some() => Err("the row has coordinates, but no zone or system".into()),
            (_, Plane::Metres) => on_grid(at, LengthUnit::Metres),
            (_, Plane::Kilometres) => on_grid(at, LengthUnit::Kilometres),
            (_, Plane::Feet) => on_grid(at, LengthUnit::Feet),
            (_, Plane::Degrees | Plane::Drawing) => Spot::on_globe(at[1], at[0]),
        };
        points.iter().map(spot).collect()
    }
}

/// The code or zone in a folded heading such as `X (EPSG:2180)` or `Easting UTM 33N`.
fn system_in_heading(heading: &str) -> Option<String> {
    let (word, rest) =
        ["epsg", "zone", "utm", "mga"].iter().find_map(|word| Some((*word, heading.split_once(word)?.1)))?;
    let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let letter = rest.get(..1).filter(|letter| "ns".contains(letter)).unwrap_or_default();
    match word {
        "epsg" => (!digits.is_empty()).then(|| format!("EPSG:{digits}")),
        _ => zone(digits).map(|_| format!("{digits}{letter}")),
    }
}

/// A layout lies round the origin or starts from it, and a program writes it with every digit that it has.
/// A real network lies far from latitude 0 and longitude 0, for its size.
fn is_like_a_layout(points: &[[f64; 2]], origin: Origin) -> bool {
    let range = |axis: usize| {
        points.iter().fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at[axis]), high.max(at[axis])])
    };
    let [x, y] = [0, 1].map(range);
    let from_origin = 0f64.clamp(x[0], x[1]).hypot(0f64.clamp(y[0], y[1]));
    let size = (x[1] - x[0]).hypot(y[1] - y[0]);
    let has_every_digit = |value: &&f64| (**value * 1e10 - (**value * 1e10).round()).abs() > 0.01;
    let is_computed = points.iter().flatten().filter(has_every_digit).count() > points.len();
    from_origin < 0.4 * size || origin == Origin::Graph && is_computed && size > 1.0
}
