//! How much memory written text will take, worked out before any of it is taken.

use crate::alethe::syntax::tree::{Declaration, Halves, Head, Party, Relation, Statement, Term, TermKind};

/// The bytes of one cell of a list or string.
pub const CELL: usize = 32;

/// About the most that a rule, a sub-rule or a halting pattern takes apart from its terms, until the checks are done.
const DECLARATION: usize = 400;

/// The same for each item of a pattern, in the index and in the route search.
const ITEM: usize = 80;

/// The bytes of the words that some terms become.
pub fn of_terms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> usize {
    let inside = |term: &Term| match &term.kind {
        TermKind::String(text) => CELL * text.chars().count(),
        TermKind::List(items, tail) => (CELL - 8) * items.len() + of_terms(items) + of_terms(tail.as_deref()),
        TermKind::Composite(items) => 8 + of_terms(items),
        TermKind::Atom(_) | TermKind::Variable(_) | TermKind::Number(_) | TermKind::Blank => 0,
    };
    terms.into_iter().map(|term| 8 + inside(term)).sum()
}

/// The bytes of the words of a relation's two sides, each of which has the infix.
pub fn of_relation(relation: &Relation) -> usize {
    of_terms(relation.sides.iter().flat_map(|side| &side.items))
        + 2 * of_terms(relation.infix.iter().map(|infix| &infix.term))
}

/// About the most bytes that loading and checking some statements takes.
#[derive(Clone, Copy, Debug, Default)]
pub struct MemoryEstimate {
    kept: usize,
    /// The words of the largest declaration. Patterns are copied on the way, but only one at a time.
    largest: usize,
}

impl MemoryEstimate {
    pub fn bytes(self) -> usize {
        self.kept + 2 * self.largest
    }

    pub fn add(&mut self, statement: &Statement) {
        match statement {
            Statement::Import(..) => self.kept += DECLARATION,
            Statement::Data(terms, _) => {
                self.terms(&terms.items);
                self.terms(&terms.items);
            }
            Statement::Definition(declaration) => self.declaration(declaration),
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Halting(terms, _) => self.terms(&terms.items),
            Declaration::HaltingRelation(relation, _) => self.relation(relation),
            Declaration::Typing(typing) => self.kept += DECLARATION + ITEM * typing.span.range().len(),
            Declaration::SubRule(sub_rule) => {
                self.kept += 3 * DECLARATION;
                match &sub_rule.halves {
                    Halves::Relation(relation) => self.relation(relation),
                    Halves::Parties(parties) => self.parties(parties),
                }
            }
            Declaration::Rule(rule) => {
                self.kept += DECLARATION;
                match &rule.head {
                    Head::Relation(relation) => self.relation(relation),
                    Head::Parties(sides) => sides.iter().for_each(|parties| self.parties(parties)),
                }
                rule.body.iter().for_each(|inner| self.declaration(inner));
            }
        }
    }

    fn relation(&mut self, relation: &Relation) {
        relation.sides.iter().for_each(|side| self.terms(&side.items));
        // The infix stands in both sides, and may be a halting pattern of its own.
        let infix = of_terms(relation.infix.iter().map(|infix| &infix.term));
        self.kept += 3 * infix;
        self.largest = self.largest.max(infix);
    }

    fn parties(&mut self, parties: &[Party]) {
        for party in parties {
            self.kept += DECLARATION + 2 * of_terms(&party.context);
            self.terms(&party.terms.items);
        }
    }

    fn terms(&mut self, terms: &[Term]) {
        let words = of_terms(terms);
        self.kept += DECLARATION + words + ITEM * items_and_variables(terms);
        self.largest = self.largest.max(words);
    }
}

/// Counts the items of composites and the variables of lists.
fn items_and_variables(terms: &[Term]) -> usize {
    let inside = |term: &Term| match &term.kind {
        TermKind::Composite(items) => items_and_variables(items),
        TermKind::List(items, _) => {
            let is_constant = |item: &&Term| matches!(item.kind, TermKind::Atom(_) | TermKind::Number(_));
            items_and_variables(items) - items.iter().filter(is_constant).count()
        }
        _ => 0,
    };
    terms.iter().map(|term| 1 + inside(term)).sum()
}
