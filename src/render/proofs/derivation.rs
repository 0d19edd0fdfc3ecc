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
use crate::ir::{Item, Language, Piece, Terminal, parts};
use crate::query::derivation::Form;
use crate::query::resolution::{InferenceId, Proof};

/// The leftmost derivation of a parse tree.
pub fn leftmost(
    proof: &Proof,
    root: InferenceId,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Form>> {
    // The terminals that are settled, and the rest of the form with its leftmost item last.
    let name = |id| Item::Nonterminal(proof.inferences.get(id).predicate);
    let (mut settled, mut rest) = (Vec::new(), vec![(name(root), Some(root))]);
    let mut forms = vec![Form { items: vec![name(root)], step: None }];
    let (mut meter, mut bytes) = (context.pass("showing the proof"), 0usize);
    while let Some((item, id)) = rest.pop() {
        let Some(step) = id.map(|id| proof.inferences.get(id)) else {
            settled.push(item);
            continue;
        };
        let clause = notation.clause(step.clause);
        let mut in_ranges =
            step.values[clause.body.len()..].iter().flat_map(|&it| proof.store.symbols(it));
        let right = clause.head.pieces().map(|piece| match piece {
            Piece::Variable(at) => {
                (name(step.premises[at.index()]), Some(step.premises[at.index()]))
            }
            Piece::Terminal(range) => {
                let symbol = range.as_single().or_else(|| in_ranges.next()).unwrap_or(range.first);
                (Item::Terminal(Terminal::single(symbol)), None)
            }
        });
        rest.extend(right.collect_vec().into_iter().rev());
        let items = settled.iter().copied().chain(rest.iter().rev().map(|it| it.0)).collect_vec();
        bytes = bytes.saturating_add(size_of_val(&items[..]));
        meter.memory(bytes)?;
        forms.push(Form { items, step: Some((step.clause, settled.len())) });
    }
    Ok(forms)
}

pub fn render(
    forms: &[Form],
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    let (language, alphabet) = (notation.prover.language(), notation.style.alphabet);
    let name = |id| language.names().map_or_else(|| notation.name(id), |names| &names[id]);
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
