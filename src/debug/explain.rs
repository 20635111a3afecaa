//! Why a run did not halt and match.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Marked;
use super::outcome::Ending;
use crate::analysis::Corner;
use crate::analysis::naming::{name_of, outline};
use crate::machine::code::Operation;
use crate::machine::{Code, Limit, MOST_MEMORY, Machine, Stall, Stop};
use crate::program::pattern::{CLASH_SEARCH_LIMIT, clashes};
use crate::program::print::{self, Options};
use crate::program::{Heap, Meaning, Pattern, Term, Value};
use crate::size;
use crate::syntax::Span;

/// How many near misses are worth reading.
const NEAREST: usize = 4;

/// Up to this many patterns of one name are all compared with a term. Beyond that, the index picks the likely ones.
const NAMESAKE_LIMIT: usize = 200;

/// A file of more bytes than this is not shown beside the text that differs from it.
const SHOWN_FILE_LIMIT: usize = 1 << 16;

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
    let plain = |reason: String| Explanation { reason, ..Explanation::default() };
    Some(match ending {
        Ending::Stopped(Stop::Start) => return None,
        Ending::Stopped(Stop::Halted) if machine.bindings().is_some() => return None,
        Ending::Stopped(Stop::Halted) => mismatch(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Magic)) => magic(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Collect)) => collect(machine, room)?,
        Ending::Stopped(Stop::Stalled(stall)) => no_side(machine, stall, room)?,
        Ending::Stopped(Stop::Limit(limit)) => at_limit(machine, limit),
        Ending::TickLimit(ticks) => plain(format!("the run reached its limit of {ticks} ticks")),
        Ending::StepLimit => plain(format!("the run reached its limit of {} steps", machine.steps())),
        Ending::Interrupted => plain("the run was interrupted".into()),
    })
}

fn at_limit(machine: &Machine, limit: Limit) -> Explanation {
    let described = limit.describe(machine.memory_limit());
    let is_unbuilt = machine.steps() == 0 && machine.top().is_none();
    let place = if is_unbuilt { "in building the query".into() } else { format!("at depth {}", machine.depth()) };
    let reason = match limit {
        Limit::Memory | Limit::System => format!("the run reached {described} {place}"),
        Limit::Number => "a number would reach the limit of 2^62".into(),
        Limit::Numeral => format!("a written number passes {described}"),
    };
    let hint = match limit {
        Limit::Memory if machine.memory_limit() == MOST_MEMORY => Some("no limit can be higher than that".into()),
        Limit::Memory if machine.session_bytes() > machine.memory_limit() / 8 => Some(format!(
            "the variables of earlier queries take {} of it; bind them afresh, or raise the limit with --max-memory",
            size::text(machine.session_bytes())
        )),
        Limit::Memory if is_unbuilt => Some("raise the limit with --max-memory".into()),
        Limit::Memory => Some("if it is not a recursion without end, raise the limit with --max-memory".into()),
        Limit::System => Some("that is lower than --max-memory; `ulimit -d` and `ulimit -v` show it".into()),
        Limit::Number => None,
        Limit::Numeral => Some("this program has a rule for numbers, so each successor would have to be run".into()),
    };
    Explanation { reason, misses: Vec::new(), hint }
}

impl Miss {
    fn new(role: &str, span: Option<Span>, wanted: Term, found: Term, options: Options, room: usize) -> Miss {
        let (clash, agreeing) = clashes(wanted, found, 1);
        let path = clash.first().map_or(&[][..], |clash| &clash.path);
        let difference = match (wanted.at(path), found.at(path)) {
            _ if clash.is_empty() && agreeing >= CLASH_SEARCH_LIMIT => {
                "they agree too far in to show a difference".into()
            }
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

fn mismatch(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let (term, expected) = (machine.top()?.0, machine.query().expected.clone()?);
    // Each repeat of a variable stands for what its first occurrence matched.
    let mut first = rustc_hash::FxHashMap::default();
    crate::program::pattern::compare(expected.term(), term, &mut |ours, theirs| {
        first.entry(ours.value.as_variable()?.name).or_insert(theirs.value);
        Some(true)
    });
    let mut seen = FxHashSet::default();
    let fills: Vec<_> = (expected.term().variables())
        .map(|variable| first.get(&variable.name).copied().filter(|_| !seen.insert(variable.name)))
        .collect();
    let miss = machine.with_filled(&expected, &fills, |machine, wanted| {
        Some(Miss::new("the query", None, wanted, machine.top()?.0, Options::WHOLE, room))
    })?;
    let reason = "the run halted, but its result does not match the query".into();
    Some(Explanation { reason, misses: vec![miss], hint: None })
}

fn collect(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let frame = machine.innermost()?;
    let half = frame.next().operation.template()?.pattern.clone();
    let fills: Vec<_> =
        half.term().variables().map(|variable| variable.copied.then(|| frame.value(variable.slot).value)).collect();
    machine.with_filled(&half, &fills, |machine, wanted| unfit_to_collect(machine, wanted, room))
}

fn unfit_to_collect(machine: &Machine, wanted: Term, room: usize) -> Option<Explanation> {
    let frame = machine.innermost()?;
    let operation = &frame.next().operation;
    let found = if let Operation::Resume(_, slot) = operation { frame.value(*slot) } else { machine.top()?.0 };
    let misses = vec![Miss::new("sub-rule", frame.span(), wanted, found, Options::WHOLE, room)];
    let (clash, _) = clashes(wanted, found, 1);
    let hint = (clash.first().is_some_and(|clash| clash.path.len() <= 1) && found.length() == wanted.length())
        .then(|| found.items().next().zip(wanted.items().next()))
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
    let reads = machine.innermost()?.rule()?.magic?.meaning == Meaning::Read;
    let text = match reads.then(|| machine.magic_file()).flatten().transpose() {
        Ok(text) => text,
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
    let found = frame.value(magic.extra);
    if let Some(text) = text.as_ref().filter(|text| text.len() > SHOWN_FILE_LIMIT) {
        let hint = format!("they first differ at character {}", found.after_text(text).0 + 1);
        return Some(Explanation { reason: reason.into(), misses: Vec::new(), hint: Some(hint) });
    }
    let file = text.map(|text| Pattern::build(|heap| heap.string(&text)));
    let wanted = file.as_ref().map(Pattern::term).or_else(|| machine.magic_result())?;
    let misses = vec![Miss::new(role, span, wanted, found, Options::ITEM, room)];
    Some(Explanation { reason: reason.into(), misses, hint: None })
}

fn no_side(machine: &Machine, stall: Stall, room: usize) -> Option<Explanation> {
    let ((term, origin), code) = (machine.top()?, machine.code());
    let program = &code.program;
    let name = name_of(term);
    let mut near: Vec<_> = (likely_corners(code, term).into_iter())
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
    let distinct = near.iter().filter(|((misshapen, ..), corner)| {
        !(has_likely && *misshapen) && seen.insert(print::brief(corner.pattern(program)))
    });
    let miss = |&(_, corner): &(_, Corner)| {
        Miss::new(corner.role(), Some(corner.span(program)), corner.pattern(program), term, Options::WHOLE, room)
    };
    let misses: Vec<Miss> = distinct.take(NEAREST).map(miss).collect();

    let nested = machine.innermost().is_some_and(|frame| matches!(frame.next().operation, Operation::Land(_)));
    let reason = match stall {
        Stall::NotHalting if nested => "every composite must be halting, but no halting pattern matches this one",
        Stall::NotHalting => "a run or sub-term must start halting, but no halting pattern matches this",
        Stall::SeveralRules => "more than one rule could take the next step",
        _ => "no rule leads on from this term, and it is not halting",
    };
    let hint = match (
        name.filter(|_| misses.is_empty()).and_then(|name| code.analysis.names(program).similar(name)),
        term.row(),
    ) {
        (_, Some(&[Value::DUP, value])) => {
            Some(format!("only data can be copied: declare `data {};`", outline(term.with(value))))
        }
        (Some(similar), _) => Some(format!("did you mean `{similar}`?")),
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

/// The patterns that are worth comparing with a term: those of its name, and those of none.
fn likely_corners(code: &Code, term: Term) -> Vec<Corner> {
    /// How many patterns are taken from each search of an index.
    const FEW: usize = 8;
    let (names, overlaps) = (code.analysis.names(&code.program), &code.analysis.overlaps);
    let groups = [names.corners(None), name_of(term).map_or(&[], |name| names.corners(Some(name)))];
    let mut corners: Vec<Corner> = groups.iter().flat_map(|group| group.iter().take(NAMESAKE_LIMIT)).copied().collect();
    if groups.iter().any(|group| group.len() > NAMESAKE_LIMIT) {
        // These are the patterns that fit the term, or that would fit but for one of its first items.
        for ignored in (0..term.items().len().min(FEW)).map(Some).chain([None]) {
            let loosened = Pattern::build(|heap| {
                let mut parts_left = 1000;
                let item = |(index, item)| match ignored {
                    Some(ignored) if ignored == index => Value::ANYTHING,
                    _ => sketch(heap, item, 8, &mut parts_left),
                };
                let items: Vec<Value> = term.items().enumerate().map(item).collect();
                heap.composite(&items)
            });
            corners.extend(overlaps.sides.overlap_list(loosened.term(), FEW).into_iter().map(Corner::White));
            corners.extend(overlaps.halting.overlap_list(loosened.term(), FEW).into_iter().map(Corner::Black));
        }
        corners.sort_unstable();
        corners.dedup();
    }
    corners
}

/// A copy of the top of a value, with a variable for each composite that is too deep or too far on.
fn sketch(heap: &mut Heap, term: Term, depth: usize, parts_left: &mut usize) -> Value {
    let Some(row) = term.row() else { return term.value };
    if depth == 0 || row.len() > *parts_left {
        return Value::ANYTHING;
    }
    *parts_left -= row.len();
    let items: Vec<Value> = term.items().map(|item| sketch(heap, item, depth - 1, parts_left)).collect();
    heap.composite(&items)
}

/// Whether one is the start of an infix relation and the other its end.
fn faces_away(pattern: Term, term: Term) -> bool {
    let ends = |term: Term| term.items().next().is_some_and(|first| first.value == Value::UNIT);
    ends(pattern) != ends(term)
}
