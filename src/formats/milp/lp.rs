//! Writes a program in CPLEX's LP format.

use std::io::{self, Write};

use super::program::{Bound, Domain, Figure, Name, Program};

/// Keeps lines within the 255 letters that some readers allow.
const TERMS_A_LINE: usize = 4;

pub(super) fn write(program: &dyn Program, comments: &[String], out: &mut dyn Write) -> io::Result<()> {
    comments.iter().try_for_each(|line| writeln!(out, "\\ {line}"))?;
    out.write_all(b"Minimize\n objective:")?;
    let mut position = 0;
    program.each_column(&mut |column| {
        if column.cost != 0.0 {
            write_term(out, position, column.name, column.cost)?;
            position += 1;
        }
        Ok(())
    })?;
    out.write_all(b"\nSubject To\n")?;
    program.each_row(&mut |name, terms, bound| {
        write!(out, " {name}:")?;
        for (position, &(column, factor)) in terms.iter().enumerate() {
            write_term(out, position, column, factor)?;
        }
        match bound {
            Bound::AtMost(side) => writeln!(out, " <= {}", Figure(side)),
            Bound::Exactly(side) => writeln!(out, " = {}", Figure(side)),
            Bound::AtLeast(side) => writeln!(out, " >= {}", Figure(side)),
        }
    })?;
    out.write_all(b"Bounds\n")?;
    program.each_column(&mut |column| match column.domain {
        Domain::WholeUpTo(most) | Domain::RealUpTo(most) => {
            writeln!(out, " 0 <= {} <= {}", column.name, Figure(most))
        }
        Domain::Binary | Domain::Real => Ok(()),
    })?;
    write_section(program, "Binaries", |domain| domain == Domain::Binary, out)?;
    write_section(program, "Generals", |domain| matches!(domain, Domain::WholeUpTo(_)), out)?;
    out.write_all(b"End\n")
}

fn write_term(out: &mut dyn Write, position: usize, column: Name, factor: f64) -> io::Result<()> {
    if position > 0 && position.is_multiple_of(TERMS_A_LINE) {
        out.write_all(b"\n  ")?;
    }
    let sign = if factor < 0.0 { '-' } else { '+' };
    match factor.abs() {
        1.0 => write!(out, " {sign} {column}"),
        size => write!(out, " {sign} {} {column}", Figure(size)),
    }
}

/// Lists the columns of one domain, if there are any.
fn write_section(
    program: &dyn Program,
    heading: &str,
    holds: fn(Domain) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut heading = Some(heading);
    program.each_column(&mut |column| {
        if holds(column.domain) {
            heading.take().map_or(Ok(()), |heading| writeln!(out, "{heading}"))?;
            writeln!(out, " {}", column.name)?;
        }
        Ok(())
    })
}
