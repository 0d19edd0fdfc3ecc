//! A proof figure, as numbered lines, JSON, a drawing or bussproofs.

use std::fmt::Write;

use itertools::Itertools;

use super::data;
use super::extent::Extent;
use super::notation::{Notation, bindings};
use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::Result;
use crate::base::context::Context;
use crate::formats::latex;
use crate::ir::{Atom, Pattern, VariableId};
use crate::query::resolution::{Figure, Justification, Line, Proof};

struct Writer<'a, 'n> {
    figure: Figure,
    proof: &'a Proof,
    notation: &'a Notation<'n>,
}

pub fn render(
    proof: &Proof,
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    // A clause with k body atoms is written k + 2 times.
    let extents = proof.fold(|inference, below: &[(Extent, usize)]| {
        let clause =
            inference.size() + below.iter().map(|(_, size)| size + Extent::ATOM).sum::<usize>();
        let own = Extent { nodes: 1, symbols: clause }.times(below.len() + 2);
        (below.iter().fold(own, |all, &(tree, _)| all.plus(tree)), inference.size())
    });
    extents.into_iter().fold(Extent::default(), |all, (tree, _)| all.plus(tree)).check(context)?;
    let writer = Writer { figure: Figure::new(notation.prover.axioms(), proof), proof, notation };
    Ok(match medium {
        Medium::Text => Shown::Text(writer.to_text()),
        Medium::Json => Shown::Data(data::Proof::Figure(writer.to_data())),
        Medium::Dot => Shown::Drawing(writer.to_outline()),
        Medium::Latex => Shown::Text(writer.to_latex()),
    })
}

impl Writer<'_, '_> {
    fn number(&self, line: &Line) -> usize {
        self.proof.inferences.get(line.inference).clause
    }

    /// The head, the body and the types.
    fn clause(&self, line: &Line) -> (Atom, Vec<Atom>, &[Atom]) {
        let step = self.proof.inferences.get(line.inference);
        if let Justification::Axiom = line.justification {
            let axiom = self.notation.clause(step.clause);
            return (axiom.head.clone(), axiom.body.clone(), &axiom.types);
        }
        let body = step.premises[..line.body_len].iter().map(|&premise| self.proof.atom(premise));
        (self.proof.atom(line.inference), body.collect(), &[])
    }

    fn names<'s>(
        &'s self,
        line: &Line,
    ) -> impl Fn(VariableId) -> std::borrow::Cow<'s, str> + use<'s> {
        let axiom = self.notation.clause(self.number(line));
        move |variable| axiom.variable_name(variable)
    }

    fn clause_text(&self, line: &Line) -> String {
        let (head, body, types) = self.clause(line);
        self.notation.clause_text(&head, &body, types, &self.names(line))
    }

    fn substitution(&self, line: &Line) -> Vec<(VariableId, Pattern)> {
        let step = self.proof.inferences.get(line.inference);
        let values = step.values[..self.notation.clause(step.clause).variable_count()].iter();
        bindings(values.map(|&word| self.proof.store.pattern(word)))
    }

    fn sub_text(&self, line: &Line) -> String {
        self.notation.substitution(&self.substitution(line), &self.names(line))
    }

    fn to_text(&self) -> String {
        /// A longer clause does not push the other lines' rules to the right.
        const WIDEST: usize = 60;
        let clauses = self.figure.lines.iter().map(|line| self.clause_text(line)).collect_vec();
        let widths = clauses.iter().map(|clause| clause.chars().count());
        let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
        let (mut out, digits) = (String::new(), self.figure.lines.len().to_string().len());
        for (index, (line, clause)) in self.figure.lines.iter().zip(clauses).enumerate() {
            let rule = match line.justification {
                Justification::Axiom => format!("axiom {}", self.number(line) + 1),
                Justification::Sub(axiom) => format!("SUB {} {}", axiom + 1, self.sub_text(line)),
                Justification::Mp(clause, fact) => format!("MP {}, {}", clause + 1, fact + 1),
            };
            let _ = writeln!(out, "{:>digits$}  {clause:width$}   {rule}", index + 1);
        }
        format!("{out}length {}\n", self.figure.length())
    }

    fn to_data(&self) -> data::Figure {
        let lines = self.figure.lines.iter().map(|line| {
            let ((head, body, _), names) = (self.clause(line), self.names(line));
            let justification = match line.justification {
                Justification::Axiom => {
                    data::Justification::Axiom { clause: self.number(line) + 1 }
                }
                Justification::Sub(axiom) => data::Justification::Sub {
                    premises: [axiom],
                    substitution: self.notation.substitution_data(&self.substitution(line), &names),
                },
                Justification::Mp(clause, fact) => {
                    data::Justification::Mp { premises: [clause, fact] }
                }
            };
            let head = self.notation.atom_data(&head, &names);
            data::Line { head, body: self.notation.atoms_data(&body, &names), justification }
        });
        let roots = self.figure.conclusions.clone();
        data::Figure { length: self.figure.length(), roots, lines: lines.collect() }
    }

    fn to_outline(&self) -> Outline {
        let caption = format!("length {}", self.figure.length());
        let mut outline = Outline { caption, grows_upwards: true, ..Outline::default() };
        let mut pending = self
            .figure
            .conclusions
            .iter()
            .rev()
            .map(|&line| (line, None, String::new()))
            .collect_vec();
        while let Some((index, parent, edge)) = pending.pop() {
            let line = &self.figure.lines[index];
            let look = match (line.justification, parent) {
                (_, None) => Look::Success,
                (Justification::Axiom, _) => Look::Leaf,
                _ => Look::Plain,
            };
            let row = Some(outline.push(Row {
                parent,
                label: self.clause_text(line),
                edge,
                look,
                remark: "",
            }));
            match line.justification {
                Justification::Axiom => {}
                Justification::Sub(axiom) => {
                    pending.push((axiom, row, format!("SUB {}", self.sub_text(line))))
                }
                Justification::Mp(clause, fact) => {
                    pending.extend([fact, clause].map(|at| (at, row, "MP".into())))
                }
            }
        }
        outline
    }

    fn to_latex(&self) -> String {
        let mut out = String::new();
        let starts = [0].into_iter().chain(self.figure.conclusions.iter().map(|last| last + 1));
        for (start, &last) in starts.zip(&self.figure.conclusions) {
            let _ =
                writeln!(out, "% length {}\n\\begin{{prooftree}}", self.figure.lines[last].length);
            for line in &self.figure.lines[start..=last] {
                let ((head, body, types), names) = (self.clause(line), self.names(line));
                let head = latex::typewriter(&self.notation.atom(&head, &names));
                let rest =
                    self.notation.atoms(&body, &names) + &self.notation.context(types, &names);
                let command = match line.justification {
                    Justification::Axiom => "\\AxiomC",
                    Justification::Sub(_) => "\\RightLabel{\\scriptsize (SUB)}\n\\UnaryInfC",
                    Justification::Mp(..) => "\\RightLabel{\\scriptsize (MP)}\n\\BinaryInfC",
                };
                let rest = if rest.is_empty() {
                    rest
                } else {
                    format!(" {}", latex::typewriter(rest.trim_start()))
                };
                let _ = writeln!(out, "{command}{{{head} $\\leftarrow${rest}}}");
            }
            out.push_str("\\end{prooftree}\n");
        }
        out
    }
}
