//! The documents that this tab has had open, each with its history, and their saving.

use std::rc::Rc;

use super::storage::{self, Local};
use crate::formats::save::{self, Kept, Save, SaveError, Slot};
use crate::scenario::Scenario;
use crate::scenario::edit::History;
use crate::ui::state::State;

#[derive(Clone)]
pub(super) struct Document {
    slot: Slot,
    pub scenario: Rc<Scenario>,
    pub history: Rc<History>,
    edited: bool,
    unsaved: bool,
}

impl Document {
    fn to_save(&self) -> Save {
        Save::new(&self.scenario, self.edited, js_sys::Date::now())
    }

    fn write(&mut self) -> Result<Kept, SaveError> {
        if !self.unsaved {
            return Ok(Kept::InPlace);
        }
        let save = self.to_save();
        self.slot.write(&Local, save, storage::fresh_id()).inspect(|_| self.unsaved = false)
    }
}

#[derive(Default)]
pub(super) struct Desk {
    /// The open document, with the number that the state knows it by.
    open: Option<(u32, Document)>,
    /// Others that have a history, or that could not be saved.
    aside: Vec<Document>,
    /// The id and the name of the document before the open one.
    pub previous: Option<(String, String)>,
}

impl Desk {
    pub fn open_id(&self) -> Option<&str> {
        self.open.as_ref().map(|(_, open)| open.slot.id.as_str())
    }

    /// Takes note of an edit, or of a new document. A lesson's network is not the user's own, and is
    /// not saved unless it is edited after the lesson.
    pub fn follow(&mut self, state: &State) {
        let (scenario, history) = (state.scenario.clone(), state.history.clone());
        let unsaved = state.lesson.is_none();
        match &mut self.open {
            Some((number, open)) if *number == state.document => {
                if !Rc::ptr_eq(&open.scenario, &scenario) {
                    *open = Document { slot: open.slot.clone(), scenario, history, edited: unsaved, unsaved };
                }
            }
            _ => {
                let slot = Slot::new(storage::fresh_id(), None);
                self.take_up(state.document, Document { slot, scenario, history, edited: false, unsaved });
            }
        }
    }

    /// Keeps the open document's best placement beside its save.
    pub fn keep_plan(&self, state: &State) {
        let open = self.open.as_ref().filter(|(number, _)| *number == state.document);
        if let Some(((_, open), planned)) = open.zip(state.current()) {
            save::keep_plan(&Local, &open.slot.id, &planned.rows());
        }
    }

    /// Follows a document that only fills the page, and is not saved unless it is edited.
    pub fn follow_blank(&mut self, state: &State) {
        self.follow(state);
        self.open.iter_mut().for_each(|(_, open)| open.unsaved = false);
    }

    pub fn take_up(&mut self, number: u32, document: Document) {
        self.aside.retain(|other| other.slot.id != document.slot.id);
        let Some((_, mut last)) = self.open.replace((number, document)) else { return };
        // A failure is met again, and reported, by the next `save`.
        let is_saved = last.write().is_ok();
        if !is_saved || save::load(&Local, &last.slot.id).is_some() {
            self.previous = Some((last.slot.id.clone(), last.scenario.name.clone()));
        }
        if !is_saved || last.history.can_undo() || last.history.can_redo() {
            self.aside.push(last);
        }
    }

    /// Writes all that is not saved yet. `None` where the open document needed no writing.
    pub fn save(&mut self) -> Result<Option<Kept>, SaveError> {
        let mut kept = None;
        if let Some((_, open)) = self.open.as_mut().filter(|(_, open)| open.unsaved) {
            kept = Some(open.write()?);
            storage::set_last_open(&open.slot.id);
        }
        self.aside.iter_mut().filter(|other| other.edited).try_for_each(|other| other.write().map(drop))?;
        Ok(kept)
    }

    fn all(&self) -> impl Iterator<Item = &Document> {
        self.open.iter().map(|(_, open)| open).chain(&self.aside)
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.all().any(|document| document.unsaved && document.edited)
    }

    /// This tab's own copy, with its history, unless another tab has since saved a later one.
    pub fn fetch(&self, id: &str) -> Result<Document, &'static str> {
        let is_current =
            |own: &&Document| own.slot.id == id && (own.unsaved || !own.slot.is_overtaken(&Local));
        if let Some(own) = self.all().find(is_current) {
            return Ok(own.clone());
        }
        let save = save::load(&Local, id).ok_or("It has been deleted.")?;
        Ok(Document {
            scenario: Rc::new(save.scenario()?),
            history: Rc::default(),
            edited: save.edited,
            unsaved: false,
            slot: Slot::new(id.to_owned(), Some(save)),
        })
    }

    /// Every document with its id and whether it is saved; those that are not come first.
    pub fn list(&self) -> Vec<(String, Save, bool)> {
        let unsaved = self.all().filter(|document| document.unsaved);
        let mut list: Vec<_> =
            unsaved.map(|document| (document.slot.id.clone(), document.to_save(), false)).collect();
        for (id, save) in save::list(&Local) {
            if list.iter().all(|(other, ..)| *other != id) {
                list.push((id, save, true));
            }
        }
        list
    }

    pub fn delete(&mut self, id: &str) {
        save::remove(&Local, id);
        self.aside.retain(|other| other.slot.id != id);
        self.previous.take_if(|(previous, _)| previous == id);
    }

    /// Another tab has deleted something. If it is the open document, that is saved again at need.
    pub fn keep_if_deleted(&mut self) {
        if let Some((_, open)) = self.open.as_mut().filter(|(_, open)| open.edited) {
            open.unsaved |= save::load(&Local, &open.slot.id).is_none();
        }
    }
}
