//! The longest that one stream's frames can wait at one port, given the jitters of all that come there.

use super::curve::{Bursts, Curve};
use super::{Analysis, MOST_JITTER_US, ROUNDING_US, Stream, StreamId, Term, Wait};

/// The error of summing the shares of a port that flows fill.
const LOAD_ROUNDING: f64 = 1e-12;

/// Curves that are kept for their memory.
#[derive(Default)]
pub(super) struct Curves {
    equal: Curve,
    higher: Curve,
    one_link: Curve,
}

/// The frames whose wait is asked for: the first so many of a burst.
struct Head<J, A> {
    frames: f64,
    /// Their jitter at this port and each earlier one, given their stream there.
    jitter_us: J,
    /// Adds their own flow's frames that are not behind them, given one flow's bursts and a horizon.
    add_own: A,
}

impl Analysis {
    pub(super) fn wait_of(&self, id: StreamId) -> Wait {
        let head = Head {
            frames: self.streams[id].source.frames,
            jitter_us: |stream: &Stream| stream.jitter_us,
            add_own: |curve: &mut Curve, bursts, horizon_us| curve.add_bursts(bursts, 0.0, horizon_us),
        };
        self.wait_of_head(id, head)
    }

    /// What may be taken off a flow's own burst at its last port, if that is its slowest. Rivals that come between
    /// its frames hold up its tail more than its head, and the slow port starts on the head meanwhile.
    pub fn overlap_us(&self, last: Option<StreamId>) -> f64 {
        let Some((id, own)) = last.map(|id| (id, &self.streams[id])) else { return 0.0 };
        let frames = own.source.frames;
        let most_us = (frames - 1.0) * (self.ports[own.port].frame_us - own.spacing_us);
        if most_us <= 0.0 || own.is_known || own.wait.queue_us.is_infinite() {
            return 0.0;
        }
        let mut way: Vec<StreamId> = std::iter::successors(last, |&id| self.streams[id].before).collect();
        way.reverse();
        // Each head, and how much sooner than the whole burst it is sure to arrive.
        let sizes =
            std::iter::successors(Some(1.0), |size| Some(2.0 * size)).take_while(|&size| size < frames);
        let heads = sizes.map(|size| (size, own.jitter_us - self.jitter_of_head_us(&way, size)));
        let heads: Vec<_> = heads.take_while(|&(_, sooner_us)| sooner_us > ROUNDING_US).collect();
        if heads.is_empty() {
            return 0.0;
        }
        let add_own = |curve: &mut Curve, bursts: Bursts, horizon_us| {
            let mut added = 0.0;
            for (size, sooner_us) in heads.iter().copied().chain([(frames, 0.0)]) {
                let begins = sooner_us + (frames - size) * own.spacing_us;
                curve.add_burst(
                    Bursts { frames: size - std::mem::replace(&mut added, size), ..bursts },
                    begins,
                );
            }
            curve.add_bursts(bursts, -bursts.period_us, horizon_us);
        };
        let wait =
            self.wait_of_head(id, Head { frames: 1.0, jitter_us: |it: &Stream| it.jitter_us, add_own });
        (own.wait.queue_us + most_us - wait.queue_us).clamp(0.0, most_us)
    }

    /// The jitter of a burst's first `frames` at the last of these streams.
    fn jitter_of_head_us(&self, way: &[StreamId], frames: f64) -> f64 {
        let mut jitters_us = vec![0.0];
        for pair in way.windows(2) {
            let (own, head_us) = (&self.streams[pair[0]], jitters_us[jitters_us.len() - 1]);
            let add_own = |curve: &mut Curve, bursts: Bursts, horizon_us| {
                curve.add_burst(Bursts { frames, ..bursts }, 0.0);
                let lag_us = own.jitter_us - head_us + (bursts.frames - 1.0) * bursts.spacing_us;
                curve.add_bursts(bursts, lag_us - bursts.period_us, horizon_us);
            };
            let head = Head { frames, jitter_us: |stream: &Stream| jitters_us[stream.depth], add_own };
            let wait = self.wait_of_head(pair[0], head);
            jitters_us.push(self.streams[pair[1]].jitter_us.min(head_us + wait.queue_us + wait.blocking_us));
        }
        jitters_us[way.len() - 1]
    }

    fn wait_of_head(
        &self,
        id: StreamId,
        head: Head<impl Fn(&Stream) -> f64, impl Fn(&mut Curve, Bursts, f64)>,
    ) -> Wait {
        let own = &self.streams[id];
        let (frame_us, streams) = (self.ports[own.port].frame_us, &self.ports[own.port].streams);
        self.steps.set(self.steps.get() + streams.len());
        if own.before.is_none() && !self.has(Term::SourceQueue) {
            return Wait::default();
        }
        let outranks = |rival: &&StreamId| self.streams[**rival].source.priority > own.source.priority;
        let is_equal = |rival: &&StreamId| self.streams[**rival].source.priority == own.source.priority;
        let is_blocked = streams.iter().any(|rival| !outranks(&rival) && !is_equal(&rival));
        let blocking_us = if is_blocked && self.has(Term::Blocking) { frame_us } else { 0.0 };

        let (mut load, mut at_once_us) = (0.0, blocking_us + own.source.frames * frame_us);
        for &rival in streams.iter().filter(|rival| outranks(rival) || is_equal(rival)) {
            let rival = &self.streams[rival];
            let bursts = self.bursts_of(rival, rival.flows);
            load += bursts.load();
            at_once_us += bursts.most_at_once_us(rival.told_jitter_us);
        }
        if load > 1.0 + LOAD_ROUNDING || !at_once_us.is_finite() {
            return Wait { queue_us: f64::INFINITY, blocking_us };
        }
        // The port is never busy for longer.
        let horizon_us = at_once_us / (1.0 - load).max(0.0);

        let Curves { equal, higher, one_link } = &mut *self.curves.borrow_mut();
        equal.clear();
        higher.clear();
        let link_of = |&rival: &StreamId| self.streams[rival].before.map(|before| self.streams[before].port);
        for by_one_link in streams.chunk_by(|a, b| link_of(a) == link_of(b)) {
            let link_frame_us = link_of(&by_one_link[0]).map_or(0.0, |link| self.ports[link].frame_us);
            if by_one_link.iter().any(|rival| is_equal(&rival)) {
                one_link.clear();
                for &rival_id in by_one_link.iter().filter(is_equal) {
                    let rival = &self.streams[rival_id];
                    if rival_id == id {
                        (head.add_own)(one_link, self.bursts_of(own, 1.0), horizon_us);
                    }
                    let others = rival.flows - f64::from(u8::from(rival_id == id));
                    if others > 0.0 {
                        let jitter_us = self.relative_jitter_us(own, rival, &head.jitter_us);
                        one_link.add_bursts(self.bursts_of(rival, others), jitter_us, horizon_us);
                    }
                }
                equal.add_through_link(one_link, frame_us, link_frame_us);
            }
            if by_one_link.iter().any(|rival| outranks(&rival)) && self.has(Term::HigherPriority) {
                one_link.clear();
                for rival in by_one_link.iter().filter(outranks).map(|&rival| &self.streams[rival]) {
                    let jitter_us = if self.has(Term::Jitter) { rival.told_jitter_us } else { 0.0 };
                    one_link.add_bursts(self.bursts_of(rival, rival.flows), jitter_us, horizon_us);
                }
                higher.add_through_link(one_link, frame_us, link_frame_us);
            }
        }
        let alone_us = (head.frames - 1.0) * (frame_us - own.spacing_us).max(0.0);
        let queue_us = match equal.longest_wait_us(blocking_us - frame_us, higher) - alone_us - blocking_us {
            us if !us.is_finite() => f64::INFINITY,
            ..ROUNDING_US => 0.0,
            us => us,
        };
        Wait { queue_us, blocking_us }
    }

    fn bursts_of(&self, stream: &Stream, flows: f64) -> Bursts {
        Bursts {
            frames: stream.source.frames,
            spacing_us: stream.spacing_us,
            period_us: if self.has(Term::LaterBursts) { stream.source.period_us } else { MOST_JITTER_US },
            work_us: flows * self.ports[stream.port].frame_us,
        }
    }

    /// The part of an equal rival's jitter that counts against `own`. Where the two have come the same way, the
    /// rival's frames that are ahead were ahead all along, so the waits of `own` on that way are taken off.
    fn relative_jitter_us(&self, own: &Stream, rival: &Stream, jitter_us: impl Fn(&Stream) -> f64) -> f64 {
        let (mut shared_us, mut earlier) = (0.0_f64, (own, rival));
        while let Some(pair) = earlier.0.before.zip(earlier.1.before) {
            earlier = (&self.streams[pair.0], &self.streams[pair.1]);
            if earlier.0.port != earlier.1.port {
                break;
            }
            let stretched_us = (rival.source.frames - 1.0) * (rival.spacing_us - earlier.1.spacing_us);
            shared_us = shared_us.max(jitter_us(own) - jitter_us(earlier.0) - stretched_us);
        }
        if self.has(Term::Jitter) { rival.told_jitter_us - shared_us } else { 0.0 }
    }
}
