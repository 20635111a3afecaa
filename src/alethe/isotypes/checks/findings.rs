//! The warnings so far, and what they already explain.

use rustc_hash::FxHashSet;

use crate::alethe::isotypes::search::{Stall, Witness};
use crate::alethe::program::{Program, RuleId};
use crate::base::{Diagnostic, FileId, Severity, Span};

/// After this many warnings, more would not be read.
const WARNING_LIMIT: usize = 200;

/// The earlier warnings that no stall follows from.
const HARMLESS: [&str; 3] = ["unused-sub-rule", "exponential", "bad-soup"];

/// Collects diagnostics, so that one mistake gets one message.
pub struct Findings<'a> {
    program: &'a Program,
    /// The warnings, and the notes about limits.
    pub diagnostics: Vec<Diagnostic>,
    reported: FxHashSet<Reported>,
    /// The places that the checks before these have warned of.
    earlier: Vec<Span>,
    /// Those of their warnings that take an atom for a slip.
    misspellings: Vec<Diagnostic>,
    /// The rules that cannot succeed.
    dead_rules: FxHashSet<RuleId>,
    /// The sub-rules and heads that these checks have warned of.
    faulty_sites: FxHashSet<Span>,
}

#[derive(PartialEq, Eq, Hash)]
struct Reported {
    code: &'static str,
    file: FileId,
    line: usize,
}

impl<'a> Findings<'a> {
    /// None yet, beside what the earlier checks have found.
    pub fn new(program: &'a Program, earlier: &[Diagnostic]) -> Findings<'a> {
        let may_explain = |found: &&Diagnostic| found.severity == Severity::Warning && !HARMLESS.contains(&found.code);
        Findings {
            program,
            diagnostics: Vec::new(),
            reported: FxHashSet::default(),
            earlier: earlier.iter().filter(may_explain).flat_map(places).collect(),
            misspellings: earlier.iter().filter(|found| found.code == "misspelt").cloned().collect(),
            dead_rules: FxHashSet::default(),
            faulty_sites: FxHashSet::default(),
        }
    }

    /// Whether a warning with a code could still be added on a line.
    pub fn has_room_for(&self, code: &'static str, span: Span) -> bool {
        self.reported.len() <= WARNING_LIMIT && !self.reported.contains(&self.key(code, span))
    }

    fn key(&self, code: &'static str, span: Span) -> Reported {
        Reported { code, file: span.file, line: self.program.sources.line(span) }
    }

    /// Adds a warning, unless its line has one with that code. Stalls at its place are then taken to follow from it.
    pub fn warn(&mut self, warning: Diagnostic) {
        self.mark_site(warning.span);
        if !self.has_room_for(warning.code, warning.span) {
            return;
        }
        self.reported.insert(self.key(warning.code, warning.span));
        if self.reported.len() <= WARNING_LIMIT {
            self.diagnostics.push(warning);
        } else {
            self.note_limit(warning.span, format!("no more than {WARNING_LIMIT} warnings about isotypes are reported"));
        }
    }

    /// Says that something was left out.
    pub fn note_limit(&mut self, span: Span, message: String) {
        let note = Diagnostic::new(Severity::Note, "limit", span, message);
        if !self.diagnostics.contains(&note) {
            self.diagnostics.push(note);
        }
    }

    /// Records that a warning accounts for stalls at a sub-rule or a head.
    pub fn mark_site(&mut self, span: Span) {
        self.faulty_sites.insert(span);
    }

    /// Records that a rule cannot succeed.
    pub fn mark_dead(&mut self, rule: RuleId) {
        self.dead_rules.insert(rule);
    }

    /// Whether a rule cannot succeed.
    pub fn is_dead(&self, rule: RuleId) -> bool {
        self.dead_rules.contains(&rule)
    }

    /// Whether any rule cannot succeed.
    pub fn has_dead_rule(&self) -> bool {
        !self.dead_rules.is_empty()
    }

    /// Whether an earlier check has warned of something within a span.
    pub fn has_earlier_warning(&self, within: Span) -> bool {
        self.earlier.iter().any(|span| span.file == within.file && span.start < within.end && within.start < span.end)
    }

    /// An earlier warning of a misspelt atom within a span.
    pub fn misspelling_in(&self, within: Span) -> Option<&Diagnostic> {
        self.misspellings.iter().find(|found| found.span.file == within.file && within.touches(found.span.start))
    }

    /// Whether an earlier check has warned of a rule's head or of one of its sub-rules.
    pub fn has_earlier_warning_in(&self, rule: RuleId) -> bool {
        let rule = self.program.rule(rule);
        self.has_earlier_warning(rule.extent)
            && rule
                .sub_rules
                .iter()
                .map(|sub_rule| sub_rule.span)
                .chain([rule.span])
                .any(|span| self.has_earlier_warning(span))
    }

    /// Whether a stall follows from something that has a warning already.
    pub fn explains(&self, stall: &Stall) -> bool {
        let mut missed = stall.missed.iter().filter_map(|missed| missed.span);
        missed.any(|span| self.has_earlier_warning(span))
            || stall.sites.iter().any(|site| {
                self.faulty_sites.contains(&site.span)
                    || self.is_dead(site.rule)
                    || self.has_earlier_warning_in(site.rule)
            })
    }
}

/// All the places that a warning points at. One cause may stand for symptoms in many rules.
fn places(warning: &Diagnostic) -> impl Iterator<Item = Span> {
    warning.related.iter().map(|related| related.span).chain([warning.span])
}

/// A diagnostic with the query that shows it.
pub fn with_witness(mut diagnostic: Diagnostic, witness: &Witness) -> Diagnostic {
    let query = &witness.query;
    if witness.can_be_run {
        diagnostic.hints.insert(0, format!("to see it, run  {query}"));
        diagnostic.witness = Some(query.clone());
    } else {
        diagnostic.hints.insert(0, format!("the smallest such input is  {}", &query[2..]));
    }
    diagnostic
}
