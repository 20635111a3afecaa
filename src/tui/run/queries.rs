//! Choosing the open query, and keeping it open as the program changes.

use std::time::Instant;

use super::request::{QueryRequest, SavedPlace};
use super::{BeforeEdit, HAS_ERRORS, OpenQuery};
use crate::alethe::inspect::listing;
use crate::alethe::program::{Query, print};
use crate::base::{Direction, Span};
use crate::debug::motion::Horizon;
use crate::debug::{Execution, Session, SharedProgram};
use crate::ide::templates;
use crate::tui::action::CommandResult;
use crate::tui::shell::Event;
use crate::tui::shell::overlay::{Item, Page, Picker};
use crate::tui::workspace::Workspace;

/// The most characters of one variable's value that are listed.
const VALUE_LENGTH_LIMIT: usize = 20_000;

/// The most lines in the list of rules.
const RULE_LINE_LIMIT: usize = 5000;

fn start(program: &SharedProgram, request: &QueryRequest, workspace: &Workspace) -> Result<Box<dyn Execution>, String> {
    let mut sources = program.sources().clone();
    let span = Query::typed(&mut sources, request.text.as_deref().unwrap_or_default());
    program.start(&sources, span, &request.variables, workspace.run_options()).map_err(|error| {
        let hint = error.hints.last().map(|hint| format!("; {hint}")).unwrap_or_default();
        format!("{} (column {} of the query){hint}", error.message, sources.column(error.span))
    })
}

fn have_same_texts(old: &SharedProgram, new: &SharedProgram) -> bool {
    let [old, new] = [old, new].map(|program| program.sources().iter().map(|(_, source)| &source.text));
    old.eq(new)
}

impl OpenQuery {
    /// Asks for a query to be opened once the program has been checked, in place of the one that was remembered.
    pub fn open_first(&mut self, text: &str) {
        self.request = QueryRequest::typed(text);
    }

    /// Forgets the query and the breakpoints that were remembered.
    pub fn start_afresh(&mut self) {
        self.request = QueryRequest::default();
        self.forget_breakpoints();
    }

    /// The place of the open query among its file's saved ones, if it is one.
    pub fn saved_index(&self) -> Option<usize> {
        self.request.saved.as_ref().map(|place| place.index)
    }

    /// Where the open query is saved, if it is.
    pub fn saved_span(&self) -> Option<Span> {
        self.request.saved.as_ref()?.span(self.session.as_ref()?.program())
    }

    /// Opens a query that the user has typed, at step 0.
    pub fn open_typed(&mut self, workspace: &Workspace, text: &str) -> CommandResult {
        self.open(workspace, QueryRequest { variables: self.variables.clone(), ..QueryRequest::typed(text) })
    }

    /// Whether a text is a query of the program.
    pub fn can_open(&self, workspace: &Workspace, text: &str) -> bool {
        workspace.last_good().is_some_and(|program| start(program, &QueryRequest::typed(text), workspace).is_ok())
    }

    pub fn open_saved(&mut self, workspace: &Workspace, program: &SharedProgram, span: Span) -> CommandResult {
        self.open(workspace, QueryRequest::saved(program, span))
    }

    fn open(&mut self, workspace: &Workspace, request: QueryRequest) -> CommandResult {
        let Some(program) = workspace.last_good() else {
            self.request = request;
            return Err(self.shell.with_keys(self.absence));
        };
        let machine = start(program, &request, workspace)?;
        self.request = request;
        self.displaced = None;
        self.before_edit = BeforeEdit::default();
        self.explored_from.clear();
        self.install(workspace, Session::new(program.clone(), machine, self.request.step));
        self.shell.emit(Event::Arrived);
        self.shell.emit(Event::QueryChosen);
        Ok(())
    }

    /// Opens the query in a program that has just been checked, at the step that the old one was at.
    pub(super) fn reopen_query(&mut self, workspace: &Workspace) -> CommandResult {
        let Some(program) = workspace.last_good() else { return Ok(()) };
        self.stop_exploring();
        if let Some(session) = &self.session {
            self.request.step = session.opened_at().unwrap_or(session.destination());
        }
        self.follow_request(program);
        if self.request.text.is_none() {
            return Ok(());
        }
        let machine = match start(program, &self.request, workspace) {
            Ok(machine) => machine,
            // A saved query that is half typed shows its error beside it.
            Err(_) if self.request.saved.is_some() => return Ok(()),
            Err(complaint) => {
                let failed = std::mem::take(&mut self.request);
                return if failed.is_remembered { self.reopen_query(workspace) } else { Err(complaint) };
            }
        };
        if let Some(old) = &self.session
            && !self.before_edit.edit_goes_on
            && !have_same_texts(old.program(), program)
        {
            self.before_edit = BeforeEdit { start: Some(old.restarted(0)), edit_goes_on: true };
        }
        let is_first = self.session.is_none();
        self.install(workspace, Session::new(program.clone(), machine, self.request.step));
        if is_first && !self.request.is_remembered {
            self.shell.emit(Event::Arrived);
        }
        Ok(())
    }

    /// Finds the requested query in a new version of the program, or what should stand in for it.
    fn follow_request(&mut self, program: &SharedProgram) {
        if let Some(displaced) = self.displaced.take_if(|displaced| displaced.find_saved(program).is_some()) {
            self.request = displaced;
        }
        let mut found = self.request.find_saved(program);
        if let Some(place) = self.request.saved.as_ref().filter(|_| found.is_none()) {
            found = place.nearest(program);
            self.displaced.get_or_insert_with(|| self.request.clone());
            if found.is_none() {
                self.close_query();
            }
        }
        let first = program.root_queries().first().copied().filter(|_| self.request.text.is_none());
        if let Some(span) = found.or(first) {
            self.request.settle_on(program, span);
        }
    }

    fn close_query(&mut self) {
        self.request = QueryRequest::default();
        self.session = None;
        self.before_edit = BeforeEdit::default();
        self.survey_job.cancel();
        self.question_job.cancel();
        self.shell.emit(Event::Moved);
    }

    /// Makes a query the open one, and sends it on its way.
    pub(super) fn install(&mut self, workspace: &Workspace, session: Session) {
        let is_surveyed = session.is_surveyed();
        self.session = Some(session);
        if self.question_job.cancel() {
            self.shell.say("the search was stopped, since the run has changed");
        }
        self.set_traps(workspace);
        self.shell.emit(Event::Moved);
        self.keep_moving(Instant::now());
        if is_surveyed {
            self.survey_job.cancel();
        } else {
            self.survey(Horizon::worth(self.limits.survey_steps));
        }
    }

    fn sound_program(&self, workspace: &Workspace) -> Result<SharedProgram, String> {
        workspace.last_good().cloned().ok_or_else(|| self.shell.with_keys(HAS_ERRORS))
    }

    /// Opens the next or previous saved query.
    pub fn cycle_query(&mut self, workspace: &Workspace, direction: Direction) -> CommandResult {
        let program = self.sound_program(workspace)?;
        let spans = program.root_queries();
        if spans.is_empty() {
            let sign = program.language().saved_query_sign();
            return Err(format!("this program has no saved queries; a comment `{sign} QUERY` makes one"));
        }
        let last = spans.len() - 1;
        let current = self.request.saved.as_ref().and_then(|place| place.span(&program));
        let next = match spans.iter().position(|&span| Some(span) == current) {
            Some(index) => (index + direction.pick(1, last)) % spans.len(),
            None => direction.pick(0, last),
        };
        let opened = self.open_saved(workspace, &program, spans[next]);
        if opened.is_err() {
            // The next press goes past it.
            self.request.saved = Some(SavedPlace::of(&program, spans[next]));
        }
        opened
    }

    /// Lists the saved queries and the templates.
    pub fn list_queries(&self, workspace: &Workspace) -> CommandResult {
        let program = self.sound_program(workspace)?;
        let saved = |span: Span| {
            let shown = workspace.result_of(program.sources().text(span));
            let result = shown.map(|shown| format!("⇒ {}", shown.result.summary)).unwrap_or_default();
            let owner = program.clone();
            let open = move |run: &mut OpenQuery, workspace: &mut Workspace| run.open_saved(workspace, &owner, span);
            Item::new(program.query_text(span), result, open)
        };
        let template = |text: String| {
            let detail = "a template: put in values";
            Item::new(text.clone(), detail, move |run: &mut OpenQuery, _| run.shell.open_command_line(&text))
        };
        let items = program.root_queries().into_iter().map(saved).chain(templates(&program).into_iter().map(template));
        self.shell.open(Picker::new("Queries", "open", items));
        Ok(())
    }

    pub(super) fn show_variables(&self) -> CommandResult {
        let options = print::Options::ITEM.within(VALUE_LENGTH_LIMIT);
        self.show_values(listing::bindings(&self.variables.bindings(), options))
    }

    pub(super) fn show_garbage(&self, names: &str) -> CommandResult {
        self.show_values(listing::garbage(&self.variables, names, print::Options::ITEM.within(VALUE_LENGTH_LIMIT))?)
    }

    fn show_values(&self, lines: Vec<String>) -> CommandResult {
        if lines.is_empty() {
            return Err("no query has bound a variable yet".into());
        }
        self.shell.open(Page::plain("Variables", lines).hanging(4));
        Ok(())
    }

    pub(super) fn show_rules(&self, workspace: &Workspace) -> CommandResult {
        let mut lines = workspace.require_latest()?.listing();
        if lines.len() > RULE_LINE_LIMIT {
            let left_out = lines.split_off(RULE_LINE_LIMIT).len();
            lines.push(format!("… and {left_out} more lines, which `:p` prints in `aleph-tui repl`"));
        }
        self.shell.open(Page::plain("Rules", lines).hanging(8));
        Ok(())
    }
}
