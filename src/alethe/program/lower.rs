//! Statements to rules and halting patterns.

use super::rule::SubRule;
use super::sugar::{Expander, Variables};
use super::{Half, Halting, Party, Pattern, Program, Rule, Value, magic};
use crate::alethe::syntax::tree::{self, Declaration, Halves, Head, Relation, Statement, Terms};
use crate::alethe::syntax::typing::Typing;
use crate::base::{Code, Diagnostic, Direction, ERROR_LIMIT, Span};

/// Adds definitions to a program.
#[derive(Default)]
pub struct Lowering {
    /// The program so far.
    pub program: Program,
    /// The errors so far.
    pub diagnostics: Vec<Diagnostic>,
    /// Where each definition of the present file starts that is marked as ambiguous on purpose.
    pub marked: Vec<u32>,
    scopes: Vec<u32>,
    scopes_opened: u32,
}

impl Lowering {
    /// Adds one statement. Imports are the caller's.
    pub fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Import(..) => {}
            Statement::Data(terms, span) => self.scoped(|this| this.data(terms, *span)),
            Statement::Definition(declaration) => self.scoped(|this| this.definition(declaration)),
        }
    }

    fn scoped(&mut self, lower: impl FnOnce(&mut Self)) {
        self.scopes_opened += 1;
        self.scopes.push(self.scopes_opened);
        lower(self);
        self.scopes.pop();
    }

    fn expander<'a>(&'a mut self, variables: &'a mut Variables) -> Expander<'a> {
        Expander { scopes: Some(&self.scopes), variables, diagnostics: &mut self.diagnostics }
    }

    fn declare(&mut self, pattern: Pattern, span: Span, declaration: Span) {
        self.program.halting.push(Halting { pattern, span, declaration });
    }

    fn data(&mut self, terms: &Terms, span: Span) {
        let whole = self.expander(&mut Variables::default()).whole(&terms.items);
        let value = if terms.items.len() == 1 { whole.term().item(0) } else { whole.term() };
        let dup = Pattern::build(|heap| {
            let value = heap.import(value);
            heap.composite(&[Value::DUP, value])
        });
        self.declare(whole, terms.span, span);
        self.declare(dup, terms.span, span);
    }

    fn definition(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Halting(terms, span) => {
                let pattern = self.expander(&mut Variables::default()).whole(&terms.items);
                self.declare(pattern, terms.span, *span);
            }
            Declaration::HaltingRelation(relation, span) => {
                let sides = [0, 1].map(|side| self.expander(&mut Variables::default()).side(relation, side));
                self.declare_sides(relation, [&sides[0], &sides[1]], *span);
                self.declare_infix(relation, &sides[0], *span);
            }
            Declaration::Rule(rule) => self.rule(rule),
            Declaration::Typing(typing) => self.typing(typing),
            Declaration::SubRule(_) => {}
        }
    }

    fn typing(&mut self, written: &Typing) {
        let variables = &mut Variables::default();
        let mut expander = Expander { scopes: Some(&self.scopes), variables, diagnostics: &mut self.diagnostics };
        self.program.typings.add(written, &mut expander);
    }

    fn declare_sides(&mut self, relation: &Relation, sides: [&Pattern; 2], span: Span) {
        for (side, pattern) in sides.into_iter().enumerate() {
            self.declare(pattern.clone(), relation.side_span(side), span);
        }
    }

    fn declare_infix(&mut self, relation: &Relation, left: &Pattern, span: Span) {
        if let Some(infix) = &relation.infix
            && left.term().item(0).length().is_some()
        {
            self.declare(Pattern::of(left.term().item(0)), infix.span, span);
        }
    }

    fn rule(&mut self, written: &tree::Rule) {
        let place = self.head_and_sub_rules(written);
        for inner in written.body.iter().filter(|inner| !matches!(inner, Declaration::SubRule(_))) {
            self.scoped(|this| this.definition(inner));
        }
        let end = self.program.rules[self.program.rules.len() - 1].extent;
        let extent = &mut self.program.rules[place].extent;
        *extent = extent.to(end);
    }

    /// Adds a rule without the definitions in its body, and gives its place.
    #[inline(never)]
    fn head_and_sub_rules(&mut self, written: &tree::Rule) -> usize {
        let errors = self.diagnostics.len();
        let mut variables = Variables::default();
        let sides = match &written.head {
            Head::Relation(relation) => {
                let [left, right] = self.relation(relation, "·", &mut variables);
                if relation.infix.is_some() {
                    self.declare_sides(relation, [&left.term, &right.term], written.span);
                    self.declare_infix(relation, &left.term, written.span);
                }
                [vec![left], vec![right]]
            }
            Head::Parties(sides) => sides.each_ref().map(|parties| self.parties(parties, &mut variables)),
        };
        let mut rule = Rule {
            span: written.span,
            extent: written.span,
            sides,
            sub_rules: Vec::new(),
            halves: Vec::new(),
            variables: Vec::new(),
            magic: None,
            broken: false,
            concurrent: false,
            chooses: self.marked.binary_search(&written.span.start).is_ok(),
        };
        for inner in &written.body {
            match inner {
                Declaration::SubRule(sub_rule) => {
                    self.scoped(|this| this.sub_rule(sub_rule, &mut rule, &mut variables))
                }
                Declaration::Halting(_, span) | Declaration::HaltingRelation(_, span) => {
                    rule.extent = span.to(written.span)
                }
                Declaration::Rule(_) | Declaration::Typing(_) => {}
            }
        }
        rule.variables = variables.names;
        if let Some(name) = &written.magic {
            match magic::resolve(&name.text, name.span, &rule) {
                Ok(magic) => rule.magic = Some(magic),
                Err(error) => self.diagnostics.push(*error),
            }
        }
        rule.broken = written.incomplete || self.diagnostics.len() > errors.min(ERROR_LIMIT);
        rule.concurrent = rule.needs_soup();
        self.program.rules.push(rule);
        self.program.rules.len() - 1
    }

    fn sub_rule(&mut self, written: &tree::SubRule, rule: &mut Rule, variables: &mut Variables) {
        let sub_rule = rule.sub_rules.len();
        let parties: Vec<Party> = match &written.halves {
            Halves::Relation(relation) => {
                let halves = self.relation(relation, &format!("·{}", sub_rule + 1), variables);
                if written.declares_halting {
                    self.declare_sides(relation, [&halves[0].term, &halves[1].term], written.span);
                }
                halves.into()
            }
            // Each party is a half of its own, so a variable may stand in several.
            Halves::Parties(parties) => parties.chunks(1).flat_map(|party| self.parties(party, variables)).collect(),
        };
        let first = rule.halves.len();
        let is_relation = matches!(written.halves, Halves::Relation(_));
        rule.halves.extend(parties.into_iter().enumerate().map(|(index, party)| {
            let direction = if is_relation && index == 1 { Direction::Backward } else { Direction::Forward };
            Half { party, sub_rule, direction }
        }));
        let tree::SubRule { span, stops, cost, .. } = *written;
        rule.sub_rules.push(SubRule { span, stops, cost, halves: first..rule.halves.len() });
        rule.extent = rule.extent.to(span);
    }

    fn relation(&mut self, relation: &Relation, context: &str, variables: &mut Variables) -> [Party; 2] {
        let context = Value::variable(variables.named(context));
        let context = Pattern::build(|_| context);
        [0, 1].map(|side| {
            let term = self.expander(variables).side(relation, side);
            self.forbid_repeats(variables);
            Party { context: context.clone(), term, span: relation.side_span(side) }
        })
    }

    fn parties(&mut self, written: &[tree::Party], variables: &mut Variables) -> Vec<Party> {
        let parties = written.iter().map(|party| self.expander(variables).party(party)).collect();
        self.forbid_repeats(variables);
        parties
    }

    /// Reports each variable that has occurred twice since the last call.
    fn forbid_repeats(&mut self, variables: &mut Variables) {
        variables.occurrences.sort_unstable();
        for uses in variables.occurrences.chunk_by(|a, b| a.slot == b.slot) {
            let &[first, second, ..] = uses else { continue };
            if self.diagnostics.len() > ERROR_LIMIT {
                break;
            }
            let name = variables.names[first.slot];
            let message = format!("`{name}` occurs twice in one side");
            let error = Diagnostic::error(Code::RepeatedVariable, second.span, message)
                .label("and again here")
                .related(first.span, "first here")
                .hint(format!("give the second another name, and relate them with the sub-rule `Dup {name}` {name}'."));
            if !self.diagnostics.iter().rev().take(8).any(|reported| reported.span == second.span) {
                self.diagnostics.push(error);
            }
        }
        variables.occurrences.clear();
    }
}

impl Expander<'_> {
    /// A term in its context, which is `()` if it is left out.
    pub fn party(&mut self, party: &tree::Party) -> Party {
        let context = party.context.as_ref().map_or(Pattern::build(|_| Value::UNIT), |context| self.term(context));
        Party { context, term: self.whole(&party.terms.items), span: party.span }
    }
}
