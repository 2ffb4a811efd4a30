//! The order of lists that mix numbers and text.
//!
//! JavaScript compares a number with text by the text's number, and finds no order where it has none. What a sort makes
//! of that depends on how it goes about it. A short list gets a binary insertion, as in a browser.

use std::cmp::Ordering;

use crate::Value;

/// Past this length a browser merges runs. Numbers then simply come before text.
const MOST_INSERTED: usize = 64;

/// Sorts `items` by their values, as Vega would. Ties keep their order.
pub fn sort_as_vega<T>(items: &mut [T], value: impl Fn(&T) -> &Value, descending: bool) {
    let directed = |order: Ordering| if descending { order.reverse() } else { order };
    let has = |test: fn(&Value) -> bool| items.iter().any(|item| test(value(item)));
    let is_mixed = has(|value| value.as_number().is_some()) && has(|value| value.as_str().is_some());
    if !is_mixed || items.len() >= MOST_INSERTED {
        return items.sort_by(|a, b| directed(value(a).compare(value(b))));
    }
    let precedes = |a: &T, b: &T| directed(loose_order(value(a), value(b))).is_lt();
    let falls = precedes(&items[1], &items[0]);
    let run = 1 + items.windows(2).take_while(|pair| precedes(&pair[1], &pair[0]) == falls).count();
    if falls {
        items[..run].reverse();
    }
    for next in run..items.len() {
        let mut places = 0..next;
        while !places.is_empty() {
            let middle = places.start.midpoint(places.end);
            match precedes(&items[next], &items[middle]) {
                true => places.end = middle,
                false => places.start = middle + 1,
            }
        }
        items[places.start..=next].rotate_right(1);
    }
}

/// Vega's ascending order, in which a number and text that is no number are equal.
pub(crate) fn loose_order(a: &Value, b: &Value) -> Ordering {
    match a.is_valid() && b.is_valid() {
        true => crate::expr::order(a, b).unwrap_or(Ordering::Equal),
        false => a.compare(b),
    }
}
