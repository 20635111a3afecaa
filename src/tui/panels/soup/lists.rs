//! The lists of species, reactions and currents, and what is done to the selected one.

use std::cmp::Reverse;

use super::SoupPanel;
use super::ensemble::Ensemble;
use crate::alethe::program::{Program, RuleId, SideId};
use crate::base::Direction;
use crate::soup::network::species::SpeciesId;
use crate::soup::network::transitions::{Enabled, Possible};
use crate::soup::simulate::ledger::Ledger;
use crate::soup::simulate::{Halt, Soup};
use crate::tui::action::CommandResult;

const SPECIES_LISTED: usize = 500;

const REACTIONS_LISTED: usize = 40;

/// Up to this many species are all listed, and keep their places. Of more, only those that are there.
const FEW: usize = 12;

/// What is listed, and what is selected.
#[derive(Default)]
pub(super) struct Lists {
    /// Most numerous first.
    pub species: Vec<SpeciesId>,
    /// How many more species there are.
    pub unlisted: usize,
    /// Some reactions that could happen.
    pub reactions: Possible<Enabled>,
    /// The rules whose currents are listed: those that have fired, and those that are written for a soup.
    pub rules: Vec<RuleId>,
    /// The term that is drawn as a molecule, and followed as events change it.
    pub molecule: Option<SpeciesId>,
    /// The list that has the keys.
    pub focus: List,
    selected_species: usize,
    selected_reaction: usize,
    selected_rule: usize,
    /// Whether the selected species is to stay the molecule's.
    selects_molecule: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum List {
    #[default]
    Species,
    Reactions,
    Currents,
}

/// What some runs of one length have added up to.
pub(super) struct Measured<'a> {
    pub ledger: &'a Ledger,
    pub time: f64,
    pub runs: u64,
}

impl Lists {
    /// The place of what is selected in a list.
    pub(super) fn selected(&self, list: List) -> usize {
        match list {
            List::Species => self.selected_species,
            List::Reactions => self.selected_reaction,
            List::Currents => self.selected_rule,
        }
    }

    pub(super) fn selected_species(&self) -> Option<SpeciesId> {
        self.species.get(self.selected_species).copied()
    }

    fn select(&mut self, list: List, place: usize) {
        match list {
            List::Species => self.selected_species = place.min(self.species.len().saturating_sub(1)),
            List::Reactions => self.selected_reaction = place.min(self.reactions.listed.len().saturating_sub(1)),
            List::Currents => self.selected_rule = place.min(self.rules.len().saturating_sub(1)),
        }
    }

    /// The side that the selected reaction or rule starts from, while its list has the keys.
    pub(super) fn chosen_side(&self) -> Option<SideId> {
        match self.focus {
            List::Species => None,
            List::Reactions => self.reactions.listed.get(self.selected_reaction).map(|reaction| reaction.side),
            List::Currents => self.rules.get(self.selected_rule).map(|rule| rule.start(Direction::Forward)),
        }
    }

    /// Forgets a soup that is gone. If the next is another, the selection goes to its computing term.
    pub(super) fn start_over(&mut self, soup: Option<&Soup>, is_another: bool) {
        self.species.clear();
        self.rules.clear();
        self.reactions = Possible::default();
        self.molecule = soup.and_then(Soup::computing_species);
        if is_another {
            self.selects_molecule = true;
            self.selected_reaction = 0;
        }
    }

    /// Moves the molecule on to what an event makes of it.
    pub(super) fn follow(&mut self, next: impl FnOnce(SpeciesId) -> SpeciesId) {
        self.molecule = self.molecule.map(next);
    }

    /// Lists the species afresh, keeping the selection on its own.
    fn list_species(&mut self, soup: &Soup) {
        let census = &soup.census;
        if self.molecule.is_none_or(|id| census.stock(id).count == 0 || soup.species()[id].is_bare()) {
            self.molecule = soup.computing_species();
            // A selection that hopped among words would be no use for holding one.
            self.selects_molecule &=
                self.species.is_empty() || self.molecule.is_some_and(|id| !soup.species()[id].is_bare());
        }
        let selected = if self.selects_molecule { self.molecule } else { self.selected_species() };
        let are_few = census.ids().len() <= FEW;
        let is_listed = |&id: &SpeciesId| {
            census.stock(id).count > 0 || census.stock(id).held || (are_few && census.mean(id, soup.time) > 0.0)
        };
        self.species = census.ids().filter(is_listed).collect();
        if !are_few {
            self.species.sort_by_cached_key(|&id| Reverse(census.stock(id).count.checked_ilog10().unwrap_or(0)));
        }
        self.unlisted = self.species.len().saturating_sub(SPECIES_LISTED);
        self.species.truncate(SPECIES_LISTED);
        let place = self.species.iter().position(|&id| Some(id) == selected);
        self.select(List::Species, place.unwrap_or(self.selected_species));
    }

    /// Lists the rules afresh, keeping the selection on its own.
    fn list_rules(&mut self, program: &Program, ledger: &Ledger) {
        let selected = self.rules.get(self.selected_rule).copied();
        let is_listed = |&id: &RuleId| {
            let rule = program.rule(id);
            ledger.firings(id).any() || (rule.concurrent && !program.is_built_in(rule.span))
        };
        self.rules = (0..program.rules.len() as u32).map(RuleId).filter(is_listed).collect();
        self.select_rule(selected);
    }

    fn select_rule(&mut self, rule: Option<RuleId>) {
        let place = self.rules.iter().position(|&listed| Some(listed) == rule);
        self.select(List::Currents, place.unwrap_or(self.selected_rule));
    }
}

impl SoupPanel {
    /// Lists the species and reactions afresh.
    pub(super) fn relist(&mut self) {
        let Ok(soup) = &mut self.soup else { return };
        self.lists.list_species(soup);
        let tries = if self.running.is_some() { 60 } else { 400 };
        match soup.enabled(REACTIONS_LISTED, tries) {
            Ok(reactions) => self.lists.reactions = reactions,
            Err(halt) => {
                self.lists.reactions = Possible::default();
                self.halt = Some(halt);
            }
        }
        if self.lists.reactions.listed.is_empty() && self.lists.reactions.are_all {
            self.halt = Some(Halt::Stuck);
        }
        self.lists.select(List::Reactions, self.lists.selected_reaction);
        self.relist_rules();
    }

    /// The firings and entropy on show, and the time that they took: of the ensemble if there is one.
    pub(super) fn measured(&self) -> Option<Measured<'_>> {
        if let Some(results) = self.ensemble.as_ref().and_then(Ensemble::results) {
            return Some(Measured { ledger: &results.ledger, time: results.time, runs: results.runs });
        }
        let soup = self.soup.as_ref().ok()?;
        Some(Measured { ledger: &soup.ledger, time: soup.time, runs: 1 })
    }

    /// Lists the rules afresh, for the one run or the ensemble.
    pub(super) fn relist_rules(&mut self) {
        let Ok(soup) = &self.soup else { return };
        let results = self.ensemble.as_ref().and_then(Ensemble::results);
        self.lists.list_rules(soup.program(), results.map_or(&soup.ledger, |results| &results.ledger));
    }

    /// Selects a place in a list, and gives that list the keys.
    pub(super) fn select(&mut self, list: List, place: usize) -> CommandResult {
        self.take_over()?;
        self.lists.focus = list;
        self.lists.select(list, place);
        match list {
            List::Species => self.draw_selected_species(),
            List::Reactions => self.lists.select_rule(self.lists.chosen_side().map(SideId::rule)),
            List::Currents => {}
        }
        Ok(())
    }

    /// Makes the selected species the molecule, unless it is a mere word.
    fn draw_selected_species(&mut self) {
        let Ok(soup) = &self.soup else { return };
        let selected = self.lists.selected_species().filter(|&id| !soup.species()[id].is_bare());
        self.lists.selects_molecule = selected.is_some();
        self.lists.molecule = selected.or(self.lists.molecule);
    }

    pub(super) fn select_by(&mut self, list: List, rows: isize) -> CommandResult {
        self.select(list, self.lists.selected(list).saturating_add_signed(rows))
    }

    pub(super) fn switch_lists(&mut self) -> CommandResult {
        self.select_by(if self.lists.focus == List::Species { List::Reactions } else { List::Species }, 0)
    }

    /// Makes the selected reaction happen.
    pub(super) fn fire(&mut self) -> CommandResult {
        self.take_over()?;
        let reaction = self.lists.reactions.listed.get(self.lists.selected_reaction);
        let (soup, reaction) = self.soup.as_mut().ok().zip(reaction).ok_or("no reaction is possible")?;
        self.halt = soup.fire(&reaction.choice).err();
        self.lists.follow(|id| soup.heir(id));
        self.running = None;
        self.ensemble = None;
        self.lists.focus = List::Reactions;
        self.relist();
        Ok(())
    }

    /// Holds the selected species' count, or lets it go.
    pub(super) fn toggle_hold(&mut self) -> CommandResult {
        self.take_over()?;
        let (soup, id) = self.soup.as_mut().ok().zip(self.lists.selected_species()).ok_or("the soup is empty")?;
        soup.census.hold(id, !soup.census.stock(id).held);
        Ok(())
    }
}
