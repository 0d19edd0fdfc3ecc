//! Reading a textbook's regular expression.

use super::signs::{
    CONCATENATION, EMPTY_SET, EMPTY_WORD, UNION, UNION_ADVICE, near_miss, typed_union,
};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::extended::tree::{Count, NodeId};
use crate::formats::extended::{Reader, Token};
use crate::formats::input::Input;
use crate::formats::lookalikes::refuse_pasted_characters;
use crate::formats::quoting::read_escape;

/// The whole text as one expression.
pub fn expression(reader: &mut Reader, input: &mut Input) -> NodeId {
    let mut cursor = Cursor::new(input.text);
    let mut tokens: Vec<Spanned<Token>> = Vec::new();
    let mut any_symbol = None;
    if let Some(offset) = typed_union(input.text) {
        input.warning(offset..offset + 1, "this `U` is read as a symbol").help(UNION_ADVICE);
    }
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        let Some(character) = cursor.bump() else { break };
        let token = match character {
            '+' | '|' => Some(Token::Or),
            '*' | '∗' => Some(Token::After(Count::STAR)),
            '⁺' => Some(Token::After(Count::PLUS)),
            '(' | ')' => Token::bracket(character),
            '^' => next_if(&mut cursor, |next| "*+".contains(next)).and_then(Token::postfix),
            '\\' => escaped(&mut cursor).map(|it| Token::Leaf(reader.tree.range(it, it))),
            '[' | ']' | '{' | '}' | '?' | '.' => None,
            'Σ' => Some(Token::Leaf(
                *any_symbol.get_or_insert_with(|| alphabet(cursor.span_from(start), reader, input)),
            )),
            _ if UNION.contains(character) => Some(Token::Or),
            _ if CONCATENATION.contains(character) => Some(Token::Comma),
            _ => Some(Token::Leaf(symbol(character, cursor.span_from(start), reader, input))),
        };
        let Some(token) = token else {
            refuse(character, cursor.span_from(start), input);
            continue;
        };
        tokens.push((start, token, cursor.offset));
    }
    // An operator that was left out would only bring more errors.
    if input.has_errors() {
        return reader.tree.empty_word();
    }
    parse(tokens, reader, input)
}

fn refuse(character: char, span: Span, input: &mut Input) {
    let advice = match character {
        _ if input.has_error_on_line(span.start) => return,
        '[' | '{' => "a set is `(0+1)`; ",
        '?' => "an option is `(a+ε)`; ",
        '.' => "concatenation is `·` or nothing; ",
        _ => "",
    };
    let message = format!("`{character}` is no operator of a textbook's regular expression");
    input.error(span, message).help(format!("{advice}write `\\{character}` for the symbol"));
}

/// Steps over white space and the next character, if that passes `test`.
fn next_if(cursor: &mut Cursor, test: impl Fn(char) -> bool) -> Option<char> {
    let mut ahead = cursor.clone();
    ahead.take_while(char::is_whitespace);
    let next = ahead.bump().filter(|&next| test(next))?;
    *cursor = ahead;
    Some(next)
}

/// What follows a backslash: `u{…}`, or a sign that stands for itself.
fn escaped(cursor: &mut Cursor) -> Option<char> {
    if cursor.rest().starts_with("u{") {
        return read_escape(cursor);
    }
    next_if(cursor, |next| !next.is_ascii_alphanumeric())
}

fn alphabet(span: Span, reader: &mut Reader, input: &mut Input) -> NodeId {
    let symbols = input.options.alphabet_characters().unwrap_or_else(|| {
        let option = input.context.name_of(Setting::Alphabet);
        input.error(span, "`Σ` needs an alphabet").help(format!("give it with {option}"));
        Vec::new()
    });
    let symbols = symbols.into_iter().map(|symbol| reader.tree.range(symbol, symbol)).collect();
    reader.tree.choice(symbols)
}

fn symbol(character: char, span: Span, reader: &mut Reader, input: &mut Input) -> NodeId {
    // JFLAP has `!` for keyboards without a lambda.
    if EMPTY_WORD.contains(character) || character == '!' {
        return reader.tree.empty_word();
    }
    if EMPTY_SET.contains(character) {
        return reader.tree.choice(Vec::new());
    }
    if let Some(help) = near_miss(character) {
        input.warning(span.clone(), format!("this `{character}` is read as a symbol")).help(help);
    }
    refuse_pasted_characters(input, span);
    reader.tree.range(character, character)
}

/// The expression of some tokens, which may also be JFLAP's.
pub fn parse(mut tokens: Vec<Spanned<Token>>, reader: &mut Reader, input: &mut Input) -> NodeId {
    // `a**` is ordinary here, and would get a warning in a grammar.
    tokens.dedup_by(|second, first| match (first.1, second.1) {
        (Token::After(inner), Token::After(outer)) => {
            first.1 = Token::After(Count { min: inner.min * outer.min, max: None });
            true
        }
        _ => false,
    });
    report_lone_union(&tokens, input);
    reader.right_side(tokens, input)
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
