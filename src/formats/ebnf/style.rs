//! Which EBNF a file is in. That is settled from its lexemes, before any rule is read.

use rustc_hash::FxHashSet;

use super::brackets::{Bracket, classify};
use super::dialects::{Brackets, Definer, Notation, Style};
use super::lexeme::Lexeme;
use super::lexer;
use crate::base::setting::Setting;
use crate::formats::cursor::Spanned;
use crate::formats::dialect::Escapes;
use crate::formats::extended::Token;
use crate::formats::input::Input;

/// The file's style, and its lexemes in that style.
pub fn settle<'a>(escapes: Escapes, input: &mut Input<'a>) -> (Style, Vec<Spanned<Lexeme<'a>>>) {
    let text = input.text;
    let definer = lexer::first_definer(text, escapes);
    let notation = if definer == Definer::Equals { Notation::Iso } else { Notation::W3c };
    let mut style = Style { notation, definer, escapes };
    let by_content = |style: Style, defined: &FxHashSet<&str>, in_doubt: Bracket| {
        lexer::lex(text, style, &|inside, rest| {
            let found = classify(inside, rest, defined, style.is_iso());
            found == Bracket::Set || (found == Bracket::Either && in_doubt == Bracket::Set)
        })
    };
    let usual = |style: Style| if style.is_iso() { Bracket::Option } else { Bracket::Set };

    let survey = by_content(style, &FxHashSet::default(), usual(style));
    let defined = defined_words(&survey);
    let is_rex = survey.iter().any(|it| it.1 == Lexeme::Terminals && text[it.0..].starts_with('<'));
    style.notation = input.dialect(|_| if is_rex { Notation::Rex } else { notation });

    let brackets = input.dialect(|input| {
        if style.notation == Notation::W3c {
            let lexemes = by_content(style, &defined, Bracket::Set);
            let opens =
                |it: &&Spanned<Lexeme>| matches!(it.1, Lexeme::Operator(Token::Open('[' | '{')));
            let Some(&(start, _, end)) = lexemes.iter().find(opens) else { return Brackets::Sets };
            let option = input.context.name_of(Setting::Dialect("sets"));
            let note =
                input.note(start..end, "`{ }` is read as a repetition and `[ ]` as an option");
            note.help(format!(
                "a set that is not plain ranges needs #xN in this file, or {option}"
            ));
        } else if style.notation == Notation::Rex {
            return Brackets::Sets;
        }
        let lexemes = by_content(style, &defined, Bracket::Option);
        let Some(&(start, _, end)) = lexemes.iter().find(|it| matches!(it.1, Lexeme::Set(_)))
        else {
            return Brackets::Options;
        };
        if style.is_iso() {
            let option = input.context.name_of(Setting::Dialect("options"));
            let message = "this is read as a set of characters, though ISO EBNF has none";
            input.note(start..end, message).help(format!("{option} makes each `[ ]` an option"));
        }
        Brackets::Both
    });
    let lexemes = match brackets {
        Brackets::Both => by_content(style, &defined, Bracket::Option),
        _ => lexer::lex(text, style, &|_, _| brackets == Brackets::Sets),
    };
    let is_plain = |it: &Spanned<Lexeme>| {
        matches!(it.1, Lexeme::Word(_) | Lexeme::Defines | Lexeme::Operator(Token::Or))
    };
    if !style.is_iso() && lexemes.iter().all(is_plain) {
        // Names and bars mean the same in every dialect, so the summary has none to show.
        input.dialects.clear();
    }
    (style, lexemes)
}

/// The last word of each rule's name.
fn defined_words<'a>(lexemes: &[Spanned<Lexeme<'a>>]) -> FxHashSet<&'a str> {
    let words = lexemes.array_windows().filter_map(|pair| match pair {
        [(_, Lexeme::Word(word), _), (_, Lexeme::Defines, _)] => Some(*word),
        _ => None,
    });
    words.collect()
}
