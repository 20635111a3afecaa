//! What could have caused a symptom, each with the fix that would cure it.
//!
//! These are suggestions, made only once something is wrong. The diagnosis tries them, and tells the one that works. A kind of
//! cause is a function in [`CAUSES`].

mod brackets;
mod capitals;
mod clashes;
pub mod commas;
pub mod comments;
mod declarations;
mod endings;
mod habits;
mod hunches;
mod imports;
pub mod library;
mod lines;
mod notation;
pub mod pasted;
mod queries;
mod shapes;
mod spelling;
mod variables;

use std::cell::OnceCell;

use crate::alethe::analysis::Analysis;
use crate::alethe::analysis::naming::Names;
use crate::alethe::analysis::symptom::{Stuck, Symptom, SymptomSubject};
use crate::alethe::diagnose::words::{Word, Words};
use crate::alethe::program::{Program, Rule, Value, name_of};
use crate::base::{Code, Diagnostic, Span};

/// Where two fixes do equally well, the earlier cause is told.
const CAUSES: &[fn(&Case) -> Vec<Cause>] = &[
    own_fix,
    comments::causes,
    pasted::causes,
    notation::causes,
    imports::wrong_path,
    endings::causes,
    brackets::causes,
    commas::causes,
    capitals::causes,
    clashes::causes,
    queries::causes,
    imports::missing,
    spelling::causes,
    shapes::causes,
    declarations::causes,
    variables::causes,
];

/// A possible mistake.
pub struct Cause {
    /// What to say, with the fixes to try.
    pub diagnostic: Diagnostic,
    /// What it takes to be told.
    pub confidence: Confidence,
}

/// What it takes for a [`Cause`] to be told, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// It is true, whether or not a fix works.
    Known,
    /// A fix must take the symptom away, unless the program is too large to try that.
    Likely,
    /// A fix must take the symptom away, and uncover nothing else.
    Guess,
    /// A fix must mend a saved query or another warning.
    Hunch,
}

/// A program in which causes are looked for.
pub struct Scene<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    symptoms: &'a [Symptom],
    words: OnceCell<Words<'a>>,
}

/// One symptom, and the text around it.
struct Case<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    words: &'a Words<'a>,
    /// Every symptom of the program.
    symptoms: &'a [Symptom],
    /// What would be said of this one.
    found: &'a Diagnostic,
    subject: &'a SymptomSubject,
    /// The words of its saved query, or of its declaration and all that is indented with that.
    block: &'a [Word<'a>],
}

impl Confidence {
    fn of(self, diagnostic: Diagnostic) -> Cause {
        Cause { diagnostic, confidence: self }
    }
}

impl<'a> Scene<'a> {
    /// A program and its symptoms. Nothing is worked out until it is asked for.
    pub fn new(program: &'a Program, analysis: &'a Analysis, symptoms: &'a [Symptom]) -> Self {
        Scene { program, analysis, symptoms, words: OnceCell::new() }
    }

    /// What could have caused a symptom, in order of preference.
    pub fn causes(&self, symptom: &Symptom) -> Vec<Cause> {
        let Scene { program, analysis, symptoms, .. } = *self;
        let words = self.words();
        let Symptom { diagnostic: found, subject } = symptom;
        // A type is not written as a term is, so these causes would mislead.
        if program.is_built_in(found.span) || (found.code == Code::Syntax && words.is_in_typing(found.span)) {
            return Vec::new();
        }
        let case = Case { program, analysis, words, symptoms, found, subject, block: words.block(found.span) };
        CAUSES.iter().flat_map(|causes| causes(&case)).collect()
    }

    /// What may be mistakes, though no check has found anything wrong with them.
    pub fn hunches(&self) -> Vec<Cause> {
        if hunches::are_affordable(self.program) { hunches::of(self) } else { Vec::new() }
    }

    fn words(&self) -> &Words<'a> {
        self.words.get_or_init(|| Words::of(self.program))
    }
}

impl<'a> Case<'a> {
    /// A diagnostic to stand for the symptom. It keeps the code, on which tools may rely.
    fn diagnostic(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        let Diagnostic { severity, code, witness, .. } = self.found;
        Diagnostic { witness: witness.clone(), ..Diagnostic::new(*severity, *code, span, message) }
    }

    /// Whether the symptom is that some text cannot be read.
    fn is_unreadable(&self) -> bool {
        matches!(self.found.code, Code::Syntax | Code::BadQuery | Code::BadSoup)
            && matches!(self.subject, SymptomSubject::Text)
    }

    fn is_saved(&self) -> bool {
        self.words.is_saved(self.found.span)
    }

    /// The words of the block; and if they cannot be read, of the one before, which may have run on into them.
    fn around(&self) -> Vec<&'a Word<'a>> {
        let before = self.block.first().and_then(|first| self.words.before(first));
        let earlier = match before {
            Some(before) if self.is_unreadable() && !self.is_saved() => self.words.block(before.span),
            _ => &[],
        };
        earlier.iter().chain(self.block).collect()
    }

    /// The row, from 0, on which a span starts.
    fn row(&self, span: Span) -> usize {
        self.program.sources[span.file].row(span.start)
    }

    /// The rule whose head or sub-rule the symptom is at.
    fn rule(&self) -> Option<&'a Rule> {
        let place = self.found.span;
        let holds = |span: Span| span.file == place.file && span.start <= place.start && place.start < span.end;
        let is_there = |rule: &&Rule| holds(rule.span) || rule.sub_rules.iter().any(|sub_rule| holds(sub_rule.span));
        self.program.rules.iter().filter(|rule| holds(rule.extent)).find(is_there)
    }

    fn names(&self) -> &'a Names {
        self.analysis.names(self.program)
    }

    /// The term that is stuck, with its name and the word for that.
    fn stuck(&self) -> Option<Named<'a>> {
        let SymptomSubject::Stuck(stuck) = self.subject else { return None };
        let name = name_of(stuck.report.term.term())?;
        let text = name.as_atom()?.0.text();
        let places = [self.found.span, stuck.within].map(|span| self.words.within(span));
        let mut namesakes =
            places.into_iter().flatten().filter(|word| word.atom().is_some_and(|atom| *atom.name == text));
        let word = namesakes.clone().find(|word| word.is_leading).or_else(|| namesakes.next())?;
        Some(Named { stuck, name, word })
    }
}

/// A term that is stuck, and has a name.
#[derive(Clone, Copy)]
struct Named<'a> {
    stuck: &'a Stuck,
    name: Value,
    /// Where the name is written.
    word: &'a Word<'a>,
}

/// A warning may know its own fix.
fn own_fix(case: &Case) -> Vec<Cause> {
    if case.found.fixes.is_empty() { Vec::new() } else { vec![Confidence::Likely.of(case.found.clone())] }
}
