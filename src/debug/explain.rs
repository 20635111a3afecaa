//! Why a run did not halt and match.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Marked;
use super::outcome::Ending;
use crate::analysis::Corner;
use crate::analysis::naming::{name_of, outline, similar_name};
use crate::machine::code::Operation;
use crate::machine::{Limit, Machine, Stall, Stop};
use crate::program::pattern::clashes;
use crate::program::print::{self, Options};
use crate::program::{Meaning, Pattern, Term, Value};
use crate::syntax::Span;

/// How many near misses are worth reading.
const NEAREST: usize = 4;

/// Why a run stopped short.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// One sentence.
    pub reason: String,
    /// What came nearest to fitting, nearest first.
    pub misses: Vec<Miss>,
    /// What to try.
    pub hint: Option<String>,
}

/// A pattern or value, and a term that does not fit it.
#[derive(Clone, Debug)]
pub struct Miss {
    /// What the pattern is.
    pub role: String,
    /// Where it is written.
    pub span: Option<Span>,
    /// The pattern, with the part that is not met.
    pub wanted: Marked,
    /// The term, with the part that does not fit.
    pub found: Marked,
    /// Those two parts, in words.
    pub difference: String,
}

/// Explains how a machine ended, with terms folded to `room` characters. `None` if it halted and matched.
pub fn explain(machine: &mut Machine, ending: Ending, room: usize) -> Option<Explanation> {
    let plain =
        |reason: String, hint: Option<&str>| Explanation { reason, misses: Vec::new(), hint: hint.map(Into::into) };
    Some(match ending {
        Ending::Stopped(Stop::Start) => return None,
        Ending::Stopped(Stop::Halted) if machine.bindings().is_some() => return None,
        Ending::Stopped(Stop::Halted) => mismatch(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Magic)) => magic(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Collect)) => collect(machine, room)?,
        Ending::Stopped(Stop::Stalled(stall)) => no_side(machine, stall, room)?,
        Ending::Stopped(Stop::Limit(Limit::Memory)) => plain(
            format!("the run reached its memory limit of {} at depth {}", size(machine.memory_limit), machine.depth()),
            Some("if it is not a recursion without end, raise the limit with --max-memory"),
        ),
        Ending::Stopped(Stop::Limit(Limit::Number)) => plain("a number would reach the limit of 2^62".into(), None),
        Ending::Stopped(Stop::Limit(Limit::Numeral)) => plain(
            "a written number is too large for a program that has a rule for numbers".into(),
            Some("each of its successors would have to be run"),
        ),
        Ending::StepLimit => plain(format!("the run reached its limit of {} steps", machine.steps()), None),
        Ending::Interrupted => plain("the run was interrupted".into(), None),
    })
}

fn size(bytes: usize) -> String {
    let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|(shift, _)| bytes >> shift > 0);
    unit.map_or(format!("{bytes} bytes"), |(shift, unit)| {
        format!("{} {unit}", (bytes as f64 / (1u64 << shift) as f64 * 10.0).round() / 10.0)
    })
}

impl Miss {
    fn new(role: &str, span: Option<Span>, wanted: Term, found: Term, options: Options, room: usize) -> Miss {
        let (clash, _) = clashes(wanted, found, 1);
        let path = clash.first().map_or(&[][..], |clash| &clash.path);
        let difference = match (wanted.at(path), found.at(path)) {
            _ if clash.is_empty() => "it matches".into(),
            (Some(ours), Some(theirs)) if path.is_empty() && options.whole => {
                format!("it has {} items, not {}", ours.length().unwrap_or(0), theirs.length().unwrap_or(0))
            }
            (Some(ours), Some(theirs)) => match (print::brief_item(ours), print::brief_item(theirs)) {
                (ours, theirs) if ours == theirs => {
                    format!("wants {ours}, found an atom of that name from another scope")
                }
                (ours, theirs) => format!("wants {ours}, found {theirs}"),
            },
            _ => String::new(),
        };
        let options = Options { garbage: true, ..options };
        let (wanted, found) = (Marked::at(wanted, options, room, path), Marked::at(found, options, room, path));
        Miss { role: role.into(), span, wanted, found, difference }
    }
}

fn mismatch(machine: &Machine, room: usize) -> Option<Explanation> {
    let (term, expected) = (machine.top()?.0, machine.query().expected.as_ref()?);
    // Each repeat of a variable stands for what its first occurrence matched.
    let mut first = rustc_hash::FxHashMap::default();
    crate::program::pattern::compare(expected.term(), term, &mut |ours, theirs| {
        first.entry(ours.value.as_variable()?.name).or_insert(theirs);
        Some(true)
    });
    let mut seen = FxHashSet::default();
    let wanted = Pattern::build(|heap| {
        heap.import_with(expected.term(), |heap, part| match part.as_variable() {
            Some(variable) if !seen.insert(variable.name) => {
                first.get(&variable.name).map_or(part, |&value| heap.import(value))
            }
            _ => part,
        })
    });
    let misses = vec![Miss::new("the query", None, wanted.term(), term, Options::WHOLE, room)];
    Some(Explanation { reason: "the run halted, but its result does not match the query".into(), misses, hint: None })
}

fn collect(machine: &Machine, room: usize) -> Option<Explanation> {
    let frame = machine.innermost()?;
    let operation = &frame.next().operation;
    let found = if let Operation::Resume(_, slot) = operation { frame.value(*slot) } else { machine.top()?.0 };
    let wanted = frame.filled(operation.pattern()?, |variable| variable.copied);
    let misses = vec![Miss::new("sub-rule", frame.span(), wanted.term(), found, Options::WHOLE, room)];
    let (clash, _) = clashes(wanted.term(), found, 1);
    let hint = (clash.first().is_some_and(|clash| clash.path.len() <= 1) && found.length() == wanted.term().length())
        .then(|| found.items().next().zip(wanted.term().items().next()))
        .flatten()
        .filter(|(ours, theirs)| (ours.value == Value::UNIT) != (theirs.value == Value::UNIT))
        .map(|_| "the sub-term halted where it began: no rule matches it".into());
    Some(Explanation {
        reason: "a sub-term has halted, but does not fit the half that collects it".into(),
        misses,
        hint,
    })
}

fn magic(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let wanted = match machine.magic_result()? {
        Ok(wanted) => wanted,
        Err(reason) => return Some(Explanation { reason, ..Explanation::default() }),
    };
    let frame = machine.innermost()?;
    let (rule, magic) = (frame.rule()?, frame.rule()?.magic?);
    let (reason, role) = match magic.meaning {
        Meaning::Dup => ("a copy can be taken away only if it equals the original", "the original"),
        Meaning::Equal => ("the answer can be taken away only if it is the right one", "the right answer"),
        Meaning::Read => ("the text can be taken away only if the file holds just that", "the file"),
    };
    let span = Some(rule.span).filter(|span| span.file != crate::program::PRELUDE);
    let misses = vec![Miss::new(role, span, wanted.term(), frame.value(magic.extra), Options::ITEM, room)];
    Some(Explanation { reason: reason.into(), misses, hint: None })
}

fn no_side(machine: &Machine, stall: Stall, room: usize) -> Option<Explanation> {
    let ((term, origin), code) = (machine.top()?, machine.code());
    let (program, overlaps) = (&code.program, &code.analysis.overlaps);
    let name = name_of(term);
    let mut near: Vec<_> = (overlaps.graph.node_weights().copied())
        .filter(|corner| match corner.side() {
            Some(side) => stall != Stall::NotHalting && Some(side) != origin && !program.rule(side.rule()).concurrent,
            None => stall != Stall::SeveralRules,
        })
        .filter(|corner| name_of(corner.pattern(program)).is_none_or(|other| Some(other) == name))
        .map(|corner| (corner, clashes(corner.pattern(program), term, 8)))
        .filter(|(_, (clashes, _))| stall != Stall::SeveralRules || clashes.is_empty())
        .filter(|(corner, (clashes, _))| {
            name_of(corner.pattern(program)) == name || clashes.iter().all(|clash| !clash.path.is_empty())
        })
        .map(|(corner, (clashes, agreeing))| {
            let misshapen =
                clashes.first().is_some_and(|clash| clash.path.is_empty()) || faces_away(corner.pattern(program), term);
            ((misshapen, clashes.len(), corner.side().is_none(), Reverse(agreeing)), corner)
        })
        .collect();
    near.sort();
    let mut seen = FxHashSet::default();
    let has_likely = near.first().is_some_and(|((misshapen, ..), _)| !misshapen);
    near.retain(|((misshapen, ..), corner)| {
        !(has_likely && *misshapen) && seen.insert(print::brief(corner.pattern(program)))
    });
    let miss = |&(_, corner): &(_, Corner)| {
        Miss::new(corner.role(), Some(corner.span(program)), corner.pattern(program), term, Options::WHOLE, room)
    };
    let misses: Vec<Miss> = near.iter().take(NEAREST).map(miss).collect();

    let nested = machine.innermost().is_some_and(|frame| matches!(frame.next().operation, Operation::Land(_)));
    let reason = match stall {
        Stall::NotHalting if nested => "every composite must be halting, but no halting pattern matches this one",
        Stall::NotHalting => "a run or sub-term must start halting, but no halting pattern matches this",
        Stall::SeveralRules => "more than one rule could take the next step",
        _ => "no rule leads on from this term, and it is not halting",
    };
    let hint = match (name.and_then(|name| similar_name(program, name)), term.row()) {
        (_, Some(&[Value::DUP, value])) => {
            Some(format!("only data can be copied: declare `data {};`", outline(term.with(value))))
        }
        (Some(similar), _) if misses.is_empty() => Some(format!("did you mean `{similar}`?")),
        _ if stall == Stall::NotHalting && nested => {
            Some(format!("if it is plain data, declare `data {};`", outline(term)))
        }
        _ if stall == Stall::NotHalting && misses.is_empty() => {
            Some("nothing of this name is declared; is an import missing?".into())
        }
        _ => None,
    };
    Some(Explanation { reason: reason.into(), misses, hint })
}

/// Whether one is the start of an infix relation and the other its end.
fn faces_away(pattern: Term, term: Term) -> bool {
    let ends = |term: Term| term.items().next().is_some_and(|first| first.value == Value::UNIT);
    ends(pattern) != ends(term)
}
