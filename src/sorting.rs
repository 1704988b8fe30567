//! Sorting for code whose speed does not matter.
//!
//! The standard library compiles its whole sort again for each closure, at up to a third of a second
//! a copy. These functions share one copy, and are stable.

use std::cmp::Ordering;

pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

pub(crate) fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (place, &other) in swaps.iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the place to exchange it with.
#[inline(never)]
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..length {
        // An earlier exchange may have moved the item on.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

/// Sorts bytes from the greatest.
pub(crate) fn descending(bytes: &mut [u8]) {
    bytes.sort_unstable();
    bytes.reverse();
}

/// Collects a `BTreeMap` or a `BTreeSet` by insertion, since their own `collect` compiles a sort.
pub(crate) fn inserted<T, C: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> C {
    let mut collection = C::default();
    collection.extend(items);
    collection
}

#[test]
fn the_shared_sort_gives_the_order_of_the_stable_one() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..200 {
        let mut items: Vec<_> = (0..length).map(|place| (random.u8(..9), place)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
