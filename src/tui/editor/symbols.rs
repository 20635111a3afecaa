//! Characters that keyboards lack, by the names that LaTeX gives them.

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
                     sigma tau upsilon phi chi psi omega";

const OTHERS: [(&str, char); 20] = [
    ("box", '□'),
    ("square", '□'),
    ("aleph", 'ℵ'),
    ("ell", 'ℓ'),
    ("times", '×'),
    ("div", '÷'),
    ("circ", '∘'),
    ("oplus", '⊕'),
    ("ominus", '⊖'),
    ("otimes", '⊗'),
    ("le", '≤'),
    ("ge", '≥'),
    ("ne", '≠'),
    ("to", '→'),
    ("gets", '←'),
    ("leftrightarrow", '↔'),
    ("neg", '¬'),
    ("top", '⊤'),
    ("bot", '⊥'),
    ("infty", '∞'),
];

/// Every name, with its character.
pub fn all() -> Vec<(String, char)> {
    let small = GREEK.split(' ').zip('α'..='ω').map(|(name, letter)| (name.to_owned(), letter));
    let capital =
        |(name, letter): (String, char)| Some((name[..1].to_uppercase() + &name[1..], letter.to_uppercase().next()?));
    let capitals = small.clone().filter(|(_, letter)| *letter != 'ς').filter_map(capital);
    OTHERS.map(|(name, symbol)| (name.to_owned(), symbol)).into_iter().chain(small).chain(capitals).collect()
}

/// If a text ends in a backslash and a name, or the start of just one name: where that begins, and its character.
pub fn at_end(text: &str) -> Option<(usize, char)> {
    let (before, typed) = text.rsplit_once('\\')?;
    let all = all();
    let begun: Vec<_> = all.iter().filter(|(name, _)| name.starts_with(typed)).collect();
    let found = all.iter().find(|(name, _)| name == typed).or(if let [only] = begun[..] { Some(only) } else { None });
    found.map(|&(_, symbol)| (before.len(), symbol))
}
