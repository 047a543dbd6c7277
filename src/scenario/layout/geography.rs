//! How a drawing lies on the globe, where it is a map: north up, with even steps of latitude and of longitude.

use super::Point;
use crate::scenario::{Kind, Node, Scenario};

const KM_PER_DEGREE: f64 = 111.195;
/// Near the poles a map is drawn wider than the land is.
const LEAST_WIDTH: f64 = 0.2;
/// How far a node may be drawn from its place, as a share of the drawing's size.
const TOLERANCE: f64 = 0.02;
const SAMPLE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Geography {
    /// A longitude and a latitude near the network, and where they are drawn.
    lon: f64,
    lat: f64,
    origin: Point,
    /// Units of the drawing to a degree eastward, and to one southward.
    per_degree: Point,
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The Theil–Sen slope of a sample of the pairs. Two that lie close together, for `span`, have no say.
fn slope(mut pairs: Vec<(f64, f64)>, span: f64) -> Option<f64> {
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let sample = || {
        pairs
            .iter()
            .step_by(pairs.len().div_ceil(SAMPLE))
            .chain(pairs.last().filter(|_| pairs.len() > SAMPLE))
    };
    let steps = sample().flat_map(|a| sample().map(move |b| (b.0 - a.0, b.1 - a.1)));
    median(steps.filter(|step| step.0 > TOLERANCE * span).map(|step| step.1 / step.0))
}

impl Node {
    /// The longitude and the latitude, where both are given.
    pub fn place(&self) -> Option<[f64; 2]> {
        Some([self.lon?, self.lat?])
    }
}

impl Geography {
    /// One unit to a degree of latitude, about the first place.
    fn about([lon, lat]: [f64; 2]) -> Self {
        Self { lon, lat, origin: Point::default(), per_degree: Point::new(1.0, 1.0) }
    }

    /// `None` unless most nodes with a place are drawn at it. So a few may have been dragged aside.
    pub fn of(scenario: &Scenario, points: &[Point]) -> Option<Self> {
        let placed = |switches_only: bool| -> Vec<([f64; 2], Point)> {
            let nodes = scenario.nodes.iter().zip(points);
            let nodes = nodes.filter(|(node, _)| !switches_only || node.kind == Kind::Switch);
            nodes.filter_map(|(node, at)| Some((node.place()?, *at))).collect()
        };
        // What shares a switch's place is drawn beside it.
        Self::through(&placed(true)).or_else(|| Self::through(&placed(false)))
    }

    fn through(placed: &[([f64; 2], Point)]) -> Option<Self> {
        let plain = Self::about(placed.first()?.0);
        let pairs: Vec<(Point, Point)> =
            placed.iter().map(|(place, at)| (plain.point(*place), *at)).collect();
        let span = pairs.iter().map(|pair| pair.0.length()).fold(0.0, f64::max);
        let width = median(placed.iter().map(|([_, lat], _)| lat.to_radians().cos()))?.max(LEAST_WIDTH);
        let east = slope(pairs.iter().map(|(place, at)| (place.x, at.x)).collect(), span);
        let south = slope(pairs.iter().map(|(place, at)| (place.y, at.y)).collect(), span);
        let per_degree =
            Point::new(east.or(south.map(|south| south * width))?, south.or(east.map(|east| east / width))?);
        let origins = || {
            pairs.iter().map(|(place, at)| *at - Point::new(place.x * per_degree.x, place.y * per_degree.y))
        };
        let origin = Point::new(median(origins().map(|at| at.x))?, median(origins().map(|at| at.y))?);
        let fitting =
            origins().filter(|own| (*own - origin).length() <= TOLERANCE * span * per_degree.y).count();
        let is_true = per_degree.y > 0.0 && (0.8..1.25).contains(&(per_degree.x / per_degree.y / width));
        (is_true && 3 * fitting >= 2 * pairs.len()).then_some(Self { origin, per_degree, ..plain })
    }

    /// Where a longitude and a latitude are drawn, going the short way round the globe.
    pub fn point(&self, [lon, lat]: [f64; 2]) -> Point {
        self.point_unwrapped([self.lon + (lon - self.lon + 180.0).rem_euclid(360.0) - 180.0, lat])
    }

    /// The same for a longitude as [`Self::place`] gives it.
    pub fn point_unwrapped(&self, [lon, lat]: [f64; 2]) -> Point {
        self.origin + Point::new((lon - self.lon) * self.per_degree.x, (self.lat - lat) * self.per_degree.y)
    }

    /// The longitude and the latitude of a point. Across the date line, the longitude runs on past 180°.
    pub fn place(&self, at: Point) -> [f64; 2] {
        let from_origin = at - self.origin;
        [self.lon + from_origin.x / self.per_degree.x, self.lat - from_origin.y / self.per_degree.y]
    }

    /// The longest round distance that fits in `most_pixels`, in words and in pixels, with `scale` pixels to a unit.
    pub fn scale_bar(&self, scale: f64, most_pixels: f64) -> (String, f64) {
        let pixels_per_km = scale * self.per_degree.y / KM_PER_DEGREE;
        let most_km = most_pixels / pixels_per_km;
        let power = 10f64.powf(most_km.log10().floor());
        let km = power * [5.0, 2.0].into_iter().find(|step| step * power <= most_km).unwrap_or(1.0);
        let (figure, unit) = if km < 1.0 { (1e3 * km, "m") } else { (km, "km") };
        (format!("{} {unit}", crate::words::figure(figure)), km * pixels_per_km)
    }
}

/// The scenario drawn as a map. Nodes with no place, or with that of another, are left to the layout.
pub(crate) fn drawn_as_map(scenario: &Scenario) -> Option<Scenario> {
    let places = || scenario.nodes.iter().filter_map(Node::place);
    let width = median(places().map(|[_, lat]| lat.to_radians().cos()))?.max(LEAST_WIDTH);
    let plain = Geography { per_degree: Point::new(width, 1.0), ..Geography::about(places().next()?) };
    let gap = super::usual_gap(&places().map(|place| plain.point(place)).collect::<Vec<_>>())?;
    let (mut map, mut taken) = (scenario.clone(), rustc_hash::FxHashSet::default());
    let (switches, others): (Vec<_>, Vec<_>) =
        map.nodes.iter_mut().partition(|node| node.kind == Kind::Switch);
    for node in switches.into_iter().chain(others) {
        let at = node
            .place()
            .map(|place| (plain.point(place) * (super::USUAL_SPACING / gap)).rounded(super::USUAL_SPACING));
        node.set_position(at.filter(|at| taken.insert((at.x.to_bits(), at.y.to_bits()))));
    }
    super::settle(&mut map);
    Some(map)
}

#[cfg(test)]
mod tests {
    use super::super::positions;
    use super::*;

    /// Switches at longitudes and latitudes, each drawn at a point.
    fn drawn(nodes: &[[f64; 4]]) -> Scenario {
        let node = |(at, &[lon, lat, x, y]): (usize, &[f64; 4])| Node {
            lon: Some(lon),
            lat: Some(lat),
            x: Some(x),
            y: Some(y),
            ..Node::new(format!("s{at}"), Kind::Switch)
        };
        Scenario { nodes: nodes.iter().enumerate().map(node).collect(), ..Scenario::default() }
    }

    fn geography(scenario: &Scenario) -> Option<Geography> {
        Geography::of(scenario, &positions(scenario))
    }

    /// At 60° north a degree eastward is half as long as one northward, which is 100 units here.
    const OSLO: [[f64; 4]; 5] = [
        [10.0, 60.0, 0.0, 0.0],
        [10.2, 60.0, 10.0, 0.0],
        [10.2, 60.1, 10.0, -10.0],
        [10.0, 60.1, 0.0, -10.0],
        [10.1, 60.05, 5.0, -5.0],
    ];

    #[test]
    fn a_map_keeps_its_scale_though_one_node_is_dragged_aside() {
        for dragged in 0..OSLO.len() {
            let mut nodes = OSLO;
            nodes[dragged][2] += 3.0;
            let map = geography(&drawn(&nodes)).unwrap();
            let [lon, lat] = map.place(Point::new(20.0, 10.0));
            assert!((lon - 10.4).abs() < 1e-9 && (lat - 59.9).abs() < 1e-9, "{dragged}: {lon} {lat}");
            // 10 pixels to a unit are 1000 to 111.195 km.
            let (words, pixels) = map.scale_bar(10.0, 100.0);
            assert_eq!((words.as_str(), pixels.round()), ("10 km", 90.0));
            assert_eq!(map.scale_bar(400.0, 100.0).0, "200 m");
        }
    }

    #[test]
    fn a_mirrored_stretched_or_jumbled_drawing_is_no_map_until_it_is_drawn_as_one() {
        let changes: [fn([f64; 4]) -> [f64; 4]; 3] = [
            |[lon, lat, x, y]| [lon, lat, x, -y],
            |[lon, lat, x, y]| [lon, lat, 2.0 * x, y],
            |[lon, lat, x, y]| [lon, lat, -y, x],
        ];
        for change in changes {
            let scenario = drawn(&OSLO.map(change));
            assert_eq!(geography(&scenario), None);
            assert!(geography(&drawn_as_map(&scenario).unwrap()).is_some());
        }
        assert_eq!(geography(&drawn(&OSLO[..1])), None);
    }

    #[test]
    fn a_map_may_lie_across_the_date_line() {
        let map = geography(&drawn(&[[179.9, 0.0, 0.0, 0.0], [-179.9, 0.0, 20.0, 0.0]])).unwrap();
        assert!((map.place(Point::new(20.0, 0.0))[0] - 180.1).abs() < 1e-9);
    }
}
