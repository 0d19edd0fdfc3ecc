//! The picture of a program or a grammar: which predicate uses which.

use std::fmt::Write;

use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};

use crate::formats::dot::quoted;
use crate::ir::{Language, NameId, Usage};

/// Which predicate of a program, or nonterminal of a grammar, uses which. The names that efsc made
/// up, such as the one for a repetition, are left out, and what they use counts as used directly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Uses {
    start: String,
    #[serde(rename = "uses", serialize_with = "by_names")]
    users: Vec<User>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct User {
    id: NameId,
    name: String,
    is_undefined: bool,
    /// Positions among the users.
    used: Vec<usize>,
}

impl Uses {
    /// An automaton has none.
    pub(crate) fn of(language: &Language) -> Option<Self> {
        let usage = Usage::of(language)?;
        let is_helper = |name: NameId| name != usage.start && usage.is_helper(name);
        let written = usage.names.ids().filter(|&name| !is_helper(name)).collect_vec();
        let undefined = usage.useless().undefined;
        let user = |&id: &NameId| {
            let used = uses_past_helpers(id, &usage, is_helper).into_iter();
            User {
                id,
                name: usage.names[id].to_owned(),
                is_undefined: undefined.binary_search(&id).is_ok(),
                used: used.filter_map(|name| written.binary_search(&name).ok()).sorted().collect(),
            }
        };
        let users = written.iter().map(user).collect();
        Some(Self { start: usage.names[usage.start].to_owned(), users })
    }

    /// The name of the start.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// A node for each name, and an edge from it to each name that it uses.
    pub fn to_graph(&self) -> DiGraph<String, ()> {
        let mut graph = DiGraph::new();
        self.users.iter().for_each(|user| _ = graph.add_node(user.name.clone()));
        for (user, node) in self.users.iter().zip(graph.node_indices()) {
            user.used.iter().for_each(|&used| _ = graph.add_edge(node, NodeIndex::new(used), ()));
        }
        graph
    }

    pub(crate) fn to_dot(&self) -> String {
        let mut out = String::from("digraph uses {\n");
        out.push_str("  node [fontname=\"Helvetica\", shape=box, style=rounded, height=0.4];\n");
        out.push_str("  edge [arrowsize=0.8];\n");
        for user in &self.users {
            let style = match (user.is_undefined, user.name == self.start) {
                (true, _) => ", style=\"rounded,dashed\"",
                (false, true) => ", style=\"rounded,filled\", fillcolor=lightgray",
                (false, false) => "",
            };
            let _ = writeln!(out, "  p{} [label={}{style}];", user.id.0, quoted(&user.name));
        }
        let start = self.users.iter().position(|user| user.name == self.start).unwrap_or_default();
        let _ = writeln!(out, "  subgraph top {{ rank=source; p{}; }}", self.users[start].id.0);
        for user in &self.users {
            for &used in &user.used {
                let _ = writeln!(out, "  p{} -> p{};", user.id.0, self.users[used].id.0);
            }
        }
        out + "}\n"
    }
}

fn by_names<S: Serializer>(users: &[User], serializer: S) -> Result<S::Ok, S::Error> {
    let used = |user: &User| user.used.iter().map(|&used| &users[used].name).collect_vec();
    serializer.collect_map(users.iter().map(|user| (&user.name, used(user))))
}

/// All that `user` uses, directly or through helpers.
fn uses_past_helpers(
    user: NameId,
    usage: &Usage,
    is_helper: impl Fn(NameId) -> bool,
) -> FxHashSet<NameId> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![user]);
    while let Some(name) = pending.pop() {
        let new = usage.dependencies.uses(name).iter().filter(|&&used| seen.insert(used));
        pending.extend(new.filter(|&&used| is_helper(used)));
    }
    seen
}
