//! The tiles of a base map: where they come from, and which are in sight.

use std::f64::consts::PI;

use crate::scenario::layout::{Geography, Point};

const TILE_PIXELS: f64 = 256.0;
const DEEPEST_ZOOM: f64 = 19.0;
/// Web Mercator ends here.
const MOST_LATITUDE: f64 = 85.051;
/// Enough for a 4K screen.
const MOST_TILES: usize = 300;
const OPENSTREETMAP: &str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct TileSource {
    pub address: String,
    pub attribution: String,
}

impl Default for TileSource {
    fn default() -> Self {
        Self { address: OPENSTREETMAP.into(), attribution: "© OpenStreetMap contributors".into() }
    }
}

impl TileSource {
    pub fn host(&self) -> Option<&str> {
        let rest = ["https://", "http://"].iter().find_map(|scheme| self.address.strip_prefix(scheme))?;
        rest.split(['/', '?', '#']).next().filter(|host| !host.is_empty())
    }

    pub fn is_openstreetmap(&self) -> bool {
        self.host().is_some_and(|host| host.ends_with("tile.openstreetmap.org"))
    }

    /// Why these tiles cannot be shown. `page` is the scheme of the page's own address, such as `https:`.
    pub fn fault(&self, page: &str) -> Option<&'static str> {
        let is_own_machine =
            |host: &str| ["localhost", "127.0.0.1"].iter().any(|own| host.split(':').next() == Some(own));
        Some(match self.host() {
            None => "The address must start with https:// or http://.",
            _ if !["{z}", "{x}", "{y}"].iter().all(|part| self.address.contains(part)) => {
                "The address must hold {z}, {x} and {y}."
            }
            _ if self.url(Tile { zoom: 0, x: 0, y: 0 }).contains('{') => {
                "Only {z}, {x} and {y} are filled in. Write out any other part, such as {s}."
            }
            Some(host) if page == "https:" && self.address.starts_with("http:") && !is_own_machine(host) => {
                "A page that is served over https can only show tiles that are too."
            }
            _ if self.is_openstreetmap() && !page.starts_with("http") => {
                "OpenStreetMap serves its tiles only to pages on a web site, and this one is a file. Give another server’s address."
            }
            _ => return None,
        })
    }

    pub fn url(&self, tile: Tile) -> String {
        let x = tile.x.rem_euclid(1 << tile.zoom);
        self.address
            .replace("{z}", &tile.zoom.to_string())
            .replace("{x}", &x.to_string())
            .replace("{y}", &tile.y.to_string())
    }
}

/// `x` runs on across the date line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tile {
    pub zoom: u8,
    pub x: i64,
    pub y: i64,
}

impl Tile {
    /// Those between two corners of a drawing that is `width` pixels wide.
    pub fn in_sight(geography: &Geography, corners: [Point; 2], width: f64) -> Vec<Self> {
        let [[west, north], [east, south]] = corners.map(|corner| geography.place(corner));
        let zoom =
            (width / TILE_PIXELS * 360.0 / (east - west)).log2().round().clamp(0.0, DEEPEST_ZOOM) as u8;
        let side = f64::from(1_u32 << zoom);
        let column = |lon: f64| ((lon / 360.0 + 0.5) * side).floor() as i64;
        let row = |lat: f64| {
            ((0.5 - lat.clamp(-MOST_LATITUDE, MOST_LATITUDE).to_radians().tan().asinh() / (2.0 * PI)) * side)
                as i64
        };
        let rows = row(north)..=row(south);
        rows.flat_map(|y| (column(west)..=column(east)).map(move |x| Self { zoom, x, y }))
            .take(MOST_TILES)
            .collect()
    }

    /// The longitude and latitude at these shares of the tile's width and height.
    pub fn place(self, across: f64, down: f64) -> [f64; 2] {
        let side = f64::from(1_u32 << self.zoom);
        let (x, y) = ((self.x as f64 + across) / side, (self.y as f64 + down) / side);
        [360.0 * (x - 0.5), (PI * (1.0 - 2.0 * y)).sinh().atan().to_degrees()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_lie_where_web_mercator_puts_them() {
        let [lon, lat] = Tile { zoom: 2, x: 3, y: 1 }.place(0.0, 0.0);
        assert!(lon == 90.0 && (lat - 66.51326).abs() < 1e-5);
        assert_eq!(
            TileSource::default().url(Tile { zoom: 2, x: 5, y: 1 }),
            "https://tile.openstreetmap.org/2/1/1.png"
        );
    }

    #[test]
    fn an_address_that_cannot_work_is_refused() {
        let fault =
            |address: &str, page| TileSource { address: address.into(), ..TileSource::default() }.fault(page);
        assert_eq!(fault(OPENSTREETMAP, "https:"), None);
        assert_eq!(fault("http://localhost:8000/{z}/{x}/{y}.png", "https:"), None);
        for (address, page, words) in [
            (OPENSTREETMAP, "file:", "web site"),
            ("javascript:{z}{x}{y}", "http:", "must start"),
            ("https://maps.example/{z}/{x}.png", "http:", "must hold"),
            ("https://{s}.maps.example/{z}/{x}/{y}.png", "http:", "Write out"),
            ("http://maps.example/{z}/{x}/{y}.png", "https:", "over https"),
        ] {
            assert!(fault(address, page).is_some_and(|fault| fault.contains(words)), "{address}");
        }
    }
}
