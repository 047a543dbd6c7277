//! Turns rows into nodes.

use rustc_hash::FxHashSet;

use super::super::Role;
use super::super::columns::{self, marks_of};
use super::super::number::{self, Marks, folded};
use super::super::report::{Fallible, Tally, quoted};
use super::super::table::{Origin, Row};
use super::{Builder, Ids, Source};
use crate::scenario::{Kind, Node, did_you_mean};

/// Two files that give one id places further apart than this mean two nodes.
const SAME_NODE_KM: f64 = 1.0;
const MOST_CAPACITY: f64 = 1e30;

#[derive(Default)]
struct Remarks {
    strange_kinds: Tally,
    seen_kinds: FxHashSet<String>,
    misplaced: Tally,
    merged: Tally,
}

impl Builder<'_> {
    pub(super) fn add_nodes(&mut self, source: &Source) -> Fallible {
        let Source { table, roles, scope, .. } = source;
        let first = self.draft.spots.len();
        let mut placing = self.placing(source)?;
        let marks = roles.of(Role::Capacity).map(|at| marks_of(table, roles, at, self.options, self.notes));
        let mut remarks = Remarks::default();
        self.has_node_list = true;
        for row in table.rows() {
            let mut node = described(source, row, marks.unwrap_or(Marks::Unknown), &mut remarks)?;
            let spot = placing.read(source, row, &mut node)?;
            let network = roles.text(row, Role::Network).unwrap_or_default();
            let id = roles.text(row, Role::Id);
            let directory = &self.directories[*scope];
            if let Some(id) = id.filter(|id| table.origin == Origin::Graph && directory.has_id(network, id)) {
                return Err(row.problem(format!("the id {} is repeated; give each node its own", quoted(id))));
            }
            let same_place = |known: &usize| {
                let apart = self.draft.spots[*known].zip(spot).and_then(|(a, b)| a.km_to(b));
                *known < first && apart.is_none_or(|km| km < SAME_NODE_KM)
            };
            let index = match id.and_then(|id| directory.by_id(network, id)).filter(same_place) {
                Some(known) => {
                    merge(&mut self.draft.scenario.nodes[known], node);
                    remarks.merged.add(|| self.draft.name(known));
                    known
                }
                None => {
                    if node.id.is_empty() {
                        node.id = format!("node-{}", self.draft.spots.len() + 1);
                        self.unnamed.add(|| quoted(&node.id));
                    }
                    self.draft.add(node, None).map_err(|cause| row.problem(cause))?
                }
            };
            if let Some(spot) = spot.filter(|_| self.draft.spots[index].is_none()) {
                self.locate(index, spot);
            }
            id.into_iter().for_each(|id| self.directories[*scope].add_id(network, id, index));
            for name in roles.all(Role::Label).chain(roles.all(Role::Name)).filter_map(|at| row.cell(at)) {
                self.directories[*scope].add_name(name.text, index);
            }
            if *scope > 0 {
                self.directories[0].add_name(&self.draft.scenario.nodes[index].id, index);
            }
        }
        self.keep_placing(placing, source, first);
        remarks.strange_kinds.warn(
            self.notes,
            "Took {} other than switch, pool, ru and dc for a switch",
            "kind",
        );
        remarks.misplaced.warn(
            self.notes,
            "Ignored the capacity of {} that is no pool, or the cluster or profile of one that is no RU",
            "node",
        );
        remarks.merged.tell(self.notes, "Joined {} that two tables describe", "node");
        Ok(())
    }

    /// The first node with a name keeps it.
    pub(super) fn make_ids_distinct(&mut self) {
        let nodes = &mut self.draft.scenario.nodes;
        let mut ids = Ids::default();
        let repeats: Vec<usize> =
            (0..nodes.len()).filter(|node| !ids.taken.insert(nodes[*node].id.clone())).collect();
        let mut renamed = Tally::default();
        for node in repeats {
            nodes[node].id = ids.like(&nodes[node].id);
            renamed.add(|| quoted(&nodes[node].id));
        }
        renamed.tell(self.notes, "Gave distinct ids to {} with a repeated label", "node");
        self.unnamed.tell(self.notes, "Named {} that had no id", "node");
    }
}

/// The row's node, but for its place. Its id is empty if the row gives none.
fn described(source: &Source, row: Row, marks: Marks, remarks: &mut Remarks) -> Fallible<Node> {
    let roles = &source.roles;
    let id = [Role::Label, Role::Id, Role::Name].iter().find_map(|role| roles.text(row, *role));
    let kind = roles.text(row, Role::Kind).map_or(Kind::Switch, |text| {
        columns::kind(text).unwrap_or_else(|| {
            if remarks.seen_kinds.insert(text.to_owned()) {
                let guess = did_you_mean(text, ["switch", "pool"]).replacen(": ", " (", 1);
                remarks
                    .strange_kinds
                    .add(|| format!("{}{guess}{}", quoted(text), if guess.is_empty() { "" } else { ")" }));
            }
            Kind::Switch
        })
    });
    let mut node = Node::new(id.unwrap_or_default(), kind);
    let capacity = roles
        .of(Role::Capacity)
        .and_then(|at| Some((at, row.cell(at)?)))
        .filter(|(_, cell)| !number::is_blank(cell.text));
    let [cluster, profile] =
        [Role::Cluster, Role::Profile].map(|role| roles.text(row, role).map(str::to_owned));
    if kind != Kind::Pool && capacity.is_some()
        || kind != Kind::Ru && (cluster.is_some() || profile.is_some())
    {
        remarks.misplaced.add(|| quoted(&node.id));
    }
    if kind == Kind::Ru {
        (node.cluster, node.profile) = (cluster, profile);
    }
    if kind == Kind::Pool {
        if let Some((column, cell)) = capacity {
            let marks = if cell.is_number { Marks::Decimal('.') } else { marks };
            node.capacity =
                Some(pool_capacity(cell.text, marks).map_err(|cause| row.cell_problem(column, cause))?);
        }
        if let Some((column, cell)) = roles.of(Role::Forbidden).and_then(|at| Some((at, row.cell(at)?))) {
            node.forbidden = match folded(cell.text).as_str() {
                "true" | "yes" | "y" | "x" | "1" | "wahr" | "vrai" => true,
                "false" | "no" | "n" | "" | "0" | "falsch" | "faux" => false,
                _ => {
                    return Err(
                        row.cell_problem(column, format!("{} is neither true nor false", quoted(cell.text)))
                    );
                }
            };
        }
    }
    Ok(node)
}

fn pool_capacity(text: &str, marks: Marks) -> Fallible<f64> {
    let (figure, unit) = number::split_unit(text);
    let capacity =
        number::parse(if ["pu", "pus"].contains(&folded(unit).as_str()) { figure } else { text }, marks)?;
    if (0.0..=MOST_CAPACITY).contains(&capacity) {
        Ok(capacity)
    } else {
        Err(format!("a capacity of {} is not between 0 and {MOST_CAPACITY:e}", quoted(text)).into())
    }
}

/// Fills the gaps of a node from a second description of it.
fn merge(known: &mut Node, other: Node) {
    known.set_position(known.position().or(other.position()));
    if known.kind == Kind::Switch {
        known.kind = other.kind;
    }
    if known.kind == other.kind {
        known.capacity = known.capacity.or(other.capacity);
        known.forbidden |= other.forbidden;
        known.cluster = known.cluster.take().or(other.cluster);
        known.profile = known.profile.take().or(other.profile);
    }
}
