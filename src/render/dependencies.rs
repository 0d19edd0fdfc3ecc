//! The picture of a program or a grammar: which predicate uses which.

use std::fmt::Write;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::formats::dot::quoted;
use crate::ir::{Dependencies, Language, NameId, Names};

pub struct UseGraph<'a> {
    names: &'a Names,
    start: NameId,
    /// Each name that the user wrote, with those that it uses.
    uses: Vec<(NameId, Vec<NameId>)>,
    undefined: FixedBitSet,
}

impl<'a> UseGraph<'a> {
    /// An automaton has none.
    pub fn of(language: &'a Language) -> Option<Self> {
        let (start, dependencies) = match language {
            Language::Efs(efs) => (efs.start, efs.dependencies()),
            Language::Us(program) => (program.start, program.dependencies()),
            Language::Cfg(grammar) => (grammar.start, grammar.dependencies()),
            Language::Automaton(_) => return None,
        };
        let is_helper = |name: NameId| {
            name != start && matches!(language, Language::Cfg(grammar) if grammar.is_helper(name))
        };
        let names = language.names()?;
        let written = names.ids().filter(|&name| !is_helper(name));
        let uses = written.map(|name| (name, uses_past_helpers(name, &dependencies, is_helper)));
        let undefined = crate::ir::Usage::of(language)?
            .useless()
            .undefined
            .into_iter()
            .map(NameId::index)
            .collect();
        Some(Self { names, start, uses: uses.collect(), undefined })
    }

    pub fn to_dot(&self) -> String {
        let mut out = String::from("digraph uses {\n");
        out.push_str("  node [fontname=\"Helvetica\", shape=box, style=rounded, height=0.4];\n");
        out.push_str("  edge [arrowsize=0.8];\n");
        for &(name, _) in &self.uses {
            let style = match (self.undefined.contains(name.index()), name == self.start) {
                (true, _) => ", style=\"rounded,dashed\"",
                (false, true) => ", style=\"rounded,filled\", fillcolor=lightgray",
                (false, false) => "",
            };
            let _ = writeln!(out, "  p{} [label={}{style}];", name.0, quoted(&self.names[name]));
        }
        for (user, used) in &self.uses {
            for name in used {
                let _ = writeln!(out, "  p{} -> p{};", user.0, name.0);
            }
        }
        out + "}\n"
    }

    pub fn to_json(&self) -> Value {
        let uses = self.uses.iter().map(|(user, used)| {
            (self.names[*user].to_owned(), used.iter().map(|&name| &self.names[name]).collect())
        });
        json!({ "start": &self.names[self.start], "uses": Value::Object(uses.collect()) })
    }
}

fn uses_past_helpers(
    user: NameId,
    dependencies: &Dependencies,
    is_helper: impl Fn(NameId) -> bool,
) -> Vec<NameId> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![user]);
    while let Some(name) = pending.pop() {
        let new = dependencies.uses(name).iter().filter(|&&used| seen.insert(used));
        pending.extend(new.filter(|&&used| is_helper(used)));
    }
    seen.into_iter().filter(|&name| !is_helper(name)).sorted().collect()
}
