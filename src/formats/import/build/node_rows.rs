//! What a row says of its node: its name, and a pool's or an RU's details.

use super::super::columns::{self, is_id_heading};
use super::super::notes::{Fallible, Tally, quoted};
use super::super::number::{self, Marks, folded};
use super::super::options::Role;
use super::super::table::Row;
use super::sources::Source;
use crate::scenario::{Assumption, Kind, Node};

const MOST_FIGURE: f64 = 1e30;

/// How one table's rows are read, and what there is to say about them.
pub(super) struct Rows<'a> {
    pub source: &'a Source,
    /// Of a pool's capacity and of its cost.
    pub marks: [Marks; 2],
    /// A column that tells apart the rows of one site, as a cell's id does.
    pub own_ids: Option<usize>,
    pub strange_kinds: Tally,
    pub misplaced: Tally,
    pub merged: Tally,
    pub at_one_site: Tally,
}

impl Rows<'_> {
    /// Fills in all that the row says of a node whose id and kind are known, but for its place.
    pub fn describe(&mut self, row: Row, node: &mut Node) -> Fallible {
        let Source { table, roles, .. } = self.source;
        let cell = |role| {
            roles
                .of(role)
                .and_then(|at| Some((at, row.cell(at)?)))
                .filter(|(_, cell)| !number::is_blank(cell.text))
        };
        let names = roles.all(Role::Name).filter(|at| !is_id_heading(&table.columns[*at].name));
        let mut names = names.filter_map(|at| Some(row.cell(at)?.text));
        node.name =
            names.find(|name| *name != node.id && (roles.is_ours || !number::is_blank(name))).map(Into::into);
        if let Some(own) = self.own_ids.and_then(|column| row.cell(column)) {
            let site = std::mem::replace(&mut node.id, own.text.into());
            node.name = node.name.take().filter(|name| *name != node.id).or(Some(site));
        }
        node.assumed =
            columns::assumptions(roles.text(row, Role::Assumed).unwrap_or_default(), &Assumption::OF_NODES);

        let figures = [Role::Capacity, Role::Cost].map(cell);
        let [cluster, profile] =
            [Role::Cluster, Role::Profile].map(|role| roles.text(row, role).map(str::to_owned));
        if node.kind != Kind::Pool && figures.iter().any(Option::is_some)
            || node.kind != Kind::Ru && (cluster.is_some() || profile.is_some())
        {
            self.misplaced.add(|| quoted(&node.id));
        }
        if node.kind == Kind::Ru {
            (node.cluster, node.profile) = (cluster, profile);
        }
        if node.kind != Kind::Pool {
            return Ok(());
        }
        for ((found, marks), value) in
            figures.into_iter().zip(self.marks).zip([&mut node.capacity, &mut node.cost])
        {
            if let Some((column, cell)) = found {
                let marks = if cell.is_number { Marks::Decimal('.') } else { marks };
                *value =
                    Some(pool_figure(cell.text, marks).map_err(|cause| row.cell_problem(column, cause))?);
            }
        }
        if let Some((column, cell)) = cell(Role::Forbidden) {
            node.forbidden = match folded(cell.text).as_str() {
                "true" | "yes" | "y" | "t" | "x" | "1" | "wahr" | "vrai" => true,
                "false" | "no" | "n" | "f" | "" | "0" | "falsch" | "faux" => false,
                _ => {
                    return Err(
                        row.cell_problem(column, format!("{} is neither true nor false", quoted(cell.text)))
                    );
                }
            };
        }
        Ok(())
    }
}

/// A capacity, which may say `PU`, or a cost, which may have the sign of a currency.
fn pool_figure(text: &str, marks: Marks) -> Fallible<f64> {
    let bare = text.trim_matches(['€', '$', '£', '¥', '₹']);
    let (figure, unit) = number::split_unit(bare);
    let value =
        number::parse(if ["pu", "pus"].contains(&folded(unit).as_str()) { figure } else { bare }, marks)?;
    if (0.0..=MOST_FIGURE).contains(&value) {
        Ok(value)
    } else {
        Err(format!("{} is not between 0 and {MOST_FIGURE:e}", quoted(text)).into())
    }
}
