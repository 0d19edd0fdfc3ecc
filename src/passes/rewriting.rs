//! A grammar of type 0 or 1 as an EFS (Yamamoto, Theorems 9 and 1).
//!
//! The nonterminals become symbols, and one predicate holds of the sentential forms. That part is
//! variable-bounded, and length-bounded if the grammar is monotone. The start then keeps the forms
//! that are words.

use itertools::Itertools;
use smallvec::smallvec;

use super::erasing::warn_of_lost_empty_word;
use crate::Result;
use crate::base::context::Context;
use crate::base::text::only_char;
use crate::ir::{
    Alphabet, Atom, Clause, Csg, Efs, Item, Language, NameId, Pattern, Piece, Production, Symbol,
    Terminal, VariableId,
};

/// An erasing result keeps the empty word, and needs one clause for a rule instead of four.
pub fn to_efs(grammar: &Csg, is_erasing: bool, context: &Context) -> Result<Efs> {
    let mut meter = context.pass("writing the rules as clauses");
    let mut efs = Efs { alphabet: grammar.alphabet.clone(), is_erasing, ..Efs::default() };
    let start = efs.names.intern(&grammar.names[grammar.start]);
    let [form, word] = ["form", "word"].map(|name| efs.names.fresh(name));
    let symbols = symbols_for_nonterminals(grammar, &mut efs.alphabet, context);
    let piece = |item: &Item| match *item {
        Item::Terminal(terminal) => Piece::Terminal(terminal),
        Item::Nonterminal(name) => Piece::Terminal(Terminal::single(symbols[name.index()])),
    };
    efs.clauses.push(clause(form, smallvec![piece(&Item::Nonterminal(grammar.start))], []));
    let gives_empty_word = grammar.empty_word_rules();
    for production @ Production { left, right } in &grammar.productions {
        // Whether there is a variable before the rule's side, and after it.
        let surroundings: &[[bool; 2]] = match is_erasing {
            _ if gives_empty_word(production) => &[[false, false]],
            true => &[[true, true]],
            false => &[[true, true], [true, false], [false, true], [false, false]],
        };
        for &[before, after] in surroundings {
            let between = |side: &[Item]| -> Pattern {
                let [first, last] = [before.then_some(0), after.then_some(before.into())]
                    .map(|it| it.map(variable));
                first.into_iter().chain(side.iter().map(piece)).chain(last).collect()
            };
            let body = (!gives_empty_word(production)).then(|| (form, between(left)));
            if is_erasing || !between(right).is_empty() {
                efs.clauses.push(clause(form, between(right), body));
            }
        }
        meter.clauses(efs.clauses.len())?;
    }
    let may_vanish = |it: &Production| it.right.is_empty();
    if !is_erasing && grammar.productions.iter().any(may_vanish) {
        let is_sure = grammar
            .productions
            .iter()
            .any(|it| may_vanish(it) && it.left == [Item::Nonterminal(grammar.start)]);
        warn_of_lost_empty_word(is_sure, context);
    }
    efs.start = form;
    context.step("Theorem 9: the sentential forms", || Language::Efs(efs.clone()));

    let whole = || -> Pattern { smallvec![variable(0)] };
    efs.clauses.insert(0, clause(start, whole(), [(form, whole()), (word, whole())]));
    efs.clauses.extend(is_erasing.then(|| clause(word, Pattern::new(), [])));
    for terminal in grammar.alphabet.terminals().into_iter().flat_map(Terminal::spelled_out) {
        let first = Piece::Terminal(terminal);
        efs.clauses.extend((!is_erasing).then(|| clause(word, smallvec![first], [])));
        efs.clauses.push(clause(word, smallvec![first, variable(0)], [(word, whole())]));
    }
    efs.start = start;
    context.step("Theorem 1: the forms that have only terminals", || Language::Efs(efs.clone()));
    Ok(efs)
}

fn variable(number: u32) -> Piece {
    Piece::Variable(VariableId(number))
}

fn clause(
    head: NameId,
    pattern: Pattern,
    body: impl IntoIterator<Item = (NameId, Pattern)>,
) -> Clause {
    let atom = |(predicate, pattern)| Atom { predicate, arguments: smallvec![pattern] };
    let body = body.into_iter().map(atom).collect();
    Clause { head: atom((head, pattern)), body, types: Vec::new(), variable_names: Vec::new() }
}

/// A new symbol for each nonterminal: its own name, if that can be. Over characters it has to be
/// one too, or else words would have to be written with spaces.
fn symbols_for_nonterminals(
    grammar: &Csg,
    alphabet: &mut Alphabet,
    context: &Context,
) -> Vec<Symbol> {
    let takes_tokens = alphabet.has_tokens();
    let is_free = |text: &str, alphabet: &Alphabet| !alphabet.contains(alphabet.symbol(text));
    let mut own = |name: &str| {
        let fits =
            only_char(name).is_some() || (takes_tokens && !name.contains(char::is_whitespace));
        (fits && is_free(name, alphabet)).then(|| alphabet.add_text(name))
    };
    let kept = grammar.names.iter().map(&mut own).collect_vec();
    let letters =
        ('A'..='Z').chain('Γ'..=char::MAX).filter(|it| it.is_uppercase()).chain('一'..='鿿');
    let mut spare = letters.map(String::from).chain((1..).map(|number| format!("N{number}")));
    let mut renamed = Vec::new();
    let mut rename = |name: &str| {
        let text = spare.find(|it| is_free(it, alphabet)).expect("the numbers never end");
        renamed.push(format!("`{text}` for `{name}`"));
        alphabet.add_text(&text)
    };
    let symbols = kept.into_iter().zip(grammar.names.iter());
    let symbols = symbols.map(|(kept, name)| kept.unwrap_or_else(|| rename(name))).collect();
    if !renamed.is_empty() {
        context.note(&format!("the nonterminals become symbols: {}", renamed.join(", ")));
    }
    symbols
}
