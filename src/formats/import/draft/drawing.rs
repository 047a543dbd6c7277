//! Gives each node its place on the map: projected where its real place is known, and else laid out.

use rustc_hash::FxHashSet;

use super::super::geo::Spot;
use super::super::notes::Notes;
use super::Draft;
use crate::scenario::layout::{self, Point, USUAL_SPACING, usual_gap};
use crate::scenario::{Kind, Scenario};
use crate::words::counted;

/// The least room between neighbours that keeps RUs apart, as a share of that between switches.
const RU_ROOM: f64 = 0.25;

impl Draft {
    pub fn into_drawn_scenario(mut self, notes: &mut Notes) -> Scenario {
        let nodes = &mut self.scenario.nodes;
        for (node, spot) in nodes.iter_mut().zip(&self.spots) {
            if let Some(Spot::Globe { lat, lon }) = *spot {
                (node.lat, node.lon) = (node.lat.or(Some(lat)), node.lon.or(Some(lon)));
            }
        }
        // A drawing that the file brings is kept, and what it lacks is laid out in its own scale.
        if nodes.iter().all(|node| node.position().is_none()) {
            self.project();
        }
        let placeless = self.scenario.nodes.iter().zip(&self.spots);
        let placeless = placeless
            .filter(|(node, spot)| node.kind == Kind::Switch && spot.is_none() && node.position().is_none());
        if let count @ 1.. = placeless.count() {
            notes.tell(format!("Laid out {} without coordinates.", counted(count, "node")));
        }
        layout::settle(&mut self.scenario);
        self.scenario
    }

    /// North is up, and east is true to scale at the network's middle.
    fn project(&mut self) {
        let sum = self
            .spots
            .iter()
            .flatten()
            .map(|spot| spot.in_space())
            .fold([0.0; 3], |sum, at| [0, 1, 2].map(|axis| sum[axis] + at[axis]));
        let Spot::Globe { lat: middle_lat, lon: middle_lon } = Spot::over(sum) else { return };
        let project = |spot: Spot| match spot {
            Spot::Globe { lat, lon } => {
                let east = (lon - middle_lon + 180.0).rem_euclid(360.0) - 180.0;
                Point::new(east * middle_lat.to_radians().cos().max(0.2), middle_lat - lat)
            }
            Spot::Grid { east, north } => Point::new(east, -north),
        };
        let nodes = &mut self.scenario.nodes;
        let points: Vec<(usize, Point)> = self
            .spots
            .iter()
            .enumerate()
            .filter_map(|(node, spot)| Some((node, project((*spot)?))))
            .collect();
        let gap = |wanted: &dyn Fn(usize) -> bool| {
            usual_gap(&points.iter().filter(|(node, _)| wanted(*node)).map(|(_, at)| *at).collect::<Vec<_>>())
        };
        let gaps = [gap(&|node| nodes[node].kind == Kind::Switch), gap(&|_| true).map(|gap| gap / RU_ROOM)];
        let scale = USUAL_SPACING / gaps.into_iter().flatten().reduce(f64::min).unwrap_or(1.0).max(1e-9);
        let middle = Point::mean(points.iter().map(|(_, at)| *at));
        // Of nodes at one place, the switch stands there and the layout puts the others beside it.
        let (switches, others): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|(node, _)| nodes[*node].kind == Kind::Switch);
        let mut taken = FxHashSet::default();
        for (node, at) in switches.into_iter().chain(others) {
            let at = ((at - middle) * scale).rounded(USUAL_SPACING);
            let is_free = taken.insert((at.x.to_bits(), at.y.to_bits()));
            let has_links = !self.scenario.links.is_empty();
            if (is_free || !has_links) && at.length() < 1e15 {
                nodes[node].set_position(Some(at));
            }
        }
    }
}
