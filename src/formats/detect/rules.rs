//! Telling the notations for grammars apart.

use super::detected::Detected;
use crate::formats::bnf;
use crate::formats::comments::after_comments;
use crate::formats::cursor::Cursor;
use crate::formats::format::Format;
use crate::formats::lookalikes::is_pasted_arrow;

/// The format, if `text` starts with a rule.
pub fn detect(text: &str) -> Option<Detected> {
    if bnf::starts_rule(text) {
        return Some(Detected::certain(Format::Bnf));
    }
    let mut cursor = Cursor::new(text);
    let is_numbered = cursor.eat("[")
        && !cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '.').is_empty()
        && cursor.eat("]");
    let head = cursor.take_while(|c| !"=:→\n\"(|*[\\".contains(c) && !is_pasted_arrow(c));
    let is_one_line = !text.trim_end().contains('\n');
    if head.contains("->") || head.contains("–>") || head.contains("—>") {
        return Some(with_arrows(text));
    }
    cursor.take_while(char::is_whitespace);
    let is_name = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_-.'′".contains(c);
    if head.trim().is_empty() || !head.chars().all(is_name) {
        None
    } else if cursor.peek().is_some_and(is_pasted_arrow) || cursor.eat_any(&["->", "=>"]) {
        Some(with_arrows(text))
    } else if cursor.eat_any(&["::=", ":="]) {
        Some(if is_numbered { Detected::certain(Format::Ebnf) } else { ebnf_or_cfg(text) })
    } else if is_one_line && !text.trim_end().contains([' ', '\t', '\u{A0}', '"', '\'']) {
        // `key=[a-z]+` and `http://.*` are regular expressions, not rules.
        None
    } else if cursor.eat("=") {
        Some(abnf_or_ebnf(text))
    } else {
        let is_one_word = !head.trim().contains(char::is_whitespace);
        let has_rule_end = text.lines().any(|line| line.trim_end().ends_with(';'));
        (cursor.eat(":") && is_one_word && has_rule_end).then(|| Detected::guessed(Format::Yacc))
    }
}

/// Rules with arrows are `.cfg`, unless terminals are quoted and `)*` or `name+` suggests EBNF.
fn with_arrows(text: &str) -> Detected {
    let lines = || text.lines().map(after_comments);
    let code = lines().flat_map(|line| unquoted(line.split(" #").next().unwrap_or(line)));
    let repeats = |word: &str| {
        let item = word.strip_suffix(['*', '+', '?']).unwrap_or_default();
        item.ends_with(|last: char| last == ')' || last.is_alphanumeric())
    };
    let has_strings = lines().any(|line| line.contains('"') || line.contains(" '"));
    if has_strings && code.flat_map(str::split_whitespace).any(repeats) {
        Detected::rather_than(Format::Cfg, Format::Ebnf)
    } else {
        Detected::certain(Format::Cfg)
    }
}

/// For rules with `::=`, which both formats have. Only EBNF has sets, groups and repetition.
fn ebnf_or_cfg(text: &str) -> Detected {
    let lines = || text.lines().map(after_comments);
    let has_strings = lines().any(|line| line.contains('"') || line.contains(" '"));
    let has_sets = lines().any(|line| {
        line.contains("#x") || line.as_bytes().windows(3).any(|it| matches!(it, [b'[', _, b'-']))
    });
    let has_operators = lines().flat_map(str::split_whitespace).any(|word| {
        let has_postfix = word.ends_with(['*', '+', '?']) && !word.starts_with(['*', '+', '?']);
        has_postfix || (word.len() > 3 && word.starts_with(['[', '{']))
    });
    let has_brackets = lines().flat_map(unquoted).any(|part| part.contains(['(', '[', '{']));
    if has_sets || (has_strings && (has_operators || has_brackets)) {
        Detected::certain(Format::Ebnf)
    } else if has_strings || has_operators {
        Detected::rather_than(Format::Cfg, Format::Ebnf)
    } else if has_brackets {
        Detected::rather_than(Format::Ebnf, Format::Cfg)
    } else {
        Detected::certain(Format::Cfg)
    }
}

/// For rules with `=`. Each line votes by the signs that only one format has, and since a sign may
/// stray into a comment, it takes more than two votes to one to be certain.
fn abnf_or_ebnf(text: &str) -> Detected {
    let (mut abnf, mut ebnf) = (0usize, 0usize);
    for line in text.lines() {
        let code = unquoted(line).collect::<Vec<_>>().join("\"");
        let (code, after_stop) = code.split_once(';').map_or((&*code, None), |(a, b)| (a, Some(b)));
        let has_comment = code.contains("(* ") || code.contains("/*") || code.contains("//");
        let counts = |word: &str| {
            let rest =
                word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '(' || c == '[');
            rest.len() > 1 && rest.starts_with('*')
        };
        let has_core_rule = ["ALPHA", "DIGIT", "CRLF"].iter().any(|name| code.contains(name));
        if has_comment || code.contains(['|', ',', '{']) || code.trim_end().ends_with('.') {
            ebnf += 1;
        } else if code.contains(['/', '%']) || code.split_whitespace().any(counts) {
            abnf += 1;
        } else if let Some(after) = after_stop {
            let ends_rule = after_comments(after).is_empty() && !code.trim().is_empty();
            *if ends_rule { &mut ebnf } else { &mut abnf } += 1;
        } else {
            abnf += usize::from(has_core_rule);
            ebnf += usize::from(line.contains('\'') && !line.contains('"'));
        }
    }
    match (abnf, ebnf) {
        _ if abnf > 2 * ebnf => Detected::certain(Format::Abnf),
        _ if ebnf > 2 * abnf => Detected::certain(Format::Ebnf),
        _ if abnf >= ebnf => Detected::rather_than(Format::Ebnf, Format::Abnf),
        _ => Detected::rather_than(Format::Abnf, Format::Ebnf),
    }
}

/// The parts of a line between its strings.
fn unquoted(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?;
        let Some(start) = text.find(['"', '\'']) else { return rest.take() };
        rest = Some(text[start + 1..].split_once(&text[start..=start]).map_or("", |split| split.1));
        Some(&text[..start])
    })
}
