//! How large a proof will be once it is written out.

use crate::Result;
use crate::base::context::Context;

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
    /// About what a node takes in the output itself.
    const NODE_BYTES_WRITTEN: usize = 64;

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

    pub fn bytes_written(self) -> usize {
        self.nodes.saturating_mul(Self::NODE_BYTES_WRITTEN).saturating_add(self.symbols)
    }

    /// Refuses at once what is written piece by piece, if whoever gets it could not hold it.
    pub fn check_written(self, context: &Context) -> Result<()> {
        context.pass(PASS).memory(self.bytes_written())
    }

    /// Refuses at once what would not fit in memory.
    pub fn check(self, context: &Context) -> Result<()> {
        let nodes = self.nodes.saturating_mul(Self::NODE_BYTES);
        let bytes = nodes.saturating_add(self.symbols.saturating_mul(Self::SYMBOL_BYTES));
        context.pass(PASS).memory(bytes)
    }
}
