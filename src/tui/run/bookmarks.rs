//! Steps with names.

use super::OpenQuery;
use crate::base::Direction;
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::storage::saved_state::Bookmark;

impl OpenQuery {
    /// The bookmarks of the open query, in order of step.
    pub(super) fn bookmarks(&self) -> Vec<&Bookmark> {
        let query = self.session.as_ref().map(|session| session.machine().query_text());
        let mut bookmarks: Vec<_> =
            self.bookmarks.iter().filter(|bookmark| Some(bookmark.query.as_str()) == query).collect();
        bookmarks.sort_by_key(|bookmark| bookmark.step);
        bookmarks
    }

    /// Bookmarks the present step. With no name, takes away a bookmark that is there.
    pub fn toggle_bookmark(&mut self, name: &str) -> CommandResult {
        let machine = self.require_session()?.machine();
        let query = machine.query_text().to_owned();
        let step = machine.steps();
        let gives_way = |other: &mut Bookmark| other.query == query && (other.step == step || other.name == name);
        let removed: Vec<Bookmark> = self.bookmarks.extract_if(.., gives_way).collect();
        if let Some(removed) = removed.first().filter(|_| name.is_empty()) {
            self.shell.say(format!("removed the bookmark {}", removed.name));
            return Ok(());
        }
        let name = if name.is_empty() { self.unused_name() } else { name.into() };
        self.shell.say(format!("bookmarked as {name}; `:goto {name}` comes back"));
        self.bookmarks.push(Bookmark { name, query, step });
        Ok(())
    }

    fn unused_name(&self) -> String {
        let taken = self.bookmarks();
        let mut names = ('a'..='z').map(String::from).chain((1..).map(|number| format!("m{number}")));
        names.find(|name| taken.iter().all(|bookmark| bookmark.name != *name)).unwrap_or_default()
    }

    /// Goes to the nearest bookmark in a direction.
    pub fn go_to_bookmark(&mut self, direction: Direction) -> CommandResult {
        let here = self.require_session()?.machine().steps();
        let steps = self.bookmarks().into_iter().map(|bookmark| bookmark.step);
        let that_way = steps.filter(|&step| direction.pick(step > here, step < here));
        match that_way.min_by_key(|step| step.abs_diff(here)) {
            Some(step) => self.go_to_step(step),
            None => Err(self.shell.with_keys("there is no bookmark that way; {bookmark} makes one")),
        }
    }

    pub fn list_bookmarks(&self) -> CommandResult {
        let bookmarks = self.bookmarks();
        if bookmarks.is_empty() {
            return Err(self.shell.with_keys("this query has no bookmarks; {bookmark} makes one"));
        }
        let item = |&Bookmark { ref name, step, .. }| {
            Item::new(name, format!("at {step}"), move |run: &mut OpenQuery, _| run.go_to_step(step))
        };
        self.shell.open(Picker::new("Bookmarks", "go", bookmarks.into_iter().map(item)));
        Ok(())
    }
}
