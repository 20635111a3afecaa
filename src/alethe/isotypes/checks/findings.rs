//! The warnings so far, and what they already explain.

use rustc_hash::FxHashSet;

use crate::alethe::isotypes::narrowing::{FoundStall, Witness};
use crate::alethe::program::{Program, RuleId};
use crate::base::gather::{self, Cap, WARNING_LIMIT};
use crate::base::{Code, Diagnostic, FileId, Severity, Span};

/// The earlier warnings that no stall follows from.
const HARMLESS: [Code; 3] = [Code::UnusedSubRule, Code::Exponential, Code::BadSoup];

/// Collects diagnostics, so that one mistake gets one message.
pub struct Findings<'a> {
    program: &'a Program,
    warnings: Vec<Diagnostic>,
    /// What the budgets have left out.
    notes: Vec<Diagnostic>,
    reported: FxHashSet<Reported>,
    /// The places that the checks before these have warned of.
    earlier: Vec<Span>,
    /// The rules that cannot succeed.
    dead_rules: FxHashSet<RuleId>,
    /// The sub-rules and heads that these checks have warned of.
    faulty_sites: FxHashSet<Span>,
}

#[derive(PartialEq, Eq, Hash)]
struct Reported {
    code: Code,
    file: FileId,
    line: usize,
}

impl<'a> Findings<'a> {
    /// None yet, beside what the earlier checks have found.
    pub fn new(program: &'a Program, earlier: &[Diagnostic]) -> Findings<'a> {
        let may_explain = |found: &&Diagnostic| found.severity == Severity::Warning && !HARMLESS.contains(&found.code);
        Findings {
            program,
            warnings: Vec::new(),
            notes: Vec::new(),
            reported: FxHashSet::default(),
            earlier: earlier.iter().filter(may_explain).flat_map(Diagnostic::places).collect(),
            dead_rules: FxHashSet::default(),
            faulty_sites: FxHashSet::default(),
        }
    }

    /// The warnings, and then the notes.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        Cap::IsotypeWarnings.apply(&mut self.warnings);
        self.warnings.sort_by_key(|warning| (warning.span, warning.code.name()));
        gather::in_order(self.warnings.into_iter().chain(self.notes))
    }

    /// How many warnings there are.
    pub fn count(&self) -> usize {
        self.warnings.len()
    }

    /// Whether a warning with a code could still be added on a line.
    pub fn has_room_for(&self, code: Code, span: Span) -> bool {
        self.reported.len() <= WARNING_LIMIT && !self.reported.contains(&self.key(code, span))
    }

    fn key(&self, code: Code, span: Span) -> Reported {
        Reported { code, file: span.file, line: self.program.sources.line(span) }
    }

    /// Adds a warning, unless its line has one with that code. Stalls at its place are then taken to follow from it.
    pub fn warn(&mut self, warning: Diagnostic) {
        self.mark_site(warning.span);
        if !self.has_room_for(warning.code, warning.span) {
            return;
        }
        self.reported.insert(self.key(warning.code, warning.span));
        self.warnings.push(warning);
    }

    /// Says that something was left out.
    pub fn note_limit(&mut self, span: Span, message: String) {
        let note = Diagnostic::new(Severity::Note, Code::CutShort, span, message);
        if !self.notes.contains(&note) {
            self.notes.push(note);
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
    pub fn explains(&self, stall: &FoundStall) -> bool {
        let mut missed = stall.missed.iter().filter_map(|missed| missed.span);
        missed.any(|span| self.has_earlier_warning(span))
            || stall.sites.iter().any(|site| {
                self.faulty_sites.contains(&site.span)
                    || self.is_dead(site.rule)
                    || self.has_earlier_warning_in(site.rule)
            })
    }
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
