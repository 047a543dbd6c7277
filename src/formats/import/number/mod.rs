//! Reads the numbers in cells: plain figures, their units, and angles.

mod angle;
mod figure;
mod units;

pub(super) use angle::{degrees, pair_of_degrees};
pub(super) use figure::{Marks, decimal_mark, folded, is_ambiguous, is_blank, parse, split_unit};
pub(super) use units::{Unit, counts_fibres};
