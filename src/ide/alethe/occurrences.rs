//! All the places where one atom or variable is written.

use super::definition::definition_of;
use crate::ide::Occurrence;
use crate::program::{Name, Program, Value};
use crate::syntax::token::{Kind, each_token};
use crate::syntax::tree::{Declaration, Statement};
use crate::syntax::{FileId, Span, parse};

/// What a word means. Words that mean the same are occurrences of one name.
#[derive(PartialEq)]
enum Meaning {
    /// A variable of the rule, or other declaration or query, that starts with a span.
    Variable(Span),
    Global,
    /// An atom that is local to the declaration which starts with a span, or to none.
    Local(Option<Span>),
}

struct Word {
    name: Box<str>,
    meaning: Meaning,
    /// The whole token.
    span: Span,
}

/// Gathers the words of one file.
struct Gatherer<'a> {
    text: &'a str,
    /// The heads of the definitions around the declaration in hand, outermost first.
    around: Vec<Span>,
    words: Vec<Word>,
}

/// The occurrences of the name that a place touches.
pub fn occurrences(program: &Program, place: Span) -> Vec<Occurrence> {
    let words = words_of(program, place.file);
    let Some(wanted) = words.iter().rfind(|word| word.span.touches(place.start)) else { return Vec::new() };
    let is_wanted = |word: &Word| word.name == wanted.name && word.meaning == wanted.meaning;
    let mut spans: Vec<Span> = words.iter().filter(|word| is_wanted(word)).map(|word| word.span).collect();
    let mut declaration = spans.first().copied();
    if wanted.meaning == Meaning::Global {
        let others =
            program.sources.iter().filter(|(file, source)| *file != place.file && source.text.contains(&*wanted.name));
        spans.extend(others.flat_map(|(file, _)| words_of(program, file)).filter(is_wanted).map(|word| word.span));
        spans.sort();
        declaration = definition_of(program, Value::global(Name::new(&wanted.name)));
    }
    let occurrence = |token: Span| {
        let is_bare = program.sources.text(token).ends_with(&*wanted.name);
        let span = if is_bare { Span { start: token.end - wanted.name.len() as u32, ..token } } else { token };
        Occurrence {
            span,
            is_declaration: declaration.is_some_and(|head| head.file == token.file && head.to(token) == head),
        }
    };
    spans.into_iter().map(occurrence).collect()
}

/// The atoms and variables of a file, in order.
fn words_of(program: &Program, file: FileId) -> Vec<Word> {
    let text = &program.sources[file].text;
    let parsed = parse(text, file);
    let mut gatherer = Gatherer { text, around: Vec::new(), words: Vec::new() };
    for statement in &parsed.statements {
        match statement {
            Statement::Import(_) => {}
            Statement::Data(_, span) => gatherer.gather(*span, *span),
            Statement::Definition(declaration) => gatherer.declaration(declaration),
        }
    }
    for &span in parsed.saved_queries.iter().chain(&parsed.saved_soups) {
        // The `<` or `>` that a query starts with is no operator.
        let code = text[span.range()].trim_start().trim_start_matches(['<', '>']);
        gatherer.gather(Span { start: span.end - code.len() as u32, ..span }, span);
    }
    gatherer.words.sort_by_key(|word| word.span);
    gatherer.words
}

impl Gatherer<'_> {
    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Halting(_, span) | Declaration::HaltingRelation(_, span) => self.gather(*span, *span),
            Declaration::Typing(typing) => self.gather(typing.span, typing.span),
            Declaration::SubRule(sub_rule) => {
                self.gather(sub_rule.span, self.around.last().copied().unwrap_or(sub_rule.span))
            }
            Declaration::Rule(rule) => {
                self.gather(rule.span, rule.span);
                self.around.push(rule.span);
                for inner in &rule.body {
                    self.declaration(inner);
                }
                self.around.pop();
            }
        }
    }

    /// Adds the words of a declaration's own text, whose variables belong to `owner`.
    fn gather(&mut self, own: Span, owner: Span) {
        for token in each_token(self.text, own.file, own.range()) {
            let span = token.span;
            self.words.push(match token.kind {
                Kind::Variable => {
                    Word { name: self.text[span.range()].into(), meaning: Meaning::Variable(owner), span }
                }
                Kind::Atom(atom) | Kind::Operator(atom) => {
                    let outwards = || [own].into_iter().chain(self.around.iter().rev().copied());
                    let meaning =
                        atom.scopes_out.map_or(Meaning::Global, |out| Meaning::Local(outwards().nth(out as usize)));
                    Word { name: atom.name, meaning, span }
                }
                _ => continue,
            });
        }
    }
}
