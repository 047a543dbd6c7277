//! Sets of up to 128 pools or clusters, a bit for each. The exact search is for no larger networks.

use index_vec::Idx;

pub(super) type Set = u128;

pub(super) fn only(member: impl Idx) -> Set {
    1 << member.index()
}

pub(super) fn set_of<I: Idx>(members: impl IntoIterator<Item = I>) -> Set {
    members.into_iter().fold(0, |set, member| set | only(member))
}

pub(super) fn has(set: Set, member: impl Idx) -> bool {
    set & only(member) != 0
}

pub(super) fn members<I: Idx>(mut set: Set) -> impl Iterator<Item = I> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(I::from_usize(lowest))
    })
}
