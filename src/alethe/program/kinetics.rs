//! What a program's marks say of its soups: rate constants, shared parties and observables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::observable::{self, Observable};
use super::{DiscriminationTree, Pattern, Program, RuleId, SideId};
use crate::alethe::syntax::comments::{Comment, Directive, Mark, MarkKind};
use crate::alethe::syntax::marks::{Rates, parse_rates, parse_shared};
use crate::base::gather::WARNING_LIMIT;
use crate::base::spelling::{Tolerance, nearest};
use crate::base::{Code, Diagnostic, FileId, Severity, Span};

/// The marks that a word may be taken for a slip for.
const SUGGESTED: [MarkKind; 4] = [MarkKind::Ambiguous, MarkKind::Rate, MarkKind::Shared, MarkKind::Observe];

/// The meaning of a program's marks.
#[derive(Debug, Default)]
pub struct Kinetics {
    rates: FxHashMap<RuleId, Rates>,
    /// Each shared party, by its side and its place in that side.
    shared: FxHashSet<(SideId, u32)>,
    /// The observables, in source order.
    pub observables: Vec<Observable>,
    /// A warning for each mark that cannot be used, or seems to be misspelt.
    pub warnings: Vec<Diagnostic>,
}

impl Kinetics {
    /// Reads the marks of a program whose rules have all been added.
    pub(super) fn of(program: &Program) -> Kinetics {
        let mut reader = Reader {
            program,
            kinetics: Kinetics::default(),
            rules: FxHashMap::default(),
            rate_marks: FxHashMap::default(),
            names: FxHashMap::default(),
            shared: Vec::new(),
        };
        for comment in &program.comments {
            let Some(Directive::Mark(mark)) = &comment.directive else { continue };
            let warning = match reader.read(comment, mark) {
                Ok(()) => misspelling(program, mark),
                Err(fault) => Some(Diagnostic { severity: Severity::Warning, code: Code::BadMark, ..*fault }),
            };
            reader.warn(warning);
        }
        Kinetics { shared: shared_parties(program, reader.shared), ..reader.kinetics }
    }

    /// The rate constant of the reaction that starts from a side.
    pub fn constant(&self, side: SideId) -> f64 {
        self.rates.get(&side.rule()).map_or(1.0, |rates| side.direction().pick(rates.forwards, rates.backwards))
    }

    /// Whether any rate constant is other than 1.
    pub fn has_rates(&self) -> bool {
        self.rates.values().any(|rates| rates.forwards != 1.0 || rates.backwards != 1.0)
    }

    /// Whether a party of a side is common stock, for which reactions may compete.
    pub fn is_shared(&self, side: SideId, party: u32) -> bool {
        self.shared.contains(&(side, party))
    }

    /// The marks that cannot be used. No soup runs while there is one.
    pub fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().filter(|warning| warning.code == Code::BadMark)
    }
}

struct Reader<'a> {
    program: &'a Program,
    kinetics: Kinetics,
    /// Each rule by where it starts, once a rate needs that.
    rules: FxHashMap<(FileId, u32), RuleId>,
    rate_marks: FxHashMap<RuleId, Span>,
    /// Where each observable is declared.
    names: FxHashMap<String, Span>,
    /// The patterns of the shared parties.
    shared: Vec<Pattern>,
}

impl Reader<'_> {
    fn warn(&mut self, warning: Option<Diagnostic>) {
        let Some(warning) = warning else { return };
        // The first fault is kept however many misspellings come before it, since it is what stops a soup.
        let warnings = &self.kinetics.warnings;
        if warnings.len() < WARNING_LIMIT || (warning.code == Code::BadMark && self.kinetics.faults().next().is_none())
        {
            self.kinetics.warnings.push(warning);
        }
    }

    fn read(&mut self, comment: &Comment, mark: &Mark) -> Result<(), Box<Diagnostic>> {
        let misplaced =
            |hint| Err(Diagnostic::syntax(comment.span, "a mark needs a line of its own").hint(hint).into());
        match mark.kind {
            Some(MarkKind::Rate) if !comment.starts_line => misplaced("put it on the line before its rule"),
            Some(MarkKind::Shared | MarkKind::Observe) if !comment.starts_line => misplaced("put it on a new line"),
            Some(MarkKind::Rate) => self.rate(comment, mark),
            Some(MarkKind::Shared) => self.shared(comment, mark),
            Some(MarkKind::Observe) => self.observe(comment, mark),
            Some(MarkKind::Ambiguous | MarkKind::Partial | MarkKind::Rejected) | None => Ok(()),
        }
    }

    fn rate(&mut self, comment: &Comment, mark: &Mark) -> Result<(), Box<Diagnostic>> {
        let file = comment.span.file;
        let rates = parse_rates(&self.program.sources[file].text, mark.rest)?;
        if self.rules.is_empty() {
            self.rules =
                self.program.declared_rules().map(|(id, rule)| ((rule.span.file, rule.span.start), id)).collect();
        }
        let Some(&rule) = comment.next.and_then(|start| self.rules.get(&(file, start))) else {
            let hint = "put it on the line before the head of the rule that it is for";
            return Err(Diagnostic::syntax(comment.span, "no rule follows this rate").hint(hint).into());
        };
        if let Some(first) = self.rate_marks.insert(rule, comment.span) {
            let error = Diagnostic::syntax(comment.span, "the rule has its rates already").related(first, "given here");
            return Err(error.hint("one mark gives both: left to right, then back").into());
        }
        self.kinetics.rates.insert(rule, rates);
        Ok(())
    }

    fn shared(&mut self, comment: &Comment, mark: &Mark) -> Result<(), Box<Diagnostic>> {
        for party in parse_shared(&self.program.sources[comment.span.file].text, mark.rest)? {
            self.shared.push(observable::pattern(&party)?);
        }
        Ok(())
    }

    fn observe(&mut self, comment: &Comment, mark: &Mark) -> Result<(), Box<Diagnostic>> {
        let observable = Observable::read(&self.program.sources, mark.rest)?;
        match self.names.get(&observable.name) {
            Some(&first) if first.file == comment.span.file => Err(observable.named_twice(comment.span, first).into()),
            // A file is read before those that it imports, so its own observable is the one that stands.
            Some(_) => Ok(()),
            None => {
                self.names.insert(observable.name.clone(), comment.span);
                self.kinetics.observables.push(observable);
                Ok(())
            }
        }
    }
}

/// A word after `--!` that is not known leaves a plain comment. That deserves a warning if it is nearly a known one.
fn misspelling(program: &Program, mark: &Mark) -> Option<Diagnostic> {
    let word = program.sources.text(mark.word);
    if mark.kind.is_some() {
        return None;
    }
    let letters: String =
        word.chars().take_while(|c| c.is_alphabetic()).take(20).flat_map(char::to_lowercase).collect();
    let meant = nearest(&letters, SUGGESTED.map(MarkKind::word), Tolerance::Usual)?;
    let warning = Diagnostic::new(Severity::Warning, Code::UnknownMark, mark.word, "there is no such mark");
    Some(
        warning.label("so this line is a plain comment").hint(format!("did you mean `--! {meant}`, and then a space?")),
    )
}

/// The parties that some patterns cover, leaving out the rules that only turn one party into another.
fn shared_parties(program: &Program, patterns: Vec<Pattern>) -> FxHashSet<(SideId, u32)> {
    let mut shared = FxHashSet::default();
    if patterns.is_empty() {
        return shared;
    }
    let index = DiscriminationTree::new(patterns.into_iter().map(|pattern| (pattern, ())));
    let rules = program.declared_rules().filter(|(_, rule)| rule.sides.iter().any(|parties| parties.len() != 1));
    for side in rules.flat_map(|(id, _)| id.sides()) {
        for (party, place) in program.parties(side).iter().zip(0..) {
            if index.first_match(party.paired().term()).is_some() {
                shared.insert((side, place));
            }
        }
    }
    shared
}
