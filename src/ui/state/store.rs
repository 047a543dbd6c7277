//! How components reach the state.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;

use super::State;

/// Derefs to the state that is being drawn. A listener that outlives a drawing asks [`Store::now`].
#[derive(Clone)]
pub(crate) struct Store {
    drawn: Rc<State>,
    latest: Rc<RefCell<Rc<State>>>,
    redraw: UseForceUpdateHandle,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.drawn, &other.drawn)
    }
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.drawn
    }
}

impl Store {
    pub fn now(&self) -> Rc<State> {
        self.latest.borrow().clone()
    }

    /// Changes the state at once. `change` must not call `update` itself: that change would be lost.
    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = State::clone(&self.now());
        let result = change(&mut state);
        self.latest.replace(Rc::new(state));
        self.redraw.force_update();
        result
    }

    /// A callback that changes the state by what it is given.
    pub fn callback<E, T>(&self, change: impl Fn(&mut State, E) -> T + 'static) -> Callback<E> {
        let store = self.clone();
        Callback::from(move |event| drop(store.update(|state| change(state, event))))
    }

    /// A callback that changes the state, whatever it is given.
    pub fn action<E, T>(&self, change: impl Fn(&mut State) -> T + 'static) -> Callback<E> {
        self.callback(move |state, _| change(state))
    }
}

/// Makes the one store, for the root component to provide.
#[hook]
pub(crate) fn use_new_store(first: fn() -> State) -> Store {
    let latest = use_mut_ref(|| Rc::new(first()));
    let drawn = latest.borrow().clone();
    Store { drawn, latest, redraw: use_force_update() }
}

/// The component is drawn again on every change, several times a second during a search. Keep
/// costly work in `use_memo`, or in a child whose properties are [`Same`].
#[hook]
pub(crate) fn use_store() -> Store {
    use_context().expect("the root component provides the store")
}

/// A shared value that equals only itself, which is quick to tell however large it is.
pub(crate) struct Same<T>(pub Rc<T>);

impl<T> Same<T> {
    pub fn of(value: &Rc<T>) -> Self {
        Self(value.clone())
    }
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Same<T> {
    type Target = Rc<T>;

    fn deref(&self) -> &Rc<T> {
        &self.0
    }
}
