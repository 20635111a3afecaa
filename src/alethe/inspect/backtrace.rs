//! The sub-rules that are waiting for a result, as they were written and with the values that they were given.
//!
//! A spawn moves its values into the sub-term, which has since taken them apart. So they are found by going back.

use rustc_hash::FxHashSet;

use crate::alethe::machine::Machine;
use crate::alethe::machine::code::{Instruction, Operation};
use crate::alethe::machine::view::FrameView;
use crate::alethe::program::print::{self, Options};
use crate::alethe::program::{Name, Program, Term};
use crate::alethe::syntax::token::{Kind, Token, each_token};
use crate::base::{Direction, Span};

/// How many of the outermost calls a shortened backtrace keeps.
const OUTERMOST: usize = 3;

/// How many of the innermost it keeps.
const INNERMOST: usize = 5;

/// A sub-rule that is waiting for its sub-term. A head stands for it where the rule waits for a composite in its result.
#[derive(Clone, Debug, PartialEq)]
pub struct WaitingCall {
    /// The depth of the frame that waits.
    pub depth: usize,
    pub span: Span,
    pub direction: Direction,
    /// Its text, with the known values in place of their variables.
    pub text: String,
}

/// The way from the query down to the top frame, with the middle of a long one left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Backtrace {
    /// Outermost first.
    pub rows: Vec<BacktraceRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum BacktraceRow {
    Call(WaitingCall),
    /// This many calls that are left out.
    Omitted(usize),
}

/// How much trouble is taken over the values of calls.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The characters that each value is folded to.
    pub room: usize,
    /// How many steps are undone to find them. An older call keeps the names of the variables that it has spent.
    pub reach: u64,
}

/// What a frame is waiting for.
struct Wait {
    depth: usize,
    span: Span,
    direction: Direction,
    /// The place of the instruction that spawned it.
    spawn: usize,
    /// The variables that its result will bind. A value that one of them has before then is not this call's.
    results: Vec<Name>,
}

impl Backtrace {
    /// The outermost and innermost calls, and the innermost of the user's own.
    pub fn of(machine: &mut Machine, effort: Effort) -> Backtrace {
        let count = waiting_frames(machine);
        let is_short = count <= OUTERMOST + INNERMOST + 2;
        let mut depths: Vec<usize> = if is_short {
            (0..count).collect()
        } else {
            (0..OUTERMOST).chain(nearest_own_depth(machine)).chain(count - INNERMOST..count).collect()
        };
        depths.sort_unstable();
        depths.dedup();

        let mut rows = Vec::new();
        let mut previous: Option<usize> = None;
        for call in calls(machine, depths, effort).into_iter().rev() {
            if let Some(omitted @ 1..) = previous.map(|previous| call.depth - previous - 1) {
                rows.push(BacktraceRow::Omitted(omitted));
            }
            previous = Some(call.depth);
            rows.push(BacktraceRow::Call(call));
        }
        Backtrace { rows }
    }

    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &WaitingCall> {
        self.rows.iter().filter_map(|row| if let BacktraceRow::Call(call) = row { Some(call) } else { None })
    }

    /// The calls that are inside the innermost of the user's own, or with no such call all of them.
    pub fn in_library<'a>(&'a self, program: &Program) -> Vec<&'a WaitingCall> {
        let own = self.nearest_own(program);
        self.calls().filter(|call| own.is_none_or(|own| call.depth > own.depth)).collect()
    }

    /// The innermost call that is not the library's.
    pub fn nearest_own(&self, program: &Program) -> Option<&WaitingCall> {
        self.calls().rfind(|call| !program.is_built_in(call.span))
    }
}

impl WaitingCall {
    /// What is to be said of it when the run stalls inside it.
    pub fn complaint(&self) -> String {
        format!("{} has no answer{}", self.text, self.direction.pick("", " backwards"))
    }

    pub fn arrow(&self) -> char {
        self.direction.pick('→', '←')
    }
}

/// The innermost `most` calls, innermost first.
pub fn innermost(machine: &mut Machine, most: usize, effort: Effort) -> Vec<WaitingCall> {
    let count = waiting_frames(machine);
    calls(machine, count.saturating_sub(most)..count, effort)
}

/// The calls of the frames at some depths, which must ascend. The innermost comes first.
pub fn calls(machine: &mut Machine, depths: impl IntoIterator<Item = usize>, effort: Effort) -> Vec<WaitingCall> {
    let mut waits: Vec<Wait> = depths.into_iter().filter_map(|depth| Wait::at(machine, depth)).collect();
    waits.reverse();
    let here = machine.steps();
    let mut calls = Vec::new();
    for wait in &waits {
        if !wait.go_back_to_its_start(machine, here.saturating_sub(effort.reach)) {
            break;
        }
        calls.push(wait.call(machine, effort.room));
    }
    let _ = machine.run(Direction::Forward, here - machine.steps());
    let out_of_reach = &waits[calls.len()..];
    calls.extend(out_of_reach.iter().map(|wait| wait.call(machine, effort.room)));
    calls
}

/// Where the innermost frame has got to that is in a rule of the user's own, and no deeper than a depth.
pub fn nearest_own_place(machine: &Machine, deepest: usize) -> Option<Span> {
    let program = &machine.code().program;
    let mut places = (0..=deepest).rev().filter_map(|depth| machine.frame(depth)?.span());
    places.find(|&span| !program.is_built_in(span))
}

fn nearest_own_depth(machine: &Machine) -> Option<usize> {
    let program = &machine.code().program;
    let is_own = |frame: FrameView| frame.rule().is_some_and(|rule| !program.is_built_in(rule.span));
    (0..waiting_frames(machine)).rfind(|&depth| machine.frame(depth).is_some_and(is_own))
}

/// Those under the top frame, and that one too if its next step is to collect a sub-term that it has held.
fn waiting_frames(machine: &Machine) -> usize {
    let resumes = |frame: FrameView| matches!(frame.next().operation, Operation::Resume(..));
    machine.depth() + usize::from(machine.frame(machine.depth()).is_some_and(resumes))
}

impl Wait {
    /// `None` for the frame that builds the query.
    fn at(machine: &Machine, depth: usize) -> Option<Wait> {
        let frame = machine.frame(depth)?;
        let rule = frame.rule()?;
        let spawn = match frame.next() {
            Instruction { operation: Operation::Resume(_, context), .. } => frame.done().iter().rposition(|done| {
                matches!(done.operation, Operation::Spawn(_))
                    && done.half.is_some_and(|half| rule.halves[half].party.context_slot() == Some(*context))
            })?,
            _ => frame.done().len() - 1,
        };
        let Some(half) = frame.done()[spawn].half.map(|half| &rule.halves[half]) else {
            return Some(Wait {
                depth,
                span: rule.span,
                direction: frame.side()?.direction(),
                spawn,
                results: Vec::new(),
            });
        };
        let collects_it = |later: &&Instruction| {
            matches!(later.operation, Operation::Collect(_) | Operation::Resume(..))
                && later.half.is_some_and(|other| rule.halves[other].sub_rule == half.sub_rule)
        };
        let collect = frame.done()[spawn..].iter().chain(frame.remaining()).find(collects_it);
        let collected = collect.and_then(|collect| collect.operation.pattern()).into_iter().flat_map(Term::variables);
        let spawned: FxHashSet<Name> = half.party.term.term().variables().map(|variable| variable.name).collect();
        let results = collected.filter(|variable| !variable.copied && !spawned.contains(&variable.name));
        Some(Wait {
            depth,
            span: rule.sub_rules[half.sub_rule].span,
            direction: half.direction,
            spawn,
            results: results.map(|variable| variable.name).collect(),
        })
    }

    /// Goes back to before the frame spent any value on this call, but not before step `earliest`. Says if it got there.
    fn go_back_to_its_start(&self, machine: &mut Machine, earliest: u64) -> bool {
        while !self.is_at_its_start(machine) {
            let left = machine.steps() - earliest;
            let steps = if machine.depth() > self.depth { left } else { 1 };
            if left == 0 || machine.run_until(Direction::Backward, steps, &[], self.depth + 1).is_err() {
                return false;
            }
        }
        true
    }

    fn is_at_its_start(&self, machine: &Machine) -> bool {
        let Some(frame) = machine.frame(self.depth).filter(|_| machine.depth() == self.depth) else { return false };
        // A composite that has run before the spawn is a part of the same term, and has taken values too.
        let has_run_a_part = frame.done().last().is_some_and(|done| matches!(done.operation, Operation::Land(_)));
        frame.done().len() <= self.spawn && !has_run_a_part
    }

    /// The call, with the values that its frame has now.
    fn call(&self, machine: &Machine, room: usize) -> WaitingCall {
        let source = &machine.code().program.sources[self.span.file];
        let mut values = machine.frame(self.depth).map(FrameView::bindings).unwrap_or_default();
        for result in &self.results {
            values.remove(result.text().as_ref());
        }
        let tokens = words(&source.text, self.span);
        let is_backtick = |index: usize| tokens.get(index).is_some_and(|token| token.kind == Kind::Sign('`'));
        let mut text = String::new();
        let mut in_backticks = false;
        for (index, token) in tokens.iter().enumerate() {
            if text.len() > 8 * room {
                text += " …";
                break;
            }
            if index > 0 && tokens[index - 1].span.end < token.span.start {
                text.push(' ');
            }
            let written = &source.text[token.span.range()];
            match values.get(written).filter(|_| token.kind == Kind::Variable) {
                Some(&value) => {
                    // Backticks do for a composite's parentheses, as in `+ 3`.
                    let is_infix = in_backticks && is_backtick(index - 1) && is_backtick(index + 1);
                    let whole = is_infix && value.row().is_some_and(|items| items.len() > 1);
                    push_value(&mut text, &print::fitted(value, Options { whole, ..Options::ITEM }, room).text);
                }
                None => text += written,
            }
            in_backticks ^= is_backtick(index);
        }
        WaitingCall { depth: self.depth, span: self.span, direction: self.direction, text }
    }
}

/// Adds a value to the text of a call. A list that is the rest of another joins it: `[1 2]`, and not `[1 . [2]]`.
fn push_value(text: &mut String, value: &str) {
    let items = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match (text.trim_end().strip_suffix('.'), items) {
        (Some(before), Some(items)) => *text = format!("{} {items}", before.trim_end()).trim_end().into(),
        _ => text.push_str(value),
    }
}

/// The tokens of a declaration, without its comments, its `!` or its ending.
fn words(text: &str, span: Span) -> Vec<Token> {
    let tokens = each_token(text, span.file, span.range());
    let mut words: Vec<Token> = tokens.filter(|token| !matches!(token.kind, Kind::Comment | Kind::Sign('!'))).collect();
    while words.last().is_some_and(|last| matches!(last.kind, Kind::Sign('.' | ';' | ':'))) {
        words.pop();
    }
    words
}
