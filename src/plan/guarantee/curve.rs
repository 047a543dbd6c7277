//! The most work that can reach a port in a window of time, as a function of the window's length.

/// Spacings shorter than this count as none, which only adds work, and keeps slopes within what floats can sum.
const LEAST_SPACING_US: f64 = 1e-6;

/// Work that arrives this soon after a frame's turn still goes first, so that no bound rests on a tie.
const TIE_US: f64 = 1e-7;

/// After this many bursts, a straight line over the steps stands for them.
const MOST_STEPS: u32 = 4;

/// The frames of some flows that are alike, as they would reach a port if nothing had delayed them.
#[derive(Clone, Copy)]
pub(super) struct Bursts {
    pub frames: f64,
    /// The time between two frames of a burst.
    pub spacing_us: f64,
    pub period_us: f64,
    /// What one frame of each flow takes at the port.
    pub work_us: f64,
}

impl Bursts {
    /// The share of the port that they fill.
    pub fn load(&self) -> f64 {
        self.frames * self.work_us / self.period_us
    }

    /// No window of length `t` holds more work than this and `t` times the load.
    pub fn most_at_once_us(&self, jitter_us: f64) -> f64 {
        self.frames * self.work_us + self.load() * jitter_us.max(0.0)
    }
}

/// From `at` on, a curve is higher by `jump` and steeper by `slope`.
#[derive(Clone, Copy, Default)]
struct Change {
    at: f64,
    jump: f64,
    slope: f64,
}

/// A straight part of a curve, which runs until the next begins.
#[derive(Clone, Copy)]
struct Piece {
    from: f64,
    value: f64,
    slope: f64,
}

impl Piece {
    fn at(&self, x: f64) -> f64 {
        self.value + self.slope * (x - self.from)
    }
}

/// A sum of rising, piecewise linear functions on the numbers from 0.
#[derive(Default)]
pub(super) struct Curve {
    start: Change,
    changes: Vec<Change>,
}

impl Curve {
    pub fn clear(&mut self) {
        self.start = Change::default();
        self.changes.clear();
    }

    fn change(&mut self, at: f64, jump: f64, slope: f64) {
        if at > 0.0 {
            self.changes.push(Change { at, jump, slope });
        } else {
            self.start.jump += jump - slope * at;
            self.start.slope += slope;
        }
    }

    /// Adds one of the bursts, of which no frame is in a window shorter than `begins`. Returns where it is all in.
    pub fn add_burst(&mut self, Bursts { frames, spacing_us, work_us, .. }: Bursts, begins: f64) -> f64 {
        let ends = begins + if spacing_us < LEAST_SPACING_US { 0.0 } else { (frames - 1.0) * spacing_us };
        if ends <= begins.max(0.0) {
            self.change(ends, frames * work_us, 0.0);
        } else {
            self.change(begins, work_us, work_us / spacing_us);
            self.change(ends, 0.0, -work_us / spacing_us);
        }
        ends
    }

    /// Adds the bursts that fit in a window that is longer by `jitter_us`. Past `horizon_us` it may add more.
    pub fn add_bursts(&mut self, bursts: Bursts, jitter_us: f64, horizon_us: f64) {
        for step in 0..MOST_STEPS {
            let ends = self.add_burst(bursts, f64::from(step) * bursts.period_us - jitter_us);
            if ends > horizon_us || step + 1 == MOST_STEPS {
                return self.change(ends, 0.0, bursts.load());
            }
        }
    }

    /// Adds `other`, whose frames take `frame_us` here, and come over a link that takes `link_frame_us` for each.
    pub fn add_through_link(&mut self, other: &mut Self, frame_us: f64, link_frame_us: f64) {
        let link_slope = frame_us / link_frame_us;
        let mut last = Piece { from: 0.0, value: 0.0, slope: 0.0 };
        let mut follow = |piece: Piece| {
            self.change(piece.from, piece.value - last.at(piece.from), piece.slope - last.slope);
            last = piece;
        };
        // The link's own limit runs one frame above this line, which drops wherever the link would stand idle.
        let mut line = Piece { from: 0.0, value: 0.0, slope: link_slope };
        for (piece, to) in other.pieces() {
            if link_frame_us < LEAST_SPACING_US {
                follow(piece);
                continue;
            }
            let limit = Piece { from: piece.from, value: line.at(piece.from) + frame_us, slope: link_slope };
            let (low, high) = if piece.value <= limit.value { (piece, limit) } else { (limit, piece) };
            follow(low);
            let meet = piece.from + (high.value - low.value) / (low.slope - high.slope);
            if low.slope > high.slope && meet < to {
                follow(Piece { from: meet, value: high.at(meet), ..high });
            }
            if to.is_finite() && piece.at(to) < line.at(to) {
                line = Piece { from: to, value: piece.at(to), ..line };
            }
        }
    }

    /// Each piece, and where it ends.
    fn pieces(&mut self) -> impl Iterator<Item = (Piece, f64)> {
        self.changes.sort_unstable_by(|a, b| a.at.total_cmp(&b.at));
        let mut changes = self.changes.chunk_by(|a, b| a.at == b.at);
        let mut next = Some(Piece { from: 0.0, value: self.start.jump, slope: self.start.slope });
        std::iter::from_fn(move || {
            let piece = next?;
            next =
                changes.next().map(|together| {
                    let from = together[0].at;
                    together.iter().fold(Piece { from, value: piece.at(from), ..piece }, |sum, change| {
                        Piece { from, value: sum.value + change.jump, slope: sum.slope + change.slope }
                    })
                });
            Some((piece, next.map_or(f64::INFINITY, |next| next.from)))
        })
    }

    /// Taking this curve for work of higher priority: the time that the port needs for some amount of other
    /// work, as a function of that amount.
    fn time_to_clear(&mut self) -> Vec<Piece> {
        let (mut pieces, mut cleared) = (Vec::new(), 0.0_f64);
        for (higher, to) in self.pieces().filter(|(higher, _)| higher.slope < 1.0) {
            let left =
                Piece { from: higher.from, value: higher.from - higher.value, slope: 1.0 - higher.slope };
            if left.at(to) > cleared {
                let resumes = left.from + (cleared - left.value).max(0.0) / left.slope;
                pieces.push(Piece { from: cleared, value: resumes, slope: 1.0 / left.slope });
                cleared = left.at(to);
            }
        }
        pieces
    }

    /// The longest that a frame waits, over all windows that end as it arrives. It waits for the window's work
    /// and `extra_us`, and for whatever of `higher` comes before its turn. The two must not overfill the port.
    pub fn longest_wait_us(&mut self, extra_us: f64, higher: &mut Self) -> f64 {
        let clearing = higher.time_to_clear();
        let (mut longest_us, mut reached) = (f64::NEG_INFINITY, 0_usize);
        for (work, to) in self.pieces() {
            let ahead_us = work.value + extra_us;
            reached = reached.max(clearing.partition_point(|piece| piece.from <= ahead_us.max(0.0) + TIE_US));
            let Some(piece) = reached.checked_sub(1).map(|last| clearing[last]) else { return f64::INFINITY };
            longest_us = longest_us.max(piece.at(ahead_us.max(piece.from)) - work.from);
            // Where the work ahead grows past a gap in the higher work, the wait leaps.
            while let Some(next) = clearing.get(reached).filter(|_| work.slope > 0.0) {
                let window_us = work.from + (next.from - ahead_us) / work.slope;
                if window_us >= to {
                    break;
                }
                longest_us = longest_us.max(next.value - window_us);
                reached += 1;
            }
        }
        longest_us
    }
}
