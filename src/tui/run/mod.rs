//! The open query: which it is, its breakpoints and bookmarks, and the time, jobs and notices that its [`Session`] needs.
//!
//! A movement takes slices of time between keys, which avoids copying a large machine to another thread. Timelines and
//! questions are jobs, each on a run of its own.

mod bookmarks;
mod breakpoints;
mod commands;
mod exploring;
mod movement;
mod queries;
mod query_line;
mod questions;
mod request;
mod survey;
mod timeline;

pub use commands::commands;

use std::time::Instant;

use super::action::Owner;
use super::shell::{Event, Job, Shell};
use super::storage::saved_state::{Bookmark, SavedState};
use super::workspace::Workspace;
use crate::alethe::machine::QueryVariables;
use crate::base::Span;
use crate::debug::session::Scene;
use crate::debug::{Execution, Session};
use breakpoints::Breakpoints;
use movement::Speed;
use request::QueryRequest;

const STILL_CHECKING: &str = "the program is still being checked";
const HAS_ERRORS: &str = "the program has errors, so nothing can run yet; {problems} lists them";
const NO_QUERY: &str = "no query is open; press {prompt} and type one";

/// The open query, and all that goes with it.
pub struct OpenQuery {
    shell: Shell,
    limits: Limits,
    /// The query that should be open, and at which step, once there is a program for it.
    request: QueryRequest,
    /// A saved query that was open when it went from the text. It is opened again if it comes back.
    displaced: Option<QueryRequest>,
    /// The open query, in the last program that had no errors.
    session: Option<Session>,
    /// The queries that it has been explored from, first the one that was asked for.
    explored_from: Vec<Session>,
    /// What to say when there is none.
    absence: &'static str,
    before_edit: BeforeEdit,
    /// The variables that queries have bound.
    variables: QueryVariables,
    breakpoints: Breakpoints,
    bookmarks: Vec<Bookmark>,
    speed: Speed,
    /// When playing or jittering next moves.
    due: Instant,
    passes_library: bool,
    survey_job: Job,
    question_job: Job,
}

/// What the settings allow a run in the background.
#[derive(Clone, Copy)]
struct Limits {
    survey_steps: u64,
    max_memory: usize,
}

/// The program as it was before the latest edit. All that is typed in one stay in the editor counts as one.
#[derive(Default)]
struct BeforeEdit {
    /// The open query in that program.
    start: Option<Box<dyn Execution>>,
    /// Whether the next change to the program belongs to the same edit.
    edit_goes_on: bool,
}

impl Owner for OpenQuery {
    type Lent = Workspace;
}

impl OpenQuery {
    /// Where a program's last visit left off. The query opens once the program has been checked.
    pub fn new(shell: Shell, workspace: &Workspace) -> OpenQuery {
        let SavedState { query, step, breakpoints, bookmarks, lines, .. } = workspace.saved_state();
        let settings = workspace.settings();
        OpenQuery {
            shell,
            limits: Limits { survey_steps: settings.survey_steps, max_memory: settings.max_memory },
            request: QueryRequest::remembered(query, step),
            displaced: None,
            session: None,
            explored_from: Vec::new(),
            absence: STILL_CHECKING,
            before_edit: BeforeEdit::default(),
            variables: QueryVariables::default(),
            breakpoints: Breakpoints::new(breakpoints, lines),
            bookmarks,
            speed: Speed::default(),
            due: Instant::now(),
            passes_library: false,
            survey_job: Job::default(),
            question_job: Job::default(),
        }
    }

    /// Takes in what has happened.
    pub fn update(&mut self, event: &Event, workspace: &Workspace) {
        match event {
            Event::Loaded => {
                let variables = std::mem::take(&mut self.variables);
                *self = OpenQuery {
                    variables,
                    speed: self.speed,
                    passes_library: self.passes_library,
                    ..OpenQuery::new(self.shell.clone(), workspace)
                };
            }
            Event::DocumentOpened(key) => self.find_breakpoints_in(workspace, key),
            Event::TextChanged(change) => self.follow_breakpoints(workspace, change),
            Event::EditBegan => self.before_edit.edit_goes_on = false,
            Event::EditorEntered => self.pause(),
            Event::Checked if workspace.has_errors() => self.absence = HAS_ERRORS,
            Event::Checked => {
                self.absence = NO_QUERY;
                let reopened = self.reopen_query(workspace);
                self.shell.report(reopened);
            }
            Event::Dismissed if let Some(session) = &mut self.session => session.dismiss(),
            _ => {}
        }
    }

    /// Its share of what should come back when the program is opened again.
    pub fn saved_state(&self, workspace: &Workspace) -> SavedState {
        let asked_for = self.explored_from.first().or(self.session.as_ref());
        let step = asked_for.map(|session| session.opened_at().unwrap_or(session.machine().steps()));
        SavedState {
            query: self.request.text.clone(),
            step: step.unwrap_or(self.request.step),
            breakpoints: self.breakpoints.all().into(),
            lines: self.breakpoints.fingerprints(workspace),
            bookmarks: self.bookmarks.clone(),
            ..SavedState::default()
        }
    }

    pub fn session(&self) -> Option<&Session> {
        self.session.as_ref()
    }

    /// The open query, or what to do to get one.
    pub fn require_session(&mut self) -> Result<&mut Session, String> {
        self.session.as_mut().ok_or_else(|| self.shell.with_keys(self.absence))
    }

    /// Works out the scene of the present state, if that has not been done.
    pub fn look(&mut self) -> Option<&Scene> {
        self.session.as_mut().map(Session::look)
    }

    /// The side or half in play. While the library is passed over, the user's own call stands for any of the library's.
    pub fn in_play(&self) -> Option<Span> {
        let session = self.session.as_ref()?;
        let span = session.in_play()?;
        let is_hidden = self.passes_library && !session.has_selected_frame() && session.program().is_built_in(span);
        if is_hidden { session.nearest_own_place() } else { Some(span) }
    }

    /// The variables that queries have bound.
    pub fn variables(&self) -> &QueryVariables {
        &self.variables
    }

    /// Whether the query runs in an older program than the text.
    pub fn is_stale(&self, workspace: &Workspace) -> bool {
        let both = self.session.as_ref().zip(workspace.latest());
        both.is_some_and(|(session, latest)| !session.program().is(latest))
    }

    pub fn select_frame(&mut self, depth: usize) -> Result<(), String> {
        self.require_session()?.select_frame(depth);
        self.shell.emit(Event::Moved);
        self.shell.emit(Event::Arrived);
        Ok(())
    }

    /// Stops whatever it is doing, and says whether there was anything.
    pub fn interrupt(&mut self) -> bool {
        let stopped = [self.survey_job.cancel(), self.question_job.cancel(), self.stop_moving()];
        stopped.contains(&true)
    }
}
