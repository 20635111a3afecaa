//! Making a link from two single steps.
//!
//! A link's tests must imply that the single stepper would take just those steps. The absence of triangles does most
//! of the work: a term that matches two sides matches no third, and one that matches a side and a halting pattern
//! matches no second side.

use super::cancel::{Cancelling, Part};
use super::{Link, Site, Transfer};
use crate::machine::code::{Code, Operation, Procedure, QUERY};
use crate::machine::state::Frame;
use crate::machine::{Machine, Trap};
use crate::program::pattern::overlaps;
use crate::program::{Direction, Magic, Meaning, Pattern, RuleId, SideId, Term, Variable};

/// The most parts of a pattern that is worth a link.
const SIZE_LIMIT: usize = 120;

/// One of a link's two steps, as its frame sees it going forwards.
struct Half<'a> {
    procedure: &'a Procedure,
    /// The place of the instruction that is the step.
    place: usize,
    /// Its pattern, with nested composites put back where they are written.
    pattern: Pattern,
    /// The copying that goes with it, and whether that adds the copy.
    dup: Option<(Magic, bool)>,
}

impl<'a> Half<'a> {
    fn at(code: &'a Code, (side, place): Site) -> Option<Half<'a>> {
        let (procedure, mut place) =
            ((side != QUERY && !code.chooses(side)).then(|| code.procedure(side))?, place as usize);
        let (mut dup, mut nested) = (None, Vec::new());
        let pattern = loop {
            match &procedure.instructions[place].operation {
                &Operation::Apply { magic, adds } if magic.meaning == Meaning::Dup => dup = Some((magic, adds)),
                Operation::Launch(template, slot) if nested.len() < SIZE_LIMIT => {
                    nested.push((*slot, restored(template.pattern.term(), &nested)?));
                    place += 1;
                }
                Operation::Match(template)
                | Operation::Collect(template)
                | Operation::Spawn(template)
                | Operation::Build(template) => {
                    break restored(template.pattern.term(), &nested)?;
                }
                _ => return None,
            }
            place += 1;
        };
        Some(Half { procedure, place, pattern, dup })
    }

    fn operation(&self) -> &Operation {
        &self.procedure.instructions[self.place].operation
    }
}

fn restored(pattern: Term, nested: &[(usize, Pattern)]) -> Option<Pattern> {
    let inner = |variable: Variable| nested.iter().find(|(slot, _)| *slot == variable.slot);
    pattern.parts().nth(SIZE_LIMIT).is_none().then(|| {
        Pattern::build(|heap| {
            heap.import_with(pattern, |heap, part| {
                part.as_variable().and_then(inner).map_or(part, |(_, inner)| heap.import(inner.term()))
            })
        })
    })
}

/// The link for the next two steps, if they can have one, and where it leads. The machine is left as it was.
pub fn link(machine: &mut Machine, direction: Direction, traps: &[Trap]) -> Option<(Link, Site)> {
    let (start, depth, notes, deepest) =
        (machine.steps(), machine.depth(), machine.state.trail.len(), machine.state.deepest);
    let from = *machine.state.frames.last()?;
    let take = |machine: &mut Machine| {
        machine
            .step(direction)
            .ok()
            .filter(|()| machine.state.trail.len() == notes && !traps.iter().any(|trap| machine.is_in(trap)))
    };
    let link = (|| {
        take(machine).filter(|()| machine.top().is_some())?;
        take(machine).filter(|()| machine.top().is_none())?;
        let (to, rise) = (*machine.state.frames.last()?, machine.depth() as isize - depth as isize);
        machine.step(direction.reversed()).ok()?;
        Some((between(machine, direction, from, to, rise, traps)?, (to.side, to.place)))
    })();
    while machine.steps() != start && machine.step(direction.reversed()).is_ok() {}
    machine.state.deepest = deepest;
    link
}

/// The link between two frames, made while the machine holds the term between them.
fn between(
    machine: &Machine,
    direction: Direction,
    from: Frame,
    to: Frame,
    rise: isize,
    traps: &[Trap],
) -> Option<Link> {
    let (code, (example, origin)) = (&**machine.code(), machine.top()?);
    // Going forwards, the earlier frame makes the term and the later one takes it apart.
    let (earlier, later) = direction.pick((from, to), (to, from));
    let (maker, taker) =
        (Half::at(code, (earlier.side, earlier.place))?, Half::at(code, (later.side, later.place.checked_sub(1)?))?);
    let after_composite = |half: &Half, place: u32| {
        place > 0 && matches!(half.procedure.instructions[place as usize - 1].operation, Operation::Land(_))
    };
    let matched = matches!(taker.operation(), Operation::Match(_)).then_some(later.side);
    // A fresh term must be the spawn's own, and not a nested composite that runs on the way to it.
    let is_spawned = || {
        matches!(maker.operation(), Operation::Spawn(_))
            && machine.innermost().is_some_and(|frame| frame.done().len() == maker.place + 1)
    };
    if after_composite(&maker, earlier.place) || (origin.is_none() && !is_spawned()) {
        return None;
    }
    let (source, target) = direction.pick((&maker, &taker), (&taker, &maker));
    let (source_slots, target_slots) = (source.procedure.slots, target.procedure.slots);
    let waiting = |half: &Half| (half.place + usize::from(matches!(half.operation(), Operation::Spawn(_)))) as u32;
    let (transfer, source_base, target_base) = match rise {
        0 => (if origin.is_some() { Transfer::Stay } else { Transfer::Visit }, 0, 0),
        1 => (Transfer::Push { waiting: (from.side, waiting(source)), slots: source_slots as u32 }, 0, source_slots),
        _ => (Transfer::Pop((to.side, waiting(target))), target_slots, 0),
    };

    let mut work = Cancelling::default();
    let added = source.dup.filter(|&(_, adds)| adds).map(|(magic, _)| magic);
    let term = work.built(source.pattern.term(), &|work, variable| match added {
        Some(magic) if variable.slot == magic.extra => work.slot(source_base + magic.inputs[0], false),
        _ => work.slot(source_base + variable.slot, !variable.copied),
    });
    work.require(&term, target.pattern.term(), example)?;
    require_same_choice(&mut work, code, &term, example, [origin, matched])?;
    if direction == Direction::Forward {
        require_plain(&mut work, code, &term, example, source, origin)?;
    }

    let mut taken = Vec::new();
    work.take(&term, target.pattern.term(), example, &mut taken)?;
    for trap in traps {
        refuse_trap(&mut work, machine, trap, &term, &taken, (to, target_base))?;
    }
    let is_dropped = |variable: &Variable| {
        variable.copied || target.dup.is_some_and(|(magic, adds)| adds && variable.slot == magic.extra)
    };
    for (variable, part, _) in taken.iter().filter(|(variable, ..)| !is_dropped(variable)) {
        let kept = work.keep(part)?;
        work.plan.results.push((target_base + variable.slot, kept));
        if let Some((magic, _)) = target.dup.filter(|&(magic, adds)| !adds && variable.slot == magic.inputs[0]) {
            work.plan.effects.push(super::operation::Operation::Retain(kept));
            work.plan.results.push((target_base + magic.extra, kept));
        }
    }
    for (variable, part, _) in taken.iter().filter(|(variable, ..)| is_dropped(variable)) {
        if direction == Direction::Forward {
            work.compare(part, target_base + variable.slot)?
        } else {
            work.discard(part)
        }
    }
    if let Some((magic, false)) = source.dup {
        let copy = work.slot(source_base + magic.extra, true);
        work.compare(&copy, source_base + magic.inputs[0])?;
    }
    let operations = work.plan.place((source_base + source_slots).max(target_base + target_slots))?;
    Some(Link {
        operations,
        transfer,
        from: (from.side, from.place),
        next: 0,
        otherwise: 0,
        rewrites: origin.is_some().into(),
    })
}

/// Tests that the term comes and goes by the same sides as its example, where `None` is the start or end of a run.
fn require_same_choice(
    work: &mut Cancelling,
    code: &Code,
    term: &Part,
    example: Term,
    sides: [Option<SideId>; 2],
) -> Option<()> {
    if sides.iter().flatten().any(|side| side.rule() == RuleId::DUP) {
        return Some(());
    }
    if sides.contains(&None) {
        require_halting(work, code, term, example)?;
    }
    let known = work.known(term);
    if sides == [None, None] {
        return code.is_always_plain(known.term()).then_some(());
    }
    code.program
        .rule(RuleId::DUP)
        .sides
        .iter()
        .flatten()
        .all(|dup| !overlaps(dup.term.term(), known.term()))
        .then_some(())
}

fn require_halting(work: &mut Cancelling, code: &Code, part: &Part, example: Term) -> Option<()> {
    if code.is_halting(work.known(part).term()) {
        return Some(());
    }
    let halting = code.program.halting[code.analysis.overlaps.halting.first_match(example)? as usize].pattern.term();
    halting.parts().nth(SIZE_LIMIT).is_none().then(|| work.require(part, halting, example))?
}

/// Tests that no composite inside the term would run.
fn require_plain(
    work: &mut Cancelling,
    code: &Code,
    term: &Part,
    example: Term,
    source: &Half,
    origin: Option<SideId>,
) -> Option<()> {
    let launches = source.procedure.instructions[..source.place]
        .iter()
        .rev()
        .take_while(|instruction| matches!(instruction.operation, Operation::Launch(..) | Operation::Land(_)));
    if launches.count() == 0 || origin.is_some_and(|side| side.rule() == RuleId::DUP) {
        return Some(());
    }
    // A unit or a numeral is launched only if the program has a rule for it.
    let mut waiting = vec![(term.clone(), example, true)];
    while let Some((part, example, whole)) = waiting.pop() {
        match &part {
            Part::Built(items) => {
                waiting.extend(items.iter().cloned().zip(example.items()).map(|(item, example)| (item, example, false)))
            }
            Part::Leaf(_) if example.length().is_some() => {}
            _ => continue,
        }
        if !whole {
            require_halting(work, code, &part, example)?;
            code.is_always_plain(work.known(&part).term()).then_some(())?;
        }
    }
    Some(())
}

/// Tests that neither of the link's two new states is in a trap. Those on lines cannot be, since the example's were not.
fn refuse_trap(
    work: &mut Cancelling,
    machine: &Machine,
    trap: &Trap,
    term: &Part,
    taken: &[(Variable, Part, Term)],
    (to, base): (Frame, usize),
) -> Option<()> {
    match trap {
        Trap::Rule(_) | Trap::SubRule(..) => Some(()),
        Trap::Term(pattern) => work.refuse(term, pattern.term(), machine.top()?.0),
        Trap::Binding(name, pattern) => {
            let binder = machine.code().procedure(to.side).instructions[to.place as usize - 1].operation.pattern();
            let Some(slot) = binder
                .and_then(|binder| binder.variables().find(|variable| variable.name == *name))
                .map(|variable| variable.slot)
            else {
                return Some(());
            };
            match taken.iter().find(|(variable, ..)| variable.slot == slot) {
                Some((_, part, example)) => work.refuse(part, pattern.term(), *example),
                None => {
                    let waiting = machine.innermost().filter(|frame| {
                        frame.side() == Some(to.side) && machine.top().is_some_and(|(_, origin)| origin.is_none())
                    })?;
                    let part = work.slot(base + slot, false);
                    work.refuse(&part, pattern.term(), waiting.value(slot))
                }
            }
        }
    }
}
