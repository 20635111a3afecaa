//! A network's transitions, against exact rates and against what the simulator does.

use std::collections::BTreeMap;

use super::soup::experiment;
use crate::alethe::program::Pattern;
use crate::soup::network::Network;
use crate::soup::network::species::SpeciesId;
use crate::soup::network::transitions::{Multiset, Possible, Transition};
use crate::soup::simulate::Soup;
use crate::soup::simulate::experiment::Experiment;

/// Two tosses give one of four scores. Three tosses that must show heads stall seven times in eight.
const COINS: &str = "
--! ambiguous
`Coin` Heads;
--! ambiguous
`Coin` Tails;
Heads Heads `Score` 2 Same;
Tails Tails `Score` 0 Same;
Heads Tails `Score` 1 Falls;
Tails Heads `Score` 1 Rises;
--! rate 3 1
| Ready = | Scored n kind: `Coin` a. `Coin` b. a b `Score` n kind.
Heads Heads Heads `Streak` Won;
| Hoping = | Lucky prize: `Coin` a. `Coin` b. `Coin` c. a b c `Streak` prize.
";

/// Each species that is present, by name, with its count.
type Counts = BTreeMap<String, u64>;

/// A network of its own, so that it has met none of a run's states.
struct Explorer {
    network: Network,
    ids: BTreeMap<String, SpeciesId>,
}

impl Explorer {
    fn new(experiment: &Experiment) -> Explorer {
        let network = Network::new(experiment.code.clone(), experiment.run_options, experiment.route_steps);
        let mut explorer = Explorer { network, ids: BTreeMap::new() };
        for portion in &experiment.recipe {
            explorer.meet(&portion.party);
        }
        explorer
    }

    fn meet(&mut self, party: &Pattern) {
        let id = self.network.intern(party.term()).unwrap();
        self.ids.insert(self.name(id), id);
    }

    fn name(&self, id: SpeciesId) -> String {
        self.network.species()[id].name()
    }

    fn transitions(&mut self, state: &Counts, most: usize) -> Result<Possible<Transition>, String> {
        let state = Multiset::new(&self.network, state.iter().map(|(name, &count)| (self.ids[name], count)));
        self.network.transitions(&state, most, 1000)
    }

    /// The rate of going to each next state.
    fn rates(&mut self, state: &Counts) -> BTreeMap<Counts, f64> {
        let transitions = self.transitions(state, usize::MAX).unwrap();
        assert!(transitions.are_all);
        let mut rates = BTreeMap::new();
        for Transition { choice, products, rate, .. } in transitions.listed {
            let mut next = state.clone();
            for id in products {
                *next.entry(self.name(id)).or_default() += 1;
            }
            for id in choice.parties {
                *next.get_mut(&self.name(id)).unwrap() -= 1;
            }
            next.retain(|_, count| *count > 0);
            *rates.entry(next).or_default() += rate;
        }
        rates
    }
}

fn counts(species: &[(&str, u64)]) -> Counts {
    species.iter().map(|&(name, count)| (name.into(), count)).collect()
}

#[test]
fn a_rate_is_the_constant_times_the_ways_to_pick_parties_times_the_chance() {
    let program = format!("{COINS}\n--! rate 0.5 2\n{{| A; | A}} = {{| Pair}};\n--! rate 7 0\n{{}} = {{| Dust}};");
    let mut explorer = Explorer::new(&experiment(&program, "| Ready; | Hoping; | A", 1));
    // This is not the state that the species were met in.
    let transitions = explorer.transitions(&counts(&[("Ready", 2), ("Hoping", 4), ("A", 5)]), usize::MAX).unwrap();
    let mut found: Vec<String> = Vec::new();
    for transition in &transitions.listed {
        found.push(format!("{} {:.12}", explorer.name(transition.products[0]), transition.rate));
    }
    found.sort();
    let expected = [
        ("Dust", 7.0),
        ("Lucky Won", 4.0 / 8.0),
        ("Pair", 0.5 * 5.0 * 4.0),
        ("Scored 0 Same", 3.0 * 2.0 / 4.0),
        ("Scored 1 Falls", 3.0 * 2.0 / 4.0),
        ("Scored 1 Rises", 3.0 * 2.0 / 4.0),
        ("Scored 2 Same", 3.0 * 2.0 / 4.0),
    ];
    assert_eq!(found, expected.map(|(name, rate)| format!("{name} {rate:.12}")));
    assert!(transitions.are_all);
}

#[test]
fn a_list_that_is_cut_short_says_so_and_an_endless_route_is_an_error() {
    let mut explorer = Explorer::new(&experiment(COINS, "| Ready", 1));
    for most in 0..6 {
        let transitions = explorer.transitions(&counts(&[("Ready", 1)]), most).unwrap();
        assert_eq!((transitions.listed.len(), transitions.are_all), (most.min(4), most >= 4));
    }
    let endless = "| A x = | B y: x `F` y.\nx `F` y: ! ~Up Z x = ~End y.\n  ~Up n x = ~Up (S n) x;";
    let mut explorer = Explorer::new(&experiment(endless, "| A 1", 1));
    assert!(explorer.transitions(&counts(&[("A 1", 1)]), 10).unwrap_err().contains("did not halt"));
}

fn counts_of(soup: &Soup) -> Counts {
    soup.census.present().map(|id| (soup.species()[id].name(), soup.census.stock(id).count)).collect()
}

/// What a run did in one state.
#[derive(Default)]
struct Visits {
    time: f64,
    jumps: BTreeMap<Counts, f64>,
}

#[test]
fn the_simulator_takes_each_transition_as_often_as_its_rate_says() {
    let binding = "--! rate 0.3 2\n{| A; | A} = {| Pair};\n{| Pair; c| B} = {c| Bound};";
    let locks = "{| Key n; | Lock m} = {| Open n}: `Dup n` m.";
    // The last is drawn from a shortlist, since nearly every choice stalls.
    let rare = format!("--! rate 2 1\n{locks}");
    let cases = [
        (binding, "5 * | A; 2 * | B; Far| B"),
        (COINS, "2 * | Ready; | Hoping"),
        (locks, "| Key 1; | Key 2; | Lock 1; 3 * | Lock 2"),
        (&rare, "| Key 1; | Key 3; 2 * | Lock 1; | Lock 3; 500 * | Lock 2"),
    ];
    for (program, parties) in cases {
        let experiment = experiment(program, parties, 5);
        let mut explorer = Explorer::new(&experiment);
        let mut soup = experiment.soup(0).unwrap();
        let mut visits: BTreeMap<Counts, Visits> = BTreeMap::new();
        for _ in 0..6000 {
            let visits = visits.entry(counts_of(&soup)).or_default();
            let before = soup.time;
            soup.step(f64::INFINITY).unwrap();
            visits.time += soup.time - before;
            *visits.jumps.entry(counts_of(&soup)).or_default() += 1.0;
        }
        for id in soup.census.ids() {
            explorer.meet(&soup.species()[id].party);
        }
        assert!(visits.len() >= 4, "{parties}");
        for (state, Visits { time, mut jumps }) in visits {
            for (next, rate) in explorer.rates(&state) {
                let taken = jumps.remove(&next).unwrap_or(0.0);
                let expected = rate * time;
                let allowed = 4.0 * expected.sqrt() + 3.0;
                assert!((taken - expected).abs() < allowed, "{state:?} to {next:?}: {taken}, not {expected}");
            }
            assert!(jumps.is_empty(), "no transition leads from {state:?} to {jumps:?}");
        }
    }
}
