//! The nearest of many places.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::spot::Spot;

/// Numbered places. Distances are chords, which differ from the way over the ground by a metre in 100 km.
#[derive(Default)]
pub(crate) struct Nearest(RTree<GeomWithData<[f64; 3], usize>>);

impl FromIterator<(usize, Spot)> for Nearest {
    fn from_iter<T: IntoIterator<Item = (usize, Spot)>>(places: T) -> Self {
        let entry = |(item, spot): (usize, Spot)| GeomWithData::new(spot.in_space(), item);
        Self(RTree::bulk_load(places.into_iter().map(entry).collect()))
    }
}

impl Nearest {
    pub fn insert(&mut self, item: usize, spot: Spot) {
        self.0.insert(GeomWithData::new(spot.in_space(), item));
    }

    pub fn remove(&mut self, item: usize, spot: Spot) {
        self.0.remove(&GeomWithData::new(spot.in_space(), item));
    }

    /// Each place and its distance, the nearest first.
    pub fn around(&self, spot: Spot) -> impl Iterator<Item = (usize, f64)> {
        let places = self.0.nearest_neighbor_iter_with_distance_2(spot.in_space());
        places.map(|(place, squared)| (place.data, squared.sqrt()))
    }

    /// In no order.
    pub fn all_within(&self, spot: Spot, km: f64) -> impl Iterator<Item = usize> {
        self.0.locate_within_distance(spot.in_space(), km * km).map(|place| place.data)
    }

    pub fn within(&self, spot: Spot, km: f64) -> Option<usize> {
        self.around(spot).next().filter(|(_, apart)| *apart <= km).map(|(item, _)| item)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_nearest_place_is_the_one_that_a_full_search_finds() {
        let mut random = Random::new(1);
        let mut draw = || Spot::Globe { lat: random.between(50.0, 51.0), lon: random.between(-1.0, 1.0) };
        let spots: Vec<Spot> = (0..200).map(|_| draw()).collect();
        let mut nearest = Nearest::default();
        spots.iter().enumerate().for_each(|(item, spot)| nearest.insert(item, *spot));
        for _ in 0..200 {
            let from = draw();
            let km = |item: &usize| from.km_to(spots[*item]).unwrap();
            let best = (0..spots.len()).min_by(|a, b| km(a).total_cmp(&km(b)));
            assert_eq!(nearest.within(from, f64::INFINITY), best);
            assert_eq!(nearest.within(from, 3.0), best.filter(|item| km(item) < 3.0));
        }
    }
}
