//! A sparse LU factorisation of a basis, with product-form updates.
//!
//! Each basic column is filed under the row that it pivots on, so no permutation is kept.

use super::Columns;
use crate::solver::tuning::{NEGLIGIBLE_ENTRY, PIVOT_THRESHOLD};

/// A sequence of sparse columns, each with a pivot.
#[derive(Default)]
struct Steps {
    /// The pivot's row, one over its value, and where the column's other entries end.
    heads: Vec<(u32, f64, u32)>,
    entries: Vec<(u32, f64)>,
}

impl Steps {
    fn clear(&mut self) {
        self.heads.clear();
        self.entries.clear();
    }

    fn close(&mut self, row: usize, pivot: f64) {
        self.heads.push((row as u32, 1.0 / pivot, self.entries.len() as u32));
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, f64, &[(u32, f64)])> {
        self.iter_from(0)
    }

    fn iter_from(&self, first: usize) -> impl DoubleEndedIterator<Item = (usize, f64, &[(u32, f64)])> {
        (first..self.heads.len()).map(|at| {
            let (row, inverse, end) = self.heads[at];
            let start = at.checked_sub(1).map_or(0, |before| self.heads[before].2);
            (row as usize, inverse, &self.entries[start as usize..end as usize])
        })
    }
}

fn eliminate<'a, const N: usize>(
    steps: impl Iterator<Item = (usize, f64, &'a [(u32, f64)])>,
    vectors: &mut [[f64; N]],
) {
    for (row, inverse, entries) in steps {
        let values = vectors[row].map(|value| value * inverse);
        if vectors[row].iter().map(|value| value.abs()).sum::<f64>() > NEGLIGIBLE_ENTRY {
            for &(other, entry) in entries {
                let lanes = &mut vectors[other as usize];
                *lanes = std::array::from_fn(|lane| lanes[lane] - entry * values[lane]);
            }
        }
        vectors[row] = values;
    }
}

fn substitute<'a>(steps: impl Iterator<Item = (usize, f64, &'a [(u32, f64)])>, vector: &mut [f64]) {
    for (row, inverse, entries) in steps {
        let known: f64 = entries.iter().map(|&(other, entry)| entry * vector[other as usize]).sum();
        vector[row] = (vector[row] - known) * inverse;
    }
}

#[derive(Default)]
pub(super) struct Factor {
    lower: Steps,
    upper: Steps,
    updates: Steps,
}

impl Factor {
    pub fn updates(&self) -> usize {
        self.updates.heads.len()
    }

    /// The work of one solve.
    pub fn size(&self) -> usize {
        [&self.lower, &self.upper, &self.updates]
            .iter()
            .map(|steps| steps.heads.len() + steps.entries.len())
            .sum()
    }

    /// Factors `basis` and reorders it by pivot row. Returns where each came from; `None` if it is singular.
    pub fn rebuild(&mut self, columns: &Columns, basis: &mut [u32]) -> Option<Vec<u32>> {
        [&mut self.lower, &mut self.upper, &mut self.updates].into_iter().for_each(Steps::clear);
        let mut pattern = Pattern::new(columns, basis);
        let mut filed = vec![u32::MAX; basis.len()];
        while let Some((position, row)) = pattern.next_singleton(columns, basis) {
            self.pivot(columns.get(basis[position]).iter().copied(), row, &filed);
            filed[row] = position as u32;
        }
        let mut rest: Vec<usize> =
            (0..basis.len()).filter(|&position| pattern.in_column[position] > 0).collect();
        rest.sort_by_key(|&position| pattern.in_column[position]);
        let open_rows: Vec<usize> = (0..basis.len()).filter(|&row| filed[row] == u32::MAX).collect();
        if rest.len() != open_rows.len() {
            return None;
        }
        let mut in_kernel = vec![false; basis.len()];
        open_rows.iter().for_each(|&row| in_kernel[row] = true);
        let (mut dense, mut sparse) = (vec![0.0; basis.len()], Vec::new());
        let first_step = self.lower.heads.len();
        for position in rest {
            sparse.clear();
            for &(row, entry) in columns.get(basis[position]) {
                if in_kernel[row as usize] {
                    dense[row as usize] = entry;
                    pattern.in_row[row as usize] -= 1;
                } else {
                    sparse.push((row, entry));
                }
            }
            eliminate(self.lower.iter_from(first_step), dense.as_chunks_mut::<1>().0);
            for &row in &open_rows {
                let entry = std::mem::take(&mut dense[row]);
                if entry.abs() > NEGLIGIBLE_ENTRY {
                    sparse.push((row as u32, entry));
                }
            }
            let open = || sparse.iter().filter(|&&(row, _)| filed[row as usize] == u32::MAX);
            let largest = open().map(|(_, entry)| entry.abs()).fold(1e-8, f64::max);
            let stable = open().filter(|(_, entry)| entry.abs() >= PIVOT_THRESHOLD * largest);
            let &(row, _) = stable.min_by_key(|&&(row, _)| pattern.in_row[row as usize])?;
            self.pivot(sparse.iter().copied(), row as usize, &filed);
            filed[row as usize] = position as u32;
        }
        let reordered: Vec<u32> = filed.iter().map(|&position| basis[position as usize]).collect();
        basis.copy_from_slice(&reordered);
        Some(filed)
    }

    /// Splits an eliminated column between U, for rows already filed, and L.
    fn pivot(&mut self, column: impl Iterator<Item = (u32, f64)>, row: usize, filed: &[u32]) {
        let (first, mut pivot) = (self.lower.entries.len(), 1.0);
        for (other, entry) in column {
            if other as usize == row {
                pivot = entry;
            } else if filed[other as usize] == u32::MAX {
                self.lower.entries.push((other, entry));
            } else {
                self.upper.entries.push((other, entry));
            }
        }
        self.upper.close(row, pivot);
        if self.lower.entries.len() > first {
            self.lower.entries[first..].iter_mut().for_each(|(_, entry)| *entry /= pivot);
            self.lower.close(row, 1.0);
        }
    }

    /// Replaces the column filed under `row` by the one that `solve` turned into `solved`.
    pub fn update(&mut self, row: usize, solved: impl ExactSizeIterator<Item = f64>, pivot: f64) {
        let entries = &mut self.updates.entries;
        let mut end = entries.len();
        entries.resize(end + solved.len(), (0, 0.0));
        // With no branch, as the zeros cannot be foreseen.
        for (other, entry) in solved.enumerate() {
            entries[end] = (other as u32, entry);
            end += usize::from((entry.abs() > NEGLIGIBLE_ENTRY) & (other != row));
        }
        entries.truncate(end);
        self.updates.close(row, pivot);
    }

    /// Turns `b` into the `x` of `Bx = b`.
    pub fn solve(&self, vector: &mut [f64]) {
        self.solve_lanes(vector.as_chunks_mut::<1>().0);
    }

    /// The same for several vectors at once, which takes little longer.
    pub fn solve_lanes<const N: usize>(&self, vectors: &mut [[f64; N]]) {
        eliminate(self.lower.iter(), vectors);
        eliminate(self.upper.iter().rev(), vectors);
        eliminate(self.updates.iter(), vectors);
    }

    /// Turns `c` into the `y` of `yB = c`.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        substitute(self.updates.iter().rev(), vector);
        substitute(self.upper.iter(), vector);
        substitute(self.lower.iter().rev(), vector);
    }
}

/// The entries of the basis that are not yet pivoted on. Columns and rows with just one can be
/// taken with no fill, and are nearly all there is.
struct Pattern {
    in_column: Vec<u32>,
    in_row: Vec<u32>,
    row_starts: Vec<u32>,
    row_positions: Vec<u32>,
    lone_columns: Vec<usize>,
    lone_rows: Vec<usize>,
}

impl Pattern {
    fn new(columns: &Columns, basis: &[u32]) -> Self {
        let in_column: Vec<u32> = basis.iter().map(|&column| columns.get(column).len() as u32).collect();
        let mut in_row = vec![0; basis.len()];
        basis.iter().flat_map(|&column| columns.get(column)).for_each(|&(row, _)| in_row[row as usize] += 1);
        let mut total = 0;
        let ends = in_row.iter().chain(&[0]).map(|count| {
            total += count;
            total
        });
        let mut row_starts: Vec<u32> = ends.collect();
        let mut row_positions = vec![0; total as usize];
        for (position, &column) in basis.iter().enumerate() {
            for &(row, _) in columns.get(column) {
                row_starts[row as usize] -= 1;
                row_positions[row_starts[row as usize] as usize] = position as u32;
            }
        }
        let lone = |counts: &[u32]| (0..counts.len()).filter(|&at| counts[at] == 1).collect();
        Self {
            lone_columns: lone(&in_column),
            lone_rows: lone(&in_row),
            in_column,
            in_row,
            row_starts,
            row_positions,
        }
    }

    /// Takes out a lone column or row, and returns its position in the basis and its row.
    fn next_singleton(&mut self, columns: &Columns, basis: &[u32]) -> Option<(usize, usize)> {
        let positions = |row: usize| {
            let range = self.row_starts[row] as usize..self.row_starts[row + 1] as usize;
            self.row_positions[range].iter().map(|&position| position as usize)
        };
        let rows = |position: usize| columns.get(basis[position]).iter().map(|&(row, _)| row as usize);
        let (position, row) = loop {
            let found = match self.lone_columns.pop() {
                Some(position) if self.in_column[position] != 1 => None,
                Some(position) => rows(position).find(|&row| self.in_row[row] > 0).map(|row| (position, row)),
                None => {
                    let row = self.lone_rows.pop()?;
                    let open = positions(row).find(|&position| self.in_column[position] > 0);
                    open.filter(|_| self.in_row[row] == 1).map(|position| (position, row))
                }
            };
            if let Some(found) = found {
                break found;
            }
        };
        (self.in_column[position], self.in_row[row]) = (0, 0);
        positions(row).for_each(|other| count_down(&mut self.in_column, other, &mut self.lone_columns));
        rows(position).for_each(|other| count_down(&mut self.in_row, other, &mut self.lone_rows));
        Some((position, row))
    }
}

fn count_down(counts: &mut [u32], at: usize, lone: &mut Vec<usize>) {
    if counts[at] > 0 {
        counts[at] -= 1;
        if counts[at] == 1 {
            lone.push(at);
        }
    }
}
