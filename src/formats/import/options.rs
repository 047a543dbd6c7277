//! What the user may correct about an import. Whatever is left open is worked out from the files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Options {
    pub encoding: Option<String>,
    /// The decimal mark of numbers such as `1,250`.
    pub decimal: Option<char>,
    /// The unit of lengths that carry none in their own cell.
    pub length_unit: Option<LengthUnit>,
    pub rate_unit: Option<RateUnit>,
    pub plane: Option<Plane>,
    /// The length of a link that has neither length nor coordinates.
    pub default_km: Option<f64>,
    /// The first row of a table is data.
    pub no_header: bool,
    pub columns: Vec<ColumnChoice>,
    /// Whether to read the sheet or layer of each name.
    pub tables: BTreeMap<String, bool>,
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

choice!(
    /// What a pair of x and y stands for.
    Plane {
        Degrees: "degrees" "longitude and latitude",
        Metres: "m" "metres on a map grid",
        Kilometres: "km" "kilometres on a map grid",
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
        LengthUnit: "length-unit" "unit of length",
        RateUnit: "rate-unit" "unit of rate",
        FromLat: "from-lat" "one end's latitude",
        FromLon: "from-lon" "one end's longitude",
        ToLat: "to-lat" "other end's latitude",
        ToLon: "to-lon" "other end's longitude",
        Geometry: "geometry" "geometry",
        Network: "network" "network",
        Id: "id" "id",
        Label: "label" "name",
        Name: "name" "second name",
        Kind: "kind" "kind",
        Capacity: "capacity" "pool capacity",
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
        match self {
            Self::Ignore | Self::Geometry | Self::Network => true,
            _ => ((self as u8) < Self::Geometry as u8) == (holds == Holds::Links),
        }
    }
}
