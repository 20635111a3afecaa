//! A program's public definitions and `!` patterns, each with all that is known of its type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Spent;
use super::checks::{Checker, Coverage};
use super::constructor::is_local;
use super::inference::{Definition, DefinitionId};
use super::maps::{LoopMap, StopKind};
use super::types::{Isotype, IsotypeText, Signature};
use super::{Purpose, Request};
use crate::alethe::program::{RuleId, Value, name_of};
use crate::base::Span;

/// The most loops of one definition that get maps.
const LOOP_LIMIT: usize = 8;

/// A public definition, or the runs from one `!` pattern to another.
#[derive(Clone, Debug)]
pub struct TypedRelation {
    /// The head of its first rule, or the pattern.
    pub span: Span,
    /// The atom that names it.
    pub name: Option<Value>,
    /// Its rules with their bodies; or its patterns, and the rules in its maps.
    pub extents: Vec<Span>,
    /// What was inferred.
    pub inferred: Inferred,
    /// The `::` declarations that are about it.
    pub declarations: Vec<Span>,
    /// Which of its inputs have no answer.
    pub coverage: Coverage,
    /// The maps of its loops, left to right and right to left.
    pub maps: [Vec<LoopMap>; 2],
}

/// What was inferred of a relation.
#[derive(Clone, Debug, PartialEq)]
pub enum Inferred {
    Isotype(IsotypeText),
    /// It is a `!` pattern that leads to no other.
    NoEnd,
    /// Its isotype is too large for the budgets.
    TooLarge,
}

impl TypedRelation {
    fn new(span: Span, name: Option<Value>, extents: Vec<Span>) -> TypedRelation {
        TypedRelation {
            span,
            name,
            extents,
            inferred: Inferred::TooLarge,
            declarations: Vec::new(),
            coverage: Coverage::default(),
            maps: Default::default(),
        }
    }

    /// Its inferred isotype as a declaration, if it has one.
    pub fn isotype(&self) -> Option<&str> {
        self.inferred.text().map(|text| text.declaration.as_str())
    }
}

impl Inferred {
    /// The isotype, if there is one.
    pub fn text(&self) -> Option<&IsotypeText> {
        match self {
            Inferred::Isotype(text) => Some(text),
            _ => None,
        }
    }
}

impl Checker<'_> {
    /// Types and searches the relations that were asked for. For warnings alone, only those too large to type are given.
    pub(super) fn relations(&mut self, request: &Request) -> Vec<TypedRelation> {
        let rules = self.rules;
        let is_wanted = |definition: &Definition| {
            let first = definition.rules[0];
            request.covers(rules.program, rules.program.rule(first).span) && !rules.is_hidden_by_dup(first)
        };
        let wanted = self.overloads.all().filter(|(_, definition)| definition.is_public() && is_wanted(definition));
        let ids = wanted.map(|(id, _)| id).take_while(|_| (request.go_on)());
        if request.purpose == Purpose::Warnings {
            return ids.filter_map(|id| self.only_warn(id)).collect();
        }
        let mut declarations = self.declarations_by_definition(request);
        let mut relations = Vec::new();
        for id in ids {
            let declarations = declarations.remove(&id).unwrap_or_default();
            relations.push(TypedRelation { declarations, ..self.definition(id, request.purpose) });
        }
        relations.extend(self.passages(request));
        relations.sort_by_key(|relation| relation.span);
        relations
    }

    /// Searches a definition if that could give a warning. Gives it only if it is too large to type.
    fn only_warn(&mut self, id: DefinitionId) -> Option<TypedRelation> {
        let Ok(isotype) = self.inference.isotype(id) else { return Some(self.untyped(id)) };
        if isotype.is_in_doubt {
            self.check_definition(self.overloads.get(id), &isotype);
        }
        None
    }

    fn untyped(&self, id: DefinitionId) -> TypedRelation {
        let definition = self.overloads.get(id);
        let rules = definition.rules.iter().map(|&rule| self.rules.program.rule(rule));
        let span = self.rules.program.rule(definition.rules[0]).span;
        TypedRelation::new(span, definition.name(), rules.map(|rule| rule.extent).collect())
    }

    fn definition(&mut self, id: DefinitionId, purpose: Purpose) -> TypedRelation {
        let definition = self.overloads.get(id);
        let mut relation = self.untyped(id);
        if let Ok(isotype) = self.inference.isotype(id) {
            relation.inferred = self.inferred(&isotype, &isotype.relation);
            relation.coverage = self.check_definition(definition, &isotype);
        }
        if purpose == Purpose::Workbench {
            relation.maps = self.loop_maps(definition).unwrap_or_default();
        }
        relation
    }

    fn inferred(&mut self, isotype: &Isotype, relation: &Signature) -> Inferred {
        self.inference.text(isotype, relation).map_or(Inferred::TooLarge, Inferred::Isotype)
    }

    fn declarations_by_definition(&mut self, request: &Request) -> FxHashMap<DefinitionId, Vec<Span>> {
        let program = self.rules.program;
        let mut declarations = FxHashMap::<_, Vec<_>>::default();
        for declared in program.typings.isotypes.iter().filter(|declared| request.covers(program, declared.span)) {
            let Some(Some(isotype)) = self.budgeted(declared.span, |checker| checker.meaning(declared)) else {
                continue;
            };
            for id in self.definitions_declared(&isotype) {
                declarations.entry(id).or_default().push(declared.span);
            }
        }
        declarations
    }

    /// The maps of the loops in a definition's rules, and in the local rules of their bodies.
    fn loop_maps(&mut self, definition: &Definition) -> Result<[Vec<LoopMap>; 2], Spent> {
        let rules = self.rules;
        let mut maps = [Vec::new(), Vec::new()];
        for id in definition.rules.iter().flat_map(|&outer| rules.with_body(outer)) {
            for call in rules.sub_terms(id) {
                if maps[0].len() < LOOP_LIMIT && self.is_loop(id, call.spawn) {
                    for (maps, half) in maps.iter_mut().zip([call.spawn, call.collect]) {
                        let half = &rules.program.rule(id).halves[half].party;
                        maps.push(LoopMap::of(
                            rules,
                            &mut self.inference.interpreter,
                            &rules.reach.settled(&half.term),
                            half.span,
                        )?);
                    }
                }
            }
        }
        Ok(maps)
    }

    fn is_loop(&self, rule: RuleId, half: usize) -> bool {
        let start = self.rules.half(rule, half).term();
        let enters_step =
            || self.rules.reach.sides_overlapping(start).iter().any(|side| self.rules.infix(side.rule()).is_none());
        name_of(start).is_some() && (!(start.is_infix_start() || start.is_infix_end()) || enters_step())
    }

    /// Types the runs between the public `!` patterns. Two that reach each other are given once, from the earlier.
    fn passages(&mut self, request: &Request) -> Vec<TypedRelation> {
        let rules = self.rules;
        let mut shown = FxHashSet::default();
        let mut relations = Vec::new();
        for (index, start) in rules.program.halting.iter().enumerate() {
            let term = start.pattern.term();
            let is_wanted = request.covers(rules.program, start.span) && rules.is_declared_end(index);
            if !is_wanted
                || term.parts().any(|part| is_local(part.value))
                || !rules.reach.may_match_side(term)
                || !(self.go_on)()
            {
                continue;
            }
            let blank = TypedRelation::new(start.span, name_of(term), vec![start.span]);
            let Ok(passages) = self.inference.passages(index) else {
                relations.push(blank);
                continue;
            };
            if passages.is_empty() && request.purpose == Purpose::Workbench {
                relations.push(TypedRelation {
                    inferred: Inferred::NoEnd,
                    coverage: Coverage::untried("no run from here gets to another `!` pattern"),
                    maps: [self.map_from(index), Vec::new()],
                    ..blank.clone()
                });
            }
            // The passages from one pattern share its budget, since there may be one to every other pattern.
            self.runner.budget.renew();
            for passage in passages {
                let isotype = &passage.isotype;
                let [left, right] = isotype.relation.sides.clone();
                let reversed = self.inference.text(isotype, &Signature { sides: [right, left] });
                let mut relation =
                    TypedRelation { inferred: self.inferred(isotype, &isotype.relation), ..blank.clone() };
                if reversed.is_ok_and(|reversed| shown.contains(&reversed.declaration))
                    || relation.isotype().is_some_and(|text| !shown.insert(text.to_owned()))
                {
                    continue;
                }
                let end = &rules.program.halting[passage.end];
                relation.extents.push(end.span);
                if request.purpose == Purpose::Workbench {
                    relation.declarations = self.declarations_between([term, end.pattern.term()].map(name_of));
                    relation.coverage = self.coverage(isotype).unwrap_or_default();
                    relation.maps = [index, passage.end].map(|from| self.map_from(from));
                }
                relations.push(relation);
            }
        }
        for relation in &mut relations {
            let stops = relation.maps.iter().flatten().flat_map(|map| &map.stops);
            relation.extents.extend(stops.filter(|stop| stop.kind != StopKind::End).map(|stop| stop.span));
        }
        relations
    }

    fn map_from(&mut self, halting: usize) -> Vec<LoopMap> {
        let start = &self.rules.program.halting[halting];
        LoopMap::of(self.rules, &mut self.inference.interpreter, &start.pattern, start.span).into_iter().collect()
    }

    /// The declarations whose sides have two names, either way round.
    fn declarations_between(&self, names: [Option<Value>; 2]) -> Vec<Span> {
        let declared = self.rules.program.typings.isotypes.iter();
        let is_between = |theirs: [Option<Value>; 2]| theirs == names || theirs == [names[1], names[0]];
        declared.filter(|declared| is_between(declared.relation.side_names())).map(|declared| declared.span).collect()
    }
}
