//! Opening and making share links, with their modes and their plans.

use super::{DialogKind, PanelKind, Planned, Stage, State, Tone};
use crate::explain::lessons::LESSONS;
use crate::formats::link;

/// Links are kept for ever, so these never change.
const CHALLENGE_MODE: &str = "beat";
const LESSON_MODE: &str = "lesson-";

impl State {
    /// Opens a link as a new document, or says why not and leaves the open one as it is.
    pub fn open_link(&mut self, link: &str) {
        let shared = match link::read(link) {
            Ok(shared) => shared,
            Err(cause) => return self.open_dialog(DialogKind::BadLink(cause)),
        };
        self.open(shared.scenario);
        if !shared.placement.is_empty()
            && let Err(cause) = self.start_from(&shared.placement)
        {
            let cause = cause.replace('`', "");
            self.notify(Tone::Warn, format!("The link’s plan was set aside: {cause}. Its network is open."));
        }
        shared.mode.iter().for_each(|mode| self.enter_mode(mode));
    }

    fn enter_mode(&mut self, mode: &str) {
        match LESSONS.iter().position(|lesson| Some(lesson.id) == mode.strip_prefix(LESSON_MODE)) {
            Some(number) => self.enter_lesson(number),
            None if mode == CHALLENGE_MODE => self.open_panel(PanelKind::Challenge(Stage::Hidden)),
            None => self.notify(
                Tone::Warn,
                format!("The link asks for “{mode}”, which this version does not have. Its network is open."),
            ),
        }
    }

    /// The mode of a link that opens the challenge or the lesson that is open now.
    pub fn link_mode(&self) -> Option<String> {
        let is_challenge = matches!(self.panel, Some(PanelKind::Challenge(_)));
        is_challenge.then(|| CHALLENGE_MODE.into()).or(self.lesson_mode())
    }

    pub(super) fn lesson_mode(&self) -> Option<String> {
        self.lesson.map(|place| format!("{LESSON_MODE}{}", place.lesson().id))
    }

    /// The open network as a link's fragment, with its best placement if that is wanted and there is one.
    pub fn link_fragment(&self, mode: Option<&str>, with_plan: bool) -> String {
        let rows = self.current().filter(|_| with_plan).map(|planned| Planned::rows(planned));
        link::write_with_plan(&self.scenario, mode, &rows.unwrap_or_default())
    }
}
