//! From a GBNF file to a grammar.
//!
//! What llama.cpp rejects is an error, unless it can mean only one thing. Then it is read with a
//! warning, so that writing the grammar again mends it.

use rustc_hash::FxHashMap;

use super::lexer;
use super::terminals::warn_of_rejection;
use crate::Result;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::{shortened, suggestion};
use crate::formats::extended::{Reader, Terminals};
use crate::formats::input::{Input, Read, ReadOptions};
use crate::ir::{Cfg, Language};

pub const ROOT: &str = "root";

pub fn read(input: &mut Input) -> Result<Read> {
    let mut reader = Reader::default();
    let rules = lexer::rules(&mut reader, input);
    let last: FxHashMap<&str, usize> = rules.iter().map(|it| (it.name, it.span.start)).collect();
    for rule in rules {
        let body = reader.right_side(rule.tokens, input);
        if last[rule.name] == rule.span.start {
            reader.define(rule.name, rule.span, body);
        } else {
            let message = format!("a later rule for `{}` replaces this one", shortened(rule.name));
            input.warning(rule.span, message).help("join the two with `|` to keep both");
        }
    }
    input.check()?;
    // Any of several files may have the rule for a name.
    if input.options.includes.is_empty() {
        refuse_undefined_names(&reader, input);
        refuse_missing_root(&reader, input);
    }
    let read = reader.finish(Terminals::Characters, "root ::= \"text\"", input)?;
    if let Language::Cfg(grammar) = &read.language {
        warn_of_left_recursion(grammar, input);
    }
    Ok(Read { start: input.options.start.is_none().then(|| ROOT.to_owned()), ..read })
}

/// Whether a text that could be EBNF is better read as GBNF: it is valid, and its start or its
/// backslashes suggest so. `#x41` would be a comment here.
pub fn is_grammar(text: &str) -> bool {
    let (options, context) = (ReadOptions::default(), Context::default());
    if !text.contains(ROOT) || !text.contains(['"', '[']) || text.contains("#x") {
        return false;
    }
    let (mut input, mut reader) = (Input::new(text, &options, &context), Reader::default());
    let rules = lexer::rules(&mut reader, &mut input);
    let root = rules.iter().position(|rule| rule.name == ROOT);
    let is_suggested = root.is_some_and(|position| position == 0 || text.contains('\\'));
    let nothing = reader.tree.empty_word();
    rules.into_iter().for_each(|rule| reader.define(rule.name, rule.span, nothing));
    let is_valid = !input.has_errors() && reader.tree.undefined_names().is_empty();
    is_suggested && is_valid && input.take_remarks().is_empty()
}

fn refuse_missing_root(reader: &Reader, input: &mut Input) {
    let Some(first) = reader.tree.definitions.first() else { return };
    if input.options.start.is_none() && reader.tree.names.find(ROOT).is_none() {
        let option = input.context.name_of(Setting::Start);
        let message = "no rule is named `root`, where a GBNF grammar starts";
        let error = input.error(first.span.clone(), message);
        error.help(format!("add one, or name another start with {option}"));
    }
}

fn refuse_undefined_names(reader: &Reader, input: &mut Input) {
    let names = &reader.tree.names;
    for (index, name) in reader.tree.undefined_names().into_iter().enumerate() {
        // A search for each of many names would take quadratic time.
        let defined = reader.tree.definitions.iter().map(|rule| &names[rule.name]);
        let meant = (index == 0).then(|| suggestion(&names[name], defined)).flatten();
        let message = format!("`{}` has no rule", shortened(&names[name]));
        input.error(reader.place_of(name), message).help =
            meant.map(|meant| format!("did you mean `{meant}`?"));
    }
}

fn warn_of_left_recursion(grammar: &Cfg, input: &mut Input) {
    let groups = grammar.left_recursive_groups(|name| grammar.is_helper(name));
    let Some(name) = groups.iter().map(|group| group[0]).min() else { return };
    let rule = grammar.rules.iter().position(|rule| rule.left == name).unwrap_or_default();
    let span = input.clause_spans[rule].clone();
    let option = input.context.name_of(Setting::WriteAs("gbnf"));
    let remark = if grammar.is_helper(name) {
        input.note(
            span,
            "this repeats what may be empty, which llama.cpp may take for left recursion",
        )
    } else {
        warn_of_rejection(span, "the rule is left-recursive", input)
    };
    remark.help(format!("{option} writes the same language without that"));
}
