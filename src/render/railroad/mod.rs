//! Syntax diagrams: `tracks` makes a [`Track`] of each rule, with the lists and options that
//! `idioms` finds, and `svg` has the crate `railroad` lay those out.

mod idioms;
mod svg;
mod tracks;

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::sets::SetLabel;
use crate::base::context::Context;
use crate::base::text::suggestion;
use crate::formats::extended::raise::{Definition, Helpers, Style, raise};
use crate::ir::Cfg;
use crate::{Error, Result};

/// A set is one box however many ranges it has, and `\w` has about 800.
const LARGEST_COPY: usize = 2000;

/// The syntax diagrams of a grammar's rules, with loops for repetitions and lists, and bypasses for
/// options. It prints as an SVG.
#[derive(Clone, Debug, Serialize)]
pub struct Railroad {
    start: String,
    rules: Vec<Diagram>,
}

#[derive(Clone, Debug, Serialize)]
struct Diagram {
    name: String,
    track: Track,
    #[serde(skip)]
    is_helper: bool,
}

/// A part of a diagram. It is about as deep as the expression that it shows.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
enum Track {
    Rule(String),
    Token(String),
    Text(String),
    /// A string whose ASCII letters match in either case.
    Caseless(String),
    Set {
        ranges: Vec<(char, char)>,
        #[serde(skip)]
        label: SetLabel,
    },
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    Optional(Box<Track>),
    /// At least one item, with the separator between each two.
    Loop {
        item: Box<Track>,
        separator: Option<Box<Track>>,
        min: u64,
        max: Option<u64>,
    },
}

impl Railroad {
    pub(crate) fn of(grammar: &Cfg, context: &Context) -> Result<Self> {
        let mut meter = context.pass("drawing");
        let style =
            Style { has_counts: true, largest_copy: LARGEST_COPY, ..Style::new(Helpers::InPlace) };
        let by_left = grammar.rules_by_left();
        let mut rules = Vec::new();
        for Definition { name, body } in raise(grammar, style, context)? {
            meter.work(body.size())?;
            let track = match by_left.get(name.index()) {
                [] => Track::Choice(Vec::new()),
                _ => tracks::of_rule(name, &body, grammar),
            };
            let is_helper = grammar.is_helper(name);
            rules.push(Diagram { name: grammar.names[name].to_owned(), track, is_helper });
        }
        Ok(Self { start: grammar.names[grammar.start].to_owned(), rules })
    }

    /// The name of the grammar's start.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// The names of the rules that it shows, from the top down.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| &*rule.name)
    }

    /// The diagram of one rule. Any part of it that efsc had to give a name comes with it.
    pub fn only(&self, rule: &str) -> Result<Railroad> {
        let by_name: FxHashMap<&str, &Diagram> = self.rules().zip(&self.rules).collect();
        let &first = by_name.get(rule).ok_or_else(|| Error::UnknownName {
            what: "rule",
            name: rule.to_owned(),
            suggestion: suggestion(rule, self.rules()).map(str::to_owned),
        })?;
        let (mut rules, mut seen) = (vec![first.clone()], FxHashSet::from_iter([rule]));
        let mut pending = vec![&first.track];
        while let Some(track) = pending.pop() {
            match track {
                Track::Rule(name) if seen.insert(name) => {
                    let helper = by_name.get(&**name).copied().filter(|it| it.is_helper);
                    rules.extend(helper.cloned());
                    pending.extend(helper.map(|it| &it.track));
                }
                Track::Sequence(parts) | Track::Choice(parts) => pending.extend(parts.iter().rev()),
                Track::Optional(item) => pending.push(item),
                Track::Loop { item, separator, .. } => {
                    pending.extend(separator.as_deref().into_iter().chain([&**item]));
                }
                _ => {}
            }
        }
        Ok(Self { start: self.start.clone(), rules })
    }

    /// One SVG with all its diagrams. It needs no Graphviz, and has no links or scripts.
    pub fn to_svg(&self) -> String {
        svg::write(&self.rules)
    }
}

impl fmt::Display for Railroad {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_svg())
    }
}
