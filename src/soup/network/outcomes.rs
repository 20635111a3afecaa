//! The outcomes of routes that are known to be certain.
//!
//! Each event looks one up, and among many species that is a wait for memory. So the usual kind is packed small.

use rustc_hash::FxHashMap;

use super::{Parties, Products, ReactionChoice, Undoing};
use crate::soup::network::species::SpeciesId;

/// The most parties on either side of an outcome that is packed.
const PACKED_PARTIES: usize = 3;

/// What some choices give. `None` is a stall.
#[derive(Default)]
pub struct CertainOutcomes {
    packed: FxHashMap<PackedChoice, PackedProducts>,
    others: FxHashMap<ReactionChoice, Option<Products>>,
}

/// The channel and the parties, 32 bits each. The channel says how many parties there are.
#[derive(PartialEq, Eq, Hash)]
struct PackedChoice(u128);

struct PackedProducts {
    count: u32,
    parties: [SpeciesId; PACKED_PARTIES],
}

impl CertainOutcomes {
    /// What a choice gives, if that is known.
    #[inline]
    pub fn get(&self, choice: &ReactionChoice) -> Option<Option<Products>> {
        match PackedChoice::of(choice).and_then(|key| self.packed.get(&key)) {
            Some(products) => Some(Some(products.unpacked())),
            None => self.others.get(choice).cloned(),
        }
    }

    pub fn insert(&mut self, choice: &ReactionChoice, products: Option<&Products>) {
        if let Some(key) = PackedChoice::of(choice)
            && let Some(packed) = products.and_then(PackedProducts::of)
        {
            self.packed.insert(key, packed);
        } else {
            self.others.insert(choice.clone(), products.cloned());
        }
    }

    pub fn count(&self) -> usize {
        self.packed.len() + self.others.len()
    }

    pub fn clear(&mut self) {
        self.packed.clear();
        self.others.clear();
    }
}

impl PackedChoice {
    #[inline]
    fn of(choice: &ReactionChoice) -> Option<PackedChoice> {
        if choice.parties.len() > PACKED_PARTIES {
            return None;
        }
        let parties = choice.parties.iter().fold(0, |bits, &id| bits << 32 | u128::from(id));
        Some(PackedChoice(parties << 32 | choice.channel as u128))
    }
}

impl PackedProducts {
    fn of(products: &Products) -> Option<PackedProducts> {
        if products.undoing != Undoing::Certain {
            return None;
        }
        let mut parties = [0; PACKED_PARTIES];
        parties.get_mut(..products.parties.len())?.copy_from_slice(&products.parties);
        Some(PackedProducts { count: products.parties.len() as u32, parties })
    }

    #[inline]
    fn unpacked(&self) -> Products {
        let [first, second, third] = self.parties;
        let parties = Parties::from_buf_and_len([first, second, third, 0], self.count as usize);
        Products { parties, undoing: Undoing::Certain }
    }
}
