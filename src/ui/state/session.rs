//! What a tab has open beside its saved network, as text that outlasts a reload.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Baseline, PanelKind, Planned, State};
use crate::formats::link;
use crate::network::Network;
use crate::plan::{Placement, PlanRow};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Session {
    /// The lesson's network and plan as a link, and its step.
    lesson: Option<(String, usize)>,
    panel: Option<PanelKind>,
    by_hand: Vec<PlanRow>,
    /// Its network and plan as a link.
    baseline: Option<String>,
    is_presenting: bool,
}

impl State {
    pub fn session(&self) -> String {
        let lesson = |step| (self.link_fragment(self.lesson_mode().as_deref(), true), step);
        let session = Session {
            lesson: self.lesson.map(|place| lesson(place.step)),
            panel: self.panel.clone(),
            by_hand: self.moved_by_hand().map(|planned| planned.rows()).unwrap_or_default(),
            baseline: self
                .baseline
                .as_ref()
                .map(|kept| link::write_with_plan(&kept.scenario, None, &kept.rows)),
            is_presenting: self.is_presenting,
        };
        serde_json::to_string(&session).unwrap_or_default()
    }

    /// Goes on from a session, with its saved network open. What no longer fits is left out.
    pub fn resume(&mut self, session: &str) {
        let session: Session = serde_json::from_str(session).unwrap_or_default();
        if let Some((link, step)) = &session.lesson {
            self.open_link(link);
            self.go_to_step(*step);
        }
        self.panel = session.panel.filter(|panel| *panel != PanelKind::Lesson || self.lesson.is_some());
        self.by_hand =
            self.network.clone().and_then(|network| self.placed(network, &session.by_hand)).map(Rc::new);
        self.baseline = session.baseline.and_then(|link| self.baseline_in(&link)).map(Rc::new);
        self.is_presenting = session.is_presenting;
    }

    /// Moves are forgotten when the network changes.
    pub fn moved_by_hand(&self) -> Option<&Rc<Planned>> {
        self.by_hand.as_ref().filter(|planned| self.is_of_this_network(planned))
    }

    fn placed(&self, network: Rc<Network>, rows: &[PlanRow]) -> Option<Planned> {
        let placement = Placement::from_rows(&network, rows).ok()?;
        Some(Planned::new(network, placement, &self.drawing, None))
    }

    fn baseline_in(&self, link: &str) -> Option<Baseline> {
        let shared = link::read(link).ok()?;
        let planned = self.placed(Rc::new(Network::new(&shared.scenario).ok()?), &shared.placement)?;
        Some(Baseline::new(Rc::new(shared.scenario), &planned))
    }
}
