//! Which lessons have been done in this browser.

use crate::explain::lessons::Lesson;
use crate::ui::browser::Shelf;

fn key(lesson: &Lesson) -> String {
    format!("xhaul.lesson-done.{}", lesson.id)
}

pub(super) fn is_done(lesson: &Lesson) -> bool {
    Shelf::Browser.get(&key(lesson)).is_some()
}

pub(super) fn mark_done(lesson: &Lesson) {
    Shelf::Browser.put(&key(lesson), "yes");
}
