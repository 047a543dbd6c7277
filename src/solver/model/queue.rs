//! One arc's queue, as counts of flows by class.

use super::Class;

/// What more flows add to the waiting on an arc, in frames.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::solver) struct Added {
    /// Their own waiting, and the queueing that they cause. It never falls as the arc fills.
    pub waiting: f64,
    /// The blocking that they cause to higher priorities. It may fall as the arc fills.
    pub blocking: f64,
}

#[derive(Clone, Debug, Default)]
pub(in crate::solver) struct Queue {
    /// Each class present with its number of flows, lowest rank first.
    classes: Vec<(Class, f64)>,
}

impl Queue {
    /// Adds `flows`, or removes them if negative.
    pub fn change(&mut self, class: Class, flows: f64) {
        let at = self.classes.iter().position(|&(other, _)| other >= class).unwrap_or(self.classes.len());
        match self.classes.get_mut(at) {
            Some((other, count)) if *other == class => {
                *count += flows;
                if *count == 0.0 {
                    self.classes.remove(at);
                }
            }
            _ => self.classes.insert(at, (class, flows)),
        }
    }

    /// Becomes like `other`, in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.classes.clone_from(&other.classes);
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    pub fn classes(&self) -> &[(Class, f64)] {
        &self.classes
    }

    /// The frames that one more flow would wait for.
    pub fn ahead_of(&self, class: Class) -> f64 {
        let (mut ahead, mut blocker) = (0.0, 0.0);
        for &(other, count) in &self.classes {
            if other.rank >= class.rank {
                ahead += count * other.frames;
            } else if other.frames > blocker {
                blocker = other.frames;
            }
        }
        ahead + blocker
    }

    pub fn added_by(&self, class: Class, flows: f64) -> Added {
        let (mut each, mut blocker, mut blocking) = ((flows - 1.0) * class.frames, 0.0, 0.0);
        let (mut rank, mut largest_below, mut largest) = (0, 0.0, 0.0);
        for &(other, count) in &self.classes {
            if other.rank > rank {
                (rank, largest_below) = (other.rank, largest);
            }
            if other.frames > largest {
                largest = other.frames;
            }
            each += count * class.mutual_wait(other);
            if other.rank < class.rank {
                blocker = largest;
            } else if other.rank > class.rank && class.frames > largest_below {
                blocking += count * (class.frames - largest_below);
            }
        }
        Added { waiting: flows * (each + blocker), blocking }
    }
}
