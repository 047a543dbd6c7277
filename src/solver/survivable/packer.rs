//! Whether some clusters could share one pool, if they had the network to themselves.

use std::rc::Rc;

use super::flow::{Flow, Flows};
use super::parts::Site;
use super::problem::Problem;
use super::traffic::StateTraffic;
use crate::network::{ClusterId, PoolId};
use crate::solver::cover::Packing;
use crate::solver::model::Choice;
use crate::solver::tuning::MOST_ROUTING_STEPS;

/// Fronthaul flows that run alike on each of the routes that they could take. Each is given the most
/// spare time of any, so that it only matters how many take each route.
struct Twins {
    routes: Vec<Rc<Flow>>,
    count: usize,
}

fn twins_of<'s>(sites: impl Iterator<Item = &'s Rc<Site>>, direction: usize) -> Vec<Twins> {
    let mut all: Vec<Twins> = Vec::new();
    for routes in
        sites.flat_map(|site| &site.routes).map(|ways| &ways[direction]).filter(|routes| routes.len() > 1)
    {
        let flows = || routes.iter().flat_map(|(_, flows)| flows.iter());
        let are_twins = |twins: &&mut Twins| {
            twins.routes.len() == routes.len()
                && twins.routes.iter().zip(flows()).all(|(a, b)| a.runs_like(b))
        };
        match all.iter_mut().find(are_twins) {
            Some(twins) => {
                twins.count += 1;
                twins
                    .routes
                    .iter_mut()
                    .zip(flows())
                    .for_each(|(own, other)| Rc::make_mut(own).pick_spare(other, f64::max));
            }
            None => all.push(Twins { routes: flows().cloned().collect(), count: 1 }),
        }
    }
    // Those with the least choice and the least time go first, as they fail soonest.
    let spare_us =
        |twins: &Twins| twins.routes[0].routes().map(|(_, route)| route.spare_us).fold(f64::MAX, f64::min);
    all.sort_by(|a, b| a.routes.len().cmp(&b.routes.len()).then(spare_us(a).total_cmp(&spare_us(b))));
    all
}

/// It errs only towards "yes".
pub(super) struct Packer<'p> {
    problem: &'p Problem,
    traffic: StateTraffic,
    /// Their forced flows are in `traffic`.
    members: Vec<Rc<Site>>,
}

impl<'p> Packer<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        Self { problem, traffic: StateTraffic::new(&problem.parts.router), members: Vec::new() }
    }

    /// Whether `pool` could run the DUs of `working`, and also those of `moved` while it stands in for theirs.
    pub fn could_share(
        &mut self,
        pool: PoolId,
        working: impl Iterator<Item = ClusterId>,
        moved: impl Iterator<Item = ClusterId>,
    ) -> bool {
        let parts = &self.problem.parts;
        let Some(sites) = working.map(|cluster| parts.site(cluster, pool)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let Some(guests) =
            moved.map(|cluster| parts.standby_dus(cluster, None, pool)).collect::<Option<Vec<Flows>>>()
        else {
            return false;
        };
        let forced: Vec<_> = sites
            .iter()
            .map(|site| &site.forced)
            .chain(&guests)
            .flat_map(|flows| flows.iter().cloned())
            .collect();
        self.fits_with(&forced, &sites)
    }

    /// Whether the members, `forced` and the fronthaul of `joining` that has a choice all fit.
    fn fits_with(&mut self, forced: &[Rc<Flow>], joining: &[Rc<Site>]) -> bool {
        if self.traffic.try_add(forced).is_err() {
            return false;
        }
        // Leaving the other direction out can only help.
        let fits = self.problem.model.network.route_choices == 1
            || (0..2).all(|direction| {
                let twins = twins_of(self.members.iter().chain(joining), direction);
                self.problem.model.work.spend(300 * twins.len());
                route(&mut self.traffic, &twins, (0, 0), &mut { MOST_ROUTING_STEPS })
            });
        self.traffic.remove(forced);
        fits
    }

    fn site(&self, choice: Choice) -> Option<Rc<Site>> {
        self.problem.parts.site(choice.cluster, self.problem.model.site(choice).pool)
    }
}

/// Whether all twins find a route, `placed` of the first having taken one up to `first_route`. Once
/// `steps_left` is spent, the answer is "yes".
fn route(
    traffic: &mut StateTraffic,
    twins: &[Twins],
    (placed, first_route): (usize, usize),
    steps_left: &mut usize,
) -> bool {
    let Some((next, rest)) = twins.split_first().filter(|_| *steps_left > 0) else { return true };
    if placed == next.count {
        return route(traffic, rest, (0, 0), steps_left);
    }
    (first_route..next.routes.len()).any(|at| {
        *steps_left = steps_left.saturating_sub(1);
        let flow = std::slice::from_ref(&next.routes[at]);
        traffic.try_add(flow).is_ok_and(|()| {
            let fits = route(traffic, twins, (placed + 1, at), steps_left);
            traffic.remove(flow);
            fits
        })
    })
}

impl Packing for Packer<'_> {
    fn put(&mut self, choice: Choice) {
        if let Some(site) = self.site(choice) {
            self.traffic.add(&site.forced);
            self.members.push(site);
        }
    }

    fn take_back(&mut self, _: Choice) {
        if let Some(site) = self.members.pop() {
            self.traffic.remove(&site.forced);
        }
    }

    fn has_room_for(&mut self, choice: Choice) -> bool {
        self.site(choice).is_some_and(|site| self.fits_with(&site.forced, std::slice::from_ref(&site)))
    }
}
