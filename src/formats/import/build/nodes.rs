//! Turns rows into nodes.

use rustc_hash::FxHashSet;

use super::super::columns::marks_of;
use super::super::draft::Ids;
use super::super::geo::{SAME_SITE_KM, Spot};
use super::super::notes::{Fallible, Tally, quoted};
use super::super::number::{self, Marks};
use super::super::options::{Role, RuPer};
use super::super::report::Setting;
use super::super::table::{Origin, Row};
use super::kinds::Kinds;
use super::node_rows::Rows;
use super::positions::Placing;
use super::sieve::Sieve;
use super::sources::Source;
use super::{Builder, Purpose};
use crate::scenario::{Kind, Node, did_you_mean};

/// Two rows that give one id places further apart than this mean two nodes.
const SAME_NODE_KM: f64 = 1.0;
const MOST_KIND_WORDS: usize = 100;

impl Builder<'_> {
    pub(super) fn add_nodes(&mut self, source: &Source) -> Fallible {
        let Source { table, roles, scope, .. } = source;
        let first = self.draft.spots.len();
        let mut placing = Placing::of(source, self.options, self.notes)?;
        let (kinds, mut sieve) = (Kinds::of(source, self.options), Sieve::of(table, self.options));
        let mut rows = self.rows_of(source);
        self.has_node_list = true;
        for row in table.rows() {
            let names = || {
                [Role::Id, Role::Label, Role::Name]
                    .into_iter()
                    .flat_map(|role| roles.all(role))
                    .filter_map(|at| row.cell(at))
            };
            let mut node = Node::new(
                [Role::Label, Role::Id, Role::Name]
                    .iter()
                    .find_map(|role| roles.text(row, *role))
                    .unwrap_or_default(),
                Kind::Switch,
            );
            let spot =
                if sieve.keeps_values(row) { Some(placing.read(source, row, &mut node)?) } else { None };
            let is_inside = spot
                .flatten()
                .map_or(Ok(true), |spot| sieve.keeps_place(spot))
                .map_err(|cause| row.problem(cause))?;
            let Some(spot) = spot.filter(|_| is_inside) else {
                names()
                    .filter(|_| self.has_named_ends)
                    .for_each(|name| self.directories[*scope].leave_out(name.text));
                sieve.left_out += 1;
                continue;
            };
            node.kind = self.kind_of(row, &kinds, &mut rows);
            rows.describe(row, &mut node)?;

            let (network, id) =
                (roles.text(row, Role::Network).unwrap_or_default(), roles.text(row, Role::Id));
            let directory = &self.directories[*scope];
            if let Some(id) = id.filter(|id| table.origin == Origin::Graph && directory.has_id(network, id)) {
                return Err(row.problem(format!("the id {} is repeated; give each node its own", quoted(id))));
            }
            let apart = |known: usize| self.draft.spots[known]?.km_to(spot?);
            let namesake = id
                .and_then(|id| directory.by_id(network, id))
                .filter(|known| apart(*known).is_none_or(|km| km < SAME_NODE_KM));
            let index = if let Some(known) = namesake.filter(|known| *known < first) {
                merge(&mut self.draft.scenario.nodes[known], node);
                rows.merged.add(|| self.draft.name(known));
                known
            } else if let Some(known) = spot.and_then(|spot| self.same_site(source, &node, spot, namesake)) {
                rows.at_one_site.add(|| format!("{} to {}", quoted(&node.id), self.draft.name(known)));
                known
            } else if let Some(index) = self.add_as_many_as_counted(&rows, row, node, spot)? {
                placing.remember(source, row, index);
                index
            } else {
                continue;
            };
            if let Some(spot) = spot.filter(|_| self.draft.spots[index].is_none()) {
                self.locate(index, spot);
            }
            id.into_iter().for_each(|id| self.directories[*scope].add_id(network, id, index));
            names().for_each(|name| self.directories[*scope].add_name(name.text, index));
            if *scope > 0 {
                self.directories[0].add_name(&self.draft.scenario.nodes[index].id, index);
            }
        }
        self.finish_placing(placing, source);
        sieve.report(table, self.notes);
        self.report_rows(&rows, first);
        Ok(())
    }

    fn rows_of<'a>(&mut self, source: &'a Source) -> Rows<'a> {
        let Source { table, roles, .. } = source;
        let marks = [Role::Capacity, Role::Cost].map(|role| {
            roles.of(role).map_or(Marks::Unknown, |at| marks_of(table, roles, at, self.options, self.notes))
        });
        let is_distinct =
            |column: &usize| table.texts(*column).collect::<FxHashSet<_>>().len() == table.row_count();
        let keeps_rows = self.purpose == Purpose::Sites && self.options.ru_per != Some(RuPer::Site);
        let has_repeats = keeps_rows && roles.of(Role::Id).is_some_and(|id| !is_distinct(&id));
        let own_ids = roles.all(Role::Name).filter(|_| has_repeats).find(is_distinct);
        let [strange_kinds, misplaced, merged, at_one_site] = Default::default();
        Rows { source, marks, own_ids, strange_kinds, misplaced, merged, at_one_site }
    }

    fn kind_of(&mut self, row: Row, kinds: &Kinds, rows: &mut Rows) -> Kind {
        let (kind, words) = (kinds.of_row(row), &mut self.findings.kind_words);
        let is_sites = self.purpose == Purpose::Sites;
        let is_new = |word: &&str| words.len() < MOST_KIND_WORDS && words.iter().all(|known| known != word);
        if let Some(word) = kinds.word(row).filter(is_new).filter(|word| kinds.is_open(word)) {
            words.push(word.into());
            if let (Some(Err(_)), false) = (kind, is_sites) {
                rows.strange_kinds.add(|| match did_you_mean(word, ["switch", "pool"]) {
                    guess if guess.is_empty() => quoted(word),
                    guess => format!("{} ({})", quoted(word), guess.trim_start_matches(": ")),
                });
            }
        }
        match kind.and_then(Result::ok).unwrap_or(Kind::Switch) {
            Kind::Switch if is_sites => Kind::Ru,
            kind => kind,
        }
    }

    /// The node that an earlier row made at this place, where the two are to be one.
    fn same_site(&self, source: &Source, node: &Node, spot: Spot, namesake: Option<usize>) -> Option<usize> {
        let may_merge = match node.kind {
            Kind::Switch => source.table.origin != Origin::Graph && !source.roles.is_ours,
            Kind::Ru => self.options.ru_per == Some(RuPer::Site),
            Kind::Pool | Kind::Dc => false,
        };
        let near = self.places.around(spot).take_while(|(_, km)| *km <= SAME_SITE_KM).map(|(known, _)| known);
        let near = near.take(if may_merge && !self.has_named_ends { 8 } else { 0 });
        let is_alike = |known: &usize| self.draft.scenario.nodes[*known].kind == node.kind;
        namesake
            .filter(|_| may_merge)
            .into_iter()
            .chain(near)
            .find(is_alike)
            .filter(|_| spot != Spot::NOWHERE)
    }

    /// Adds the row's node, or as many RUs as it counts, and gives the first.
    fn add_as_many_as_counted(
        &mut self,
        rows: &Rows,
        row: Row,
        mut node: Node,
        spot: Option<Spot>,
    ) -> Fallible<Option<usize>> {
        if node.id.is_empty() {
            node.id = format!("node-{}", self.draft.spots.len() + 1);
            self.unnamed.add(|| quoted(&node.id));
        }
        let counts = node.kind == Kind::Ru && self.options.ru_per == Some(RuPer::Count);
        let column = rows.source.roles.of(Role::RuCount).filter(|_| counts);
        let count = match column
            .and_then(|at| Some((at, row.cell(at).filter(|cell| !number::is_blank(cell.text))?)))
        {
            None => 1,
            Some((column, cell)) => cell.text.trim_end_matches(".0").parse::<u16>().map_err(|_| {
                row.cell_problem(column, format!("{} is not a whole number of RUs", quoted(cell.text)))
            })?,
        };
        let first = self.draft.spots.len();
        for number in 1..=count {
            let mut node = node.clone();
            if count > 1 {
                node.name.get_or_insert(node.id.clone());
                node.id = format!("{}-{number}", node.id);
            }
            let index = self.draft.add(node, None).map_err(|cause| row.problem(cause))?;
            spot.into_iter().for_each(|spot| self.locate(index, spot));
        }
        Ok((count > 0).then_some(first))
    }

    fn report_rows(&mut self, rows: &Rows, first: usize) {
        let Source { table, roles, .. } = rows.source;
        let pattern = "Is each a switch, a pool, an RU or a DC? Took {} of node for a switch";
        rows.strange_kinds.guess(self.notes, Setting::Kinds, pattern, "kind");
        rows.misplaced.warn(
            self.notes,
            "Ignored the capacity or cost of {} that is no pool, or the cluster or profile of one that is no RU",
            "node",
        );
        rows.merged.tell(self.notes, "Joined {} that two tables describe", "node");
        rows.at_one_site.tell(self.notes, "Joined {} to the site of an earlier row at the same place", "row");
        let has_rus = self.draft.scenario.nodes[first..].iter().any(|node| node.kind == Kind::Ru);
        if let Some(column) = roles.of(Role::RuCount).filter(|_| has_rus && self.options.ru_per.is_none()) {
            let heading = quoted(&table.heading(column));
            let text =
                format!("{}: Each row is taken for one RU, though {heading} may count them.", table.title());
            self.notes.guess(Setting::RuPer, text);
        }
    }

    /// The first node with a name keeps it as its id. The others keep it as their name.
    pub(super) fn make_ids_distinct(&mut self) {
        let nodes = &mut self.draft.scenario.nodes;
        let mut ids = Ids::default();
        let repeats: Vec<usize> = (0..nodes.len()).filter(|node| !ids.take(&nodes[*node].id)).collect();
        let mut renamed = Tally::default();
        for node in repeats {
            let node = &mut nodes[node];
            let label = std::mem::take(&mut node.id);
            node.id = ids.like(&label);
            node.name = node.name.take().or(Some(label).filter(|label| !number::is_blank(label)));
            renamed.add(|| quoted(&node.id));
        }
        renamed.tell(self.notes, "Gave distinct ids to {} with a repeated label", "node");
        self.unnamed.tell(self.notes, "Named {} that had no id", "node");
    }
}

/// Fills the gaps of a node from a second description of it.
fn merge(known: &mut Node, other: Node) {
    known.set_position(known.position().or(other.position()));
    known.name = known.name.take().or(other.name);
    if known.kind == Kind::Switch {
        known.kind = other.kind;
    }
    if known.kind == other.kind {
        known.capacity = known.capacity.or(other.capacity);
        known.cost = known.cost.or(other.cost);
        known.forbidden |= other.forbidden;
        known.cluster = known.cluster.take().or(other.cluster);
        known.profile = known.profile.take().or(other.profile);
    }
}
