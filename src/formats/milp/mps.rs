//! Writes a program in free MPS format.
//!
//! MPS lists the matrix by column, and a program gives it by row. So the rows are gone through once
//! for each batch of columns, and only that batch's entries are held.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::program::{Bound, Column, Domain, Figure, Name, Program};

/// The entries of one batch: about 150 MB.
pub(super) const BATCH_ENTRIES: usize = 3_000_000;

pub(super) fn write(
    program: &dyn Program,
    comments: &[String],
    batch_entries: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    comments.iter().try_for_each(|line| writeln!(out, "* {line}"))?;
    out.write_all(b"NAME xhaul FREE\nROWS\n N objective\n")?;
    program.each_row(&mut |name, _, bound| match bound {
        Bound::AtMost(_) => writeln!(out, " L {name}"),
        Bound::Exactly(_) => writeln!(out, " E {name}"),
        Bound::AtLeast(_) => writeln!(out, " G {name}"),
    })?;
    out.write_all(b"COLUMNS\n")?;
    let (mut waiting, mut in_integers) = (Vec::new(), false);
    program.each_column(&mut |column| {
        waiting.push(column);
        if waiting.len() > batch_entries / 8 {
            write_batch(program, &mut waiting, batch_entries, &mut in_integers, out)?;
        }
        Ok(())
    })?;
    while !waiting.is_empty() {
        write_batch(program, &mut waiting, batch_entries, &mut in_integers, out)?;
    }
    mark_integers(&mut in_integers, false, out)?;
    out.write_all(b"RHS\n")?;
    program.each_row(
        &mut |name, _, (Bound::AtMost(side) | Bound::Exactly(side) | Bound::AtLeast(side))| {
            if side == 0.0 { Ok(()) } else { writeln!(out, " side {name} {}", Figure(side)) }
        },
    )?;
    out.write_all(b"BOUNDS\n")?;
    program.each_column(&mut |Column { name, domain, .. }| match domain {
        Domain::Binary => writeln!(out, " UP bound {name} 1"),
        Domain::WholeUpTo(most) | Domain::RealUpTo(most) => {
            writeln!(out, " UP bound {name} {}", Figure(most))
        }
        Domain::Real => Ok(()),
    })?;
    out.write_all(b"ENDATA\n")
}

/// Writes and removes as many of the first `waiting` columns as fit one batch, and at least one.
fn write_batch(
    program: &dyn Program,
    waiting: &mut Vec<Column>,
    batch_entries: usize,
    in_integers: &mut bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let slots: FxHashMap<Name, usize> =
        waiting.iter().zip(0..).map(|(column, slot)| (column.name, slot)).collect();
    let (mut entries, mut taken) = (Vec::new(), waiting.len());
    program.each_row(&mut |row, terms, _| {
        for (column, factor) in terms {
            entries.extend(slots.get(column).filter(|&&slot| slot < taken).map(|&slot| (slot, row, *factor)));
        }
        while entries.len() > batch_entries && taken > 1 {
            taken /= 2;
            entries.retain(|&(slot, ..)| slot < taken);
        }
        Ok(())
    })?;
    entries.sort_by_key(|&(slot, ..)| slot);
    let mut entries = entries.into_iter().peekable();
    for (slot, Column { name, domain, cost }) in waiting.drain(..taken).enumerate() {
        mark_integers(in_integers, matches!(domain, Domain::Binary | Domain::WholeUpTo(_)), out)?;
        // A column exists only by being listed.
        if cost != 0.0 || entries.peek().is_none_or(|entry| entry.0 != slot) {
            writeln!(out, " {name} objective {}", Figure(cost))?;
        }
        while let Some((_, row, factor)) = entries.next_if(|entry| entry.0 == slot) {
            writeln!(out, " {name} {row} {}", Figure(factor))?;
        }
    }
    Ok(())
}

fn mark_integers(in_integers: &mut bool, wanted: bool, out: &mut dyn Write) -> io::Result<()> {
    if std::mem::replace(in_integers, wanted) == wanted {
        return Ok(());
    }
    writeln!(out, " MARKER 'MARKER' '{}'", if wanted { "INTORG" } else { "INTEND" })
}
