//! What the source pane lays over the text: colours, diagnostics, results and the place in play.

use std::collections::HashMap;
use std::ops::Range;

use ratatui::style::{Modifier, Style};

use super::{SourcePane, sign};
use crate::base::{Diagnostic, Severity};
use crate::ide::{BracketPair, Coloured, is_query, saved_query_in};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::Styled;
use crate::tui::workspace::{Document, Workspace};

/// The most diagnostics that are spelt out under one line.
const DIAGNOSTICS_PER_LINE: usize = 2;

/// What the open query marks in the document that is shown, by its present offsets and rows.
#[derive(Default)]
pub struct RunMarks {
    pub has_query: bool,
    /// The side or half in play.
    pub in_play: Option<Range<usize>>,
    /// The one that the next step uses.
    pub up_next: Option<Range<usize>>,
    /// The rows that have breakpoints.
    pub breakpoints: Vec<usize>,
    /// The profile, if one is shown.
    pub counts: Vec<RewriteCount>,
}

/// How often a rule is used.
pub struct RewriteCount {
    /// The row of its head.
    pub row: usize,
    /// Its rewrites, in both directions.
    pub rewrites: u64,
}

/// Everything that is marked in the document that is shown.
pub(super) struct Marks<'a> {
    pane: &'a SourcePane<'a>,
    document: &'a Document,
    theme: &'a Theme,
    problems: Vec<Problem<'a>>,
    /// The inferred isotypes, by row.
    isotypes: HashMap<usize, String>,
    brackets: Option<BracketPair>,
}

/// One of the places that a diagnostic points at.
struct Problem<'a> {
    range: Range<usize>,
    diagnostic: &'a Diagnostic,
    /// What is said of the place, unless it is the main one.
    label: Option<&'a str>,
}

fn problems_in<'a>(document: &Document, workspace: &'a Workspace) -> Vec<Problem<'a>> {
    let mut problems = Vec::new();
    let all: Vec<_> = workspace.problems().collect();
    for of_one_program in all.chunk_by(|first, second| first.program.is(second.program)) {
        let Some(follower) = document.follower(of_one_program[0].program.sources()) else { continue };
        for diagnostic in of_one_program.iter().map(|found| found.diagnostic) {
            let problem = |span, label| Some(Problem { range: follower.range(span)?, diagnostic, label });
            problems.extend(problem(diagnostic.span, None));
            let related = diagnostic.related.iter();
            problems.extend(related.filter_map(|related| problem(related.span, Some(related.label.as_str()))));
        }
    }
    problems
}

impl<'a> Marks<'a> {
    pub(super) fn of(pane: &'a SourcePane<'a>) -> Marks<'a> {
        let document = pane.editor.document(pane.workspace);
        let cursor = Some(document.buffer().cursor()).filter(|_| pane.editor.is_editing);
        Marks {
            pane,
            document,
            theme: pane.painter.theme,
            problems: problems_in(document, pane.workspace),
            isotypes: pane.editor.isotypes_beside(document, pane.workspace).unwrap_or_default(),
            brackets: cursor.and_then(|cursor| document.lexed().brackets_at(cursor)),
        }
    }

    fn severity_style(&self, severity: Severity) -> Style {
        match severity {
            Severity::Error => self.theme.error,
            Severity::Warning => self.theme.warning,
            Severity::Note => self.theme.faint,
        }
    }

    /// Some bytes of one line, with all that is laid over them.
    pub(super) fn styled(&self, bytes: Range<usize>) -> Styled {
        let SourcePane { editor, run, .. } = self.pane;
        let buffer = self.document.buffer();
        let mut text = Styled::plain(&buffer.text()[bytes.clone()]);
        let mut mark = |range: &Range<usize>, style: Style| {
            if range.start < bytes.end && range.end > bytes.start {
                text.mark(range.start.saturating_sub(bytes.start)..range.end.min(bytes.end) - bytes.start, style);
            }
        };
        for Coloured { range, role } in self.document.lexed().colours(bytes.clone()) {
            mark(&range, self.pane.painter.role_style(role));
        }
        let underlined = Style::new().add_modifier(Modifier::UNDERLINED);
        for problem in self.problems.iter().filter(|problem| problem.diagnostic.severity != Severity::Note) {
            let colour = self.severity_style(problem.diagnostic.severity).fg.unwrap_or_default();
            mark(&problem.range, underlined.underline_color(colour));
        }
        if !editor.is_editing {
            if let Some(range) = &run.up_next {
                mark(range, underlined);
            }
            if let Some(range) = &run.in_play {
                mark(range, self.theme.playing);
            }
        }
        for range in buffer.occurrences(&editor.search, bytes.clone()) {
            mark(&range, self.theme.changed);
        }
        if let Some(pair) = &self.brackets {
            mark(&pair.touched, self.theme.changed);
            mark(&pair.partner, self.theme.changed);
        }
        if let Some(selection) = buffer.selection() {
            mark(&selection, self.theme.selection);
        }
        text
    }

    /// What is said beside or under a line: its problems, or its result.
    pub(super) fn remarks(&self, row: usize) -> Vec<Styled> {
        let buffer = self.document.buffer();
        let line = buffer.row_range(row);
        let here = self.problems.iter().filter(|problem| (line.start..=line.end).contains(&problem.range.start));
        let main = here.clone().filter(|problem| problem.label.is_none());
        let mut remarks = Vec::new();
        for Problem { diagnostic, .. } in main.take(DIAGNOSTICS_PER_LINE) {
            let message = format!("{} {}", sign(diagnostic.severity), diagnostic.message);
            remarks.push(Styled::new(message, self.severity_style(diagnostic.severity)));
            if row == buffer.position().row && diagnostic.witness.as_deref().is_some_and(is_query) {
                let offer = self.pane.editor.shell.with_keys("  {witness} opens a run that shows it");
                remarks.push(Styled::new(offer, self.theme.accent));
            }
            // Without a query, the pane beside the source gives the first error's hints.
            if row == buffer.position().row && (self.pane.run.has_query || !diagnostic.is_error()) {
                remarks.extend(diagnostic.hints.iter().map(|hint| Styled::new(format!("  {hint}"), self.theme.faint)));
            }
            if row == buffer.position().row {
                remarks.extend(
                    self.pane
                        .editor
                        .fix_lines(diagnostic, self.theme)
                        .into_iter()
                        .map(|line| Styled::plain("  ").then(line)),
                );
            }
        }
        if remarks.is_empty()
            && let Some(label) = here.clone().find_map(|problem| problem.label)
        {
            remarks.push(Styled::new(format!("· {label}"), self.theme.faint));
        }
        remarks.extend(self.result(buffer.line(row)));
        remarks
    }

    /// The inferred isotype of the relation that starts on a line.
    pub(super) fn isotype(&self, row: usize) -> Option<Styled> {
        self.isotypes.get(&row).map(|text| Styled::new(text, self.theme.faint))
    }

    fn result(&self, line: &str) -> Option<Styled> {
        let shown = self.pane.workspace.result_of(saved_query_in(line, self.document.language())?)?;
        let style = if shown.is_stale {
            self.theme.faint
        } else if shown.result.as_promised {
            self.theme.good
        } else {
            self.theme.error
        };
        Some(Styled::new(format!("⇒ {}", shown.result.summary), style))
    }

    /// The two signs before a line's number: whether it has a breakpoint, and whether it is in play.
    pub(super) fn signs(&self, row: usize) -> Styled {
        let run = &self.pane.run;
        let is_here = |range: &Range<usize>| self.document.buffer().row(range.start) == row;
        let breakpoint = if run.breakpoints.contains(&row) { "●" } else { " " };
        let pointer = if run.in_play.as_ref().is_some_and(is_here) {
            "▶"
        } else if run.up_next.as_ref().is_some_and(is_here) {
            "▷"
        } else {
            " "
        };
        Styled::new(breakpoint, self.theme.error).and(pointer, self.theme.accent)
    }
}
