//! Comparing large values by their address.

use std::ops::Deref;
use std::rc::Rc;

/// A shared value that equals only itself, which is quick to tell however large it is.
pub(crate) struct Same<T: ?Sized>(pub Rc<T>);

impl<T: ?Sized> Same<T> {
    pub fn of(value: &Rc<T>) -> Self {
        Self(value.clone())
    }
}

impl<T: ?Sized> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<T: ?Sized> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ?Sized> Deref for Same<T> {
    type Target = Rc<T>;

    fn deref(&self) -> &Rc<T> {
        &self.0
    }
}
