//! Things in a program that loads, and that are probably mistakes.
//!
//! A warning is a function in one of the tables here.

mod queries;
mod routes;
mod runs;
mod terms;

use rustc_hash::FxHashMap;

use super::reach::Reach;
use super::symptom::Symptom;
use super::{Analysis, Route};
use crate::alethe::program::{Program, Rule, RuleId, Value};
use crate::base::gather::WARNING_LIMIT;

/// The warnings about the whole program.
const OF_PROGRAM: &[fn(&mut Warner)] = &[routes::unbalanced_reactions];

/// The warnings about one of the user's own rules.
const OF_RULE: &[fn(&mut Warner, &Rule, &Route)] =
    &[routes::unused_sub_rules, routes::repeated_recursion, runs::sub_rules, terms::head, terms::huge_numbers];

/// The warnings about what is saved in comments.
const OF_SAVED: &[fn(&mut Warner)] = &[queries::saved_queries, queries::saved_soups];

/// The warnings of a program that has no errors. It stops looking once there are more than can be reported.
pub fn warnings(program: &Program, analysis: &Analysis) -> Vec<Symptom> {
    let of_program = |table: &[fn(&mut Warner)]| {
        let mut warner = Warner::new(program, analysis);
        table.iter().for_each(|warn| warn(&mut warner));
        warner.found
    };
    let of_rules = |rules: &[(RuleId, &Rule)]| {
        let mut warner = Warner::new(program, analysis);
        for &(id, rule) in rules {
            if !warner.is_full()
                && let Ok(route) = analysis.routes.get(id)
            {
                OF_RULE.iter().for_each(|warn| warn(&mut warner, rule, route));
            }
        }
        warner.found
    };
    let rules: Vec<_> = program.declared_rules().filter(|(_, rule)| !program.is_built_in(rule.span)).collect();
    let (earlier, later) = rules.split_at(rules.len() / 2);
    let (earlier, later) = super::both(program, || of_rules(earlier), || of_rules(later));

    let groups = [of_program(OF_PROGRAM), earlier, later, of_program(OF_SAVED)];
    groups.into_iter().flatten().collect()
}

/// What a warning looks at, and where it goes.
struct Warner<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    reach: Reach<'a>,
    found: Vec<Symptom>,
    /// For a first item and a length, whether every composite that has them is plain data.
    data: FxHashMap<(Value, usize), bool>,
}

impl<'a> Warner<'a> {
    fn new(program: &'a Program, analysis: &'a Analysis) -> Self {
        Warner { program, analysis, reach: analysis.reach(program), found: Vec::new(), data: FxHashMap::default() }
    }

    fn is_full(&self) -> bool {
        self.found.len() > WARNING_LIMIT
    }

    fn warn(&mut self, symptom: impl Into<Symptom>) {
        if !self.is_full() {
            self.found.push(symptom.into());
        }
    }
}
