//! How large a proof will be once it is written out.

use crate::Result;
use crate::base::context::Context;
use crate::query::resolution::{Inference, Proof};

const PASS: &str = "showing the proof";

/// The nodes of a proof written out as a tree, and the symbols of their atoms. Atoms repeat the
/// word, so the symbols can be its length squared; and shared premises are written out each time.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub nodes: usize,
    pub symbols: usize,
}

impl Extent {
    /// An atom's name and brackets take about as much as so many symbols.
    pub const ATOM: usize = 4;
    /// About what a node and a symbol take on their way to the output, copies included.
    const NODE_BYTES: usize = 256;
    const SYMBOL_BYTES: usize = 8;

    pub fn of(proof: &Proof) -> Self {
        let own = |inference: Inference<'_>| Self { nodes: 1, symbols: inference.size() };
        let trees =
            proof.fold(|inference, below| below.iter().copied().fold(own(inference), Self::plus));
        trees.into_iter().fold(Self::default(), Self::plus)
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            nodes: self.nodes.saturating_add(other.nodes),
            symbols: self.symbols.saturating_add(other.symbols),
        }
    }

    pub fn times(self, factor: usize) -> Self {
        Self {
            nodes: self.nodes.saturating_mul(factor),
            symbols: self.symbols.saturating_mul(factor),
        }
    }

    /// Refuses at once what would not fit in memory.
    pub fn check(self, context: &Context) -> Result<()> {
        let nodes = self.nodes.saturating_mul(Self::NODE_BYTES);
        let bytes = nodes.saturating_add(self.symbols.saturating_mul(Self::SYMBOL_BYTES));
        context.pass(PASS).memory(bytes)
    }
}
