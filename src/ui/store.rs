//! How components reach the state.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;

use super::state::State;

/// Derefs to the state that is being drawn. A listener that outlives a drawing asks [`Store::now`].
#[derive(Clone)]
pub(crate) struct Store(Rc<Parts>);

// Hundreds of closures hold a store and change the state. One pointer, and generic functions that
// only pass the work on, keep the code of each small.
struct Parts {
    drawn: Rc<State>,
    latest: Rc<RefCell<Rc<State>>>,
    redraw: UseForceUpdateHandle,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0.drawn, &other.0.drawn)
    }
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.0.drawn
    }
}

impl Store {
    pub fn now(&self) -> Rc<State> {
        self.0.latest.borrow().clone()
    }

    /// Changes the state at once. `change` must not call `update` itself: that change would be lost.
    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.draft();
        let result = change(&mut state);
        self.commit(state);
        result
    }

    fn draft(&self) -> Box<State> {
        Box::new(State::clone(&self.now()))
    }

    fn commit(&self, state: Box<State>) {
        self.0.latest.replace(state.into());
        self.0.redraw.force_update();
    }

    /// A callback that changes the state by what it is given.
    pub fn callback<E: 'static, T>(&self, change: impl Fn(&mut State, E) -> T + 'static) -> Callback<E> {
        self.boxed_callback(Box::new(move |state, event| drop(change(state, event))))
    }

    fn boxed_callback<E: 'static>(&self, change: Change<E>) -> Callback<E> {
        let store = self.clone();
        Callback::from(move |event| store.update(|state| change(state, event)))
    }

    /// A callback that changes the state, whatever it is given.
    pub fn action<E: 'static, T>(&self, change: impl Fn(&mut State) -> T + 'static) -> Callback<E> {
        self.callback(move |state, _| change(state))
    }
}

type Change<E> = Box<dyn Fn(&mut State, E)>;

/// Makes the one store, for the root component to provide.
#[hook]
pub(crate) fn use_new_store(first: fn() -> State) -> Store {
    let latest = use_mut_ref(|| Rc::new(first()));
    let drawn = latest.borrow().clone();
    let redraw = use_force_update();
    Store(Rc::new(Parts { drawn, latest, redraw }))
}

/// The component is drawn again on every change, several times a second during a search. Keep
/// costly work in `use_memo`, or in a child whose properties are [`Same`](super::state::Same).
#[hook]
pub(crate) fn use_store() -> Store {
    use_context().expect("the root component provides the store")
}
