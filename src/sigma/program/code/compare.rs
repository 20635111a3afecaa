//! Comparing values, through folded names and without running anything.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Term, Value};

/// Small values are compared without remembering anything. Past this many pairs, a pair is compared only once.
const FORGETFUL_PAIRS: u64 = 64;

/// How alike two values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// They are the same tree of constants and folded names.
    Identical,
    /// They differ only in spellings, and in what is folded.
    Equivalent,
    /// They can be told apart.
    Different,
}

/// How alike a value is to one that is `wanted`, in which `_` fits anything. The pairs looked at are added to `effort`.
///
/// They may be in different heaps, if the code of the one that is wanted is the other's with additions.
#[inline]
pub fn likeness(wanted: Term, found: Term, effort: &mut u64) -> Likeness {
    match (wanted.value.as_constant(), found.value.as_constant()) {
        (Some(one), Some(other)) if wanted.code.constant(one).identity == wanted.code.constant(other).identity => {
            Likeness::Identical
        }
        (Some(one), Some(other)) if wanted.code.constant(one).kind == wanted.code.constant(other).kind => {
            Likeness::Equivalent
        }
        (Some(_), Some(_)) => Likeness::Different,
        _ => of_trees(wanted, found, effort),
    }
}

fn of_trees(wanted: Term, found: Term, effort: &mut u64) -> Likeness {
    let code = wanted.code;
    let is_one_heap = std::ptr::eq(wanted.heap, found.heap);
    let remembers_from = *effort + FORGETFUL_PAIRS;
    let mut met = FxHashSet::default();
    let mut waiting: SmallVec<[[Value; 2]; 16]> = smallvec![[wanted.value, found.value]];
    let mut result = Likeness::Identical;
    while let Some([one, other]) = waiting.pop() {
        *effort += 1;
        if one == Value::ANYTHING || (one == other && (is_one_heap || !one.is_sequence())) {
            continue;
        }
        let is_folded = one.as_name().is_some() || other.as_name().is_some();
        // Only through a name or a shared sequence can a pair be met again. It then counts as equal.
        let may_recur = is_folded || wanted.heap.is_shared(one) || found.heap.is_shared(other);
        if *effort > remembers_from && may_recur && !met.insert([one, other]) {
            continue;
        }
        let pair = if is_folded {
            waiting.push([code.unfolded(one), code.unfolded(other)]);
            Likeness::Equivalent
        } else if one.as_constant().is_some() && other.as_constant().is_some() {
            likeness(wanted.with(one), found.with(other), effort)
        } else if one.is_sequence()
            && other.is_sequence()
            && wanted.heap.items(one).len() == found.heap.items(other).len()
        {
            let pairs = wanted.heap.items(one).iter().zip(found.heap.items(other)).map(|(&one, &other)| [one, other]);
            // Pairs that are plainly equal are left out, or they would pile up on the way down a long numeral.
            waiting.extend(pairs.rev().filter(|&[one, other]| one != other || one.as_node().is_some()));
            Likeness::Identical
        } else {
            Likeness::Different
        };
        match pair {
            Likeness::Identical => {}
            Likeness::Equivalent => result = pair,
            Likeness::Different => return pair,
        }
    }
    result
}
