//! A line of progress on standard error, shown only on a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::output::safe;

const PAUSE: Duration = Duration::from_millis(100);

/// The line is rubbed out when this is dropped.
pub(super) struct Progress {
    on_terminal: bool,
    last_shown: Instant,
    width: usize,
}

impl Progress {
    pub fn new() -> Self {
        Self { on_terminal: io::stderr().is_terminal(), last_shown: Instant::now(), width: 0 }
    }

    /// Replaces the line, ten times a second at most.
    pub fn show(&mut self, line: impl FnOnce() -> String) {
        if self.on_terminal && self.last_shown.elapsed() >= PAUSE {
            self.last_shown = Instant::now();
            // A line that wraps could not be overwritten.
            let line: String = safe(&line()).chars().take(76).collect();
            self.width = self.width.max(line.chars().count());
            let _ = write!(io::stderr(), "\r{line:<0$}", self.width);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width > 0 {
            // Two more columns cover the `^C` that a terminal echoes.
            let _ = write!(io::stderr(), "\r{:1$}\r", "", self.width + 2);
        }
    }
}
