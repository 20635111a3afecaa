//! From symptoms to causes, by experiment.
//!
//! Each cause that could explain a symptom comes with a fix, which is tried on a copy of the text. The cause whose fix
//! leaves the least wrong is told, and the search goes on in the mended program. So whatever followed from a mistake is
//! gone with it, and no advice is given that was seen to fail.
//!
//! A cause therefore need not know what follows from it, and one that is wrong does no harm. A sound program pays for
//! none of this, and only a short one is searched for slips with no symptom.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Stage};
use super::shift::Shift;
use super::trial::{Faults, Trial, Trials};
use crate::alethe::analysis::symptom::Symptom;
use crate::alethe::diagnose::causes::{Cause, Confidence, Scene};
use crate::alethe::isotypes;
use crate::base::diagnostic::Related;
use crate::base::gather::fold_into;
use crate::base::reading::Files;
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, Span};

/// The most symptoms whose causes are looked for.
const SYMPTOM_LIMIT: usize = 250;

/// The errors, warnings and notes of a program, each told by its cause if that can be found.
pub fn diagnose(original: &Draft, roots: &[PathBuf], files: &dyn Files) -> Vec<Diagnostic> {
    let mut diagnosis = Diagnosis {
        original,
        current: original.clone(),
        shifts: Vec::new(),
        trials: Trials::new(roots, files),
        cured: Vec::new(),
        examined: FxHashMap::default(),
    };
    // Text that is not the file's own, with its faults replaced, would seem to cure anything.
    if original.symptoms.iter().all(|symptom| symptom.diagnostic.code != Code::Encoding) {
        while diagnosis.current.stage == original.stage && diagnosis.cure_one() {}
    }
    let mut report = diagnosis.report();
    confirm_misspellings(original, &mut report);
    report
}

/// That an atom is misspelt is only a guess. Where it makes a dead end, that is proved, and is said first.
fn confirm_misspellings(draft: &Draft, report: &mut [Diagnostic]) {
    let has_misspelling = report.iter().any(|found| found.code == Code::Misspelt);
    let Some(code) = has_misspelling.then(|| draft.code()).flatten() else { return };
    for head in isotypes::dead_ends(&code).into_iter().map(|rule| draft.program.rule(rule).span) {
        let is_in_head = |found: &&mut Diagnostic| found.span.file == head.file && head.touches(found.span.start);
        if let Some(guess) = report.iter_mut().filter(|found| found.code == Code::Misspelt).find(is_in_head) {
            guess.code = Code::DeadEnd;
            guess.message = format!("no run that takes this rule can halt: {}", guess.message);
        }
    }
}

struct Diagnosis<'a> {
    original: &'a Draft,
    /// The program with every fix so far.
    current: Draft,
    /// How each of those moved the text, in order.
    shifts: Vec<Shift>,
    trials: Trials<'a>,
    /// The causes that those fixes belong to, with places in the original.
    cured: Vec<Diagnostic>,
    /// What no fix cured, with any cause that holds all the same.
    examined: FxHashMap<Key, Option<Diagnostic>>,
}

/// What tells one symptom or hunch from another, while fixes move the text.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// Its place in the original.
    span: Option<Span>,
    message: String,
}

/// A kind of symptom on a line. Messages and columns change with a fix that is only near them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Site {
    code: Code,
    file: FileId,
    row: usize,
}

/// A fix that works.
struct VerifiedFix<'a> {
    cause: &'a Cause,
    fix: &'a Fix,
    trial: Trial,
    faults: Faults,
}

/// What came of trying the causes of one symptom.
enum Verdict {
    /// This cause's fix works, and leaves this program.
    Cured(Box<Diagnostic>, Trial),
    /// None works, but this cause holds all the same.
    Explained(Box<Diagnostic>),
    /// No more is known than the symptom.
    Unexplained,
}

impl Diagnosis<'_> {
    /// Examines symptoms until one is cured, and says whether any was.
    fn cure_one(&mut self) -> bool {
        let draft = self.current.clone();
        let scene = Scene::new(&draft.program, &draft.analysis, &draft.symptoms);
        for symptom in draft.symptoms.iter().filter(|symptom| !symptom.diagnostic.code.is_limit()) {
            let key = self.key(&symptom.diagnostic);
            if self.examined.len() >= SYMPTOM_LIMIT {
                return false;
            }
            if !self.examined.contains_key(&key) {
                let verdict = self.judge(&scene.causes(symptom), Some(&symptom.diagnostic), None);
                if self.record(key, verdict) {
                    return true;
                }
            }
        }
        if draft.stage != Stage::Warnings || !self.trials.can_afford(&draft) {
            return false;
        }
        let mut faults = None;
        for hunch in scene.hunches() {
            let key = self.key(&hunch.diagnostic);
            if self.examined.contains_key(&key) || !self.trials.can_afford(&draft) {
                continue;
            }
            let before = *faults.get_or_insert_with(|| self.trials.faults(&draft));
            if hunch.confidence == Confidence::Hunch && before == Faults::default() {
                continue;
            }
            let verdict = self.judge(&[hunch], None, Some(before));
            if self.record(key, verdict) {
                return true;
            }
        }
        false
    }

    /// Keeps a verdict, and says whether it is a cure.
    fn record(&mut self, key: Key, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Cured(cause, trial) => {
                self.cured.extend(self.in_original(&cause));
                self.shifts.push(trial.shift);
                self.current = trial.draft;
                return true;
            }
            Verdict::Explained(cause) => self.examined.insert(key, self.in_original(&cause)),
            Verdict::Unexplained => self.examined.insert(key, None),
        };
        false
    }

    /// Tries the fixes of some causes, which are in order of preference. Hunches have no symptom.
    fn judge(&mut self, causes: &[Cause], symptom: Option<&Diagnostic>, mut before: Option<Faults>) -> Verdict {
        let mut verified_fixes: Vec<VerifiedFix> = Vec::new();
        let mut untried = Vec::new();
        for cause in causes {
            if verified_fixes.iter().any(|verified| verified.fix.is_certain && verified.faults == Faults::default()) {
                break;
            }
            for fix in &cause.diagnostic.fixes {
                if !self.trials.can_afford(&self.current) {
                    untried.push(cause);
                    break;
                }
                let trial = self.trials.run(&self.current, fix).filter(|trial| self.makes_progress(trial, symptom));
                let Some(trial) = trial else { continue };
                // Where there is more than is reported, the next symptom would only take this one's place.
                if trial.draft.stage == self.current.stage && trial.draft.is_cut_short() {
                    untried.push(cause);
                    break;
                }
                let before = *before.get_or_insert_with(|| self.trials.faults(&self.current));
                let verified = VerifiedFix { cause, fix, faults: self.trials.faults(&trial.draft), trial };
                if self.is_convincing(&verified, before) {
                    verified_fixes.push(verified);
                }
            }
        }
        if let (Some(before), Some(least)) = (before, verified_fixes.iter().map(|verified| verified.faults).min()) {
            verified_fixes.retain(|verified| verified.faults == least);
            return best_of(verified_fixes, least.failures < before.failures);
        }
        let is_untried = |cause: &Cause| untried.iter().any(|other| std::ptr::eq(*other, cause));
        let holds = |cause: &&Cause| match cause.confidence {
            Confidence::Known => true,
            Confidence::Likely => is_untried(cause),
            Confidence::Guess | Confidence::Hunch => false,
        };
        let Some(cause) = causes.iter().find(holds) else { return Verdict::Unexplained };
        let mut diagnostic = cause.diagnostic.clone();
        if !is_untried(cause) {
            diagnostic.fixes.clear();
        }
        Verdict::Explained(diagnostic.into())
    }

    /// Whether a fix takes away a symptom, if there is one, and brings no other.
    fn makes_progress(&self, trial: &Trial, symptom: Option<&Diagnostic>) -> bool {
        if trial.draft.stage != self.current.stage {
            return trial.draft.stage > self.current.stage;
        }
        let sources = &self.current.program.sources;
        let site = |code, span: Span| Site { code, file: span.file, row: sources.line(span) };
        let mut gone = FxHashMap::<Site, isize>::default();
        for old in self.current.symptoms.iter().map(|symptom| &symptom.diagnostic) {
            *gone.entry(site(old.code, old.span)).or_default() += 1;
        }
        for new in trial.draft.symptoms.iter().map(|symptom| &symptom.diagnostic) {
            let Some(span) = trial.shift.back(new.span) else { return false };
            *gone.entry(site(new.code, span)).or_default() -= 1;
        }
        // Reading that gets further may well come to the next slip in the same declaration.
        let is_further_on = |new: &Site| {
            let old = symptom.filter(|_| self.current.stage == Stage::Reading).map(|old| site(old.code, old.span));
            old.is_some_and(|old| new.file == old.file && new.row > old.row)
        };
        let brings_none =
            self.current.is_cut_short() || gone.iter().all(|(site, &count)| count >= 0 || is_further_on(site));
        brings_none && symptom.is_none_or(|symptom| gone[&site(symptom.code, symptom.span)] > 0)
    }

    /// Whether a fix that makes progress does enough to bear its cause out.
    fn is_convincing(&self, verified: &VerifiedFix, before: Faults) -> bool {
        let draft = &verified.trial.draft;
        let is_same_stage = draft.stage == self.current.stage;
        let does_no_harm = match is_same_stage {
            true => verified.faults <= before,
            false => draft.symptoms.is_empty(),
        };
        match verified.cause.confidence {
            Confidence::Known | Confidence::Likely => true,
            Confidence::Guess => does_no_harm,
            Confidence::Hunch if is_same_stage => draft.stage == Stage::Warnings && verified.faults < before,
            Confidence::Hunch => verified.faults == Faults::default() && draft.program.root_queries().next().is_some(),
        }
    }

    fn key(&self, diagnostic: &Diagnostic) -> Key {
        Key { span: self.back(diagnostic.span), message: diagnostic.message.clone() }
    }

    /// Where a place of the current program is in the original.
    fn back(&self, span: Span) -> Option<Span> {
        self.shifts.iter().rev().try_fold(span, |span, shift| shift.back(span))
    }

    /// A diagnostic of the current program, without whatever the original has no place for.
    fn in_original(&self, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let related =
            |related: &Related| Some(Related { span: self.back(related.span)?, label: related.label.clone() });
        let edit = |edit: &Edit| {
            let span = self.back(edit.span)?;
            let is_untouched = self.original.program.sources.text(span) == self.current.program.sources.text(edit.span);
            is_untouched.then(|| Edit::replace(span, &edit.text))
        };
        let fix = |fix: &Fix| {
            let edits: Vec<Edit> = fix.edits.iter().map(edit).collect::<Option<_>>()?;
            Some(Fix { is_certain: fix.is_certain, ..Fix::new(&fix.title, edits) })
        };
        Some(Diagnostic {
            span: self.back(diagnostic.span)?,
            related: diagnostic.related.iter().filter_map(related).collect(),
            fixes: diagnostic.fixes.iter().filter_map(fix).collect(),
            ..diagnostic.clone()
        })
    }

    /// The causes that were cured, and what is left once they are.
    fn report(mut self) -> Vec<Diagnostic> {
        let mut report = std::mem::take(&mut self.cured);
        // What a later stage finds is not yet true of the user's text.
        let left = if self.current.stage == self.original.stage { &self.current.symptoms[..] } else { &[] };
        let mut explained: Vec<Diagnostic> = Vec::new();
        let cause_of = |symptom: &Symptom| self.examined.get(&self.key(&symptom.diagnostic)).and_then(Option::as_ref);
        // The notice that there are more ambiguities stands at the last one, and is part of whatever explains that.
        let is_overflow = |symptom: &Symptom| {
            let is_explained_here = |other: &Symptom| {
                other.diagnostic.span == symptom.diagnostic.span
                    && other.diagnostic.code == Code::Ambiguous
                    && cause_of(other).is_some()
            };
            symptom.diagnostic.code.leaves_some_out() && left.iter().any(is_explained_here)
        };
        for symptom in left.iter().filter(|symptom| !is_overflow(symptom)) {
            match cause_of(symptom) {
                Some(cause) => fold_into(&mut explained, cause),
                None => report.extend(self.in_original(&symptom.diagnostic).map(in_doubt)),
            }
        }
        report.extend(explained.into_iter().map(in_doubt));
        if self.original.stage != Stage::Reading {
            report.extend(self.current.notes.iter().filter_map(|note| self.in_original(note)));
        }
        report
    }
}

/// The verdict on some cures that leave equally little wrong.
fn best_of(mut verified_fixes: Vec<VerifiedFix>, mends_a_query: bool) -> Verdict {
    let best = verified_fixes.remove(0);
    let is_alternative = |verified: &&VerifiedFix| std::ptr::eq(verified.cause, best.cause);
    let has_rival = verified_fixes
        .iter()
        .any(|verified| !is_alternative(&verified) && verified.cause.confidence <= Confidence::Likely);
    let is_borne_out = mends_a_query && verified_fixes.is_empty() && best.cause.confidence <= Confidence::Likely;
    let first = Fix { is_certain: (best.fix.is_certain && !has_rival) || is_borne_out, ..best.fix.clone() };
    let others =
        verified_fixes.iter().filter(is_alternative).map(|verified| Fix { is_certain: false, ..verified.fix.clone() });
    let diagnostic = Diagnostic { fixes: [first].into_iter().chain(others).collect(), ..best.cause.diagnostic.clone() };
    Verdict::Cured(diagnostic.into(), best.trial)
}

/// A diagnostic whose fixes have not been seen to work.
fn in_doubt(mut diagnostic: Diagnostic) -> Diagnostic {
    for fix in &mut diagnostic.fixes {
        fix.is_certain = false;
    }
    diagnostic
}
