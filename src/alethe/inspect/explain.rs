//! Why a run did not halt and match.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Marked;
use super::advice::advice;
use super::outcome::Ending;
use crate::alethe::analysis::Corner;
use crate::alethe::analysis::stall::{StallCause, faces_away};
use crate::alethe::machine::{Limit, MOST_MEMORY, Machine, Stall, Stop};
use crate::alethe::program::pattern::{CLASH_SEARCH_LIMIT, clashes, compare};
use crate::alethe::program::print::{self, Options};
use crate::alethe::program::{Meaning, PRELUDE, Pattern, Term};
use crate::base::{Span, size};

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
    Some(match ending {
        Ending::Stopped(Stop::Halted) if machine.bindings().is_some() => return None,
        Ending::Stopped(Stop::Halted) => mismatch(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Magic)) => magic(machine, room)?,
        Ending::Stopped(Stop::Stalled(Stall::Collect)) => collect(machine, room)?,
        Ending::Stopped(Stop::Stalled(stall)) => no_side(machine, stall, room)?,
        Ending::Stopped(Stop::Limit(limit)) => at_limit(machine, limit),
        _ => cut_short(ending, machine.steps())?,
    })
}

/// Explains an ending that came from outside the machine, after some steps.
pub fn cut_short(ending: Ending, steps: u64) -> Option<Explanation> {
    let reason = match ending {
        Ending::TickLimit(ticks) => format!("the run reached its limit of {ticks} ticks"),
        Ending::StepLimit => format!("the run reached its limit of {steps} steps"),
        Ending::Interrupted => "the run was interrupted".into(),
        Ending::Stopped(_) => return None,
    };
    Some(Explanation { reason, ..Explanation::default() })
}

/// What to try at a limit, if nothing is known of the run.
pub fn advice_on(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Memory => Some("if it is not a recursion without end, raise the limit with --max-memory"),
        Limit::System => Some("that is lower than --max-memory; `ulimit -d` and `ulimit -v` show it"),
        Limit::Number => None,
        Limit::Steps => Some("no more steps can be counted; it may be a loop without end"),
        Limit::Numeral => Some("this program has a rule for numbers, so each successor would have to be run"),
    }
}

fn at_limit(machine: &Machine, limit: Limit) -> Explanation {
    let described = limit.describe(machine.memory_limit());
    let is_unbuilt = machine.steps() == 0 && machine.top().is_none();
    let place = if is_unbuilt { "in building the query".into() } else { format!("at depth {}", machine.depth()) };
    let reason = match limit {
        Limit::Memory | Limit::System => format!("the run reached {described} {place}"),
        Limit::Number => "a number would reach the limit of 2^62".into(),
        Limit::Steps => format!("the run reached {described}"),
        Limit::Numeral => format!("a written number passes {described}"),
    };
    let hint = match limit {
        Limit::Memory if machine.memory_limit() == MOST_MEMORY => Some("no limit can be higher than that".into()),
        Limit::Memory if machine.session_bytes() > machine.memory_limit() / 8 => Some(format!(
            "the variables of earlier queries take {} of it; bind them afresh, or raise the limit with --max-memory",
            size::text(machine.session_bytes())
        )),
        Limit::Memory if is_unbuilt => Some("raise the limit with --max-memory".into()),
        _ => advice_on(limit).map(String::from),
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
        let wanted = Marked::at(wanted, options, room, path);
        let found = Marked::at(found, options, room, path);
        Miss { role: role.into(), span, wanted, found, difference }
    }
}

fn mismatch(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let (term, _) = machine.top()?;
    let expected = machine.query().expected.clone()?;
    // Each repeat of a variable stands for what its first occurrence matched.
    let mut first = FxHashMap::default();
    compare(expected.term(), term, &mut |ours, theirs| {
        first.entry(ours.value.as_variable()?.name).or_insert(theirs.value);
        Some(true)
    });
    let mut seen = FxHashSet::default();
    let mut fills = Vec::new();
    for variable in expected.term().variables() {
        let is_first = seen.insert(variable.name);
        fills.push(if is_first { None } else { first.get(&variable.name).copied() });
    }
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
    let report = machine.stall_report(Stall::Collect)?;
    let found = report.term;
    let misses = vec![Miss::new("sub-rule", report.wanted?.span, wanted, found, Options::WHOLE, room)];
    let reason = "a sub-term has halted, but does not fit the half that collects it".into();
    let hint =
        is_at_the_other_end(wanted, found).then(|| "the sub-term halted where it began: no rule matches it".into());
    Some(Explanation { reason, misses, hint })
}

/// Whether a term is the start of an infix relation where its end is wanted, or the other way round.
fn is_at_the_other_end(wanted: Term, found: Term) -> bool {
    let (clash, _) = clashes(wanted, found, 1);
    let differs_at_the_top = clash.first().is_some_and(|clash| clash.path.len() <= 1);
    differs_at_the_top && found.length() == wanted.length() && faces_away(wanted, found)
}

fn magic(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let magic = machine.innermost()?.rule()?.magic?;
    let mut text = None;
    if magic.meaning == Meaning::Read {
        match machine.magic_file()? {
            Ok(contents) => text = Some(contents),
            Err(reason) => return Some(Explanation { reason, ..Explanation::default() }),
        }
    }
    let frame = machine.innermost()?;
    let rule = frame.rule()?;
    let (reason, role) = match magic.meaning {
        Meaning::Dup => ("a copy can be taken away only if it equals the original", "the original"),
        Meaning::Equal => ("the answer can be taken away only if it is the right one", "the right answer"),
        Meaning::Read => ("the text can be taken away only if the file holds just that", "the file"),
    };
    let span = Some(rule.span).filter(|span| span.file != PRELUDE);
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
    let report = machine.stall_report(stall)?;
    let term = report.term;
    let code = machine.code();
    let program = &code.program;
    let miss = |corner: Corner| {
        Miss::new(corner.role(), Some(corner.span(program)), corner.pattern(program), term, Options::WHOLE, room)
    };
    let misses: Vec<Miss> = report.nearest(program, &code.analysis.overlaps).into_iter().map(miss).collect();

    let reason = match report.cause {
        StallCause::Composite => "every composite must be halting, but no halting pattern matches this one",
        StallCause::Start => "a run or sub-term must start halting, but no halting pattern matches this",
        StallCause::SeveralRules => "more than one rule could take the next step",
        _ => "no rule leads on from this term, and it is not halting",
    };
    let hint = advice(code, &report);
    Some(Explanation { reason: reason.into(), misses, hint })
}
