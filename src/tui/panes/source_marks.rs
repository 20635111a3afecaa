//! What the source pane lays over the text: colours, diagnostics, results and the place in play.

use std::ops::Range;

use ratatui::style::{Modifier, Style};

use crate::ide::{Coloured, Role, saved_query_in};
use crate::program::Program;
use crate::syntax::{Diagnostic, FileId, Severity, Span};
use crate::tui::actions::navigating::{link, sign};
use crate::tui::canvas::Styled;
use crate::tui::editor::Buffer;
use crate::tui::editor::difference::Difference;
use crate::tui::storage::memory::Breakpoint;
use crate::tui::workbench::Workbench;

/// Everything that is marked in the document that is shown, by its present offsets and rows.
pub struct Marks<'a> {
    workbench: &'a Workbench,
    buffer: &'a Buffer,
    diagnostics: Vec<(Range<usize>, &'a Diagnostic, Option<&'a str>)>,
    /// The side or half in play.
    in_play: Option<Range<usize>>,
    /// The one that the next step uses.
    up_next: Option<Range<usize>>,
    brackets: Vec<Range<usize>>,
    /// The rewrites of each rule, by the row of its head.
    pub counts: Vec<(usize, u64)>,
}

fn follower(program: &Program, workbench: &Workbench) -> impl Fn(Span) -> Option<Range<usize>> + use<> {
    let link: Option<(FileId, Difference)> = link(program, workbench.document());
    move |span| {
        link.as_ref()
            .filter(|(file, _)| *file == span.file)
            .and_then(|(_, difference)| difference.follow_range(span.range()))
    }
}

impl<'a> Marks<'a> {
    /// Gathers the marks.
    pub fn of(workbench: &'a Workbench) -> Marks<'a> {
        let buffer = &workbench.document().buffer;
        let brackets = workbench
            .editing
            .then(|| buffer.lexed().brackets_at(buffer.cursor()))
            .flatten()
            .map(|pair| vec![pair.touched, pair.partner])
            .unwrap_or_default();
        let mut marks = Marks {
            workbench,
            buffer,
            diagnostics: Vec::new(),
            in_play: None,
            up_next: None,
            brackets,
            counts: Vec::new(),
        };
        if let Some(checked) = &workbench.checked {
            let follow = follower(&checked.program, workbench);
            for diagnostic in &checked.diagnostics {
                marks.diagnostics.extend(follow(diagnostic.span).map(|range| (range, diagnostic, None)));
                let related = diagnostic
                    .related
                    .iter()
                    .filter_map(|related| Some((follow(related.span)?, diagnostic, Some(related.label.as_str()))));
                marks.diagnostics.extend(related);
            }
        }
        if let Some(stepper) = &workbench.stepper {
            let program = &stepper.machine.code().program;
            let follow = follower(program, workbench);
            (marks.in_play, marks.up_next) = (stepper.in_play().and_then(&follow), stepper.up_next().and_then(&follow));
            let counted = stepper.profile.iter().flat_map(|profile| &profile.rewrites);
            marks.counts = counted
                .filter_map(|(&rule, [a, b])| Some((buffer.row(follow(program.rule(rule).span)?.start), a + b)))
                .collect();
        }
        marks
    }

    fn severity_style(&self, severity: Severity) -> Style {
        let theme = &self.workbench.theme;
        [theme.error, theme.warning, theme.faint][severity as usize]
    }

    fn role_style(&self, role: Role) -> Style {
        let theme = &self.workbench.theme;
        match role {
            Role::Variable(name) => self.workbench.variable_style(name),
            Role::Atom => theme.atom,
            Role::Operator => theme.operator,
            Role::Literal => theme.literal,
            Role::Keyword => theme.keyword,
            Role::Punctuation => Style::new(),
            Role::Comment => theme.comment,
            Role::Directive => theme.faint,
            Role::Broken => theme.error,
        }
    }

    /// Some bytes of one line, with all that is laid over them.
    pub fn styled(&self, bytes: Range<usize>) -> Styled {
        let (theme, text) = (&self.workbench.theme, self.buffer.text());
        let colours = self.buffer.lexed().colours(bytes.clone()).into_iter();
        let mut marks: Vec<_> = colours.map(|Coloured { range, role }| (range, self.role_style(role))).collect();
        let underlined = Style::new().add_modifier(Modifier::UNDERLINED);
        let problems = self.diagnostics.iter().filter(|(_, diagnostic, _)| diagnostic.severity != Severity::Note);
        marks.extend(problems.map(|(range, diagnostic, _)| {
            (range.clone(), underlined.underline_color(self.severity_style(diagnostic.severity).fg.unwrap_or_default()))
        }));
        if !self.workbench.editing {
            marks.extend(self.up_next.clone().map(|range| (range, underlined)));
            marks.extend(self.in_play.clone().map(|range| (range, theme.playing)));
        }
        marks.extend(
            self.buffer
                .occurrences(&self.workbench.search, bytes.clone())
                .into_iter()
                .map(|range| (range, theme.changed)),
        );
        marks.extend(self.brackets.iter().map(|range| (range.clone(), theme.changed)));
        marks.extend(self.buffer.selection().map(|range| (range, theme.selection)));
        marks.retain(|(range, _)| range.start < bytes.end && range.end > bytes.start);
        let shifted = marks.into_iter().map(|(range, style)| {
            (range.start.saturating_sub(bytes.start)..range.end.min(bytes.end) - bytes.start, style)
        });
        Styled { text: text[bytes.clone()].into(), marks: shifted.collect() }
    }

    /// What is said beside or under a line: its problems, or its result.
    pub fn remarks(&self, row: usize) -> Vec<Styled> {
        let (theme, line) = (&self.workbench.theme, self.buffer.source().row_range(row));
        let here = self.diagnostics.iter().filter(|(range, ..)| (line.start..=line.end).contains(&range.start));
        let mut remarks = Vec::new();
        for (_, diagnostic, _) in here.clone().filter(|(.., related)| related.is_none()).take(2) {
            remarks.push(Styled::new(
                format!("{} {}", sign(diagnostic.severity), diagnostic.message),
                self.severity_style(diagnostic.severity),
            ));
            // Without a query, the pane beside the source gives the first error's hints.
            if row == self.buffer.position().0 && (self.workbench.stepper.is_some() || !diagnostic.is_error()) {
                remarks.extend(diagnostic.hints.iter().map(|hint| Styled::new(format!("  {hint}"), theme.faint)));
            }
        }
        if let Some(label) = here.filter_map(|(.., related)| *related).next().filter(|_| remarks.is_empty()) {
            remarks.push(Styled::new(format!("· {label}"), theme.faint));
        }
        let query = saved_query_in(self.buffer.line(row));
        remarks.extend(query.and_then(|query| self.workbench.results.get(query)).map(|result| {
            let style = if result.stale {
                theme.faint
            } else if result.result.as_promised {
                theme.good
            } else {
                theme.error
            };
            Styled::new(format!("⇒ {}", result.result.summary), style)
        }));
        remarks
    }

    /// The two signs before a line's number: a breakpoint or problem, and whether it is in play.
    pub fn signs(&self, row: usize) -> Styled {
        let (workbench, theme) = (self.workbench, &self.workbench.theme);
        let on_row =
            |range: &Option<Range<usize>>| range.as_ref().is_some_and(|range| self.buffer.row(range.start) == row);
        let breaks = |breakpoint: &Breakpoint| matches!(breakpoint, Breakpoint::Line { file, row: at, .. } if *at == Some(row) && *file == workbench.document().key());
        let first = Styled::new(if workbench.memory.breakpoints.iter().any(breaks) { "●" } else { " " }, theme.error);
        first.and(
            if on_row(&self.in_play) {
                "▶"
            } else if on_row(&self.up_next) {
                "▷"
            } else {
                " "
            },
            theme.accent,
        )
    }
}
