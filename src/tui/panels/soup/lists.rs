//! The lists of species and of reactions, and what is done to the selected one.

use std::cmp::Reverse;

use super::SoupPanel;
use crate::soup::species::SpeciesId;
use crate::soup::{Halt, Reactions, Soup};
use crate::tui::action::CommandResult;

/// The most species that are listed.
const SPECIES_LISTED: usize = 500;

/// The most reactions that are listed.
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
    pub reactions: Reactions,
    /// The list that has the keys.
    pub focus: List,
    selected_species: usize,
    selected_reaction: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum List {
    #[default]
    Species,
    Reactions,
}

impl Lists {
    /// The place of what is selected in a list.
    pub(super) fn selected(&self, list: List) -> usize {
        match list {
            List::Species => self.selected_species,
            List::Reactions => self.selected_reaction,
        }
    }

    pub(super) fn selected_species(&self) -> Option<SpeciesId> {
        self.species.get(self.selected_species).copied()
    }

    fn select(&mut self, list: List, place: usize) {
        match list {
            List::Species => self.selected_species = place.min(self.species.len().saturating_sub(1)),
            List::Reactions => self.selected_reaction = place.min(self.reactions.listed.len().saturating_sub(1)),
        }
    }

    /// Forgets the species of a soup that is gone.
    pub(super) fn forget_species(&mut self) {
        self.species.clear();
    }

    /// Selects the largest term, which makes the molecule that is most worth a look.
    pub(super) fn select_largest(&mut self, soup: &Soup) {
        let places = (0..self.species.len()).rev();
        self.selected_species = places.max_by_key(|&place| soup.census[self.species[place]].size).unwrap_or(0);
        self.selected_reaction = 0;
    }

    /// Lists the species afresh, keeping the selection on its own.
    fn list_species(&mut self, soup: &Soup) {
        let selected = self.selected_species();
        let are_few = soup.census.all().len() <= FEW;
        self.species.clear();
        for (id, species) in (0..).zip(soup.census.all()) {
            if species.count > 0 || species.held || (are_few && species.mean(soup.time) > 0.0) {
                self.species.push(id);
            }
        }
        if !are_few {
            self.species.sort_by_cached_key(|&id| Reverse(soup.census[id].count.checked_ilog10().unwrap_or(0)));
        }
        self.unlisted = self.species.len().saturating_sub(SPECIES_LISTED);
        self.species.truncate(SPECIES_LISTED);
        let place = self.species.iter().position(|&id| Some(id) == selected);
        self.select(List::Species, place.unwrap_or(self.selected_species));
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
                self.lists.reactions = Reactions::default();
                self.halt = Some(halt);
            }
        }
        if self.lists.reactions.listed.is_empty() && self.lists.reactions.are_all {
            self.halt = Some(Halt::Stuck);
        }
        self.lists.select(List::Reactions, self.lists.selected_reaction);
    }

    /// Selects a place in a list, and gives that list the keys.
    pub(super) fn select(&mut self, list: List, place: usize) -> CommandResult {
        self.take_over()?;
        self.lists.focus = list;
        self.lists.select(list, place);
        Ok(())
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
        self.running = None;
        self.lists.focus = List::Reactions;
        self.relist();
        Ok(())
    }

    /// Holds the selected species' count, or lets it go.
    pub(super) fn toggle_hold(&mut self) -> CommandResult {
        self.take_over()?;
        let (soup, id) = self.soup.as_mut().ok().zip(self.lists.selected_species()).ok_or("the soup is empty")?;
        soup.census[id].held ^= true;
        Ok(())
    }
}
