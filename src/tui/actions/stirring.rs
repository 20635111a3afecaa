//! The Soup panel: which soup is open, and running it both ways.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::machine::{Code, Surroundings};
use crate::program::{Direction, Query, recipe};
use crate::soup::species::SpeciesId;
use crate::soup::{Halt, Reactions, Soup};
use crate::tui::panes::Panel;
use crate::tui::workbench::{Outcome, Timer, Workbench};

/// The events a second at each speed. The last is as fast as it can go.
pub const SPEEDS: [u64; 7] = [2, 20, 200, 2000, 20_000, 200_000, u64::MAX];

/// How long events may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(8);

/// The steps that one route may take here, where it runs between keys.
const ROUTE_STEPS: u64 = 500_000;

/// The routes in a row that may stall by chance here.
const CHANCE_STALLS: u32 = 50_000;

/// The most species that are listed.
const LISTED: usize = 500;

/// The state of the Soup panel.
pub struct Stirring {
    /// The soup, or what to say in its place.
    pub soup: Result<Soup, String>,
    /// The program and text that it was made from.
    source: Option<(Arc<Code>, String)>,
    /// A soup that was typed, or else the place of a saved one.
    pub chosen: Result<String, usize>,
    /// The seed.
    pub seed: u64,
    /// The way that it is running.
    pub running: Option<Direction>,
    /// The event that it is hurrying to, after a reload.
    catching_up: Option<u64>,
    /// The place among [`SPEEDS`].
    pub speed: usize,
    /// Why the last event did not happen.
    pub halt: Option<Halt>,
    /// The species that are listed, most numerous first.
    pub species: Vec<SpeciesId>,
    /// How many more species there are.
    pub unlisted: usize,
    /// Some reactions that could happen.
    pub enabled: Reactions,
    /// Whether the reactions have the keys, and not the species.
    pub on_reactions: bool,
    /// The selected species, and the selected reaction.
    pub selected: [usize; 2],
}

impl Default for Stirring {
    fn default() -> Stirring {
        let (source, running, catching_up, halt, species, enabled, on_reactions, selected) = Default::default();
        Stirring {
            soup: Err(String::new()),
            source,
            chosen: Err(0),
            seed: 1,
            running,
            catching_up,
            speed: 2,
            halt,
            species,
            unlisted: 0,
            enabled,
            on_reactions,
            selected,
        }
    }
}

impl Stirring {
    /// The soup as it is written.
    pub fn text(&self) -> &str {
        self.source.as_ref().map_or("", |(_, text)| text)
    }

    /// Pauses, and says whether it was running.
    pub fn stop(&mut self) -> bool {
        self.running.take().is_some() | self.catching_up.take().is_some()
    }

    /// Takes up to some events in a direction, within a slice of time.
    fn advance(&mut self, direction: Direction, events: u64) {
        let (Ok(soup), began) = (&mut self.soup, Instant::now()) else { return };
        self.halt = None;
        for _ in (0..events).take_while(|_| began.elapsed() < SLICE) {
            let moved = if direction == Direction::Forward {
                soup.step(f64::INFINITY).map_err(|halt| self.halt = Some(halt)).is_ok()
            } else {
                soup.step_back()
            };
            if !moved {
                (self.running, self.catching_up) = (None, None);
                break;
            }
        }
        self.list();
    }

    /// Lists the species and reactions afresh, keeping the selection on its species.
    fn list(&mut self) {
        let Ok(soup) = &mut self.soup else { return };
        let selected = self.species.get(self.selected[0]).copied();
        // A few species are all listed and keep their places. Of many, only those that are there.
        let few = soup.census.all().len() <= 12;
        let listed = (0..)
            .zip(soup.census.all())
            .filter(|(_, species)| species.count > 0 || species.held || (few && species.mean(soup.time) > 0.0));
        self.species = listed.map(|(id, _)| id).collect();
        self.unlisted = self.species.len().saturating_sub(LISTED);
        self.species.sort_by_cached_key(|&id| {
            std::cmp::Reverse(if few { 0 } else { soup.census[id].count.checked_ilog10().unwrap_or(0) })
        });
        self.species.truncate(LISTED);
        match soup.enabled(40, if self.running.is_some() { 60 } else { 400 }) {
            Ok(reactions) => self.enabled = reactions,
            Err(halt) => {
                self.enabled = Reactions::default();
                self.halt = Some(halt);
            }
        }
        if self.enabled.listed.is_empty() && self.enabled.are_all {
            self.halt = Some(Halt::Stuck);
        }
        let place = self.species.iter().position(|&id| Some(id) == selected).unwrap_or(self.selected[0]);
        self.selected = [
            place.min(self.species.len().saturating_sub(1)),
            self.selected[1].min(self.enabled.listed.len().saturating_sub(1)),
        ];
    }
}

impl Workbench {
    /// Makes the soup afresh if the program or the choice has changed, and hurries it to the event that it was at.
    pub fn refresh_soup(&mut self) {
        let (code, surroundings, panel) = (self.code(), self.surroundings(), &mut self.panels.stirring);
        let Some(code) = code else {
            panel.soup =
                Err(self.keymap.fill("The program has errors, so there is no soup yet. {problems} lists them."));
            return;
        };
        let (mut sources, saved): (_, Vec<_>) = (code.program.sources.clone(), code.program.root_soups().collect());
        let span = panel.chosen.as_ref().map_or_else(
            |&place| saved.get(place % saved.len().max(1)).copied(),
            |text| Some(Query::typed(&mut sources, text)),
        );
        let Some(span) = span else {
            let advice = "This program has no soup. Type one after {with}, or save one in a comment:\n\n--soup 900 * | Fuel; 100 * | Spent; | Count 0\n\n`:examples` has `fuel`, `couriers`, `pool`, `lattice` and `coin`.";
            (panel.soup, panel.source) = (Err(self.keymap.fill(advice)), None);
            return;
        };
        let text = sources.text(span).to_owned();
        let (same_code, same_text) =
            panel.source.as_ref().map_or((false, false), |(old, written)| (Arc::ptr_eq(old, &code), *written == text));
        if !(same_code && same_text) {
            let portions = recipe::read(&sources, span, 1)
                .map_err(|error| format!("In the soup, at column {}: {}", sources.column(error.span), error.message));
            panel.catching_up = panel
                .catching_up
                .or(panel.soup.as_ref().ok().map(|soup| soup.events))
                .filter(|&events| same_text && events > 0);
            panel.soup = portions.and_then(|portions| {
                let surroundings = Surroundings { seed: panel.seed, ..surroundings };
                let mut soup = Soup::new(code.clone(), &portions, surroundings, ROUTE_STEPS)?.sampled(None);
                soup.chance_stall_limit = CHANCE_STALLS;
                Ok(soup)
            });
            (panel.source, panel.halt, panel.species) = (Some((code, text)), None, Vec::new());
            panel.list();
            if let (Ok(soup), false) = (&panel.soup, same_text) {
                // The largest term makes the molecule that is most worth a look.
                let places = (0..panel.species.len()).rev();
                panel.selected = [places.max_by_key(|&place| soup.census[panel.species[place]].size).unwrap_or(0), 0];
            }
        }
        if panel.running.is_some() || panel.catching_up.is_some() {
            self.later(Timer::Soup, 0);
        }
    }

    /// Lets a frame's events happen, if the soup is in view and running.
    pub fn animate_soup(&mut self) {
        let panel = &mut self.panels.stirring;
        let (Ok(soup), Panel::Soup) = (&panel.soup, self.panel) else { return };
        let speed = SPEEDS[panel.speed];
        let wait = match (panel.catching_up.map(|target| target.saturating_sub(soup.events)), panel.running) {
            (Some(left), _) => {
                panel.catching_up.take_if(|_| left == 0);
                panel.advance(Direction::Forward, left);
                0
            }
            (None, Some(direction)) => {
                panel.advance(direction, speed.div_ceil(20));
                1000 / speed.min(20) * u64::from(speed < u64::MAX)
            }
            (None, None) => return,
        };
        self.needs_drawing = true;
        self.later(Timer::Soup, wait);
    }

    fn stirring(&mut self) -> Result<&mut Stirring, String> {
        self.refresh_soup();
        let panel = &mut self.panels.stirring;
        panel.catching_up = None;
        if panel.soup.is_ok() { Ok(panel) } else { Err("there is no soup".into()) }
    }

    /// Lets one event happen, or undoes one.
    pub fn step_soup(&mut self, direction: Direction) -> Outcome {
        let panel = self.stirring()?;
        let events = |panel: &Stirring| panel.soup.as_ref().map_or(0, |soup| soup.events);
        let before = events(panel);
        panel.running = None;
        panel.advance(direction, 1);
        let remembered = panel.soup.as_ref().map_or(0, Soup::events_remembered);
        match (direction, events(panel)) {
            (Direction::Backward, 0) if before == 0 => self.say("this is the start"),
            (Direction::Backward, after) if after == before => {
                self.say(format!("only the last {remembered} events are remembered"))
            }
            _ => {}
        }
        Ok(())
    }

    /// Runs the soup in a direction, or pauses it.
    pub fn run_soup(&mut self, direction: Direction) -> Outcome {
        let panel = self.stirring()?;
        panel.running = Some(direction).filter(|_| panel.running != Some(direction));
        panel.list();
        self.refresh_soup();
        Ok(())
    }

    /// Chooses the next speed up or down.
    pub fn change_soup_speed(&mut self, by: isize) -> Outcome {
        self.panels.stirring.speed = self.panels.stirring.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
        Ok(())
    }

    /// Starts again, after a change to which soup or seed it is.
    pub fn restart_soup(&mut self, change: impl FnOnce(&mut Stirring)) -> Outcome {
        let panel = &mut self.panels.stirring;
        change(panel);
        (panel.source, panel.running, panel.catching_up) = (None, None, None);
        self.refresh_soup();
        Ok(())
    }

    /// Moves the selection in one of the two lists, and gives that list the keys.
    pub fn select_in_soup(&mut self, reactions: bool, choose: impl FnOnce(usize) -> usize) -> Outcome {
        let panel = self.stirring()?;
        let (count, selected) = (
            if reactions { panel.enabled.listed.len() } else { panel.species.len() },
            &mut panel.selected[usize::from(reactions)],
        );
        (*selected, panel.on_reactions) = (choose(*selected).min(count.saturating_sub(1)), reactions);
        Ok(())
    }

    /// Makes the selected reaction happen.
    pub fn fire(&mut self) -> Outcome {
        let panel = self.stirring()?;
        let (Ok(soup), Some(reaction)) = (&mut panel.soup, panel.enabled.listed.get(panel.selected[1])) else {
            return Err("no reaction is possible".into());
        };
        (panel.halt, panel.running, panel.on_reactions) = (soup.fire(&reaction.choice).err(), None, true);
        panel.list();
        Ok(())
    }

    /// Holds the selected species' count, or lets it go.
    pub fn hold(&mut self) -> Outcome {
        let panel = self.stirring()?;
        let (Ok(soup), Some(&id)) = (&mut panel.soup, panel.species.get(panel.selected[0])) else {
            return Err("the soup is empty".into());
        };
        soup.census[id].held ^= true;
        Ok(())
    }
}
