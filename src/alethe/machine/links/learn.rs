//! Making a link from single steps.
//!
//! A link's tests must imply that the single stepper would take just those steps. The absence of triangles does most
//! of the work: a term that matches two sides matches no third, and one that matches a side and a halting pattern
//! matches no second side.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::cancel::{Cancelling, Part, Reference, Taken};
use super::half::{Half, is_small};
use super::operation::{LinkSite, Operation as LinkOperation};
use crate::alethe::machine::code::{Executable, Operation};
use crate::alethe::machine::state::Frame;
use crate::alethe::machine::{Machine, Origin, Trap};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Name, RuleId, SideId, Term, Variable};
use crate::base::Direction;

/// Two steps from one site to another, or the four of a whole call. None of them is trapped.
pub struct Link {
    /// Its tests, which change nothing, then its effects.
    pub operations: Vec<LinkOperation>,
    /// What it then does to the stack of frames.
    pub transfer: LinkOperation,
    /// 1 if one of its steps is a build.
    pub rewrites: u32,
    /// Where it leads.
    pub to: LinkSite,
}

/// What two steps did to the stack of frames.
#[derive(Clone, Copy)]
struct Passage {
    direction: Direction,
    /// The innermost frame before them.
    from: Frame,
    /// The innermost frame after them.
    to: Frame,
    /// How the depth after them compares with the depth before.
    depth: Ordering,
}

/// Two steps that a link is made from, seen while the machine holds the term between them.
struct Lesson<'a> {
    machine: &'a Machine,
    passage: Passage,
    /// The term between the steps.
    example: Term<'a>,
    /// The side that built it, going forwards.
    origin: Origin,
    /// The side that matches it, going forwards.
    matched: Option<SideId>,
    /// The step that the link takes first, which builds the term.
    source: Half<'a>,
    /// The step that it takes second, which takes the term apart.
    target: Half<'a>,
}

/// What the variables of a frame would hold, in a link that never pushes it.
type Callee = FxHashMap<usize, Part>;

/// The link for the next steps, if they can have one. The machine is left as it was.
pub fn link(machine: &mut Machine, direction: Direction, traps: &[Trap]) -> Option<Link> {
    let start = machine.steps();
    let deepest = machine.state.deepest;
    [whole_call, two_steps].into_iter().find_map(|learn| {
        let learnt = learn(machine, direction, traps);
        while machine.steps() != start && machine.step(direction.reversed()).is_ok() {}
        machine.state.deepest = deepest;
        learnt
    })
}

fn two_steps(machine: &mut Machine, direction: Direction, traps: &[Trap]) -> Option<Link> {
    let passage = watch(machine, direction, traps)?;
    Lesson::new(machine, passage)?.link(traps)
}

/// The link for all four steps of a sub-term that is done in one rewrite with no sub-terms of its own.
fn whole_call(machine: &mut Machine, direction: Direction, traps: &[Trap]) -> Option<Link> {
    let mut work = Cancelling::default();
    let inward = watch(machine, direction, traps).filter(|passage| passage.depth == Ordering::Greater)?;
    let callee = Lesson::new(machine, inward)?.callee(&mut work, traps)?;
    machine.step(direction).ok()?;
    let outward = watch(machine, direction, traps).filter(|passage| passage.depth == Ordering::Less)?;
    Lesson::new(machine, outward)?.link_from_callee(work, callee, traps)
}

/// Takes two steps through a term, and undoes the second. `None` if either fails, touches the trail or is trapped.
fn watch(machine: &mut Machine, direction: Direction, traps: &[Trap]) -> Option<Passage> {
    let from = *machine.state.frames.last()?;
    let depth_before = machine.depth();
    let notes = machine.state.trail.len();
    for holds_term in [true, false] {
        machine.step(direction).ok()?;
        let is_trapped = traps.iter().any(|trap| machine.is_in(trap));
        if is_trapped || machine.state.trail.len() != notes || machine.top().is_some() != holds_term {
            return None;
        }
    }
    let to = *machine.state.frames.last()?;
    let depth = machine.depth().cmp(&depth_before);
    machine.step(direction.reversed()).ok()?;
    Some(Passage { direction, from, to, depth })
}

impl<'a> Lesson<'a> {
    fn new(machine: &'a Machine, passage: Passage) -> Option<Lesson<'a>> {
        let code = machine.code();
        let (example, origin) = machine.top()?;
        // Going forwards, the earlier frame makes the term and the later one takes it apart.
        let earlier = passage.direction.pick(passage.from, passage.to);
        let later = passage.direction.pick(passage.to, passage.from);
        let maker = Half::at(code, earlier.side, earlier.place)?;
        let taker = Half::at(code, later.side, later.place.checked_sub(1)?)?;

        let done = &maker.procedure.instructions[..earlier.place as usize];
        let follows_composite = done.last().is_some_and(|last| matches!(last.operation, Operation::Land(_)));
        // A fresh term must be the spawn's own, and not a nested composite that runs on the way to it.
        let is_spawned = matches!(maker.operation(), Operation::Spawn(_))
            && machine.innermost().is_some_and(|frame| frame.done().len() == maker.place + 1);
        if follows_composite || (origin.is_none() && !is_spawned) {
            return None;
        }

        let matched = matches!(taker.operation(), Operation::Match(_)).then_some(later.side);
        Some(match passage.direction {
            Direction::Forward => Lesson { machine, passage, example, origin, matched, source: maker, target: taker },
            Direction::Backward => Lesson { machine, passage, example, origin, matched, source: taker, target: maker },
        })
    }

    /// The link for just these two steps.
    fn link(&self, traps: &[Trap]) -> Option<Link> {
        let mut work = Cancelling::default();
        let Passage { to, depth, .. } = self.passage;
        let term = work.built(self.source.pattern.term(), &|work, variable| self.source_part(work, variable));
        let taken = self.take_apart(&mut work, &term, traps)?;
        self.bind(&mut work, &taken)?;
        if let Some(magic) = self.source.dropped_copy {
            let copy = work.slot(self.source_base() + magic.extra, Reference::Owned);
            work.compare(&copy, self.source_base() + magic.inputs[0])?;
        }

        let source_end = self.source_base() + self.source.procedure.slots;
        let target_end = self.target_base() + self.target.procedure.slots;
        let mut operations = work.plan.place(source_end.max(target_end))?;
        if depth == Ordering::Less {
            operations.insert(0, LinkOperation::Lower(LinkSite { side: to.side, place: self.target.waiting_place() }));
        }
        Some(Link {
            operations,
            transfer: self.transfer(),
            rewrites: self.origin.is_some().into(),
            to: LinkSite::of(to),
        })
    }

    /// The first half of a whole call: these two steps would push a frame.
    fn callee(&self, work: &mut Cancelling, traps: &[Trap]) -> Option<Callee> {
        let term = work.built(self.source.pattern.term(), &|work, variable| self.source_part(work, variable));
        let taken = self.take_apart(work, &term, traps)?;
        let mut callee: Callee = taken.into_iter().map(|taken| (taken.variable.slot, taken.part)).collect();
        // A target that copies is being undone.
        if let Some(magic) = self.target.added_copy {
            work.discard(&callee.remove(&magic.extra)?);
        }
        if let Some(magic) = self.target.dropped_copy {
            callee.insert(magic.extra, callee[&magic.inputs[0]].copy()?);
        }
        Some(callee)
    }

    /// The second half: these two steps would pop that frame.
    fn link_from_callee(&self, mut work: Cancelling, mut callee: Callee, traps: &[Trap]) -> Option<Link> {
        if let Some(magic) = self.source.added_copy {
            callee.insert(magic.extra, callee[&magic.inputs[0]].copy()?);
        }
        if let Some(magic) = self.source.dropped_copy {
            let Part::Held { register: original, .. } = callee[&magic.inputs[0]] else { return None };
            work.compare(&callee[&magic.extra], original)?;
        }
        let term = work.built(self.source.pattern.term(), &|_, variable| callee[&variable.slot].clone());
        let taken = self.take_apart(&mut work, &term, traps)?;
        self.bind(&mut work, &taken)?;
        let operations = work.plan.place(self.target.procedure.slots)?;
        Some(Link { operations, transfer: LinkOperation::Call, rewrites: 1, to: LinkSite::of(self.passage.to) })
    }

    /// Tests that the two steps go as they did for the example, and lists what the second finds in the term.
    fn take_apart(&self, work: &mut Cancelling, term: &Part, traps: &[Trap]) -> Option<Vec<Taken<'a>>> {
        work.require(term, self.target.pattern.term(), self.example)?;
        self.require_same_choice(work, term)?;
        if self.passage.direction == Direction::Forward {
            self.require_plain(work, term)?;
        }

        let mut taken = Vec::new();
        work.take(term, self.target.pattern.term(), self.example, &mut taken)?;
        for trap in traps {
            match trap {
                // The link's two new states cannot be in a trap on rules, since the example's were not.
                Trap::Rule(_) | Trap::SubRule(..) | Trap::OwnRule => {}
                Trap::Term(pattern) => work.refuse(term, pattern.term(), self.example)?,
                Trap::Binding(name, pattern) => self.refuse_binding(work, *name, pattern.term(), &taken)?,
            }
        }
        Some(taken)
    }

    fn transfer(&self) -> LinkOperation {
        match self.passage.depth {
            Ordering::Equal if self.origin.is_some() => LinkOperation::Stay,
            Ordering::Equal => LinkOperation::Visit,
            Ordering::Greater => {
                let waiting = LinkSite { side: self.passage.from.side, place: self.source.waiting_place() };
                LinkOperation::Push { waiting, kept: self.source.kept() as u32 }
            }
            Ordering::Less => LinkOperation::Pop,
        }
    }

    /// The register of the first step's first slot. Registers count from the lower of the two frames.
    fn source_base(&self) -> usize {
        if self.passage.depth == Ordering::Less { self.target.kept() } else { 0 }
    }

    /// The register of the second step's first slot.
    fn target_base(&self) -> usize {
        if self.passage.depth == Ordering::Greater { self.source.kept() } else { 0 }
    }

    /// What a variable of the built pattern stands for.
    fn source_part(&self, work: &mut Cancelling, variable: Variable) -> Part {
        let base = self.source_base();
        match self.source.added_copy {
            Some(magic) if variable.slot == magic.extra => work.slot(base + magic.inputs[0], Reference::Borrowed),
            _ if variable.copied => work.slot(base + variable.slot, Reference::Borrowed),
            _ => work.slot(base + variable.slot, Reference::Owned),
        }
    }

    /// Gives the variables of the matched pattern their parts, and drops the copies that the second step drops.
    fn bind(&self, work: &mut Cancelling, taken: &[Taken]) -> Option<()> {
        let base = self.target_base();
        // A target that copies is being undone, so it drops the copy that it would add, and the other way round.
        let is_dropped = |Taken { variable, .. }: &Taken| {
            variable.copied || self.target.added_copy.is_some_and(|magic| variable.slot == magic.extra)
        };
        for Taken { variable, part, .. } in taken.iter().filter(|taken| !is_dropped(taken)) {
            let kept = work.assign(base + variable.slot, part)?;
            if let Some(magic) = self.target.dropped_copy
                && variable.slot == magic.inputs[0]
            {
                work.assign_copy(base + magic.extra, kept);
            }
        }
        for Taken { variable, part, .. } in taken.iter().filter(|taken| is_dropped(taken)) {
            match self.passage.direction {
                Direction::Forward => work.compare(part, base + variable.slot)?,
                Direction::Backward => work.discard(part),
            }
        }
        Some(())
    }

    /// Tests that the term comes and goes by the same sides as its example, where `None` is the start or end of a run.
    fn require_same_choice(&self, work: &mut Cancelling, term: &Part) -> Option<()> {
        let code = self.machine.code();
        let sides = [self.origin, self.matched];
        if sides.iter().flatten().any(|side| side.rule() == RuleId::DUP) {
            return Some(());
        }
        if sides.contains(&None) {
            require_halting(work, code, term, self.example)?;
        }
        let known = work.known(term);
        if sides == [None, None] {
            return code.is_always_plain(known.term()).then_some(());
        }
        let mut dup_sides = code.program.rule(RuleId::DUP).sides.iter().flatten();
        let may_be_dup = dup_sides.any(|party| overlaps(party.term.term(), known.term()));
        if may_be_dup { None } else { Some(()) }
    }

    /// Tests that no composite inside the term would run.
    fn require_plain(&self, work: &mut Cancelling, term: &Part) -> Option<()> {
        if !self.source.has_launches() || self.origin.is_some_and(|side| side.rule() == RuleId::DUP) {
            return Some(());
        }
        let Part::Built(items) = term else { return Some(()) };
        let code = self.machine.code();
        let mut waiting: Vec<_> = items.iter().zip(self.example.items()).collect();
        while let Some((part, example)) = waiting.pop() {
            match part {
                Part::Built(items) => waiting.extend(items.iter().zip(example.items())),
                // A unit or a numeral is launched only if the program has a rule for it.
                Part::Leaf(_) if example.length().is_some() => {}
                _ => continue,
            }
            require_halting(work, code, part, example)?;
            if !code.is_always_plain(work.known(part).term()) {
                return None;
            }
        }
        Some(())
    }

    /// Tests that the state which the link leads to has not just bound a name to a value that matches a pattern.
    fn refuse_binding(&self, work: &mut Cancelling, name: Name, pattern: Term, taken: &[Taken]) -> Option<()> {
        let to = self.passage.to;
        let binder = &self.machine.code().procedure(to.side).instructions[to.place as usize - 1].operation;
        let mut variables = binder.pattern().into_iter().flat_map(Term::variables);
        let Some(Variable { slot, .. }) = variables.find(|variable| variable.name == name) else { return Some(()) };
        if let Some(taken) = taken.iter().find(|taken| taken.variable.slot == slot) {
            return work.refuse(&taken.part, pattern, taken.example);
        }
        // The value is not in the term, so it waits in the frame that spawned the term.
        let waiting = self.machine.innermost()?;
        if waiting.side() != Some(to.side) || self.origin.is_some() {
            return None;
        }
        let part = work.slot(self.target_base() + slot, Reference::Borrowed);
        work.refuse(&part, pattern, waiting.value(slot))
    }
}

fn require_halting(work: &mut Cancelling, code: &Executable, part: &Part, example: Term) -> Option<()> {
    if code.is_halting(work.known(part).term()) {
        return Some(());
    }
    let first = code.analysis.overlaps.halting.first_match(example)?;
    let halting = code.program.halting[first as usize].pattern.term();
    if is_small(halting) { work.require(part, halting, example) } else { None }
}
