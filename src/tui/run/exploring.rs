//! Running a part of a term as a query of its own, and coming back.

use super::OpenQuery;
use crate::base::Direction;
use crate::base::origin::Holder;
use crate::tui::action::CommandResult;
use crate::tui::shell::Event;
use crate::tui::workspace::Workspace;

impl OpenQuery {
    /// Whether the open query runs a part of the term of another, which is kept.
    pub fn is_exploring(&self) -> bool {
        !self.explored_from.is_empty()
    }

    /// Opens a query that runs the value at a path from a holder, and keeps the present one to come back to.
    pub fn explore(
        &mut self,
        workspace: &Workspace,
        holder: Holder,
        path: &[usize],
        direction: Direction,
    ) -> CommandResult {
        let explorer = self.require_session()?.explore(holder, path, direction)?;
        let way = explorer.machine().query_direction().unwrap_or_default();
        self.explored_from.extend(self.session.take());
        self.install(workspace, explorer);
        self.shell.emit(Event::Arrived);
        self.shell.say(self.shell.with_keys(&format!("exploring {way}; {{explore-back}} returns")));
        Ok(())
    }

    /// Returns to the query that the open one was explored from.
    pub fn explore_back(&mut self, workspace: &Workspace) -> CommandResult {
        let Some(earlier) = self.explored_from.pop() else {
            return Err(self.shell.with_keys("nothing is being explored; in Σ, {explore-down} and {explore-up} begin"));
        };
        self.shell.say(format!("back at step {} of {}", earlier.machine().steps(), earlier.machine().query_text()));
        self.install(workspace, earlier);
        self.shell.emit(Event::Arrived);
        Ok(())
    }

    /// Makes the query that was asked for the open one again, since only it can be found in a new program.
    pub(super) fn stop_exploring(&mut self) {
        if let Some(first) = self.explored_from.drain(..).next() {
            self.session = Some(first);
            self.shell.say("the program has changed, so exploring has ended");
        }
    }
}
