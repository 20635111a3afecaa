//! A name in lower case, which makes it a variable.

use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::Word;
use crate::alethe::program::{Name, Value};
use crate::base::{Code, Edit, Fix};

/// The most variables that are tried for one symptom.
const CANDIDATE_LIMIT: usize = 4;

/// A variable that may be meant as an atom.
struct Suspect<'a> {
    word: &'a Word<'a>,
    atom: String,
    confidence: Confidence,
}

/// The variables near the symptom that may be meant as atoms: each alone, and then all together.
pub fn causes(case: &Case) -> Vec<Cause> {
    if !matches!(
        case.found.code,
        Code::Ambiguous | Code::NoRoute | Code::BadQuery | Code::RepeatedVariable | Code::UnusedSubRule
    ) {
        return Vec::new();
    }
    let related = case.found.related.iter().filter(|related| !case.program.is_built_in(related.span));
    let blocks: Vec<&[Word]> =
        [case.block].into_iter().chain(related.map(|related| case.words.block(related.span))).collect();
    let mut suspects: Vec<Suspect> = Vec::new();
    for word in blocks.iter().copied().flatten().filter(|word| word.is_variable()) {
        if suspects.iter().all(|suspect| suspect.word.text != word.text) {
            suspects.extend(suspect(case, word));
        }
    }
    suspects.sort_by_key(|suspect| suspect.confidence);
    suspects.truncate(CANDIDATE_LIMIT);

    let mut causes: Vec<Cause> = suspects.iter().map(|suspect| cause(case, suspect)).collect();
    if let [first, others @ ..] = &suspects[..]
        && !others.is_empty()
    {
        let mut diagnostic = cause(case, first).diagnostic;
        for other in others {
            diagnostic = diagnostic.related(other.word.span, "and so is this");
        }
        diagnostic.fixes =
            vec![Fix::new("Give each a capital", suspects.iter().flat_map(|suspect| edits(case, suspect)))];
        causes.push(Confidence::Guess.of(diagnostic));
    }
    causes
}

fn suspect<'a>(case: &Case, word: &'a Word<'a>) -> Option<Suspect<'a>> {
    let mut letters = word.text.chars();
    let capitalised: String = letters.next()?.to_uppercase().chain(letters).collect();
    let block = case.words.block(word.span);
    let is_elsewhere = |other: &Word| block.iter().all(|near| near.span != other.span);
    let is_declared = |atom: &str| case.names().is_declared(Value::global(Name::new(atom)));
    let is_known = |atom: &String| is_declared(atom) || (atom.len() > 2 && case.words.written(atom).any(is_elsewhere));
    let known = [capitalised.clone(), word.text.to_uppercase()].into_iter().find(is_known);
    let is_value = |other: &Word| other.text == word.text && !other.is_leading && !other.in_backticks;
    if known.is_none() && block.iter().any(is_value) {
        return None;
    }
    let is_word = word.text.chars().count() > 1;
    let confidence = match case.found.code {
        _ if capitalised == word.text || (known.is_none() && !word.is_leading) => return None,
        Code::Ambiguous if word.is_leading && names_rule(case, word) => Confidence::Likely,
        _ if is_word && word.is_leading && known.is_some() => Confidence::Likely,
        _ => Confidence::Guess,
    };
    Some(Suspect { word, atom: known.unwrap_or(capitalised), confidence })
}

/// Whether a leading word is the name of a rule or halting pattern, and not of a sub-rule or of a value.
fn names_rule(case: &Case, word: &Word) -> bool {
    let ending = case.words.block(word.span).iter().find(|other| other.span > word.span && other.is_ending());
    word.inside != Some('(') && ending.is_some_and(|ending| ending.is_sign(";:"))
}

/// A leading word is changed wherever it leads or is passed in backticks, and any other only nearby.
fn edits(case: &Case, suspect: &Suspect) -> Vec<Edit> {
    let block = case.words.block(suspect.word.span);
    let is_use = |word: &&Word| match suspect.word.is_leading {
        true if suspect.word.text.chars().count() > 1 => word.is_leading || word.in_backticks,
        _ => block.iter().any(|other| other.span == word.span),
    };
    case.words.written(suspect.word.text).filter(is_use).map(|word| word.replaced(&suspect.atom)).collect()
}

fn cause(case: &Case, suspect: &Suspect) -> Cause {
    let consequence = match case.found.code {
        Code::Ambiguous if suspect.confidence == Confidence::Likely => {
            ", and this rule overlaps all others of its shape"
        }
        Code::Ambiguous => ", which matches anything",
        _ => "",
    };
    let message = format!("`{}` starts in lower case, so it is a variable{consequence}", suspect.word.text);
    let edits = edits(case, suspect);
    let places = if edits.len() > 1 { ", at each use" } else { "" };
    let fix = Fix {
        is_certain: suspect.confidence == Confidence::Likely,
        ..Fix::new(format!("Write `{}`{places}", suspect.atom), edits)
    };
    let hint = "the name of a relation or of data starts with a capital letter";
    suspect.confidence.of(case.diagnostic(suspect.word.span, message).hint(hint).fix(fix))
}
