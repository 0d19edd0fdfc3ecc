//! A parse tree as rules and positions only. It is drawn from the parser's own tree, and is often
//! millions of nodes, so its lines are put together without `fmt` or `serde`.

use std::fmt::Write;

use super::walk::{Branching, Visit, preorder};
use super::writing::{Labelled, Lines};
use crate::base::text::visible;
use crate::query::parsing::{Tree, TreeNode};
use crate::render::proofs::data;
use crate::render::proofs::notation::Notation;
use crate::render::proofs::outline::Look;

/// The rules of the trees' nodes are positions among the axioms.
pub struct Spans<'a, 'n> {
    pub trees: &'a [Tree],
    pub notation: &'a Notation<'n>,
}

/// A tree, and a place in it.
type Node<'a> = (&'a Tree, usize);

impl Spans<'_, '_> {
    fn name(&self, node: TreeNode) -> &str {
        self.notation.name(self.notation.clause(node.rule as usize).head.predicate)
    }

    /// Calls `line` with each node, and with what `describe` makes of its name and its rule's
    /// number. That is worked out once for each rule.
    fn write_lines(
        &self,
        out: &mut Lines<'_>,
        describe: impl Fn(&str, u32) -> String,
        line: impl Fn(&mut String, &Visit<Node<'_>>, &str, TreeNode),
    ) -> std::io::Result<()> {
        let mut descriptions = rustc_hash::FxHashMap::default();
        for visit in preorder(self, self.roots()) {
            let node = visit.node.0.nodes[visit.node.1];
            let description = (descriptions.entry(node.rule))
                .or_insert_with(|| describe(self.name(node), node.rule + 1));
            out.push(|text| line(text, &visit, description, node))?;
        }
        Ok(())
    }
}

impl<'a> Branching for Spans<'a, '_> {
    type Node = Node<'a>;

    #[inline]
    fn children(&self, &(tree, place): &Node<'a>, children: &mut Vec<Node<'a>>) {
        children.extend(tree.children(place).map(|child| (tree, child)));
        children.reverse();
    }

    #[inline]
    fn size(&self, &(tree, place): &Node<'a>) -> usize {
        tree.size(place)
    }
}

impl<'a> Labelled for Spans<'a, '_> {
    type Data = data::ParseNode;

    fn roots(&self) -> Vec<Node<'a>> {
        self.trees.iter().map(|tree| (tree, tree.root())).collect()
    }

    fn label(&self, &(tree, place): &Node<'a>, out: &mut String) -> Look {
        let node = tree.nodes[place];
        let _ = write!(out, "{} {}–{}", visible(self.name(node)), node.start, node.end);
        Look::Plain
    }

    fn data(&self, Visit { node: (tree, place), children, .. }: Visit<Node<'a>>) -> Self::Data {
        let node = tree.nodes[place];
        data::ParseNode::Rule {
            name: self.name(node).to_owned(),
            rule: node.rule as usize + 1,
            span: [node.start as usize, node.end as usize],
            children: children.into_vec(),
        }
    }

    fn as_proof(tree: data::Tree<data::ParseNode>) -> data::Proof {
        data::Proof::Spans(tree)
    }

    fn write_text(&self, out: &mut Lines<'_>) -> std::io::Result<()> {
        let describe = |name: &str, rule| format!("\t{}\t{rule}\t", visible(name));
        self.write_lines(out, describe, |text, visit, description, node| {
            push_number(text, visit.depth);
            text.push_str(description);
            push_number(text, node.start);
            text.push('\t');
            push_number(text, node.end);
        })
    }

    fn write_json(&self, out: &mut Lines<'_>) -> std::io::Result<()> {
        let describe = |name: &str, rule| {
            format!(r#"{{"name": {}, "rule": {rule}, "span": ["#, serde_json::Value::from(name))
        };
        self.write_lines(out, describe, |text, visit, description, node| {
            text.push_str(description);
            push_number(text, node.start);
            text.push(',');
            push_number(text, node.end);
            text.push_str(r#"], "children": ["#);
            for (at, &child) in visit.children.iter().enumerate() {
                text.extend((at > 0).then_some(','));
                push_number(text, child);
            }
            text.push_str("]}");
        })
    }
}

#[inline]
fn push_number(text: &mut String, number: impl itoa::Integer) {
    text.push_str(itoa::Buffer::new().format(number));
}
