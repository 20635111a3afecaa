//! The links that a run has learnt. Those of each site make a chain, which ends in a gap where its next will go.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::follow::Line;
use super::learn::{self, Link};
use super::operation::{JOIN_LIMIT, LinkSite, Operation};
use crate::alethe::machine::{Machine, Trap};
use crate::base::Direction;

/// The misses that a site learns from. Its first is left out: what happens only once is not worth a link.
const MISSES_LEARNT_FROM: RangeInclusive<u8> = 2..=17;

/// The links of one direction, for one set of traps.
#[derive(Clone, Default)]
pub struct Chains {
    traps: Vec<Trap>,
    chains: FxHashMap<LinkSite, Chain>,
    lines: Vec<Line>,
    /// For each line, the site that its link starts from.
    sites: Vec<LinkSite>,
    most_words_per_link: usize,
}

#[derive(Clone)]
struct Chain {
    /// The line of its first link, or of its gap.
    first: u32,
    /// The line of its gap.
    gap: u32,
    /// The lines that lead to the gap, and will lead to the next link.
    leads: Vec<u32>,
    /// How often none of its links has applied.
    misses: u8,
}

impl Chains {
    pub fn new(traps: &[Trap]) -> Chains {
        Chains { traps: traps.into(), ..Chains::default() }
    }

    /// The traps that no link passes.
    pub fn traps(&self) -> &[Trap] {
        &self.traps
    }

    /// Every link and gap.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The site that a line's link starts from.
    pub fn site(&self, line: u32) -> LinkSite {
        self.sites[line as usize]
    }

    /// The most words of the heap, or slots, that one link takes.
    pub fn most_words_per_link(&self) -> usize {
        self.most_words_per_link
    }

    /// The line of a site's first link, or of its gap.
    pub fn first(&mut self, site: LinkSite) -> u32 {
        self.chain(site).first
    }

    fn chain(&mut self, site: LinkSite) -> &mut Chain {
        self.chains.entry(site).or_insert_with(|| {
            let gap = self.lines.len() as u32;
            self.lines.push(Line { operation: Operation::Gap, target: gap, rewrites: 0 });
            self.sites.push(site);
            Chain { first: gap, gap, leads: Vec::new(), misses: 0 }
        })
    }

    /// Takes note that no link of a site applies to a machine. Adds one for its next two steps if it is time to, and
    /// says whether it did.
    pub fn learn(&mut self, machine: &mut Machine, direction: Direction, site: LinkSite) -> bool {
        let chain = self.chain(site);
        chain.misses = chain.misses.saturating_add(1);
        if !MISSES_LEARNT_FROM.contains(&chain.misses) {
            return false;
        }
        let Some(link) = learn::link(machine, direction, &self.traps) else { return false };
        self.add(site, &link);
        true
    }

    /// Puts a link at the end of a site's chain.
    fn add(&mut self, site: LinkSite, link: &Link) {
        let start = self.lines.len() as u32;
        let chain = self.chain(site);
        let gap = chain.gap;
        if chain.first == gap {
            chain.first = start;
        }
        for lead in std::mem::take(&mut chain.leads) {
            self.lines[lead as usize].target = start;
        }

        let mut failure = gap;
        for &operation in &link.operations {
            self.push(site, Line { operation, target: failure, rewrites: 0 });
            // Any test that fails from here on has to undo this, by the line after the link's end.
            if matches!(operation, Operation::Lower(_)) {
                failure = start + link.operations.len() as u32 + 1;
            }
        }
        let end = self.lines.len();
        self.lines.push(Line { operation: link.transfer, target: gap, rewrites: link.rewrites });
        self.sites.push(site);
        if failure != gap {
            self.push(site, Line { operation: Operation::Raise, target: gap, rewrites: 0 });
        }
        let next = self.chain(link.to);
        if next.first == next.gap {
            next.leads.push(end as u32);
        }
        self.lines[end].target = self.first(link.to);

        let pushed = if let Operation::Push { kept, .. } = link.transfer { kept as usize } else { 0 };
        self.most_words_per_link = self.most_words_per_link.max(pushed).max(link.operations.len() * (JOIN_LIMIT + 1));
    }

    /// Adds a line that may lead to the gap of its own site.
    fn push(&mut self, site: LinkSite, line: Line) {
        let place = self.lines.len() as u32;
        self.lines.push(line);
        self.sites.push(site);
        let chain = self.chain(site);
        if line.target == chain.gap {
            chain.leads.push(place);
        }
    }
}
