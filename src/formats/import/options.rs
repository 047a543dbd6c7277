//! What the user may correct about an import. Whatever is left open is worked out from the files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::scenario::Kind;
use crate::spelling::decimal;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Options {
    pub encoding: Option<String>,
    /// The decimal mark of numbers such as `1,250`.
    pub decimal: Option<char>,
    /// The unit of lengths that carry none in their own cell.
    pub length_unit: Option<LengthUnit>,
    pub rate_unit: Option<RateUnit>,
    pub delay_unit: Option<DelayUnit>,
    pub plane: Option<Plane>,
    /// The coordinate system of files that declare none: an EPSG code, a PROJ string or well-known text.
    pub crs: Option<String>,
    /// How near a line's end or a site must be to a line to join it.
    pub join_within_m: Option<f64>,
    /// The length of a link that has neither length nor coordinates.
    pub default_km: Option<f64>,
    /// The first row of a table is data.
    pub no_header: bool,
    pub columns: Vec<ColumnChoice>,
    /// Whether to read the sheet or layer of each name.
    pub tables: BTreeMap<String, bool>,
    /// Leaves out the rows that a workbook hides.
    pub visible_only: bool,
    /// What each of the files' own words for a kind of node means.
    pub kinds: BTreeMap<String, Kind>,
    pub ru_per: Option<RuPer>,
    pub filters: Vec<Filter>,
    pub area: Option<Area>,
}

/// Keeps the rows with one of these values in a column, or those with none of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Filter {
    pub column: String,
    /// With commas between them.
    pub values: String,
    pub keeps: bool,
}

/// The part of the Earth to keep, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Area {
    Box { west: f64, south: f64, east: f64, north: f64 },
    Circle { lat: f64, lon: f64, km: f64 },
}

impl Area {
    pub fn parse(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> = text.split(',').map(|part| decimal(part.trim())).collect();
        let is_place = |lat: f64, lon: f64| lat.abs() <= 90.0 && lon.abs() <= 180.0;
        match numbers.unwrap_or_default()[..] {
            [lat, lon, km] if is_place(lat, lon) && km > 0.0 => Ok(Self::Circle { lat, lon, km }),
            [west, south, east, north] if is_place(south, west) && is_place(north, east) && south < north => {
                Ok(Self::Box { west, south, east, north })
            }
            _ => Err("an area is `latitude, longitude, km` or `west, south, east, north`, in degrees".into()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnChoice {
    /// The title of the one table that this is for, or `None` for all.
    pub table: Option<String>,
    /// A heading, or a spreadsheet's letter.
    pub column: String,
    pub role: Role,
}

/// Declares a choice with, for each value, its word on the command line and its name in a sentence.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($value:ident: $word:literal $label:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub(crate) enum $name { $($value),* }

        impl Choice for $name {
            const ALL: &[Self] = &[$(Self::$value),*];

            fn word(self) -> &'static str {
                [$($word),*][self as usize]
            }

            fn label(self) -> &'static str {
                [$($label),*][self as usize]
            }
        }
    };
}

pub(crate) trait Choice: Copy + PartialEq + 'static {
    const ALL: &[Self];

    fn word(self) -> &'static str;

    fn label(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.word().eq_ignore_ascii_case(word))
    }
}

choice!(LengthUnit {
    Kilometres: "km" "kilometres",
    Metres: "m" "metres",
    Miles: "mi" "miles",
    Feet: "ft" "feet",
});

choice!(RateUnit {
    Tera: "tbps" "Tb/s",
    Giga: "gbps" "Gb/s",
    Mega: "mbps" "Mb/s",
    Kilo: "kbps" "kb/s",
    Bits: "bps" "bit/s",
});

choice!(DelayUnit {
    Micro: "us" "microseconds",
    Milli: "ms" "milliseconds",
    Nano: "ns" "nanoseconds",
    Seconds: "s" "seconds",
});

choice!(
    /// What gets an RU in a list of sites.
    RuPer {
        Row: "row" "one for each row",
        Site: "site" "one for each site",
        Count: "count" "as many as a column counts",
    }
);

impl Choice for Kind {
    const ALL: &[Self] = &[Self::Switch, Self::Pool, Self::Ru, Self::Dc];

    fn word(self) -> &'static str {
        ["switch", "pool", "ru", "dc"][self as usize]
    }

    fn label(self) -> &'static str {
        ["switch", "pool", "RU", "DC"][self as usize]
    }
}

choice!(
    /// What a pair of x and y stands for.
    Plane {
        Degrees: "degrees" "longitude and latitude",
        Metres: "m" "metres on a map grid",
        Kilometres: "km" "kilometres on a map grid",
        Feet: "ft" "feet on a map grid",
        Drawing: "drawing" "places in a drawing",
    }
);

choice!(
    /// What a column holds.
    Role {
        Ignore: "ignore" "not used",
        From: "from" "one end",
        To: "to" "other end",
        Length: "length" "length",
        Rate: "rate" "rate",
        Delay: "delay" "delay",
        Medium: "medium" "medium",
        UsPerKm: "us-per-km" "µs per km",
        ExtraUs: "extra-us" "extra µs",
        FadedRate: "faded-rate" "rate in rain",
        Risks: "risks" "ducts",
        LengthUnit: "length-unit" "unit of length",
        RateUnit: "rate-unit" "unit of rate",
        FromLat: "from-lat" "one end's latitude",
        FromLon: "from-lon" "one end's longitude",
        ToLat: "to-lat" "other end's latitude",
        ToLon: "to-lon" "other end's longitude",
        Geometry: "geometry" "geometry",
        Network: "network" "network",
        Assumed: "assumed" "assumed",
        Minutes: "minutes" "minutes of an angle",
        Seconds: "seconds" "seconds of an angle",
        Hemisphere: "hemisphere" "hemisphere",
        Crs: "crs" "UTM zone or EPSG code",
        Id: "id" "id",
        Label: "label" "name, used as id",
        Name: "name" "name",
        Kind: "kind" "kind",
        Capacity: "capacity" "pool capacity",
        Cost: "cost" "pool cost",
        RuCount: "ru-count" "number of RUs",
        Forbidden: "forbidden" "forbidden",
        Cluster: "cluster" "cluster",
        Profile: "profile" "profile",
        Lat: "lat" "latitude",
        Lon: "lon" "longitude",
        LatLon: "lat-lon" "latitude, longitude",
        X: "x" "x",
        Y: "y" "y",
    }
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Holds {
    Nodes,
    Links,
}

impl Role {
    pub fn suits(self, holds: Holds) -> bool {
        // The roles are listed in three runs: those of links, those of both, and those of nodes.
        match holds {
            Holds::Links => (self as u8) < Self::Id as u8,
            Holds::Nodes => self == Self::Ignore || self as u8 >= Self::Geometry as u8,
        }
    }
}
