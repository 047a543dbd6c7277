//! The restricted master: a linear program over the columns found so far.
//!
//! It is solved by the method of multipliers, whose proximal term keeps the prices from swinging
//! as columns arrive. Each inner problem gets a few sweeps of coordinate descent, so the work is
//! linear in the columns and there is nothing to factorise. Its answers only steer: every bound is
//! worked out afresh from the prices.

use crate::solver::tuning::SWEEPS_FOR_EACH_CENTRE;
use crate::solver::work::Work;

/// A row's position.
pub(super) type RowId = u32;

struct Row {
    /// How far the price moves for each unit that the row falls short.
    stiffness: f64,
    centre: f64,
    /// The centre plus the stiffness times the shortfall. Above 0, it is the price.
    pull: f64,
}

struct Column {
    cost: f64,
    value: f64,
    /// The longest step for each unit of reduced cost that cannot overshoot.
    step: f64,
    terms: (u32, u32),
}

/// Least cost, with every value from 0 up, and every row's sum at least its need.
#[derive(Default)]
pub(super) struct Master {
    rows: Vec<Row>,
    columns: Vec<Column>,
    terms: Vec<(RowId, f32)>,
}

impl Master {
    /// `price` is where to start from.
    pub fn add_row(&mut self, need: f64, stiffness: f64, price: f64) -> RowId {
        self.rows.push(Row { stiffness, centre: price, pull: price + stiffness * need });
        self.rows.len() as RowId - 1
    }

    pub fn row_count(&self) -> RowId {
        self.rows.len() as RowId
    }

    /// `value` is where to start from.
    pub fn add_column(&mut self, cost: f64, value: f64, terms: impl IntoIterator<Item = (RowId, f64)>) {
        let (start, mut curvature) = (self.terms.len() as u32, f64::MIN_POSITIVE);
        for (id, factor) in terms {
            let row = &mut self.rows[id as usize];
            curvature += row.stiffness * factor * factor;
            row.pull -= row.stiffness * factor * value;
            self.terms.push((id, factor as f32));
        }
        self.columns.push(Column {
            cost,
            value,
            step: 1.0 / curvature,
            terms: (start, self.terms.len() as u32),
        });
    }

    /// Each column's value and its reduced cost.
    pub fn columns(&self, prices: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        self.columns.iter().map(|column| {
            let terms = &self.terms[column.terms.0 as usize..column.terms.1 as usize];
            let earned: f64 =
                terms.iter().map(|&(row, factor)| f64::from(factor) * prices[row as usize]).sum();
            (column.value, column.cost - earned)
        })
    }

    /// What the columns cost, with what the rows lack at their prices.
    pub fn objective(&self) -> f64 {
        let lacking = self.rows.iter().map(|row| row.centre * (row.pull - row.centre) / row.stiffness);
        self.columns.iter().map(|column| column.cost * column.value).sum::<f64>() + lacking.sum::<f64>()
    }

    /// Moves the centre so many times. Returns the mean of its later places, which are steadier prices
    /// than the last.
    pub async fn improve(&mut self, work: &Work, moves: usize) -> Vec<f64> {
        let (mut mean, counted) = (vec![0.0; self.rows.len()], moves.div_ceil(2));
        let mut lively = Vec::new();
        work.spend(4 * self.terms.len());
        for left in (0..moves).rev() {
            // Most columns stay unused, so only the first sweep looks at all.
            lively.clear();
            for column in 0..self.columns.len() {
                if self.descend(column) {
                    lively.push(column);
                }
            }
            for _ in 1..SWEEPS_FOR_EACH_CENTRE {
                lively.iter().for_each(|&column| _ = self.descend(column));
            }
            for row in &mut self.rows {
                let centre = row.pull.max(0.0);
                row.pull += centre - row.centre;
                row.centre = centre;
            }
            if left < counted {
                mean.iter_mut().zip(&self.rows).for_each(|(mean, row)| *mean += row.centre / counted as f64);
            }
            let terms_each = self.terms.len() / self.columns.len().max(1);
            work.spend(
                (self.terms.len() + 2 * SWEEPS_FOR_EACH_CENTRE * lively.len() * terms_each + self.rows.len())
                    / 6,
            );
            work.pause().await;
        }
        mean
    }

    /// False if the column is unused, and stays so.
    fn descend(&mut self, column: usize) -> bool {
        let column = &mut self.columns[column];
        let terms = &self.terms[column.terms.0 as usize..column.terms.1 as usize];
        let mut reduced_cost = column.cost;
        for &(row, factor) in terms {
            let pull = self.rows[row as usize].pull;
            reduced_cost -= f64::from(factor) * if pull > 0.0 { pull } else { 0.0 };
        }
        if column.value == 0.0 && reduced_cost >= 0.0 {
            return false;
        }
        let change = (-reduced_cost * column.step).max(-column.value);
        column.value += change;
        for &(row, factor) in terms {
            let row = &mut self.rows[row as usize];
            row.pull -= row.stiffness * f64::from(factor) * change;
        }
        true
    }
}
