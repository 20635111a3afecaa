//! Stepping a soup back. Chance cannot be computed backwards, so the latest events are remembered.

use std::collections::VecDeque;

use super::{EVENTS_REMEMBERED, Soup};
use crate::alethe::program::SideId;
use crate::soup::network::Parties;

/// The events that can be undone.
#[derive(Default)]
pub(super) struct Journal {
    events: VecDeque<PastEvent>,
    /// For each event that has been undone, the latest first: the routes that had been run by its end.
    undone_routes: Vec<u64>,
}

/// An event that can be undone. Its parties leave out those that were held.
pub(super) struct PastEvent {
    pub before: Moment,
    pub side: SideId,
    pub taken: Parties,
    pub given: Parties,
}

/// What an event changes, besides the counts.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    time: f64,
    routes_run: u64,
    nats: f64,
}

impl Soup {
    /// Has a new soup remember its events, so that it can step back.
    pub fn reversible(mut self) -> Soup {
        self.journal = Some(Journal::default());
        self
    }

    #[inline]
    pub(super) fn moment(&self) -> Moment {
        Moment { time: self.time, routes_run: self.routes_run, nats: self.ledger.nats }
    }

    pub(super) fn remember(&mut self, event: PastEvent) {
        let most = self.events_remembered();
        let Some(journal) = &mut self.journal else { return };
        // An event that is done again may find an outcome remembered, and so run fewer routes than it did.
        if let Some(routes_run) = journal.undone_routes.pop() {
            self.routes_run = self.routes_run.max(routes_run);
        }
        while journal.events.len() >= most {
            journal.events.pop_front();
        }
        journal.events.push_back(event);
    }

    /// How many events can be stepped back: [`EVENTS_REMEMBERED`], unless a rule has very many parties.
    pub fn events_remembered(&self) -> usize {
        self.network.affordable(EVENTS_REMEMBERED)
    }

    pub(super) fn latest_event(&self) -> Option<&PastEvent> {
        self.journal.as_ref()?.events.back()
    }

    /// Undoes the latest event, and says whether one was remembered.
    pub fn step_back(&mut self) -> bool {
        let Some(journal) = &mut self.journal else { return false };
        let Some(PastEvent { before, side, taken, given }) = journal.events.pop_back() else { return false };
        journal.undone_routes.push(self.routes_run);
        for &id in &taken {
            self.change(id, 1);
        }
        for &id in &given {
            self.change(id, -1);
        }
        self.update_propensities(&taken);
        self.update_propensities(&given);
        self.routes_run = before.routes_run;
        self.ledger.uncount(side);
        self.ledger.nats = before.nats;
        self.time = before.time;
        self.events -= 1;
        self.rewind_history();
        true
    }

    /// Forgets the samples that now lie ahead. If few are left, takes them afresh from the remembered events.
    fn rewind_history(&mut self) {
        let Some(history) = &mut self.history else { return };
        let Some(Journal { events, .. }) = &self.journal else { return };
        history.rewind_to(self.time);
        if !history.is_sparse_at(self.time) || events.len() as u64 != self.events {
            return;
        }
        history.restart();
        let times = events.iter().skip(1).map(|next| next.before.time).chain([self.time]);
        for (event, time) in events.iter().zip(times) {
            history.advance_to(time);
            for &id in &event.given {
                history.change(id, 1);
            }
            for &id in &event.taken {
                history.change(id, -1);
            }
        }
    }
}
