//! Stepping a soup back. Chance cannot be computed backwards, so the latest events are remembered.

use super::{CountChange, EVENTS_REMEMBERED, Parties, Soup, changes};

/// An event that can be undone. Its parties leave out those that were held.
pub(super) struct PastEvent {
    pub before: Moment,
    pub taken: Parties,
    pub given: Parties,
}

/// What an event changes, besides the counts.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    time: f64,
    routes_run: u64,
}

impl Soup {
    pub(super) fn moment(&self) -> Moment {
        Moment { time: self.time, routes_run: self.network.routes.runs }
    }

    pub(super) fn remember(&mut self, event: PastEvent) {
        // An event that is done again may find an outcome remembered, and so run fewer routes than it did.
        if let Some(routes_run) = self.undone_routes.pop() {
            self.network.routes.runs = self.network.routes.runs.max(routes_run);
        }
        while self.past.len() >= self.events_remembered() {
            self.past.pop_front();
        }
        self.past.push_back(event);
    }

    /// How many events can be stepped back: [`EVENTS_REMEMBERED`], unless a rule has very many parties.
    pub fn events_remembered(&self) -> usize {
        self.network.affordable(EVENTS_REMEMBERED)
    }

    /// Undoes the latest event, and says whether one was remembered.
    pub fn step_back(&mut self) -> bool {
        let Some(PastEvent { before, taken, given }) = self.past.pop_back() else { return false };
        self.exchange(&given, &taken);
        self.undone_routes.push(self.network.routes.runs);
        self.network.routes.runs = before.routes_run;
        self.time = before.time;
        self.events -= 1;
        self.rewind_history();
        true
    }

    /// Forgets the samples that now lie ahead. If few are left, takes them afresh from the remembered events.
    fn rewind_history(&mut self) {
        let Some(history) = &mut self.history else { return };
        history.rewind_to(self.time);
        if !history.is_sparse_at(self.time) || self.past.len() as u64 != self.events {
            return;
        }
        history.restart();
        let times = self.past.iter().skip(1).map(|next| next.before.time).chain([self.time]);
        for (event, time) in self.past.iter().zip(times) {
            history.advance_to(time);
            for CountChange { id, by } in changes(&event.taken, &event.given) {
                history.change(id, by);
            }
        }
    }
}
