//! Lexer rules, as a grammar over characters.

use fixedbitset::FixedBitSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::{self, Checked};
use super::grammar::{PlacedRule, Rules};
use super::non_greedy::Matcher;
use super::parser_rules::no_rule;
use super::predicates::note_predicates;
use super::start::{callers, calls, rules_with};
use super::syntax::{EOF, Expression};
use crate::base::diagnostic::Severity;
use crate::base::setting::Setting;
use crate::base::text::suggestion;
use crate::formats::extended::tree::{Node, NodeId, Tree};
use crate::formats::extended::{Reader, Terminals};
use crate::formats::input::{Input, Read};
use crate::ir::{Dependencies, Language, NameId};
use crate::{Error, Result};

/// The start of a lexer on its own. No lexer rule can have this name.
const ANY_TOKEN: &str = "token";

/// The language of the rule that is the start, or else that of any one token.
pub fn read(rules: &Rules, input: &mut Input) -> Result<Read> {
    let tokens = chosen_tokens(rules, input)?;
    let graph = Dependencies::new(rules.len(), calls(rules));
    let used = graph.reachable(tokens.iter().copied());
    let mut reader = Reader::default();
    // A rule's position is the number of its name.
    rules.keys().for_each(|name| _ = reader.tree.names.intern(name));
    let mut lowering = Lowering { rules, non_greedy: FxHashSet::default() };
    let mut bodies = FxHashMap::default();
    for rule in used.ones() {
        let body =
            rules[rule].within(input, |it| lowering.body(rules[rule], &mut reader.tree, it))?;
        bodies.insert(NameId::new(rule), body);
    }
    note_predicates(used.ones().map(|rule| rules[rule]), input)?;

    let needs_automaton = followed_exactly(&tokens, rules, &graph, input)?;
    let plain = tokens.iter().copied().filter(|token| !needs_automaton[token.index()]);
    let mut defined = graph.reachable(plain);
    defined.union_with(&needs_automaton);
    if !input.is_included && input.options.start.as_ref().is_none_or(|start| start == ANY_TOKEN) {
        let names = tokens.iter().map(|&token| reader.tree.add(Node::Name(token))).collect();
        let any = reader.tree.choice(names);
        reader.define(ANY_TOKEN, rules[tokens[0].index()].span(), any);
    }
    let mut matcher = Matcher::new(&bodies, &lowering.non_greedy, input.context.pass("reading"));
    let mut states = Vec::new();
    for rule in defined.ones() {
        let (name, span) = (NameId::new(rule), rules[rule].span());
        let definitions = match needs_automaton[rule] {
            true => matcher.definitions(name, &mut reader.tree)?,
            false => vec![(name, bodies[&name])],
        };
        for (left, body) in definitions {
            let text = reader.tree.names[left].to_owned();
            reader.define(&text, span.clone(), body);
            states.extend((left != name).then_some(text));
        }
    }
    // There is no string in the tree, and this way no name is kept that has no rule.
    let mut read = reader.into_grammar(Terminals::Tokens, input)?;
    if let Language::Cfg(grammar) = &mut read.language {
        let states = states.iter().filter_map(|state| grammar.names.find(state));
        grammar.helpers.extend(states.map(NameId::index));
    }
    Ok(read)
}

fn chosen_tokens(rules: &Rules, input: &mut Input) -> Result<Vec<NameId>> {
    if input.is_included {
        return Ok((0..rules.len()).map(NameId::new).collect());
    }
    if let Some(name) = input.options.start.as_ref().filter(|start| *start != ANY_TOKEN) {
        let suggestion = || suggestion(name, rules.keys().copied()).map(str::to_owned);
        let unknown =
            || Error::UnknownName { what: "rule", name: name.clone(), suggestion: suggestion() };
        return Ok(vec![NameId::new(rules.get_index_of(&**name).ok_or_else(unknown)?)]);
    }
    let option = input.context.name_of(Setting::Start);
    let message = "there is no parser rule, so a word is the text of any one token";
    input.report(Severity::Note, None, message).help(format!("{option} names one lexer rule"));
    let has_tokens = rules.values().any(|it| !it.rule.is_fragment);
    let tokens = (0..rules.len()).filter(|&rule| !(has_tokens && rules[rule].rule.is_fragment));
    Ok(tokens.map(NameId::new).collect())
}

/// Those of `tokens` that have a non-greedy operator and a finite automaton. Warns of the others.
fn followed_exactly(
    tokens: &[NameId],
    rules: &Rules,
    graph: &Dependencies,
    input: &mut Input,
) -> Result<FixedBitSet> {
    let is_non_greedy = |it: &Expression| matches!(it, Expression::Repeat { is_greedy: false, .. });
    let mut found = callers(rules, rules_with(rules, is_non_greedy));
    found.intersect_with(&tokens.iter().map(|token| token.index()).collect());
    let components = graph.components();
    let cycles =
        calls(rules).filter(|&(caller, called)| components.of(caller) == components.of(called));
    let recursive = callers(rules, cycles.map(|(caller, _)| caller));
    let inexact = graph.reachable(found.intersection(&recursive).map(NameId::new));
    if let Some((rule, span)) = PlacedRule::find(inexact.ones().map(|it| rules[it]), is_non_greedy)
    {
        rule.within(input, |input| {
            let message =
                "in a token that uses a recursive rule, this is read as if it were greedy";
            input
                .warning(span, message)
                .help("so a word may go on past where ANTLR ends the token");
            Ok(())
        })?;
    }
    found.difference_with(&recursive);
    Ok(found)
}

struct Lowering<'a> {
    rules: &'a Rules<'a>,
    non_greedy: FxHashSet<NodeId>,
}

impl Lowering<'_> {
    fn body(&mut self, placed: PlacedRule, tree: &mut Tree, input: &mut Input) -> Result<NodeId> {
        let mut nodes = Vec::with_capacity(placed.rule.body.0.len());
        for (expression, span) in &placed.rule.body.0 {
            match self.node(expression, placed.is_caseless(), &nodes, tree) {
                Ok(node) => nodes.push(node),
                Err(fault) => return Err(input.fail(Some(span.clone()), fault)),
            }
        }
        Ok(nodes[nodes.len() - 1])
    }

    fn node(
        &mut self,
        expression: &Expression,
        is_caseless: bool,
        nodes: &[NodeId],
        tree: &mut Tree,
    ) -> Checked<NodeId> {
        let all = |parts: &[usize]| parts.iter().map(|&part| nodes[part]).collect();
        Ok(match expression {
            Expression::TokenName(name) if name == EOF => tree.add(Node::EndOfInput),
            Expression::TokenName(name) if self.rules.contains_key(&**name) => tree.name(name),
            Expression::TokenName(name) => return Err(no_rule(name, self.rules)),
            Expression::RuleName(_) => return Err("a lexer rule cannot use a parser rule".into()),
            Expression::Literal(written) => {
                let class = |code| Ok(tree.class(&characters::between(code, code, is_caseless)?));
                let classes = characters::literal(written)?.into_iter().map(class);
                let classes = classes.collect::<Checked<_>>()?;
                tree.sequence(classes)
            }
            Expression::Range(first, last) => {
                tree.class(&characters::range(first, last, is_caseless)?)
            }
            Expression::Set(inside) => tree.class(&characters::set(inside, is_caseless)?),
            Expression::Any => tree.range('\0', char::MAX),
            Expression::Not(item) => tree.class(&complement(nodes[*item], tree)?),
            Expression::Sequence(parts) => tree.sequence(all(parts)),
            Expression::Choice(parts) => tree.choice(all(parts)),
            &Expression::Repeat { item, count, is_greedy: true } => tree.repeat(nodes[item], count),
            &Expression::Repeat { item, count, is_greedy: false } => {
                // Equal nodes are shared, so a choice of one keeps this apart from its greedy twin.
                let item = tree.add(Node::Choice([nodes[item]].into()));
                let repeated = tree.repeat(item, count);
                self.non_greedy.insert(repeated);
                repeated
            }
            Expression::Action | Expression::Predicate | Expression::Commands(_) => {
                tree.empty_word()
            }
        })
    }
}

fn complement(node: NodeId, tree: &Tree) -> Checked<ClassUnicode> {
    let (mut rest, mut ranges) = (vec![node], Vec::new());
    while let Some(node) = rest.pop() {
        match &tree[node] {
            Node::Choice(parts) => rest.extend(parts),
            Node::Class(class) => {
                ranges.extend(class.iter().map(|it| ClassUnicodeRange::new(it.0, it.1)))
            }
            _ => return Err("`~` takes single characters, ranges and sets".into()),
        }
    }
    let mut class = ClassUnicode::new(ranges);
    class.negate();
    Ok(class)
}
