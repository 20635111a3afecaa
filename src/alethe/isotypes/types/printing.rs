//! Types in the syntax of declarations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::named::LIST;
use super::{Alternative, Grammar, Isotype, NamedTypes, Naming, SetId, Signature, TypeName};
use crate::alethe::analysis::naming::spelling;
use crate::alethe::isotypes::budget::{Budget, Spent};
use crate::alethe::isotypes::constructor::{Constructor, Kind, is_local};
use crate::alethe::isotypes::{OrderedMap, OrderedSet};
use crate::alethe::program::{Name, Value};
use crate::alethe::syntax::token::{self, each_token};
use crate::base::FileId;

/// A type with more characters than this is printed as `Char`.
const CHARACTERS_LISTED: usize = 8;

/// The most brackets that stand inside one another in a printed type.
const DEPTH_LIMIT: usize = 60;

/// The names of type variables.
const VARIABLES: &str = "abcdeijklmnopqrstuvwxyz";

/// The names of those that stand for the relations of conditions.
const RELATION_VARIABLES: &str = "fgh";

#[derive(Clone, Debug, PartialEq)]
pub struct IsotypeText {
    /// Its declaration, and after it a `:: data` for each recursive type that needs a name.
    pub declaration: String,
    /// The types on its left, and on its right.
    pub ends: [Vec<String>; 2],
    /// The types in its name, whose values both ends have.
    pub kept: Vec<String>,
    /// Whether it has a local atom, and so does not read back.
    pub has_local_atom: bool,
}

/// The parts of a signature that can be written infix.
struct Infix<'s> {
    name: SetId,
    left: &'s [SetId],
    right: &'s [SetId],
}

/// Prints the types of one grammar. Sharing can make their text exponentially long, so the work is paid for.
pub struct TypePrinter<'a> {
    types: &'a NamedTypes<'a>,
    grammar: &'a Grammar,
    budget: &'a mut Budget,
    /// The types that name the relations of conditions.
    relations: FxHashSet<SetId>,
    variables: FxHashMap<SetId, String>,
    variables_named: usize,
    relations_named: usize,
    /// The recursive types that have no name in the program.
    cycles: OrderedMap<SetId, Cycle>,
    /// The number in the name of the latest of those.
    cycles_named: usize,
    depth: usize,
    has_local_atom: bool,
}

struct Cycle {
    /// Its name and variables.
    heading: String,
    alternatives: String,
}

/// What is printed of a set.
struct Parts<'a> {
    names: Vec<Naming>,
    /// The alternatives that those named types leave over.
    rest: Vec<&'a Alternative>,
}

impl<'a> TypePrinter<'a> {
    /// A printer that has named no variables yet.
    pub fn new(types: &'a NamedTypes, grammar: &'a Grammar, budget: &'a mut Budget) -> TypePrinter<'a> {
        TypePrinter {
            types,
            grammar,
            budget,
            relations: FxHashSet::default(),
            variables: FxHashMap::default(),
            variables_named: 0,
            relations_named: 0,
            cycles: OrderedMap::default(),
            cycles_named: 0,
            depth: 0,
            has_local_atom: false,
        }
    }

    /// An isotype, with `relation` for its ends.
    pub fn isotype(mut self, isotype: &Isotype, relation: &Signature) -> Result<IsotypeText, Spent> {
        self.relations = isotype.conditions.iter().map(|call| self.grammar.relation_in(call.sides[0][0])).collect();
        let mut declaration = format!(":: {}", self.signature(relation)?);
        let conditions = isotype.conditions.iter().map(|condition| self.signature(condition));
        let conditions: OrderedSet<String> = conditions.collect::<Result<_, _>>()?;
        declaration.push(if conditions.is_empty() { ';' } else { ':' });
        declaration.extend(conditions.iter().map(|condition| format!(" :: {condition}.")));
        for Cycle { heading, alternatives } in self.cycles.values() {
            declaration += &format!(" :: data {heading} = {alternatives};");
        }

        let (ends, kept) = match self.as_infix(relation) {
            Some(Infix { name, left, right }) => {
                let kept = self.grammar[name].only_alternative().map_or(&[][..], |only| &only.fields);
                ([self.each(left)?, self.each(right)?], self.each(kept)?)
            }
            None => {
                let [left, right] = &relation.sides;
                ([vec![self.each(left)?.join(" ")], vec![self.each(right)?.join(" ")]], Vec::new())
            }
        };
        Ok(IsotypeText { declaration, ends, kept, has_local_atom: self.has_local_atom })
    }

    fn as_infix<'s>(&self, signature: &'s Signature) -> Option<Infix<'s>> {
        let [name, left @ .., after] = &signature.sides[0][..] else { return None };
        let [before, right @ .., same] = &signature.sides[1][..] else { return None };
        let has_units = [after, before].iter().all(|&&unit| self.only_constructor(unit) == Some(Constructor::UNIT));
        let has_one_name = self.only_constructor(*name) == self.only_constructor(*same);
        (has_units && has_one_name).then_some(Infix { name: *name, left, right })
    }

    fn signature(&mut self, signature: &Signature) -> Result<String, Spent> {
        let words = match self.as_infix(signature) {
            Some(Infix { name, left, right }) => {
                let left = self.each(left)?.into_iter().map(outside_brackets).collect();
                let name = vec![self.infix(name)?];
                [left, name, self.each(right)?.into_iter().map(outside_brackets).collect()]
            }
            None => [self.each(&signature.sides[0])?, vec!["=".into()], self.each(&signature.sides[1])?],
        };
        Ok(words.concat().join(" "))
    }

    fn only_constructor(&self, set: SetId) -> Option<Constructor> {
        self.grammar[set].only_alternative().map(|only| only.constructor)
    }

    fn infix(&mut self, name: SetId) -> Result<String, Spent> {
        let Some(only) = self.grammar[name].only_alternative() else { return Ok(format!("`{}`", self.set(name)?)) };
        let words = self.words(only)?;
        Ok(match (only.constructor, &words[..]) {
            (Constructor::Atom(_), [word]) if is_operator(word) && !word.starts_with('~') => word.clone(),
            (Constructor::Atom(_), _) | (_, [_, _, ..]) => format!("`{}`", words.join(" ")),
            _ => format!("`({})`", words.join(" ")),
        })
    }

    fn each(&mut self, sets: &[SetId]) -> Result<Vec<String>, Spent> {
        sets.iter().map(|&set| self.set(set)).collect()
    }

    pub fn set(&mut self, set: SetId) -> Result<String, Spent> {
        if self.depth > DEPTH_LIMIT {
            return Err(Spent);
        }
        if self.grammar[set].is_blank() && self.grammar[set].variables.len() < 2 {
            return Ok(self.variable(set));
        }
        self.depth += 1;
        let text = match self.cycle(set)? {
            Some(heading) if heading.contains(' ') => format!("({heading})"),
            Some(heading) => heading,
            None => match &self.alternatives(set)?[..] {
                [only] => only.clone(),
                // `{-` would start a comment.
                several if several[0].starts_with('-') => format!("{{#{}}}", several.join(" | ")),
                several => format!("{{{}}}", several.join(" | ")),
            },
        };
        self.depth -= 1;
        self.budget.spend(text.len())?;
        Ok(text)
    }

    fn variable(&mut self, set: SetId) -> String {
        let declared = self.grammar[set].variables.first().and_then(|&only| self.grammar[only].variable_name);
        if let Some(name) = declared {
            return name.to_string();
        }
        let (letters, count) = if self.relations.contains(&set) {
            (RELATION_VARIABLES, &mut self.relations_named)
        } else {
            (VARIABLES, &mut self.variables_named)
        };
        let name = self.variables.entry(set).or_insert_with(|| {
            let letter = &letters[*count % letters.len()..][..1];
            let round = *count / letters.len();
            *count += 1;
            if round == 0 { letter.into() } else { format!("{letter}{round}") }
        });
        name.clone()
    }

    fn alternatives(&mut self, set: SetId) -> Result<Vec<String>, Spent> {
        let Parts { names, mut rest } = self.parts(set)?;
        let mut texts = Vec::new();
        for Naming { name, arguments } in names {
            let arguments = self.each(&arguments)?.join(" ");
            texts.push(match spelling(self.types.atom(name)) {
                _ if name == TypeName::Data(LIST) => format!("[{arguments}]"),
                word if arguments.is_empty() => word,
                word => format!("({word} {arguments})"),
            });
        }
        if self.grammar[set].names.is_empty() {
            texts.extend(self.each(&self.grammar[set].variables)?);
        }
        rest.sort_by_cached_key(|alternative| (alternative.fields.len(), alternative.constructor.spelling()));
        for alternative in rest {
            let words = self.words(alternative)?.join(" ");
            texts.push(match alternative.constructor {
                Constructor::Atom(_) => words,
                Constructor::SUCCESSOR if let Some(number) = successor_of(&words) => number.to_string(),
                _ => format!("({words})"),
            });
        }
        Ok(texts)
    }

    /// An alternative's atom, then its fields.
    fn words(&mut self, alternative: &Alternative) -> Result<Vec<String>, Spent> {
        self.has_local_atom |= alternative.constructor.atom().is_some_and(is_local);
        let fields = if is_garbage(alternative) {
            vec!["Any".into(); alternative.fields.len()]
        } else {
            self.each(&alternative.fields)?
        };
        Ok(alternative.constructor.atom().map(spelling).into_iter().chain(fields).collect())
    }

    fn parts(&mut self, set: SetId) -> Result<Parts<'a>, Spent> {
        let set = &self.grammar[set];
        self.budget.spend(1 + set.alternatives.len())?;
        let mut names = set.names.clone();
        let character = Naming { name: TypeName::Char, arguments: Vec::new() };
        if set.kinds().filter(|&kind| kind == Kind::Character).count() > CHARACTERS_LISTED
            && self.leftovers(&set.alternatives, &names).iter().any(|left| left.constructor.kind() == Kind::Character)
            && !names.contains(&character)
        {
            names.push(character);
        }
        Ok(Parts { rest: self.leftovers(&set.alternatives, &names), names })
    }

    /// The alternatives whose constructors none of some named types has.
    fn leftovers(&self, alternatives: &'a [Alternative], names: &[Naming]) -> Vec<&'a Alternative> {
        let mut taken = FxHashSet::default();
        for naming in names {
            let listed = match naming.name {
                TypeName::Data(index) => {
                    self.types.template(index).map(|named| &named.grammar[named.root].alternatives)
                }
                TypeName::Char | TypeName::Any => None,
            };
            taken.extend(listed.into_iter().flatten().map(|alternative| alternative.constructor));
        }
        let has_characters = names.iter().any(|naming| naming.name == TypeName::Char);
        let is_taken =
            |found: Constructor| taken.contains(&found) || (has_characters && found.kind() == Kind::Character);
        alternatives.iter().filter(|alternative| !is_taken(alternative.constructor)).collect()
    }

    /// The name and variables of a type that would otherwise be printed inside itself.
    fn cycle(&mut self, set: SetId) -> Result<Option<String>, Spent> {
        for index in 0..self.cycles.len() {
            if self.are_alike(set, *self.cycles.keys().nth(index).unwrap_or(&set))? {
                return Ok(Some(self.cycles[index].heading.clone()));
            }
        }
        if !self.needs_name(set)? {
            return Ok(None);
        }
        let mut words = vec![self.unused_name()];
        for inner in self.reach(set, &FxHashSet::default())? {
            if self.grammar[inner].is_blank() {
                words.push(self.variable(inner));
            }
        }
        let heading = words.join(" ");
        self.cycles.insert(set, Cycle { heading: heading.clone(), alternatives: String::new() });
        self.cycles[&set].alternatives = self.alternatives(set)?.join(" | ");
        Ok(Some(heading))
    }

    /// Whether a cycle should be cut here. One that passes through a type with constructors of its own is cut there.
    fn needs_name(&mut self, set: SetId) -> Result<bool, Spent> {
        let mut ends: FxHashSet<SetId> = self.cycles.keys().copied().collect();
        let reached = self.reach(set, &ends)?;
        if !reached.contains(&set) {
            return Ok(false);
        }
        if !self.parts(set)?.rest.is_empty() || self.grammar[set].names.len() > 1 {
            return Ok(true);
        }
        for inner in reached {
            if !self.parts(inner)?.rest.is_empty() {
                ends.insert(inner);
            }
        }
        Ok(self.reach(set, &ends)?.contains(&set))
    }

    fn unused_name(&mut self) -> String {
        loop {
            self.cycles_named += 1;
            let name = format!("T{}", self.cycles_named);
            if self.types.with_name(Value::global(Name::new(&name)), false).is_empty() {
                return name;
            }
        }
    }

    /// The types that are printed inside one, nearest first, without looking into any of `ends`.
    fn reach(&mut self, set: SetId, ends: &FxHashSet<SetId>) -> Result<OrderedSet<SetId>, Spent> {
        let mut reached: OrderedSet<SetId> = self.below(set)?.into_iter().collect();
        let mut next = 0;
        while let Some(&inner) = reached.get_index(next) {
            if !ends.contains(&inner) {
                reached.extend(self.below(inner)?);
            }
            next += 1;
        }
        Ok(reached)
    }

    fn below(&mut self, set: SetId) -> Result<Vec<SetId>, Spent> {
        let Parts { names, rest } = self.parts(set)?;
        let fields = rest.into_iter().filter(|alternative| !is_garbage(alternative)).flat_map(|shown| &shown.fields);
        Ok(names.iter().flat_map(|naming| &naming.arguments).chain(fields).copied().collect())
    }

    /// Whether two types unfold to the same.
    fn are_alike(&mut self, first: SetId, second: SetId) -> Result<bool, Spent> {
        let mut seen = FxHashSet::default();
        let mut waiting = vec![[first, second]];
        while let Some(pair) = waiting.pop() {
            if pair[0] == pair[1] || !seen.insert(pair) {
                continue;
            }
            let [ours, theirs] = pair.map(|set| &self.grammar[set].alternatives);
            if ours.is_empty() || ours.len() != theirs.len() {
                return Ok(false);
            }
            for alternative in ours {
                self.budget.spend(1 + theirs.len() / 16)?;
                let Some(other) = theirs.iter().find(|other| other.constructor == alternative.constructor) else {
                    return Ok(false);
                };
                waiting.extend(alternative.fields.iter().zip(&other.fields).map(|(&ours, &theirs)| [ours, theirs]));
            }
        }
        Ok(true)
    }
}

fn is_garbage(alternative: &Alternative) -> bool {
    alternative.constructor.atom() == Some(Value::GARBAGE)
}

/// The number that some words such as `S 2` make.
fn successor_of(words: &str) -> Option<u64> {
    Some(words.strip_prefix("S ")?.parse::<u64>().ok()? + 1)
}

fn is_operator(word: &str) -> bool {
    let first = each_token(word, FileId::default(), 0..word.len()).next();
    first.is_some_and(|first| matches!(first.kind, token::Kind::Operator(_)))
}

/// An item as it must be written beside an infix, where a bare operator would divide the relation again.
pub fn outside_brackets(item: String) -> String {
    if is_operator(&item) { format!("#{item}") } else { item }
}
