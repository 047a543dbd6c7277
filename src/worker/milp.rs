//! Writes a MILP in the worker. It goes to the page in pieces, as the paper's can take hundreds of MB.

use std::io::{self, BufWriter, Write};

use serde::{Deserialize, Serialize};

use super::solve::network_of;
use super::{Job, TOOLS_PROGRAM};
use crate::formats::milp::{FileFormat, Formulation, Milp};
use crate::scenario::Scenario;

const PIECE_BYTES: usize = 1 << 20;
/// What a browser can be trusted to hold for a download.
const MOST_BYTES: usize = 1 << 30;

#[derive(Serialize, Deserialize)]
pub(crate) struct WriteMilp {
    pub scenario: Scenario,
    pub formulation: Formulation,
    pub format: FileFormat,
    pub pool_weight: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum MilpProgress {
    Warning(String),
    Piece(String),
}

impl Job for WriteMilp {
    const NAME: &'static str = "write-milp";
    const PROGRAM: &'static str = TOOLS_PROGRAM;
    type Progress = MilpProgress;
    type Output = Result<(), String>;

    fn run(self, report: &mut dyn FnMut(MilpProgress)) -> Self::Output {
        let network = network_of(&self.scenario)?;
        let milp = Milp::new(&network, self.formulation, self.pool_weight)?;
        milp.warning.iter().for_each(|warning| report(MilpProgress::Warning(warning.clone())));
        let mut out = BufWriter::with_capacity(PIECE_BYTES, Pieces { report, sent: 0 });
        milp.write(self.format, &mut out).and_then(|()| out.flush()).map_err(|error| error.to_string())
    }
}

struct Pieces<'a> {
    report: &'a mut dyn FnMut(MilpProgress),
    sent: usize,
}

impl Write for Pieces<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sent += bytes.len();
        if self.sent > MOST_BYTES {
            return Err(io::Error::other(
                "the file passes 1 GB: write it with `xhaul export`, which has no such limit",
            ));
        }
        // The files are ASCII, so no piece ends inside a letter.
        (self.report)(MilpProgress::Piece(String::from_utf8_lossy(bytes).into_owned()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
