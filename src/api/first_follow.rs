//! The FIRST and FOLLOW sets of a grammar.

use std::fmt;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{Language, Options};
use crate::Result;
use crate::base::text::visible;
use crate::formats::cfg::terminal_text;
use crate::formats::latex::{portable, typewriter};
use crate::ir::{self, parts};
use crate::query::tables::{Firsts, Grammar, follows};

/// A longer set does not push the column after it to the right.
const WIDEST_COLUMN: usize = 40;

/// What [`Language::first_follow`] found. It prints and serialises as
/// `efsc check --show first-follow` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FirstFollow {
    /// The nonterminals that the user wrote, in the order of their first rules.
    pub nonterminals: Vec<Lookaheads>,
}

/// The sets of one nonterminal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Lookaheads {
    /// Its name.
    pub name: String,
    /// The symbols that what it derives can begin with.
    pub first: Vec<parts::Terminal>,
    /// Whether it derives the empty word: the `ε` of FIRST.
    pub nullable: bool,
    /// The symbols that can follow it in what the start derives.
    pub follow: Vec<parts::Terminal>,
    /// Whether it can stand last in what the start derives: the `$` of FOLLOW.
    pub can_end: bool,
    /// `first` and `follow` as a grammar quotes them.
    #[serde(skip)]
    quoted: [Vec<String>; 2],
}

impl Language {
    /// The FIRST and FOLLOW sets of a context-free grammar, a regular EFS or an automaton's grammar.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let sets = Language::parse("S -> aSb | ε", Format::Cfg)?.first_follow()?;
    /// assert_eq!(sets.to_string(), "   FIRST  FOLLOW\nS  'a' ε  'b' $\n");
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn first_follow(&self) -> Result<FirstFollow> {
        self.first_follow_with(&Options::default())
    }

    /// [`Language::first_follow`] with chosen limits.
    pub fn first_follow_with(&self, options: &Options) -> Result<FirstFollow> {
        let (language, context) = (self.of_words(), options.context().without_step_limit());
        let source = language.as_grammar("has FIRST and FOLLOW sets", options)?.grammar;
        let mut meter = context.pass("finding FIRST and FOLLOW");
        let grammar = Grammar::new(&source, &Vec::from_iter(0..source.rules.len()));
        let firsts = Firsts::new(&grammar, &mut meter)?;
        let follows = follows(&grammar, &firsts, &mut meter)?;
        let alphabet = &source.alphabet;
        let terminals = |letters: &FixedBitSet| {
            let runs = letters.ones().filter_map(|letter| grammar.letters.get(letter));
            let mut runs = runs.copied().collect_vec();
            ir::merge_terminals(&mut runs);
            runs.sort_by(|a, b| alphabet.order(a.first, b.first));
            ir::readable(&runs)
        };
        let (mut nonterminals, mut symbol_count) = (Vec::new(), 0usize);
        let names = source.rules.iter().map(|rule| rule.left).unique();
        for name in names.filter(|&name| !source.is_helper(name)) {
            let sets = [&firsts.of_names[name.index()], &follows[name.index()]].map(terminals);
            symbol_count += sets[0].len() + sets[1].len();
            meter.memory(symbol_count.saturating_mul(2 * size_of::<parts::Terminal>()))?;
            let [first, follow] = sets.each_ref().map(|it| it.iter().map(|&it| alphabet.view(it)));
            nonterminals.push(Lookaheads {
                name: source.names[name].to_owned(),
                first: first.collect(),
                nullable: firsts.nullable[name.index()],
                follow: follow.collect(),
                can_end: follows[name.index()][grammar.end()],
                quoted: sets.map(|set| set.iter().map(|&it| terminal_text(it, alphabet)).collect()),
            });
        }
        Ok(FirstFollow { nonterminals })
    }
}

impl Lookaheads {
    /// Its name and sets, each symbol through `style`. `marks` stand for `ε`, `$` and no symbol.
    fn cells(&self, style: impl Fn(&str) -> String, marks: [&str; 3]) -> [String; 3] {
        let set = |index: usize, is_marked: bool| {
            let symbols = self.quoted[index].iter().map(|symbol| style(symbol));
            let text = symbols.chain(is_marked.then(|| marks[index].to_owned())).join(" ");
            if text.is_empty() { marks[2].to_owned() } else { text }
        };
        [style(&visible(&self.name)), set(0, self.nullable), set(1, self.can_end)]
    }
}

impl FirstFollow {
    /// A `tabular` that needs no package. Long sets are broken into lines.
    pub fn to_latex(&self) -> String {
        let marks = ["$\\varepsilon$", "\\$", "$\\emptyset$"];
        let mut out = String::from("\\begin{tabular}{l|p{0.33\\linewidth}|p{0.33\\linewidth}}\n");
        out += " & FIRST & FOLLOW \\\\\n\\hline\n";
        for row in &self.nonterminals {
            let [name, first, follow] = row.cells(typewriter, marks);
            out += &format!(
                "{name} & \\raggedright {first} & \\raggedright {follow} \\tabularnewline\n"
            );
        }
        portable(out + "\\end{tabular}\n")
    }
}

impl fmt::Display for FirstFollow {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.nonterminals.iter().map(|row| row.cells(str::to_owned, ["ε", "$", "∅"]));
        let rows =
            [["", "FIRST", "FOLLOW"].map(String::from)].into_iter().chain(rows).collect_vec();
        let widths = [0, 1].map(|column| {
            let widths = rows.iter().map(|row| row[column].width());
            widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
        });
        for row in &rows {
            for (cell, width) in row.iter().zip(widths) {
                write!(out, "{cell}{:gap$}", "", gap = width.saturating_sub(cell.width()) + 2)?;
            }
            writeln!(out, "{}", row[2])?;
        }
        Ok(())
    }
}
