//! Breakpoints on lines, terms and variables, as the user types them.

use crate::alethe::machine::Trap;
use crate::alethe::machine::traps::same_leaf;
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Name, Pattern, Program, Query, Term, name_of, print};
use crate::base::spelling::{Tolerance, nearest};
use crate::base::{FileId, Sources, Span};

/// The traps for the heads on a line, or if there are none for its sub-rules.
pub fn line_traps(program: &Program, file: FileId, row: usize) -> Vec<Trap> {
    let line = program.sources[file].row_range(row);
    let is_on_line = |span: Span| span.file == file && span.range().start <= line.end && span.range().end > line.start;
    let mut heads = Vec::new();
    let mut sub_rules = Vec::new();
    for (id, rule) in program.declared_rules().filter(|(_, rule)| is_on_line(rule.extent)) {
        if is_on_line(rule.span) {
            heads.push(Trap::Rule(id));
        }
        let on_line = (0..rule.sub_rules.len()).filter(|&index| is_on_line(rule.sub_rules[index].span));
        sub_rules.extend(on_line.map(|index| Trap::SubRule(id, index)));
    }
    if heads.is_empty() { sub_rules } else { heads }
}

/// One term, or the composite of several.
pub fn item_pattern(text: &str) -> Result<Pattern, String> {
    let whole = typed_pattern(text).map_err(|error| format!("cannot break there: {}", error.message))?;
    Ok(if whole.term().length() == Some(1) { Pattern::of(whole.term().item(0)) } else { whole })
}

/// The traps for a whole term, or for a relation as it is written in a sub-rule.
pub fn term_traps(text: &str) -> Result<Vec<Trap>, String> {
    let patterns = match (typed_pattern(text), relation(text)) {
        (Err(error), None) => return Err(format!("cannot break there: {}", error.message)),
        (Err(_), Some(relation)) => relation.telling_sides(),
        // `a + b` can be read either way, but `+ a b _` only as a term.
        (Ok(term), Some(relation)) if relation.has_two_sides() => [vec![term], relation.telling_sides()].concat(),
        (Ok(term), _) => vec![term],
    };
    Ok(patterns.into_iter().map(Trap::Term).collect())
}

/// Why a breakpoint on a term or relation will never be met, if the program shows that.
pub fn term_warning(program: &Program, text: &str) -> Option<String> {
    let mut unknown = None;
    for trap in term_traps(text).ok()? {
        let Trap::Term(pattern) = trap else { continue };
        let name = name_of(pattern.term())?;
        if patterns(program).any(|term| term.parts().any(|part| same_leaf(name, part.value))) {
            return None;
        }
        unknown = Some(name);
    }
    Some(format!("nothing in this program is called `{}`", print::item(Term::leaf(unknown?))))
}

/// Why a breakpoint on a variable will never be met, if the program shows that.
pub fn variable_warning(program: &Program, name: &str) -> Option<String> {
    let variable = Name::new(name);
    if program.rules.iter().any(|rule| rule.variables.contains(&variable)) {
        return None;
    }
    let own = program.rules.iter().filter(|rule| !program.is_built_in(rule.span));
    let others = own.flat_map(|rule| &rule.variables).map(|other| other.text());
    Some(match nearest(name, others, Tolerance::Usual) {
        Some(other) => format!("no rule has a variable `{name}`; did you mean `{other}`?"),
        None => format!("no rule has a variable `{name}`"),
    })
}

fn patterns(program: &Program) -> impl Iterator<Item = Term<'_>> {
    let sides = program.rules.iter().flat_map(|rule| rule.sides.iter().flatten());
    let halves = program.rules.iter().flat_map(|rule| &rule.halves).map(|half| &half.party);
    sides
        .chain(halves)
        .map(|party| party.term.term())
        .chain(program.halting.iter().map(|halting| halting.pattern.term()))
}

/// The two terms that a relation stands for.
struct Relation {
    left: Pattern,
    right: Pattern,
}

fn relation(text: &str) -> Option<Relation> {
    let mut sources = Sources::default();
    let span = Query::typed(&mut sources, &format!("> {}", text.trim_start().trim_start_matches('!')));
    let query = Query::at(&sources, span, |_| true).ok()?;
    Some(Relation { left: query.start, right: query.expected? })
}

impl Relation {
    fn has_two_sides(&self) -> bool {
        // An infix side has its name and `()` besides its own items.
        [&self.left, &self.right].iter().all(|side| side.term().items().len() > 2)
    }

    /// Both sides, unless only one of them asks for anything: ``m `+ 3` 1`` is not met by every start of `+ 3`.
    fn telling_sides(self) -> Vec<Pattern> {
        let constants = |side: &Pattern| side.term().items().filter(|item| !item.value.is_variable()).count();
        let name_and_unit = 2;
        let is_infix = self.left.term().items().next_back().is_some_and(|last| last.length() == Some(0));
        match [&self.left, &self.right].map(|side| is_infix && constants(side) > name_and_unit) {
            [true, false] => vec![self.left],
            [false, true] => vec![self.right],
            _ => vec![self.left, self.right],
        }
    }
}
