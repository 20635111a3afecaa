//! Lists, counts and quotations, as messages word them.

/// Words joined as in a sentence: `a, b and c`. A very long list ends in a count.
pub fn listed<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut words: Vec<String> = words.into_iter().map(|word| word.as_ref().to_owned()).collect();
    if words.len() > SHOWN + 1 {
        let rest = words.len() - SHOWN;
        words.truncate(SHOWN);
        words.push(format!("{rest} more"));
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// Some code in backticks, which are doubled if it has backticks of its own.
pub fn backticked(code: &str) -> String {
    if !code.contains('`') {
        return format!("`{code}`");
    }
    let space = |has_backtick: bool| if has_backtick { " " } else { "" };
    format!("``{}{code}{}``", space(code.starts_with('`')), space(code.ends_with('`')))
}

/// A count with its noun: `1 step`, `2 steps`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
