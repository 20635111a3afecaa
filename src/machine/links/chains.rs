//! The links that a run has learnt. Those of each site make a chain, which ends in a gap where its next will go.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::learn::{self, Learnt};
use super::link::{Link, LinkId, Site};
use crate::machine::{Machine, Trap};
use crate::program::Direction;

/// The misses that a site learns from. Its first is left out: what happens only once is not worth a link.
const LESSONS: RangeInclusive<u8> = 2..=17;

/// The links of one direction, for one set of traps.
#[derive(Clone, Default)]
pub struct Chains {
    traps: Vec<Trap>,
    sites: FxHashMap<Site, Chain>,
    links: Vec<Link>,
    appetite: usize,
}

#[derive(Clone, Copy)]
struct Chain {
    first: LinkId,
    /// How often none of its links has applied.
    misses: u8,
}

impl Chains {
    /// No links yet.
    pub fn new(traps: &[Trap]) -> Chains {
        Chains { traps: traps.into(), ..Chains::default() }
    }

    /// The traps that no link passes.
    pub fn traps(&self) -> &[Trap] {
        &self.traps
    }

    /// Every link and gap, by [`LinkId`].
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The most words of the heap, or slots, that one link takes.
    pub fn appetite(&self) -> usize {
        self.appetite
    }

    /// The first link of a site, or its gap.
    pub fn first(&mut self, site: Site) -> LinkId {
        if let Some(chain) = self.sites.get(&site) {
            return chain.first;
        }
        let first = self.add_gap(site);
        self.sites.insert(site, Chain { first, misses: 0 });
        first
    }

    fn add_gap(&mut self, site: Site) -> LinkId {
        let gap = LinkId(self.links.len() as u32);
        self.links.push(Link::gap(site));
        gap
    }

    /// Fills a gap with the link for a machine's next two steps, if it is time to, and says whether it did.
    pub fn learn(&mut self, machine: &mut Machine, direction: Direction, gap: LinkId) -> bool {
        let site = self.links[gap.0 as usize].from;
        let Some(chain) = self.sites.get_mut(&site) else { return false };
        chain.misses = chain.misses.saturating_add(1);
        if !LESSONS.contains(&chain.misses) {
            return false;
        }
        let Some(Learnt { link, to }) = learn::link(machine, direction, &self.traps) else { return false };
        self.appetite = self.appetite.max(link.appetite());
        let next = self.first(to);
        let otherwise = self.add_gap(site);
        self.links[gap.0 as usize] = Link { next, otherwise, ..link };
        true
    }
}
