//! Seeded slips in the examples: how many get one message, and how many its first fix cures.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::checked;
use super::mistakes::{fixed, is_sound, problems, programs, report};
use crate::alethe::syntax::token::{Keyword, Kind, Token, tokens};
use crate::base::{Edit, FileId, fix};

/// How many slips of each kind are made.
const SLIPS_OF_A_KIND: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    DropImport,
    DropBang,
    DropData,
    MisspellAtom,
    MisspellVariable,
    SwapEnding,
}

/// The edit that makes a slip at the first of some tokens, if it can be made there.
fn edit(slip: Slip, text: &str, tokens: &[Token], random: &mut Random) -> Option<Edit> {
    let token = &tokens[0];
    let written = &text[token.span.range()];
    let ending = tokens.iter().find(|token| matches!(token.kind, Kind::Sign(';' | '.' | ':')))?;
    let whole_declaration = Edit::replace(token.span.to(ending.span), "");
    let is_in_list = || {
        let mut brackets = tokens.iter().filter(|token| matches!(token.kind, Kind::Sign('[' | ']')));
        let mut depth = 0;
        brackets.any(|bracket| {
            depth += if bracket.kind == Kind::Sign('[') { 1 } else { -1 };
            depth < 0
        })
    };
    match (slip, &token.kind) {
        (Slip::DropImport, Kind::Keyword(Keyword::Import)) | (Slip::DropData, Kind::Keyword(Keyword::Data)) => {
            Some(whole_declaration)
        }
        (Slip::DropBang, Kind::Sign('!')) if ending.kind == Kind::Sign(';') => Some(whole_declaration),
        (Slip::DropBang, Kind::Sign('!')) => Some(Edit::replace(token.span, "")),
        (Slip::MisspellAtom, Kind::Atom(_)) | (Slip::MisspellVariable, Kind::Variable) => {
            Some(Edit::replace(token.span, misspelt(written, random)?))
        }
        (Slip::SwapEnding, Kind::Sign(';')) => Some(Edit::replace(token.span, ".")),
        (Slip::SwapEnding, Kind::Sign('.')) if !is_in_list() => Some(Edit::replace(token.span, ";")),
        _ => None,
    }
}

/// A name with a letter after its first swapped, dropped, doubled or changed.
fn misspelt(name: &str, random: &mut Random) -> Option<String> {
    let mut letters: Vec<char> = name.chars().collect();
    let first = letters
        .iter()
        .position(|c| c.is_alphabetic())
        .filter(|&first| first + 1 < letters.len() && letters[0] != '#')?;
    let place = random.random_range(first + 1..letters.len());
    match random.random_range(0..4) {
        0 if place + 1 < letters.len() => letters.swap(place, place + 1),
        1 => {
            letters.remove(place);
        }
        2 => letters.insert(place, letters[place]),
        _ => letters[place] = random.random_range('a'..='z'),
    }
    let misspelt: String = letters.into_iter().collect();
    (misspelt != name).then_some(misspelt)
}

#[test]
fn nine_in_ten_slips_get_one_message_and_its_first_fix_cures_eight_in_ten() {
    let mut random = Random::seed_from_u64(2021);
    let mut examples = programs("examples");
    examples.retain(|(_, text)| is_sound(&checked(text)));
    let mut noticed = 0;
    let mut told_at_length = Vec::new();
    let mut uncured = Vec::new();
    for slip in
        [Slip::DropImport, Slip::DropBang, Slip::DropData, Slip::MisspellAtom, Slip::MisspellVariable, Slip::SwapEnding]
    {
        let mut slipped = Vec::new();
        for (name, text) in &examples {
            let tokens = tokens(text, FileId::default(), 0..text.len());
            let edits = (0..tokens.len()).filter_map(|first| edit(slip, text, &tokens[first..], &mut random));
            slipped.extend(edits.map(|edit| (name, text, edit)));
        }
        slipped.shuffle(&mut random);
        for (name, text, edit) in slipped.into_iter().take(SLIPS_OF_A_KIND) {
            let before = checked(&fix::apply(text, [&edit]));
            let problems = problems(&before);
            let Some(first) = problems.first() else { continue };
            noticed += 1;
            let account =
                format!("{slip:?} in {name}: `{}` to `{}`\n{}", &text[edit.span.range()], edit.text, report(&before));
            if problems.len() > 1 {
                told_at_length.push(account.clone());
            }
            if !first.fixes.first().is_some_and(|fix| is_sound(&checked(&fixed(&before, fix)))) {
                uncured.push(account);
            }
        }
    }
    println!(
        "of {noticed} noticed, {} got more than one message and {} were not cured",
        told_at_length.len(),
        uncured.len()
    );
    assert!(noticed >= 80);
    assert!(told_at_length.len() * 10 <= noticed, "{}", told_at_length.join("\n\n"));
    assert!(uncured.len() * 10 <= 2 * noticed, "{}", uncured.join("\n\n"));
}
