//! What a table's columns hold, and how to read their cells.

mod angles;
mod measure;
mod names;
mod roles;
mod words;

pub(super) use angles::angle_text;
pub(super) use measure::{Measure, marks_of};
pub(super) use names::{is_id_heading, is_round_trip};
pub(super) use roles::{Roles, find_column, hints_at_links};
pub(super) use words::{assumptions, kind, medium};
