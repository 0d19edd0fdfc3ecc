//! Whether some word has two trees.

use std::borrow::Cow;
use std::fmt;

use serde::Serialize;

use super::picture::Subject;
use super::{Language, Options, Picture};
use crate::base::text::Grouped;
use crate::formats::cfg::{rule_text, terminal_text};
use crate::formats::word::printed_text;
use crate::ir::{self, Cfg, Terminal};
use crate::passes::notation::grammar_of_runs;
use crate::passes::route::as_grammar;
use crate::proof::{ParseNode, Tree};
use crate::query::ambiguity::{Finding, Scope, Step, Unambiguity, Witness, examine};
use crate::render::ambiguity::Trees;
use crate::render::proofs::{Look, Outline, Row, digraph};
use crate::{Error, Kind, LimitReached, Result};

/// What [`Language::ambiguity`] found. It prints and serialises as `efsc ambiguity` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "result", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ambiguity {
    /// No word has two trees.
    #[non_exhaustive]
    Unambiguous {
        /// How that is known.
        method: Unambiguity,
    },
    /// Some word has two trees.
    #[non_exhaustive]
    Ambiguous {
        /// Such a word.
        word: String,
        /// Whether no shorter word has two trees. If not, that is unknown.
        is_shortest: bool,
        /// No word with two trees is shorter than this.
        least_length: usize,
        /// That of `word`, and then others, up to [`Options::max_count`] in all.
        causes: Vec<Cause>,
    },
    /// No word up to some length has two trees, and nothing is known of longer ones.
    #[non_exhaustive]
    NoAmbiguity {
        /// The greatest length that was searched in full.
        up_to_length: usize,
        /// What stopped the search, unless [`Options::max_len`] did.
        #[serde(skip)]
        limit: Option<LimitReached>,
    },
}

/// One cause of [ambiguity](Ambiguity), shown by a word with two trees.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The word.
    pub word: String,
    /// Its trees in full, with a node for each helper rule too.
    pub trees: [Tree<ParseNode>; 2],
    /// In each tree, the node where they part: the same nonterminal has the same part of the word
    /// in both, by different rules or split in different ways.
    pub parting: [usize; 2],
    /// The first choice that a bottom-up parser has on the word.
    pub conflict: String,
    /// For a yacc file, whether its declared precedence makes that choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_settled: Option<bool>,
    #[serde(skip)]
    text: String,
    /// Statements of DOT.
    #[serde(skip)]
    drawing: String,
}

/// A language as a grammar with as many trees for each word.
pub(super) struct AsGrammar<'a> {
    language: &'a Language,
    pub grammar: Cow<'a, Cfg>,
    /// For an EFS, the clause of each rule. The rules past these derive any word, in one way.
    clauses: Option<Vec<usize>>,
}

impl Language {
    /// Looks for a shortest word with two trees, and for a proof that there is none. The language
    /// has to be an automaton, a context-free grammar or a regular EFS. The trees of an automaton,
    /// finite or pushdown, are its accepting runs.
    ///
    /// ```
    /// use efsc::{Ambiguity, Format, Language};
    ///
    /// let sums = Language::parse("E -> E+E | n", Format::Cfg)?;
    /// let Ambiguity::Ambiguous { word, .. } = sums.ambiguity()? else { panic!() };
    /// assert_eq!(word, "n+n+n");
    /// let palindromes = Language::parse("S -> aSa | bSb | ε", Format::Cfg)?;
    /// assert!(matches!(palindromes.ambiguity()?, Ambiguity::Unambiguous { .. }));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn ambiguity(&self) -> Result<Ambiguity> {
        self.ambiguity_with(&Options::default())
    }

    /// [`Language::ambiguity`] with chosen limits, a greatest length, or a number of causes.
    pub fn ambiguity_with(&self, options: &Options) -> Result<Ambiguity> {
        let (language, context) = (self.of_words(), options.context());
        let source = language.as_grammar("can be ambiguous", options)?;
        let scope = Scope {
            max_len: options.max_len,
            cause_count: options.max_count.unwrap_or(1),
            precedence: self.origin.precedence.as_ref(),
        };
        Ok(match examine(&source.grammar, scope, &context)? {
            Finding::Unambiguous(method) => Ambiguity::Unambiguous { method },
            Finding::NoneUpTo { length, limit } => {
                Ambiguity::NoAmbiguity { up_to_length: length, limit }
            }
            Finding::Ambiguous { witnesses, least_length, open_count } => {
                if open_count > 0 {
                    let count = Grouped(open_count as u64);
                    context.note(&format!("there may be more causes: the search gave up on {count} of the parser's conflicts"));
                }
                let causes = witnesses.iter().enumerate().map(|(at, it)| source.cause(it, at));
                let (causes, length): (Vec<Cause>, _) = (causes.collect(), witnesses[0].word.len());
                Ambiguity::Ambiguous {
                    word: causes[0].word.clone(),
                    is_shortest: length <= least_length,
                    least_length: least_length.min(length),
                    causes,
                }
            }
        })
    }

    /// `what` ends the sentence "only an automaton, a grammar or a regular EFS …".
    pub(super) fn as_grammar(&self, what: &str, options: &Options) -> Result<AsGrammar<'_>> {
        let ir = &**self.ir();
        let refusal = |why: String| {
            Error::refused(format!(
                "{why}\nonly an automaton, a context-free grammar or a regular EFS {what} here"
            ))
        };
        let grammar = match ir {
            ir::Language::Us(_) => return Err(refusal(format!("this is {}", ir.kind().phrase()))),
            ir::Language::Automaton(nfa) => Cow::Owned(grammar_of_runs(nfa)),
            _ => as_grammar(ir, &options.context()).map_err(|error| refusal(error.to_string()))?,
        };
        let clauses = match ir {
            ir::Language::Efs(efs) if efs.is(ir::EfsClass::Regular) => {
                Some((0..efs.clauses.len()).collect())
            }
            ir::Language::Efs(efs) => Some(efs.reachable_part().1),
            _ => None,
        };
        Ok(AsGrammar { language: self, grammar, clauses })
    }
}

impl AsGrammar<'_> {
    /// The position in the language of the rule at `position`.
    fn clause(&self, position: usize) -> Option<usize> {
        self.clauses.as_ref().map_or(Some(position), |clauses| clauses.get(position).copied())
    }

    /// A rule as it is written, after its line.
    fn quoted(&self, position: usize) -> String {
        let is_written = !matches!(self.language.kind(), Kind::Automaton | Kind::Pda);
        let Some(clause) = self.clause(position).filter(|_| is_written) else {
            return rule_text(&self.grammar, &self.grammar.rules[position]);
        };
        let line = self.language.clause_line(clause).map(|line| format!("line {line}: "));
        line.unwrap_or_default() + &self.language.clause_text(clause)
    }

    fn cause(&self, witness: &Witness, number: usize) -> Cause {
        let trees = Trees { witness, grammar: &self.grammar, style: self.language.word_style() };
        let word = trees.style.exact(&witness.word);
        let rival = match witness.fork.rival {
            Some(Step::Apply(rule)) => format!("by {}", self.quoted(rule)),
            Some(Step::Read(symbol)) => {
                format!("shift {}", terminal_text(Terminal::single(symbol), &self.grammar.alphabet))
            }
            None => "accept".to_owned(),
        };
        let conflict = format!("reduce by {}, or {rival}", self.quoted(witness.fork.rule));
        let precedence = self.language.origin.precedence.as_ref();
        let is_settled = precedence.map(|precedence| witness.fork.is_settled_by(precedence));
        let verdict = is_settled.map(|is_settled| match is_settled {
            true => "settled by the declared precedence",
            false => "not settled by precedence",
        });
        let mut text = format!("ambiguous\t{}\n", printed_text(&word));
        text.extend(verdict.map(|verdict| format!("{verdict}: {conflict}\n")));
        let mut drawing = String::new();
        for (tree, rule) in witness.parting_rules().into_iter().enumerate() {
            let heading = format!("tree {}, by {}", tree + 1, self.quoted(rule));
            text += &format!("\n{heading}\n{}", trees.outline(tree, false).to_text());
            let caption = heading + &verdict.map(|it| format!(" ({it})")).unwrap_or_default();
            let outline = Outline { caption, ..trees.outline(tree, true) };
            drawing += &outline.to_dot(&format!("t{number}_{tree}"));
        }
        let [first, second] = [0, 1].map(|tree| trees.data(tree, |it| Some(self.clause(it)? + 1)));
        let (trees, parting) = ([first.0, second.0], [first.1, second.1]);
        Cause { word, trees, parting, conflict, is_settled, text, drawing }
    }
}

impl Ambiguity {
    /// The trees of each cause side by side, with the nodes where they part in colour. Where there
    /// is no cause, it is the verdict in a box.
    pub fn picture(&self) -> Picture {
        let drawings = match self {
            Ambiguity::Ambiguous { causes, .. } => causes.iter().map(|it| &*it.drawing).collect(),
            _ => {
                let is_proved = matches!(self, Ambiguity::Unambiguous { .. });
                let look = if is_proved { Look::Success } else { Look::Aside };
                let row =
                    Row { label: self.to_string().replace('\t', ": "), look, ..Row::default() };
                Outline { rows: vec![row], ..Outline::default() }.to_dot("verdict")
            }
        };
        Picture(Subject::Proofs(digraph(&drawings)))
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ambiguity::Unambiguous { method } => write!(out, "unambiguous\t{method}"),
            Ambiguity::NoAmbiguity { up_to_length, .. } => {
                write!(out, "no ambiguity up to length {up_to_length}")
            }
            Ambiguity::Ambiguous { is_shortest, least_length, causes, .. } => {
                let (verdict, trees) = causes[0].text.split_once('\n').unwrap_or_default();
                writeln!(out, "{verdict}")?;
                if !is_shortest {
                    writeln!(
                        out,
                        "this may not be a shortest word; none is shorter than {least_length}"
                    )?;
                }
                out.write_str(trees)?;
                causes[1..].iter().try_for_each(|cause| write!(out, "\n{cause}"))
            }
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
