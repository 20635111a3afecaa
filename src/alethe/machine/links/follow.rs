//! The loop that follows one link after another.
//!
//! Nearly all the time of a run that cannot leap is spent here. It is one `match`, since a second would cost each
//! operation a second jump.

use super::operation::{JOIN_LIMIT, LinkSite, Operation, WINDOW};
use crate::alethe::machine::state::State;
use crate::alethe::program::{Heap, Value};

/// One operation of a link. All the links of a direction lie in one row, so that one loop carries them out.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub operation: Operation,
    /// Where to go on if it is a test that fails, or if it ends its link.
    pub target: u32,
    /// 1 if it ends a link one of whose steps is a build.
    pub rewrites: u32,
}

/// What following links came to.
#[derive(Clone, Copy)]
pub struct Followed {
    /// How many were followed.
    pub links: u32,
    /// The rewrites among them.
    pub rewrites: u32,
    /// The line of the link or gap that would be tried next.
    pub reached: u32,
}

/// Follows links from a line on, until none applies or the depth falls below `floor`. It follows at most `most`, and
/// may stop one short of that.
///
/// The caller is left to set the top frame's site, to trim the slots, and to update the state's counts.
#[inline(never)]
pub fn follow(lines: &[Line], state: &mut State, first: u32, most: u32, floor: usize) -> Followed {
    let State { heap, frames, slots, deepest, .. } = state;
    // The top frame is off the stack meanwhile; only its base is needed until the end.
    let Some(mut top) = frames.pop() else { return Followed { links: 0, rewrites: 0, reached: first } };
    // The first register is the top frame's first slot, or within a link that pops it, that of the frame below.
    let mut window = top.base;
    let mut at = first as usize;
    // The last may be a call, which counts as two.
    let wanted = i64::from(most) - 1;
    let mut left = wanted;
    let mut rewrites = 0;
    'frame: while left > 0 {
        let start = window as usize;
        let Some(registers) = slots.get_mut(start..start + WINDOW).and_then(<[Value]>::first_chunk_mut::<WINDOW>)
        else {
            slots.resize(start + 2 * WINDOW, Value::UNIT);
            continue;
        };
        loop {
            let line = &lines[at];
            at += 1;
            macro_rules! register {
                ($name:expr) => {
                    registers[usize::from($name)]
                };
            }
            macro_rules! jump {
                () => {
                    at = line.target as usize
                };
            }
            macro_rules! end_link {
                () => {
                    jump!();
                    rewrites += line.rewrites;
                    left -= 1;
                };
            }
            match line.operation {
                Operation::Is(from, leaf) if register!(from) == leaf => {}
                Operation::IsNot(from, leaf) if register!(from) != leaf => {}
                Operation::Equal(first, second) if are_equal(heap, register!(first), register!(second)) => {}
                Operation::Length(from, length) if has_length(heap, register!(from), length) => {}
                Operation::Is(..) | Operation::IsNot(..) | Operation::Equal(..) | Operation::Length(..) => jump!(),
                Operation::Predecessor { from, to } => match register!(from).as_number() {
                    Some(number @ 1..) => register!(to) = Value::number(number - 1),
                    _ => jump!(),
                },
                Operation::Split2 { from, first, to } => match heap.items(register!(from)) {
                    Some(&[one, two]) if one == first => register!(to) = two,
                    _ => jump!(),
                },
                Operation::Split3 { from, first, to } => match heap.items(register!(from)) {
                    Some(&[one, two, three]) if one == first => {
                        register!(to[0]) = two;
                        register!(to[1]) = three;
                    }
                    _ => jump!(),
                },
                Operation::SplitLast { from, first, second, to } => match heap.items(register!(from)) {
                    Some(&[one, two, three]) if one == first && two == second => register!(to) = three,
                    _ => jump!(),
                },
                Operation::Take3 { from, first, to } => {
                    match heap.open_if(register!(from), |&[one, _, _]| one == first) {
                        Some([_, two, three]) => {
                            register!(to[0]) = two;
                            register!(to[1]) = three;
                        }
                        None => jump!(),
                    }
                }
                Operation::TakeLast { from, first, second, to } => {
                    match heap.open_if(register!(from), |&[one, two, _]| one == first && two == second) {
                        Some([_, _, three]) => register!(to) = three,
                        None => jump!(),
                    }
                }
                Operation::Item { from, index, to } => {
                    register!(to) = heap.term(register!(from)).item(index.into()).value
                }

                Operation::Open(from) => heap.open(register!(from)),
                Operation::Retain(from) => register!(from) = heap.retain(register!(from)),
                Operation::Release(from) => heap.release(register!(from)),
                Operation::Put { leaf, to } => register!(to) = leaf,
                Operation::Move { from, to } => register!(to) = register!(from),
                Operation::Successor { from, to } => register!(to) = successor(heap, register!(from)),
                Operation::Join3 { first, from, to } => {
                    register!(to) = heap.node([first, register!(from[0]), register!(from[1])]);
                }
                Operation::JoinLast { first, second, from, to } => {
                    register!(to) = heap.node([first, second, register!(from)]);
                }
                Operation::Join { ref from, length, to } => {
                    register!(to) = join(heap, registers, &from[..length.into()])
                }

                Operation::Lower(waiting) => match frames.last() {
                    Some(&below) if LinkSite::of(below) == waiting => {
                        top.base = window;
                        window = below.base;
                        continue 'frame;
                    }
                    _ => jump!(),
                },
                Operation::Raise => {
                    window = top.base;
                    jump!();
                    continue 'frame;
                }
                Operation::Stay => {
                    end_link!();
                    if left <= 0 {
                        break 'frame;
                    }
                }
                Operation::Visit => {
                    end_link!();
                    *deepest = (frames.len() + 1).max(*deepest);
                    continue 'frame;
                }
                Operation::Call => {
                    end_link!();
                    left -= 1;
                    *deepest = (frames.len() + 1).max(*deepest);
                    if left <= 0 {
                        break 'frame;
                    }
                }
                Operation::Push { waiting, kept } => {
                    end_link!();
                    frames.push(waiting.frame(window));
                    *deepest = frames.len().max(*deepest);
                    window += kept;
                    continue 'frame;
                }
                Operation::Pop => {
                    end_link!();
                    frames.pop();
                    if left <= 0 || frames.len() < floor {
                        break 'frame;
                    }
                }
                Operation::Gap => {
                    jump!();
                    break 'frame;
                }
            }
        }
    }
    top.base = window;
    frames.push(top);
    Followed { links: (wanted - left) as u32, rewrites, reached: at as u32 }
}

#[inline(always)]
fn successor(heap: &mut Heap, value: Value) -> Value {
    match value.as_number() {
        Some(number) => Value::number(number + 1),
        None => heap.node([Value::S, value]),
    }
}

#[inline(never)]
fn are_equal(heap: &Heap, first: Value, second: Value) -> bool {
    first == second || heap.term(first).equals(heap.term(second))
}

#[inline(always)]
fn has_length(heap: &Heap, value: Value, length: u8) -> bool {
    heap.term(value).row().is_some_and(|items| items.len() == usize::from(length))
}

#[inline(never)]
fn join(heap: &mut Heap, registers: &[Value; WINDOW], from: &[u8]) -> Value {
    let mut items = [Value::UNIT; JOIN_LIMIT];
    for (item, &register) in items.iter_mut().zip(from) {
        *item = registers[usize::from(register)];
    }
    heap.composite(&items[..from.len()])
}
