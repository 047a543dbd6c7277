//! `xhaul link`

use std::path::PathBuf;

use super::{Exit, Outcome, input, output};
use crate::formats::link;

/// Print a share link that holds a whole scenario
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    file: PathBuf,
    /// The address of the page, to print a whole link and not only its fragment
    #[arg(long, value_name = "URL")]
    base: Option<String>,
    /// Accept a half-drawn scenario, which cannot be planned yet
    #[arg(long)]
    draft: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let scenario = input::read_scenario(&self.file, self.draft)?;
        let link = link::join(self.base.as_deref().unwrap_or_default(), &link::write(&scenario, None));
        if link.len() > link::SAFE_LENGTH {
            output::note(&format!(
                "note: the link has {} characters, and chat tools may cut it past {}; send the file instead",
                link.len(),
                link::SAFE_LENGTH
            ));
        }
        output::print_lines([link])?;
        Ok(Exit::Done)
    }
}
