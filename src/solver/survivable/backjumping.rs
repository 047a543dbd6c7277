//! The exact search for the plans that use only a given set of pools: depth first, with
//! conflict-directed backjumping. DUs and their standbys go first, ordered by dom/wdeg; then the
//! fronthaul's routes; then the CUs.
//!
//! A dead end remembers the decisions that it is due to, and the closed pools that might have helped.
//! If the search ends, those pools are a *core*: every plan that is left uses one of them.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::assignment::{Assignment, Decision, Value, Variable};
use super::blame::culprits;
use super::flow::INTACT;
use super::layout::{Bundle, Layout};
use super::problem::Problem;
use super::set::{Set, has, members, only, set_of};
use crate::network::{ClusterId, PoolId, SLACK};
use crate::scenario::Direction;
use crate::solver::board::Board;
use crate::solver::target::Target;

/// Why no value tried so far led to a plan.
struct Blame {
    /// By depth, whether that decision has a part in it.
    decisions: Vec<bool>,
    closed_pools: Set,
}

struct Frame {
    variable: Variable,
    /// Those not yet tried, the next last.
    values: Vec<Value>,
    blame: Blame,
}

pub(super) struct Backjumping<'p> {
    problem: &'p Problem,
    board: &'p Board,
    plan: Assignment<'p>,
    layout: Layout<'p>,
    frames: Vec<Frame>,
    /// Each with its cluster's `unplaced_us` from before it.
    taken: Vec<(Decision, f64)>,
    depth_of: FxHashMap<Variable, usize>,
    layout_variables: Vec<Variable>,
    later_variables: Vec<Variable>,
    /// For a CU, the one before it that it could change places with.
    twin_of: FxHashMap<Variable, Variable>,
    /// How often each cluster was a dead end.
    weights: IndexVec<ClusterId, f64>,
    /// The least latency that the flows of each cluster not yet counted will add.
    unplaced_us: IndexVec<ClusterId, f64>,
}

impl<'p> Backjumping<'p> {
    pub fn new(problem: &'p Problem, board: &'p Board) -> Self {
        let model = &problem.model;
        let clusters = || model.clusters.indices();
        let standbys = clusters().filter(|&cluster| problem.needs_standby(cluster)).map(Variable::StandbyDu);
        let mut later: Vec<Variable> =
            clusters().flat_map(|cluster| Variable::after_dus(problem, cluster).concat()).collect();
        later.sort_by_key(|&variable| match variable {
            Variable::Fronthaul(..) => 0,
            Variable::Cu(ru, _) | Variable::Bystander(ru) if !model.network.is_protected(ru) => 1,
            Variable::Cu(..) => 2,
            _ => 3,
        });
        let (mut twin_of, mut last) = (FxHashMap::default(), FxHashMap::default());
        for ru in model.network.rus.indices().filter(|&ru| model.network.is_protected(ru)) {
            for direction in Direction::ALL {
                let kind = (
                    model.network.rus[ru].cluster,
                    model.group_of(ru, direction),
                    problem.parts.presence(ru),
                );
                let variable = Variable::Cu(ru, direction);
                twin_of.extend(last.insert(kind, variable).map(|twin| (variable, twin)));
            }
        }
        let least_us = |cluster: ClusterId| {
            model.clusters[cluster]
                .sites
                .iter()
                .map(|site| model.least_us(cluster, site))
                .fold(f64::MAX, f64::min)
        };
        Self {
            problem,
            board,
            plan: Assignment::new(problem),
            layout: Layout::new(problem),
            frames: Vec::new(),
            taken: Vec::new(),
            depth_of: FxHashMap::default(),
            layout_variables: clusters().map(Variable::Du).chain(standbys).collect(),
            later_variables: later,
            twin_of,
            weights: index_vec![1.0; model.clusters.len()],
            unplaced_us: clusters().map(least_us).collect(),
        }
    }

    /// Offers the board each better plan within `pools`. Returns a core, unless `most_steps` did not do.
    pub async fn search(&mut self, pools: Set, target: Target, most_steps: usize) -> Option<Set> {
        let usable = set_of(self.problem.model.usable_pools());
        if !self.problem.could_hold_the_load(members(pools)) {
            return Some(usable & !pools);
        }
        let mut core = None;
        for _ in 0..most_steps {
            core = self.step(pools, target.cutoff(self.board));
            self.board.work.pause().await;
            if core.is_some() || target.is_stale(self.board) {
                break;
            }
        }
        self.back_to(0);
        self.frames.clear();
        core
    }

    /// Tries one value, or jumps back.
    fn step(&mut self, pools: Set, cutoff: f64) -> Option<Set> {
        if self.frames.len() == self.taken.len() {
            let Some(variable) = self.next_variable(pools) else {
                let latency_us = self.plan.traffic.least_latency_us();
                if self.board.would_improve(self.plan.cost, latency_us) {
                    self.board.offer(self.plan.placement.clone());
                }
                let mut blame = self.no_blame();
                // Unless this plan now sets the cutoff, other standbys may yet give one that counts.
                let sets_cutoff = self.board.cost() <= Some(self.plan.cost)
                    && self.board.score().is_some_and(|best| best.latency_us <= latency_us + SLACK);
                self.blame_all(&mut blame, |variable| !sets_cutoff || bears_on_latency(variable));
                return self.jump_back(blame);
            };
            let frame = self.open_frame(variable, pools);
            self.frames.push(frame);
        }
        let mut frame = self.frames.pop()?;
        let Some(value) = frame.values.pop() else {
            self.weights[frame.variable.cluster(self.problem)] += 1.0;
            return self.jump_back(frame.blame);
        };
        self.try_value(&mut frame, value, cutoff);
        self.frames.push(frame);
        None
    }

    fn no_blame(&self) -> Blame {
        self.board.work.spend(20 + self.taken.len() / 8);
        Blame { decisions: vec![false; self.taken.len()], closed_pools: 0 }
    }

    fn next_variable(&mut self, pools: Set) -> Option<Variable> {
        if let Some(later) = self.taken.len().checked_sub(self.layout_variables.len()) {
            return self.later_variables.get(later).copied();
        }
        let mut best = (f64::MAX, None);
        for &variable in self.layout_variables.iter().filter(|variable| !self.depth_of.contains_key(variable))
        {
            let cluster = variable.cluster(self.problem);
            if self.layout.du[cluster].is_some() == (variable == Variable::Du(cluster)) {
                continue;
            }
            let values = self.plan.values(variable, &[]).into_iter().filter(|value| has(pools, value.pool));
            let left = values.filter(|value| self.layout.obstacle(variable, value.pool).is_none()).count();
            self.board.work.spend(30);
            if left <= 1 && (left == 0 || best.0 > 0.0) {
                best = (0.0, Some(variable));
            } else if (left as f64 / self.weights[cluster]) < best.0 {
                best = (left as f64 / self.weights[cluster], Some(variable));
            }
            if left == 0 {
                break;
            }
        }
        best.1
    }

    fn open_frame(&mut self, variable: Variable, pools: Set) -> Frame {
        let (model, mut blame) = (&self.problem.model, self.no_blame());
        let mut cu_pools: Vec<PoolId> = Vec::new();
        if matches!(variable, Variable::Cu(..) | Variable::StandbyCu(..)) {
            let home = self.plan.home_of(variable);
            cu_pools.extend(model.near(home).iter().filter(|&&pool| has(pools, pool)));
            cu_pools.extend(members::<PoolId>(pools & !set_of(cu_pools.iter().copied())));
            blame.closed_pools = set_of(model.usable_pools()) & !pools;
        }
        let mut values = self.plan.values(variable, &cu_pools);
        model.work.spend(50 + 3 * values.len());
        if let Some(&twin) = self.twin_of.get(&variable).and_then(|twin| self.depth_of.get(twin)) {
            let skipped = values.iter().position(|&value| value == self.taken[twin].0.value).unwrap_or(0);
            blame.decisions[twin] = skipped > 0;
            values.drain(..skipped);
        }
        blame.closed_pools |= set_of(values.iter().map(|value| value.pool)) & !pools;
        values.retain(|value| has(pools, value.pool));
        values.reverse();
        // Which values there are depends on these.
        let mut needed = vec![Variable::Du(variable.cluster(self.problem))];
        if let Variable::StandbyCu(ru, direction) = variable {
            needed.push(Variable::Cu(ru, direction));
        }
        needed
            .iter()
            .filter_map(|variable| self.depth_of.get(variable))
            .for_each(|&depth| blame.decisions[depth] = true);
        Frame { variable, values, blame }
    }

    fn try_value(&mut self, Frame { variable, blame, .. }: &mut Frame, value: Value, cutoff: f64) {
        let (variable, model) = (*variable, &self.problem.model);
        if let Some(bundle) = self.layout.obstacle(variable, value.pool) {
            return self.blame_bundle(blame, bundle);
        }
        let Some(decision) = self.plan.propose(variable, value) else {
            return self.blame_flows_of(blame, variable);
        };
        if let Err(conflict) = self.plan.try_take(&decision) {
            let taken = self.taken.iter().map(|(decision, _)| decision);
            for depth in culprits(&self.problem.parts.router, &conflict, &decision, taken) {
                self.blame_flows_of(blame, self.taken[depth].0.variable);
            }
            return self.blame_flows_of(blame, variable);
        }
        let cluster = variable.cluster(self.problem);
        let before_us = self.unplaced_us[cluster];
        if let Some(choice) = model.choice(cluster, value.pool).filter(|_| variable == Variable::Du(cluster))
        {
            self.unplaced_us[cluster] = model.least_us(cluster, model.site(choice));
        }
        let counted = decision.flows.iter().filter(|flow| flow.route_in(INTACT).is_some());
        self.unplaced_us[cluster] -= counted.map(|flow| flow.alone_us).sum::<f64>();
        let to_come_us = || self.unplaced_us.iter().map(|us| us.max(0.0)).sum::<f64>();
        if cutoff.is_finite() && self.plan.traffic.least_latency_us() + to_come_us() >= cutoff {
            self.unplaced_us[cluster] = before_us;
            self.plan.undo(&decision);
            return self.blame_all(blame, bears_on_latency);
        }
        self.layout.toggle(variable, value.pool);
        self.depth_of.insert(variable, self.taken.len());
        self.taken.push((decision, before_us));
    }

    fn blame_all(&self, blame: &mut Blame, which: impl Fn(Variable) -> bool) {
        self.board.work.spend(self.taken.len());
        blame
            .decisions
            .iter_mut()
            .zip(&self.taken)
            .for_each(|(blamed, (decision, _))| *blamed |= which(decision.variable));
    }

    /// Blames the variable, and all that decides which flows its value brings.
    fn blame_flows_of(&self, blame: &mut Blame, variable: Variable) {
        let cluster = variable.cluster(self.problem);
        let mut deciding = vec![variable, Variable::Du(cluster)];
        match variable {
            Variable::Cu(..) => deciding.push(Variable::StandbyDu(cluster)),
            Variable::StandbyCu(ru, way) => {
                deciding.extend([Variable::StandbyDu(cluster), Variable::Cu(ru, way)])
            }
            Variable::Bystander(ru) => deciding.extend(
                Direction::ALL
                    .into_iter()
                    .flat_map(|way| [Variable::Fronthaul(ru, way), Variable::Cu(ru, way)]),
            ),
            _ => {}
        }
        self.board.work.spend(40);
        deciding
            .iter()
            .filter_map(|variable| self.depth_of.get(variable))
            .for_each(|&depth| blame.decisions[depth] = true);
    }

    /// Blames as few of the bundle's clusters as still make it impossible, and the earliest.
    fn blame_bundle(&mut self, blame: &mut Blame, mut bundle: Bundle) {
        let decided =
            members(bundle.working).map(Variable::Du).chain(members(bundle.moved).map(Variable::StandbyDu));
        let mut depths: Vec<usize> =
            decided.filter_map(|variable| self.depth_of.get(&variable).copied()).collect();
        depths.sort_unstable();
        for depth in depths.into_iter().rev() {
            let variable = self.taken[depth].0.variable;
            let others = !only(variable.cluster(self.problem));
            let smaller = Bundle { working: bundle.working & others, moved: bundle.moved & others, ..bundle };
            if self.layout.is_possible(smaller) {
                self.blame_flows_of(blame, variable);
            } else {
                bundle = smaller;
            }
        }
    }

    /// Goes back to the latest decision that is to blame, or with none, returns the core.
    fn jump_back(&mut self, blame: Blame) -> Option<Set> {
        let Some(depth) = blame.decisions.iter().rposition(|&blamed| blamed) else {
            return Some(blame.closed_pools);
        };
        self.back_to(depth);
        self.frames.truncate(depth + 1);
        let own = &mut self.frames[depth].blame;
        own.closed_pools |= blame.closed_pools;
        own.decisions.iter_mut().zip(blame.decisions).for_each(|(own, other)| *own |= other);
        None
    }

    fn back_to(&mut self, depth: usize) {
        for (decision, before_us) in self.taken.drain(depth..).rev() {
            self.plan.undo(&decision);
            self.layout.toggle(decision.variable, decision.value.pool);
            self.depth_of.remove(&decision.variable);
            self.unplaced_us[decision.variable.cluster(self.problem)] = before_us;
        }
    }
}

/// The others send nothing while nothing has failed.
fn bears_on_latency(variable: Variable) -> bool {
    matches!(variable, Variable::Du(_) | Variable::Fronthaul(..) | Variable::Cu(..))
}
