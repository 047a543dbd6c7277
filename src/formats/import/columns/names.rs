//! The usual names of columns. Names are compared folded, and each list has the likeliest first.

use super::super::number::{Unit, folded};
use super::super::options::{DelayUnit, LengthUnit, RateUnit, Role};

const ENDS: [(&str, &str); 20] = [
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("local", "remote"),
    ("near", "far"),
    ("von", "nach"),
    ("origen", "destino"),
    ("origem", "destino"),
    ("a", "b"),
    ("a", "z"),
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),
];

/// What may stand beside `from` or `a` in the name of a link's end.
const END_NOUNS: &str = "id nodeid siteid node site end endid endname endsite endnode endpoint side name nodename \
    sitename switch pop router device host city location point vertex station";
const PARENTS: &str = "to target parent parentid uplink connectedto connectsto linkedto neighbour neighbor";
const IDS: &str = "id nodeid siteid node site switchid ruid cellid stationid popid towerid sitecode nodecode code \
    nodeno siteno nodenumber sitenumber identifier cell";
const NAMES: &str = "label name nodename sitename nodelabel hostname stationname title nom nombre nome nazwa \
    featureid";
const LATS: &str = "lat latitude latdeg latdd latitudedeg latitudedegrees latitudedd latitudedecimal latituden \
    latwgs84 latitudewgs84 sitelat sitelatitude nodelat gpslat latitud breitengrad широта";
const LONS: &str = "lon longitude lng long londeg longdeg londd longdd longitudedeg longitudedegrees longitudedd \
    longitudedecimal longitudee lonwgs84 longitudewgs84 sitelon sitelong sitelongitude nodelon gpslon längengrad долгота";

const NODE_COLUMNS: [(Role, &str); 13] = [
    (Role::Id, IDS),
    (Role::Kind, "kind nodekind type nodetype role noderole sitetype siterole category class function"),
    (Role::Capacity, "capacity capacitypu capacitypus poolcapacity poolcapacitypu pu"),
    (Role::Forbidden, "forbidden"),
    (Role::Cluster, "cluster clusterid clustername"),
    (Role::Profile, "profile"),
    (Role::Cost, "cost poolcost"),
    (Role::RuCount, "rus rucount sectors sectorcount cells cellcount radios radiocount"),
    (Role::Assumed, "assumed"),
    (Role::Crs, ZONES),
    (Role::LatLon, "latlon latlng latlong latitudelongitude coordinates coords gps"),
    (Role::X, "x xcoord xcoordinate coordx pointx posx xpos xm xkm easting eastings east rechtswert"),
    (Role::Y, "y ycoord ycoordinate coordy pointy posy ypos ym ykm northing northings north hochwert"),
];

const ZONES: &str = "epsg epsgcode srid crs utmzone zoneutm mgazone gridzone zone zona huso fuso";

const LINK_COLUMNS: [(Role, &str); 8] = [
    (
        Role::Risks,
        "risks risk riskgroup riskgroups sharedrisk sharedrisks srlg srlgs srlgid duct ducts ductid ductname",
    ),
    (Role::Medium, "medium media transmissionmedium linktype technology transport type"),
    (Role::UsPerKm, "usperkm µsperkm μsperkm uskm µskm μskm delayusperkm"),
    (Role::ExtraUs, "extraus extraµs extraμs extradelayus extradelayµs"),
    (Role::Assumed, "assumed"),
    (Role::Crs, "epsg epsgcode srid crs"),
    (Role::LengthUnit, "lengthunit lengthunits distanceunit distanceunits unit units uom"),
    (Role::RateUnit, "rateunit rateunits capacityunit capacityunits speedunit bandwidthunit linkspeedunits"),
];

const FADED_RATES: &str = "faded fadedrate fadedcapacity faderate rateinrain raincapacity capacityinrain";

const LENGTHS: &str = "length len distance dist länge laenge entfernung longueur distancia distância lunghezza \
    długość dlugosc comprimento длина";
const RATES: &str =
    "rate capacity bandwidth speed bitrate datarate linerate bw cap kapazität bandbreite débit";
const DELAYS: &str = "delay latency propagationdelay propdelay propagation onewaydelay onewaylatency owd \
    timeofflight rtt roundtrip roundtriptime roundtripdelay roundtriplatency laufzeit latenz latence latencia";
/// What may stand before a count, and beside the name of a grid's axis.
const COUNT_WORDS: &str = "numberof noof nrof num nb no n";
const GRID_WORDS: [&str; 16] = [
    "coordinate",
    "coord",
    "utm",
    "mga",
    "epsg",
    "wgs",
    "etrs",
    "nad",
    "osgb",
    "bng",
    "grid",
    "zone",
    "metres",
    "meters",
    "feet",
    "ft",
];
const QUALIFIERS: &str = "link span fibre fiber cable route edge path line total segment trunk physical port";

/// Headings long enough that a near miss is surely a slip.
pub(super) const OFTEN_MISTYPED: [(&str, Role); 11] = [
    ("source", Role::From),
    ("target", Role::To),
    ("length", Role::Length),
    ("distance", Role::Length),
    ("capacity", Role::Rate),
    ("bandwidth", Role::Rate),
    ("capacity", Role::Capacity),
    ("latitude", Role::Lat),
    ("longitude", Role::Lon),
    ("cluster", Role::Cluster),
    ("profile", Role::Profile),
];

fn rank(list: &str, name: &str) -> Option<usize> {
    list.split(' ').position(|word| word == name)
}

/// The columns that `rank` knows, the likeliest first.
fn ranked(names: &[String], rank: impl Fn(&str) -> Option<usize>) -> Vec<usize> {
    let mut found: Vec<(usize, usize)> =
        names.iter().enumerate().filter_map(|(column, name)| Some((rank(name)?, column))).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, column)| column).collect()
}

fn best(names: &[String], list: &str) -> Option<usize> {
    ranked(names, |name| rank(list, name)).first().copied()
}

fn listed(names: &[String], lists: &[(Role, &str)]) -> Vec<(usize, Role)> {
    lists.iter().filter_map(|(role, list)| Some((best(names, list)?, *role))).collect()
}

/// `Lat (degrees)`, `LatD` and `deg_lat` are all `lat`.
fn angle_rank(list: &str, name: &str) -> Option<usize> {
    let bare = |word| rank(list, name.strip_suffix(word).or(name.strip_prefix(word))?);
    rank(list, name).or_else(|| ["degrees", "degree", "deg", "dms", "d"].into_iter().find_map(bare))
}

/// `X_UTM33N`, `UTM E` and `Easting (m)` are `x` or `easting`, `No. of sectors` is `sectors`, and `Cost (EUR)` is `cost`.
fn plain_name(name: &str) -> String {
    let known =
        |role, name: &str| NODE_COLUMNS.iter().any(|(own, list)| *own == role && rank(list, name).is_some());
    let mut counted = COUNT_WORDS.split(' ').filter_map(|word| name.strip_prefix(word));
    if let Some(count) = counted.find(|rest| known(Role::RuCount, rest)) {
        return count.into();
    }
    if name.strip_prefix("cost").is_some_and(|currency| currency.len() == 3) {
        return "cost".into();
    }
    // A zone's letter follows its number.
    let is_zone_letter = |at: usize| {
        name[..at].ends_with(char::is_numeric)
            && name[at..].starts_with(['n', 's'])
            && !name[at..].starts_with("north")
    };
    let letters: String = name
        .char_indices()
        .filter(|(at, letter)| !letter.is_numeric() && !is_zone_letter(*at))
        .map(|(_, letter)| letter)
        .collect();
    let axis = GRID_WORDS.iter().fold(letters.clone(), |rest, word| rest.replace(word, ""));
    let is_qualified = axis != letters;
    match axis.strip_suffix('m').filter(|rest| !rest.ends_with('k')).unwrap_or(&axis) {
        "e" if is_qualified => "x".into(),
        "n" if is_qualified => "y".into(),
        axis if (is_qualified || axis.len() > 1) && (known(Role::X, axis) || known(Role::Y, axis)) => {
            axis.into()
        }
        _ => name.into(),
    }
}

/// Whether the heading is that of a code, which is no name for people.
pub(crate) fn is_id_heading(heading: &str) -> bool {
    let name = folded(heading);
    name == "featureid" || rank(IDS, &name).is_some() && !["site", "node"].contains(&name.as_str())
}

pub(crate) fn is_round_trip(heading: &str) -> bool {
    let name = folded(heading);
    name.contains("rtt") || name.contains("roundtrip")
}

pub(super) fn node_roles(names: &[String]) -> Vec<(usize, Role)> {
    let mut plain: Vec<String> = names.iter().map(|name| plain_name(name)).collect();
    // Alone, each of these letters could mean anything.
    if let [Some(east), Some(north)] = ["e", "n"].map(|letter| best(names, letter)) {
        (plain[east], plain[north]) = ("east".into(), "north".into());
    }
    let mut roles = listed(&plain, &NODE_COLUMNS);
    let has_pair = roles.iter().any(|(_, role)| *role == Role::LatLon);
    for (role, list, word) in [(Role::Lat, LATS, "latitude"), (Role::Lon, LONS, "longitude")] {
        let rank = |name: &str| angle_rank(list, name).or((name.contains(word) && !has_pair).then_some(200));
        roles.extend(ranked(names, rank).first().map(|column| (*column, role)));
    }
    let id = best(names, IDS);
    let others = ranked(names, |name| rank(NAMES, name).or(rank(IDS, name).map(|rank| 100 + rank)));
    roles.extend(others.into_iter().filter(|column| Some(*column) != id).take(4).map(|at| (at, Role::Name)));
    roles
}

fn noun_rank(nouns: &str, noun: &str) -> Option<usize> {
    match nouns == END_NOUNS {
        true => rank(nouns, noun),
        false => angle_rank(
            nouns,
            ["end", "site", "node"].iter().find_map(|word| noun.strip_prefix(word)).unwrap_or(noun),
        ),
    }
}

/// The column named by a side, such as `from`, with one of these nouns before or after it.
fn sided(names: &[String], side: &str, nouns: &str) -> Option<usize> {
    let rank = |name: &str| {
        if name == side && nouns == END_NOUNS && side.starts_with(char::is_alphabetic) {
            return Some(0);
        }
        let within = || name.strip_prefix("node").or(name.strip_prefix("site"))?.strip_prefix(side);
        let rests = [name.strip_prefix(side), name.strip_suffix(side), within()];
        rests.into_iter().flatten().find_map(|noun| noun_rank(nouns, noun)).map(|rank| rank + 1)
    };
    ranked(names, rank).first().copied()
}

fn sided_pair(names: &[String], nouns: &str) -> Option<[usize; 2]> {
    let matched = ENDS.iter().find_map(|(a, b)| Some([sided(names, a, nouns)?, sided(names, b, nouns)?]));
    let mixed = || {
        let a = ENDS[..8].iter().find_map(|(a, _)| sided(names, a, nouns))?;
        Some([a, ENDS[..8].iter().find_map(|(_, b)| sided(names, b, nouns))?])
    };
    matched.or_else(mixed).filter(|[a, b]| a != b)
}

pub(super) fn link_roles(names: &[String], headings: &[&str]) -> Vec<(usize, Role)> {
    let mut roles = listed(names, &LINK_COLUMNS);
    // A list of nodes may name the one that each hangs from.
    let hanging = || Some([best(names, IDS).or(best(names, NAMES))?, best(names, PARENTS)?]);
    for (pair, sides) in [
        (sided_pair(names, END_NOUNS).or_else(hanging), [Role::From, Role::To]),
        (sided_pair(names, LATS), [Role::FromLat, Role::ToLat]),
        (sided_pair(names, LONS), [Role::FromLon, Role::ToLon]),
    ] {
        roles.extend(pair.into_iter().flatten().zip(sides));
    }
    let is_faded = |at: &usize| rank(FADED_RATES, &stem_and_unit::<RateUnit>(headings[*at]).0).is_some();
    for (columns, role) in [
        ((0..headings.len()).filter(is_faded).take(1).collect(), Role::FadedRate),
        (measures::<LengthUnit>(headings, LENGTHS), Role::Length),
        (measures::<RateUnit>(headings, RATES), Role::Rate),
        (measures::<DelayUnit>(headings, DELAYS), Role::Delay),
    ] {
        let open: Vec<usize> =
            columns.into_iter().filter(|at| roles.iter().all(|(used, _)| used != at)).collect();
        roles.extend(open.into_iter().map(|column| (column, role)));
    }
    roles
}

/// The columns that hold one measure. Those that state their unit come first.
fn measures<U: Unit>(headings: &[&str], stems: &str) -> Vec<usize> {
    let rank = |heading: &str| {
        let (stem, unit) = stem_and_unit::<U>(heading);
        let stem = QUALIFIERS.split(' ').find_map(|word| stem.strip_prefix(word)).unwrap_or(&stem);
        let known = rank(stems, stem).or(stem.is_empty().then_some(0).filter(|_| unit.is_some()));
        match (known, unit) {
            (Some(rank), Some(_)) => Some(rank),
            (Some(rank), None) => Some(100 + rank),
            // `Trench length (km)` is a length, but `Height (m)` is none, and `Max delay (ms)` is a limit.
            (None, Some(_)) if stems != DELAYS => {
                stems.split(' ').any(|word| word.len() > 4 && stem.contains(word)).then_some(200)
            }
            (None, _) => None,
        }
    };
    let headings: Vec<String> = headings.iter().map(|heading| heading.to_string()).collect();
    ranked(&headings, rank).into_iter().take(4).collect()
}

/// The text in a heading's brackets.
pub(super) fn bracketed(heading: &str) -> Option<&str> {
    Some(heading.split_once(['(', '['])?.1.split([')', ']']).next()?.trim())
}

/// Parts `Length (km)`, `LENGTH_M` or `lengthInKm` into its folded stem and its unit.
pub(super) fn stem_and_unit<U: Unit>(heading: &str) -> (String, Option<U>) {
    let name = folded(heading);
    // The Topology Zoo's name for a rate in bit/s.
    if name == "linkspeedraw" {
        return ("speed".into(), U::spelt("bps"));
    }
    if let Some(inner) = bracketed(heading) {
        let inner = folded(inner);
        let stem = folded(heading.split(['(', '[']).next().unwrap_or_default());
        match U::spelt(inner.strip_prefix("in").unwrap_or(&inner)) {
            None if !stem.is_empty() => return stem_and_unit(&stem),
            unit => return (stem, unit),
        }
    }
    let is_stem = |stem: &str| {
        [LENGTHS, RATES, DELAYS].iter().flat_map(|list| list.split(' ')).any(|word| stem.ends_with(word))
    };
    for (at, _) in name.char_indices().take(40) {
        let (front, back) = name.split_at(at);
        let stem = front.strip_suffix("in").unwrap_or(front);
        // A lone letter is a unit only behind a word that calls for one.
        if let Some(unit) = U::spelt(back).filter(|_| is_stem(stem) || back.len() > 1) {
            return (stem.into(), Some(unit));
        }
        if let Some(unit) = U::spelt(front).filter(|_| front.len() > 1 && rank(LENGTHS, back).is_some()) {
            return (back.into(), Some(unit));
        }
    }
    (name, None)
}
