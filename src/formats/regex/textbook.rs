//! The syntax of textbooks and of JFLAP: `(0+1)*` is any word of zeros and ones.

use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::Spanned;
use crate::formats::extended::tree::{Count, NodeId};
use crate::formats::extended::{Reader, Token};
use crate::formats::input::Input;
use crate::formats::lookalikes::refuse_pasted_characters;

const EMPTY_WORD: &str = "εϵλΛ";
const EMPTY_SET: &str = "∅Ø⌀";

/// What makes `pattern` look like this dialect, if anything does.
pub fn sign(pattern: &str) -> Option<Span> {
    if pattern.contains(['\\', '[', '{', '?']) {
        return None;
    }
    let is_sign = |c: char| EMPTY_WORD.contains(c) || EMPTY_SET.contains(c) || c == '∪';
    if let Some((offset, sign)) = pattern.match_indices(is_sign).next() {
        return Some(offset..offset + sign.len());
    }
    if let Some(offset) = pattern.find(" | ").or_else(|| pattern.find(" U ")) {
        return Some(offset..offset + 1);
    }
    let is_between_operands = |(offset, _): (usize, &str)| {
        pattern[offset + 1..].trim_start().starts_with(|next| !")*+|$".contains(next))
    };
    let could_be_union =
        !pattern.contains('|') && pattern.match_indices('+').all(is_between_operands);
    pattern.find('+').filter(|_| could_be_union).map(|offset| offset..offset + 1)
}

pub fn expression(
    characters: impl Iterator<Item = Spanned<char>>,
    reader: &mut Reader,
    input: &mut Input,
) -> NodeId {
    let mut characters = characters.filter(|found| !found.1.is_whitespace()).peekable();
    let mut tokens: Vec<Spanned<Token>> = Vec::new();
    while let Some((start, character, mut end)) = characters.next() {
        let mut next_if = |test: &dyn Fn(char) -> bool| {
            let (_, next, next_end) = characters.next_if(|next| test(next.1))?;
            end = next_end;
            Some(next)
        };
        let token = match character {
            '+' | '|' | '∪' | '∣' => Some(Token::Or),
            '*' | '∗' => Some(Token::After(Count::STAR)),
            '⁺' => Some(Token::After(Count::PLUS)),
            '·' | '⋅' | '∘' => Some(Token::Comma),
            '(' | ')' => Token::bracket(character),
            '^' => next_if(&|next| "*+".contains(next)).and_then(Token::postfix),
            '\\' => next_if(&|next| !next.is_ascii_alphanumeric())
                .map(|escaped| Token::Leaf(reader.tree.range(escaped, escaped))),
            '[' | ']' | '{' | '}' | '?' | '.' => None,
            _ => Some(Token::Leaf(symbol(character, start..end, reader, input))),
        };
        let Some(token) = token else {
            let message =
                format!("`{character}` is no operator of a textbook's regular expression");
            input.error(start..end, message).help(format!("write `\\{character}` for the symbol"));
            continue;
        };
        tokens.push((start, token, end));
    }
    report_lone_union(&tokens, input);
    reader.right_side(tokens, input)
}

fn symbol(character: char, span: Span, reader: &mut Reader, input: &mut Input) -> NodeId {
    let tree = &mut reader.tree;
    match character {
        // JFLAP has `!` for keyboards without a lambda.
        _ if EMPTY_WORD.contains(character) || character == '!' => tree.empty_word(),
        _ if EMPTY_SET.contains(character) => tree.choice(Vec::new()),
        'Σ' => {
            let symbols = input.options.alphabet_characters().unwrap_or_else(|| {
                let option = input.context.name_of(Setting::Alphabet);
                input.error(span, "`Σ` needs an alphabet").help(format!("give it with {option}"));
                Vec::new()
            });
            let symbols = symbols.into_iter().map(|symbol| tree.range(symbol, symbol)).collect();
            tree.choice(symbols)
        }
        _ => {
            if input.text[..span.end].ends_with(" U") && input.text[span.end..].starts_with(' ') {
                let warning = input.warning(span.clone(), "this `U` is read as a symbol");
                warning.help("union is `+`, `|` or `∪`");
            }
            refuse_pasted_characters(input, span);
            tree.range(character, character)
        }
    }
}

/// A `+` with nothing after it was surely meant as "one or more", not as a union with nothing.
fn report_lone_union(tokens: &[Spanned<Token>], input: &mut Input) {
    for (index, &(start, token, end)) in tokens.iter().enumerate() {
        let has_left = index > 0 && tokens[index - 1].1.ends_item();
        let next = tokens.get(index + 1).map(|next| next.1);
        if token == Token::Or
            && !(has_left && matches!(next, Some(Token::Leaf(_) | Token::Open(_))))
        {
            let error = input.error(start..end, "a union needs an expression on each side");
            error.help("the empty word is `ε`, and \"one or more\" is `^+`");
        }
    }
}
