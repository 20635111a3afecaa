//! A soup's settling time: how long it takes to show what it does, found by running it ahead.

use super::Soup;
use super::experiment::Watcher;

/// The most events that are run ahead.
const EVENTS_AHEAD: u64 = 5000;

/// The share of an observable's range within which it has as good as reached its extreme.
const NEARLY: f64 = 0.15;

/// The most observables that are looked at.
const OBSERVABLES_READ: usize = 32;

/// The stretch at the start of a run in which its observables go where they are going.
#[derive(Clone, Copy, Debug)]
pub struct SettlingTime {
    pub events: u64,
    /// The time at which it ends.
    pub time: f64,
}

impl SettlingTime {
    /// That of a new soup. Without an observable that changes, it is all that is run.
    pub fn of(mut soup: Soup, watcher: &impl Watcher) -> SettlingTime {
        let mut times = Vec::new();
        let mut courses = vec![Vec::new(); soup.census.observables().len().min(OBSERVABLES_READ)];
        loop {
            times.push(soup.time);
            for (place, course) in courses.iter_mut().enumerate() {
                course.push(soup.census.observed(place) as f64);
            }
            if soup.events == EVENTS_AHEAD || !watcher.is_wanted() || soup.step(f64::INFINITY).is_err() {
                break;
            }
        }
        let last = courses.iter().filter_map(|course| arrival(course)).max().unwrap_or(times.len() - 1);
        SettlingTime { events: last as u64, time: times[last] }
    }
}

/// When some values first get nearly as far from the first as they ever do, if they change at all.
fn arrival(values: &[f64]) -> Option<usize> {
    let distances = || values.iter().map(|value| (value - values[0]).abs());
    let furthest = distances().fold(0.0, f64::max);
    distances().position(|distance| distance > (1.0 - NEARLY) * furthest)
}
