//! The parser rules, as a grammar over tokens.

use rustc_hash::FxHashSet;

use super::grammar::{Files, PlacedRule, Rules};
use super::predicates::note_predicates;
use super::syntax::{EOF, Expression, Rule};
use super::vocabulary::Vocabulary;
use super::{characters, start};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::text::{shortened, suggestion, visible};
use crate::formats::extended::tree::{Node, NodeId, Tree};
use crate::formats::extended::{Reader, Terminals};
use crate::formats::include::DefinedNames;
use crate::formats::input::{Input, Read};

pub fn read(files: &Files, rules: &Rules, input: &mut Input) -> Result<Read> {
    let vocabulary = Vocabulary::new(files, rules);
    let parser_rules = || rules.values().copied().filter(|it| !it.rule.is_lexer_rule());
    let mut reader = Reader::default();
    let mut lowering = Lowering { rules, vocabulary: &vocabulary, wildcard_tokens: 0 };
    for placed in parser_rules() {
        let body =
            placed.within(input, |input| lowering.body(placed.rule, &mut reader.tree, input))?;
        reader.define(&placed.rule.name.text, placed.span(), body);
    }
    input.check()?;
    note_predicates(parser_rules(), input)?;
    note_respelled(&vocabulary, input);
    if files.missing_lexer.is_none() && files.missing_imports.is_empty() {
        note_unknown_token(files, rules, input)?;
    }
    let start = start::default_start(rules).filter(|_| input.options.start.is_none());
    Ok(Read { start: start.map(str::to_owned), ..reader.into_grammar(Terminals::Tokens, input)? })
}

struct Lowering<'a> {
    rules: &'a Rules<'a>,
    vocabulary: &'a Vocabulary<'a>,
    /// How many alternatives all `.` and `~` have come to.
    wildcard_tokens: usize,
}

impl<'a> Lowering<'a> {
    fn body(&mut self, rule: &'a Rule, tree: &mut Tree, input: &mut Input) -> Result<NodeId> {
        let mut meter = input.context.silent_pass("reading");
        let mut nodes = Vec::with_capacity(rule.body.0.len());
        for (expression, span) in &rule.body.0 {
            match self.node(expression, &nodes, tree, &input.defined_elsewhere) {
                Ok(node) => nodes.push(node),
                Err(fault) => return Err(input.fail(Some(span.clone()), fault)),
            }
            meter.clauses(self.wildcard_tokens)?;
        }
        Ok(nodes[nodes.len() - 1])
    }

    fn node(
        &mut self,
        expression: &'a Expression,
        nodes: &[NodeId],
        tree: &mut Tree,
        elsewhere: &DefinedNames,
    ) -> characters::Checked<NodeId> {
        let all = |parts: &[usize]| parts.iter().map(|&part| nodes[part]).collect();
        Ok(match expression {
            Expression::RuleName(name) if self.rules.contains_key(&**name) => tree.name(name),
            Expression::RuleName(name) if elsewhere.contains(name) => tree.name(name),
            Expression::RuleName(name) => return Err(no_rule(name, self.rules)),
            Expression::TokenName(name) if name == EOF => tree.add(Node::EndOfInput),
            Expression::TokenName(written) | Expression::Literal(written) => {
                match self.vocabulary.text(expression) {
                    Some(text) => tree.text(text),
                    None => characters::text(written).map(|text| tree.text(&text))?,
                }
            }
            Expression::Any => self.any_but(&FxHashSet::default(), tree),
            Expression::Not(item) => self.any_but(&tokens_of(nodes[*item], tree)?, tree),
            Expression::Sequence(parts) => tree.sequence(all(parts)),
            Expression::Choice(parts) => tree.choice(all(parts)),
            // A parser tries a longer repetition where the shorter one fails, so greed changes
            // only which tree it finds.
            Expression::Repeat { item, count, .. } => tree.repeat(nodes[*item], *count),
            Expression::Action | Expression::Predicate => tree.empty_word(),
            Expression::Range(..) | Expression::Set(_) => {
                return Err("only a lexer rule can have a range of characters".into());
            }
            Expression::Commands(_) => {
                return Err(
                    "only a lexer rule can have `->`; ANTLR 3's rewrites are not read".into()
                );
            }
        })
    }

    fn any_but(&mut self, excluded: &FxHashSet<NodeId>, tree: &mut Tree) -> NodeId {
        let tokens = self.vocabulary.all().map(|text| tree.text(text));
        let tokens: Vec<NodeId> = tokens.filter(|token| !excluded.contains(token)).collect();
        self.wildcard_tokens += tokens.len();
        tree.choice(tokens)
    }
}

/// The tokens after a `~`.
fn tokens_of(node: NodeId, tree: &Tree) -> characters::Checked<FxHashSet<NodeId>> {
    let (mut rest, mut tokens) = (vec![node], FxHashSet::default());
    while let Some(node) = rest.pop() {
        match &tree[node] {
            Node::Choice(parts) => rest.extend(parts),
            Node::Text(_) | Node::EndOfInput => _ = tokens.insert(node),
            _ => return Err("`~` takes a token, or a choice of single tokens".into()),
        }
    }
    Ok(tokens)
}

pub fn no_rule(name: &str, rules: &Rules) -> String {
    let meant = suggestion(name, rules.keys().copied());
    let hint = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
    format!("`{}` has no rule{hint}", shortened(name))
}

fn note_respelled(vocabulary: &Vocabulary, input: &mut Input) {
    let Some((literal, text)) = vocabulary.respelled.first() else { return };
    let (literal, text) = (shortened(&visible(literal)), shortened(text));
    let note = input.report(Severity::Note, None, format!("in words, '{literal}' is `{text}`"));
    note.help("so is each literal respelled that has white space or is another token's name");
}

/// ANTLR makes a token of a name that its lexer lacks, but it is likely to be a slip.
fn note_unknown_token(files: &Files, rules: &Rules, input: &mut Input) -> Result<()> {
    let declared: FxHashSet<&str> = files.declared_tokens().chain([EOF]).collect();
    let (lexer_rules, parser_rules): (Vec<_>, Vec<_>) =
        rules.values().copied().partition(|it: &PlacedRule| it.rule.is_lexer_rule());
    let is_unknown = |it: &Expression| {
        matches!(it, Expression::TokenName(name)
            if !declared.contains(&**name) && !rules.contains_key(&**name))
    };
    let found = PlacedRule::find(parser_rules, is_unknown).filter(|_| !lexer_rules.is_empty());
    let Some((rule, span)) = found else { return Ok(()) };
    rule.within(input, |input| {
        let message = no_rule(&input.text[span.clone()], rules);
        input.note(span, message).help("it is read as a token all the same, as ANTLR does");
        Ok(())
    })
}
