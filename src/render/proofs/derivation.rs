//! A derivation of a grammar, as its sentential forms.

use itertools::Itertools;

use super::chain::{self, Link};
use super::data;
use super::extent::Extent;
use super::notation::Notation;
use super::outline::Look;
use super::view::{Medium, Shown};
use crate::Result;
use crate::base::context::Context;
use crate::base::text::{only_char, visible};
use crate::formats::cfg::push_terminal;
use crate::formats::latex;
use crate::ir::{Item, Language, Piece, Terminal, parts};
use crate::query::derivation::Form;
use crate::query::resolution::{InferenceId, Proof};

/// An item of a form, with its tree if it is a nonterminal.
type Node = (Item, Option<InferenceId>);

/// The leftmost derivation of a parse tree. It has only the file's own nonterminals, as the tree
/// has: a step writes out the repetitions and options of its rule.
pub fn leftmost(
    proof: &Proof,
    root: InferenceId,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Form>> {
    let grammar = notation.prover.language().grammar();
    let is_helper =
        |item: Item| grammar.zip(item.nonterminal()).is_some_and(|(it, name)| it.is_helper(name));
    // The terminals that are settled, and the rest of the form with its leftmost item last.
    let (mut settled, mut rest) = (Vec::new(), vec![node(root, proof)]);
    let mut forms = vec![Form { items: vec![rest[0].0], step: None }];
    let (mut meter, mut bytes) = (context.pass("showing the proof"), 0usize);
    while let Some((item, id)) = rest.pop() {
        let Some(id) = id else {
            settled.push(item);
            continue;
        };
        let mut pending = children(id, proof, notation);
        while let Some(last) = pending.pop() {
            match last {
                (item, Some(id)) if is_helper(item) => {
                    pending.extend(children(id, proof, notation))
                }
                _ => rest.push(last),
            }
            meter.memory(bytes.saturating_add(size_of_val(&rest[..])))?;
        }
        let items = settled.iter().copied().chain(rest.iter().rev().map(|it| it.0)).collect_vec();
        bytes = bytes.saturating_add(size_of_val(&items[..]) + size_of::<Form>());
        meter.memory(bytes)?;
        forms.push(Form { items, step: Some((proof.inferences.get(id).clause, settled.len())) });
    }
    Ok(forms)
}

fn node(id: InferenceId, proof: &Proof) -> Node {
    (Item::Nonterminal(proof.inferences.get(id).predicate), Some(id))
}

fn children(id: InferenceId, proof: &Proof, notation: &Notation<'_>) -> Vec<Node> {
    let step = proof.inferences.get(id);
    let clause = notation.clause(step.clause);
    let mut in_ranges =
        step.values[clause.body.len()..].iter().flat_map(|&it| proof.store.symbols(it));
    let child = |piece| match piece {
        Piece::Variable(at) => node(step.premises[at.index()], proof),
        Piece::Terminal(range) => {
            let symbol = range.as_single().or_else(|| in_ranges.next()).unwrap_or(range.first);
            (Item::Terminal(Terminal::single(symbol)), None)
        }
    };
    clause.head.pieces().map(child).collect()
}

pub fn render(
    forms: &[Form],
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    let (language, alphabet) = (notation.prover.language(), notation.style.alphabet);
    let names = language.names().unwrap_or_else(|| &notation.prover.axioms().names);
    let name = |id| &names[id];
    let symbols = forms.iter().map(|form| form.items.len()).sum();
    if medium == Medium::Json {
        Extent { nodes: symbols / 2, symbols }.check(context)?;
        let item = |item: &Item| match *item {
            Item::Nonterminal(id) => parts::Item::nonterminal(name(id)),
            Item::Terminal(terminal) => parts::Item::Terminal(alphabet.view(terminal)),
        };
        let forms = forms.iter().map(|form| data::SententialForm {
            form: form.items.iter().map(item).collect(),
            rule: form.step.map(|step| step.0 + 1),
            position: form.step.map(|step| step.1),
        });
        return Ok(Shown::Data(data::Proof::Derivation(data::Derivation {
            steps: forms.collect(),
        })));
    }
    Extent { nodes: forms.len(), symbols }.check(context)?;
    if medium == Medium::Latex {
        let row = |form: &Form| {
            let lead =
                if form.step.is_some() { "&\\Rightarrow" } else { "&\\phantom{{}\\Rightarrow{}}" };
            format!("{lead} {}", latex::string(&form.items, alphabet, names).text)
        };
        return Ok(Shown::Text(latex::aligned(forms.iter().map(row))));
    }
    let bare = |item: Item| match item {
        Item::Nonterminal(id) => name(id).to_owned(),
        Item::Terminal(terminal) => alphabet.to_text(terminal.first),
    };
    let used = forms.iter().flat_map(|form| &form.items).copied().unique().map(bare).collect_vec();
    // Textbooks run the letters together, which is clear where each is one and no two are alike.
    let is_letter = |text: &String| {
        only_char(text).is_some_and(|it| it.is_ascii_graphic() || it.is_alphabetic() && it != 'ε')
    };
    let is_compact = used.iter().all(is_letter) && used.iter().all_unique();
    let text = |form: &Form| {
        let mut items = form.items.iter().map(|&item| match item {
            Item::Terminal(terminal) if !is_compact => {
                let mut quoted = String::new();
                push_terminal(&mut quoted, terminal, alphabet);
                quoted
            }
            _ => visible(&bare(item)).into_owned(),
        });
        if form.items.is_empty() {
            "ε".to_owned()
        } else {
            items.join(if is_compact { "" } else { " " })
        }
    };
    let step = |form: &Form| match form.step {
        Some((rule, _)) if !matches!(language, Language::Automaton(_) | Language::Pda(_)) => {
            format!("rule {}", rule + 1)
        }
        _ => String::new(),
    };
    let links =
        forms.iter().map(|form| Link { text: text(form), reason: step(form) }).collect_vec();
    Ok(match medium {
        Medium::Dot => chain::drawing(links, Look::Plain),
        _ => chain::lines(&links, "=>"),
    })
}
