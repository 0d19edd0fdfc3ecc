//! From the labels of the arrows to the moves of an automaton.

use rustc_hash::FxHashMap;

use super::arrows::Arrow;
use super::graph::Graph;
use super::label::{self, Entry};
use super::lexer::Id;
use super::shown::{Owner, depends_on_edge, shown};
use super::style::{self, Labels};
use super::{foma, fstdraw};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::input::Input;
use crate::formats::states::NamedStates;
use crate::ir::{Alphabet, Label, StateId, Terminal};

/// The terminals that one entry of an edge's label reads in turn.
type Path = Vec<Terminal>;

/// `ids` has the state of each node. Returns the place of a label with the symbol `0`.
pub fn add_moves(
    graph: &Graph,
    arrows: &[Arrow],
    labels: Labels,
    ids: &[Option<StateId>],
    states: &mut NamedStates,
    input: &mut Input,
) -> Result<Option<Span>> {
    let mut reader = Reader {
        graph,
        labels,
        is_acceptor: fstdraw::is_acceptor(arrows),
        has_old_quotes: graph.name == style::OWN_NAME && !style::labels_the_pointer(graph),
        may_be_aalpys: labels == Labels::Lists
            && input.options.chosen::<Labels>().is_none()
            && style::looks_like_aalpys(graph),
        words: Vec::new(),
        zero: None,
    };
    let mut meter = input.context.pass("reading");
    let mut known: FxHashMap<(&str, bool), Vec<Path>> = FxHashMap::default();
    for arrow in arrows {
        let (Some(source), Some(target)) = (ids[arrow.source], ids[arrow.target]) else { continue };
        let Some(label) = arrow.label else {
            if !graph.has_style(arrow.attributes, &["dashed", "dotted"]) {
                let error = input.error(arrow.span.clone(), "this edge has no label");
                error.help("an empty move has `label=\"ε\"`, and an arrow to the start comes from `__start0`");
            }
            states.builder.add_move(source, Label::EMPTY, target);
            continue;
        };
        let key = (&*label.text, label.is_html);
        if depends_on_edge(label) {
            known.remove(&key);
        }
        let read = || reader.paths(arrow, label, &mut states.alphabet, input);
        for path in known.entry(key).or_insert_with(read) {
            states.add_path(source, path, target);
            meter.states(states.builder.state_count())?;
        }
    }
    let is_symbol = |letter: char| states.alphabet.contains(Terminal::from_char(letter).first);
    if let Some((word, span)) = reader.words.into_iter().find(|it| it.0.chars().all(is_symbol)) {
        let option = input.context.name_of(Setting::Chars);
        let note = input.note(span, format!("`{}` is read as one symbol", shortened(&word)));
        note.help(format!("with {option} it is its characters in turn"));
    }
    Ok(reader.zero)
}

struct Reader<'g> {
    graph: &'g Graph<'g>,
    labels: Labels,
    /// For `fstdraw`: its labels have no outputs.
    is_acceptor: bool,
    /// For AALpy: the file may be from the first release, which put awkward symbols in single quotes.
    has_old_quotes: bool,
    /// The user is still to be told if AALpy would read a label in another way.
    may_be_aalpys: bool,
    /// The entries that may have meant several symbols.
    words: Vec<(String, Span)>,
    zero: Option<Span>,
}

impl Reader<'_> {
    /// A path for each entry of `label`.
    fn paths(
        &mut self,
        arrow: &Arrow,
        label: &Id,
        alphabet: &mut Alphabet,
        input: &mut Input,
    ) -> Vec<Path> {
        let [tail, head] = [arrow.source, arrow.target].map(|node| self.graph.node_name(node));
        let text = shown(label, &self.graph.name, Owner::Edge { tail, head });
        let is_quoted = text.len() > 2 && text.starts_with('\'') && text.ends_with('\'');
        let entries = match self.labels {
            Labels::Aalpy if !(self.has_old_quotes && is_quoted) => {
                vec![Entry::Word(label.text.as_ref().into())]
            }
            Labels::Lists | Labels::Aalpy => self.list(&text, label, input),
            Labels::Foma => foma::entries(label, input),
            Labels::Fstdraw | Labels::OpenFst => {
                let is_zero_empty = self.labels == Labels::OpenFst;
                Vec::from_iter(fstdraw::entry(label, self.is_acceptor, is_zero_empty, input))
            }
        };
        if entries.iter().any(|entry| entry.symbol() == Some("0")) {
            self.zero.get_or_insert(label.span.clone());
        }
        entries.iter().map(|entry| entry.path(alphabet, input.options.split)).collect()
    }

    fn list<'t>(&mut self, text: &'t str, label: &Id, input: &mut Input) -> Vec<Entry<'t>> {
        let entries = label::entries(text, &label.span, input);
        if entries.is_empty() {
            input.error(label.span.clone(), "this label has no symbol");
        }
        let is_one_symbol = matches!(&entries[..], [only] if only.symbol() == Some(&label.text));
        if self.may_be_aalpys && !is_one_symbol {
            self.may_be_aalpys = false;
            let what = match entries[..] {
                [Entry::Empty] => "the empty move",
                [Entry::Range(..)] => "a range",
                [_] => "another symbol",
                _ => "a list",
            };
            let message = format!(
                "`{}` is read as {what}, but the file looks like AALpy's, where it is one symbol",
                shortened(&label.text)
            );
            let option = input.context.name_of(Setting::ReadAs("aalpy"));
            let help = format!("with {option} each label is one symbol");
            input.warning(label.span.clone(), message).help(help);
        }
        for entry in entries.iter().filter(|_| input.options.split.is_none()) {
            if let Entry::Word(word) = entry
                && only_char(word).is_none()
            {
                self.words.push((word.to_string(), label.span.clone()));
            }
        }
        entries
    }
}
