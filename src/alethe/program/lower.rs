//! Statements to rules and halting patterns.

use super::mentions::Mention;
use super::rule::SubRule;
use super::sugar::{Expander, LocalScope, Scopes, VariableSlots};
use super::{Half, Halting, HaltingOrigin, Party, Pattern, Program, Rule, RuleId, Value, magic};
use crate::alethe::syntax::comments::{Comment, MarkKind};
use crate::alethe::syntax::tree::{self, Declaration, Halves, Head, Relation, Statement, Terms};
use crate::alethe::syntax::typing::Typing;
use crate::base::{Code, Diagnostic, Direction, ERROR_LIMIT, Span};

/// Adds definitions to a program.
#[derive(Default)]
pub struct Lowering {
    pub program: Program,
    /// The errors so far.
    pub diagnostics: Vec<Diagnostic>,
    /// The marks of the present file.
    pub marks: RuleMarks,
    /// Each name so far, if they are wanted.
    pub mentions: Option<Vec<Mention>>,
    /// The open declarations, outermost first.
    scopes: Vec<LocalScope>,
    scopes_opened: u32,
}

/// What the marks of one file are for.
#[derive(Default)]
pub struct RuleMarks {
    /// Where each token starts that follows `--! ambiguous`, in order.
    ambiguous: Vec<u32>,
    /// Each line that `--! partial` stands above, in order.
    partial: Vec<Span>,
}

impl RuleMarks {
    pub fn of(comments: &[Comment]) -> RuleMarks {
        let marked = |kind| comments.iter().filter(move |comment| comment.mark(kind).is_some());
        RuleMarks {
            ambiguous: marked(MarkKind::Ambiguous).filter_map(|mark| mark.next).collect(),
            partial: marked(MarkKind::Partial).filter_map(|mark| mark.above).collect(),
        }
    }

    fn is_ambiguous(&self, head: Span) -> bool {
        self.ambiguous.binary_search(&head.start).is_ok()
    }

    fn is_partial(&self, head: Span) -> bool {
        let after = self.partial.partition_point(|line| line.start <= head.start);
        self.partial[..after].last().is_some_and(|line| line.touches(head.start))
    }
}

/// What a halting pattern is declared by.
#[derive(Clone, Copy)]
struct Declarer {
    span: Span,
    origin: HaltingOrigin,
}

impl Lowering {
    /// Adds one statement. Imports are the caller's.
    pub fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Import(..) => {}
            Statement::Data(terms, span) => self.scoped(*span, |this| this.data(terms, *span)),
            Statement::Definition(declaration) => self.definition(declaration, None),
        }
    }

    fn scoped(&mut self, span: Span, lower: impl FnOnce(&mut Self)) {
        self.scopes_opened += 1;
        self.scopes.push(LocalScope { number: self.scopes_opened, span });
        lower(self);
        self.scopes.pop();
    }

    fn expander<'a>(&'a mut self, variables: &'a mut VariableSlots) -> Expander<'a> {
        let scopes = Scopes::Open(&self.scopes);
        Expander { scopes, variables, diagnostics: &mut self.diagnostics, mentions: self.mentions.as_mut() }
    }

    fn declare(&mut self, pattern: Pattern, span: Span, by: Declarer) {
        self.program.halting.push(Halting { pattern, span, declaration: by.span, origin: by.origin });
    }

    fn data(&mut self, terms: &Terms, span: Span) {
        let whole = self.expander(&mut VariableSlots::of(span)).whole(&terms.items);
        let value = if terms.items.len() == 1 { whole.term().item(0) } else { whole.term() };
        let dup = Pattern::build(|heap| {
            let value = heap.import(value);
            heap.composite(&[Value::DUP, value])
        });
        self.declare(whole, terms.span, Declarer { span, origin: HaltingOrigin::Data });
        self.declare(dup, terms.span, Declarer { span, origin: HaltingOrigin::CopyOfData });
    }

    fn definition(&mut self, declaration: &Declaration, parent: Option<RuleId>) {
        let span = declaration.span();
        let by = Declarer { span, origin: HaltingOrigin::Declared };
        self.scoped(span, |this| match declaration {
            Declaration::Halting(terms, _) => {
                let pattern = this.expander(&mut VariableSlots::of(span)).whole(&terms.items);
                this.declare(pattern, terms.span, by);
            }
            Declaration::HaltingRelation(relation, _) => {
                let sides = [0, 1].map(|side| this.expander(&mut VariableSlots::of(span)).side(relation, side));
                this.declare_sides(relation, [&sides[0], &sides[1]], by);
                this.declare_infix(relation, &sides[0], by);
            }
            Declaration::Rule(rule) => this.rule(rule, parent),
            Declaration::Typing(typing) => this.typing(typing),
            Declaration::SubRule(_) => {}
        });
    }

    fn typing(&mut self, written: &Typing) {
        let mut typings = std::mem::take(&mut self.program.typings);
        typings.add(written, &mut self.expander(&mut VariableSlots::of(written.span)));
        self.program.typings = typings;
    }

    fn declare_sides(&mut self, relation: &Relation, sides: [&Pattern; 2], by: Declarer) {
        for (side, pattern) in sides.into_iter().enumerate() {
            self.declare(pattern.clone(), relation.side_span(side), by);
        }
    }

    fn declare_infix(&mut self, relation: &Relation, left: &Pattern, by: Declarer) {
        if let Some(infix) = &relation.infix
            && left.term().item(0).length().is_some()
        {
            self.declare(Pattern::of(left.term().item(0)), infix.term.span, by);
        }
    }

    fn rule(&mut self, written: &tree::Rule, parent: Option<RuleId>) {
        let earlier_mentions = self.mentions.as_ref().map_or(0, Vec::len);
        let id = self.head_and_sub_rules(written, parent);
        for mention in self.mentions.iter_mut().flat_map(|mentions| &mut mentions[earlier_mentions..]) {
            mention.is_magic = written.magic.is_some();
        }
        for inner in written.body.iter().filter(|inner| !matches!(inner, Declaration::SubRule(_))) {
            self.definition(inner, Some(id));
        }
        let end = self.program.rules[self.program.rules.len() - 1].extent;
        let extent = &mut self.program.rules[id.0 as usize].extent;
        *extent = extent.to(end);
    }

    /// Adds a rule without the definitions in its body.
    #[inline(never)]
    fn head_and_sub_rules(&mut self, written: &tree::Rule, parent: Option<RuleId>) -> RuleId {
        let id = RuleId(self.program.rules.len() as u32);
        let errors = self.diagnostics.len();
        let mut variables = VariableSlots::of(written.span);
        let sides = match &written.head {
            Head::Relation(relation) => {
                let [left, right] = self.relation(relation, "·", &mut variables);
                if relation.infix.is_some() {
                    let by = Declarer { span: written.span, origin: HaltingOrigin::Head(id) };
                    self.declare_sides(relation, [&left.term, &right.term], by);
                    self.declare_infix(relation, &left.term, by);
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
            chooses: self.marks.is_ambiguous(written.span),
            is_partial: self.marks.is_partial(written.span),
            is_infix: matches!(&written.head, Head::Relation(Relation { infix: Some(_), .. })),
            parent,
            has_definitions: written
                .body
                .iter()
                .any(|inner| !matches!(inner, Declaration::SubRule(_) | Declaration::Typing(_))),
        };
        for inner in &written.body {
            match inner {
                Declaration::SubRule(sub_rule) => {
                    self.scoped(sub_rule.span, |this| this.sub_rule(sub_rule, &mut rule, &mut variables))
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
        id
    }

    fn sub_rule(&mut self, written: &tree::SubRule, rule: &mut Rule, variables: &mut VariableSlots) {
        let sub_rule = rule.sub_rules.len();
        let parties: Vec<Party> = match &written.halves {
            Halves::Relation(relation) => {
                let halves = self.relation(relation, &format!("·{}", sub_rule + 1), variables);
                if written.declares_halting {
                    let by = Declarer { span: written.span, origin: HaltingOrigin::SubRule };
                    self.declare_sides(relation, [&halves[0].term, &halves[1].term], by);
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

    fn relation(&mut self, relation: &Relation, context: &str, variables: &mut VariableSlots) -> [Party; 2] {
        let context = Value::variable(variables.named(context));
        let context = Pattern::build(|_| context);
        [0, 1].map(|side| {
            let term = self.expander(variables).side(relation, side);
            self.forbid_repeats(variables);
            Party { context: context.clone(), term, span: relation.side_span(side) }
        })
    }

    fn parties(&mut self, written: &[tree::Party], variables: &mut VariableSlots) -> Vec<Party> {
        let parties = written.iter().map(|party| self.expander(variables).party(party)).collect();
        self.forbid_repeats(variables);
        parties
    }

    /// Reports each variable that has occurred twice since the last call.
    fn forbid_repeats(&mut self, variables: &mut VariableSlots) {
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
