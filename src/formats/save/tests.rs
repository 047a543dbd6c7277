use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::*;
use crate::testing::one_site;

#[derive(Default)]
struct Memory {
    items: RefCell<BTreeMap<String, String>>,
    is_full: Cell<bool>,
}

impl Storage for Memory {
    fn keys(&self) -> Vec<String> {
        self.items.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> Result<(), SaveError> {
        if self.is_full.get() {
            return Err(SaveError::Full);
        }
        self.items.borrow_mut().insert(key.into(), value.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }
}

fn edited(name: &str, saved_ms: f64) -> Save {
    Save::new(&Scenario { name: name.into(), ..one_site() }, true, saved_ms)
}

fn names(storage: &Memory) -> Vec<String> {
    list(storage).iter().map(|(id, save)| format!("{id}: {}", save.scenario().unwrap().name)).collect()
}

#[test]
fn the_golden_save_of_version_one_opens() {
    let storage = Memory::default();
    storage.set("xhaul.scenario.a", include_str!("../../../tests/golden/save-v1.json")).unwrap();
    storage.set("another.program", "{}").unwrap();
    let [(id, save)] = &list(&storage)[..] else { panic!("one save") };
    assert_eq!((id.as_str(), save.name.as_str(), save.rus, save.edited), ("a", "Łódź, two sites", 2, true));
    assert_eq!(
        save.scenario().ok(),
        Scenario::from_json(include_str!("../../../tests/golden/link-v1.json")).ok()
    );
}

#[test]
fn two_tabs_that_edit_one_scenario_both_keep_their_work() {
    let storage = Memory::default();
    let mut first = Slot::new("a".into(), None);
    first.write(&storage, edited("start", 1.0), "unused".into()).unwrap();
    let mut second = Slot::new("a".into(), load(&storage, "a"));
    assert_eq!(first.write(&storage, edited("first", 2.0), "unused".into()), Ok(Kept::InPlace));
    assert_eq!(second.write(&storage, edited("second", 3.0), "b".into()), Ok(Kept::AsCopy));
    assert_eq!(second.write(&storage, edited("second again", 4.0), "unused".into()), Ok(Kept::InPlace));
    assert_eq!(names(&storage), ["b: second again", "a: first"]);
}

#[test]
fn an_example_is_listed_once_until_it_is_edited() {
    let storage = Memory::default();
    let open = |id: &str, saved_ms| {
        let mut slot = Slot::new(id.into(), None);
        slot.write(&storage, Save::new(&one_site(), false, saved_ms), "unused".into()).unwrap();
        slot
    };
    open("a", 1.0);
    open("b", 2.0).write(&storage, edited("mine", 3.0), "unused".into()).unwrap();
    open("c", 4.0);
    assert_eq!(names(&storage), ["c: One site", "a: mine"]);
}

#[test]
fn full_storage_keeps_the_last_save_and_saving_resumes_in_place() {
    let (storage, mut slot) = (Memory::default(), Slot::new("a".into(), None));
    slot.write(&storage, edited("old", 1.0), "unused".into()).unwrap();
    storage.is_full.set(true);
    assert_eq!(slot.write(&storage, edited("new", 2.0), "unused".into()), Err(SaveError::Full));
    assert_eq!(names(&storage), ["a: old"]);
    storage.is_full.set(false);
    slot.write(&storage, edited("new", 3.0), "unused".into()).unwrap();
    assert_eq!(names(&storage), ["a: new"]);
}

#[test]
fn a_damaged_or_newer_save_says_which_it_is() {
    assert!(Save::from_text("{\"vers").scenario().unwrap_err().contains("damaged"));
    assert!(Save::from_text(r#"{"version":2,"more":[]}"#).scenario().unwrap_err().contains("newer"));
}

#[test]
fn a_plan_is_kept_beside_its_save_goes_with_it_and_yields_to_it() {
    let (storage, mut slot) = (Memory::default(), Slot::new("a".into(), None));
    let rows = vec![PlanRow::new("r1", "p1", "p1", "p1")];
    keep_plan(&storage, "a", &rows);
    assert!(storage.keys().is_empty());
    for drop_it in [false, true] {
        storage.is_full.set(false);
        slot.write(&storage, edited("mine", 1.0), "unused".into()).unwrap();
        keep_plan(&storage, "a", &rows);
        assert_eq!(kept_plan(&storage, "a").as_ref(), Some(&rows));
        storage.is_full.set(true);
        match drop_it {
            true => remove(&storage, "a"),
            false => assert!(slot.write(&storage, edited("more", 2.0), "unused".into()).is_err()),
        }
        assert_eq!(kept_plan(&storage, "a"), None);
    }
}
