//! Where a student is in a lesson.

use super::{FlowKey, PanelKind, State};
use crate::explain::lessons::{Exhibit, LESSONS, Lesson};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LessonPlace {
    /// The lesson's place in [`LESSONS`].
    pub number: usize,
    pub step: usize,
}

impl LessonPlace {
    pub fn lesson(self) -> &'static Lesson {
        &LESSONS[self.number]
    }

    /// The flow whose waterfall this step shows.
    pub fn flow(self) -> Option<FlowKey> {
        let Exhibit::Flow(ru, section, direction) = self.lesson().steps[self.step].shows else { return None };
        Some(FlowKey { ru: ru.into(), section, direction })
    }
}

impl State {
    pub fn begin_lesson(&mut self, number: usize) {
        self.open(LESSONS[number].scenario());
        self.enter_lesson(number);
    }

    /// Leads through a lesson on the open network.
    pub(super) fn enter_lesson(&mut self, number: usize) {
        self.lesson = Some(LessonPlace { number, step: 0 });
        self.open_panel(PanelKind::Lesson);
    }

    pub fn go_to_step(&mut self, step: usize) {
        if let Some(place) = &mut self.lesson {
            place.step = step.min(place.lesson().steps.len() - 1);
        }
    }
}
