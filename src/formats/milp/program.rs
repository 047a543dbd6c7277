//! A mixed-integer program as the file writers see it: columns and rows that can be listed again and
//! again, so that neither need be held in memory.

use std::fmt;
use std::io;

/// A column's or row's name: a pattern whose each `#` stands for a number. No name holds a user's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pattern: &'static str,
    numbers: [u32; 4],
}

/// `name!("y_c#_v#", cluster, pool)`, from indices, which it shows counted from 1.
macro_rules! name {
    ($pattern:expr $(, $index:expr)*) => {
        $crate::formats::milp::program::Name::new($pattern, &[$(usize::from($index)),*])
    };
}
pub(super) use name;

impl Name {
    pub fn new(pattern: &'static str, indices: &[usize]) -> Self {
        Self {
            pattern,
            numbers: std::array::from_fn(|at| indices.get(at).map_or(0, |&index| index as u32 + 1)),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self.pattern.split('#');
        out.write_str(pieces.next().unwrap_or_default())?;
        self.numbers.iter().zip(pieces).try_for_each(|(number, piece)| write!(out, "{number}{piece}"))
    }
}

/// A coefficient to 13 digits, which drops the noise of binary fractions and nothing that a solver sees.
pub(super) struct Figure(pub f64);

impl fmt::Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.fract() == 0.0 && self.0.abs() < 1e15 {
            return write!(out, "{}", self.0 as i64);
        }
        write!(out, "{:?}", format!("{:.12e}", self.0).parse().unwrap_or(self.0))
    }
}

/// The values that a column may take, all from 0 up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Domain {
    Binary,
    WholeUpTo(f64),
    RealUpTo(f64),
    Real,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub name: Name,
    pub domain: Domain,
    /// Its coefficient in the objective, which is minimised.
    pub cost: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bound {
    AtMost(f64),
    Exactly(f64),
    AtLeast(f64),
}

/// A row holds no column twice.
pub(super) type RowVisitor<'a> = &'a mut dyn FnMut(Name, &[(Name, f64)], Bound) -> io::Result<()>;
pub(super) type ColumnVisitor<'a> = &'a mut dyn FnMut(Column) -> io::Result<()>;

pub(super) trait Program {
    fn each_column(&self, visit: ColumnVisitor) -> io::Result<()>;
    fn each_row(&self, visit: RowVisitor) -> io::Result<()>;
}

/// A program with no empty row and no empty objective, which not every solver reads: a column fixed
/// at 0 stands in them.
pub(super) struct Padded<'a>(pub &'a dyn Program);

pub(super) const ZERO: Name = Name { pattern: "zero", numbers: [0; 4] };

impl Program for Padded<'_> {
    fn each_column(&self, visit: ColumnVisitor) -> io::Result<()> {
        visit(Column { name: ZERO, domain: Domain::RealUpTo(0.0), cost: 1.0 })?;
        self.0.each_column(visit)
    }

    fn each_row(&self, visit: RowVisitor) -> io::Result<()> {
        self.0.each_row(&mut |name, terms, bound| {
            visit(name, if terms.is_empty() { &[(ZERO, 1.0)] } else { terms }, bound)
        })
    }
}
