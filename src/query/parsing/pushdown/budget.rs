//! Keeps the cost of building tables in proportion to the words that they serve.

/// The word is left to Earley's algorithm.
#[derive(Clone, Copy, Debug)]
pub struct GiveUp;

/// About what Earley's algorithm would spend on a symbol of an easy grammar.
const CREDIT_PER_SYMBOL: usize = 16;
/// The most that is ever spent, which bounds the tables' memory.
const CEILING: usize = 1 << 23;
/// The memory that one unit of work can leave behind, roughly.
const BYTES_PER_UNIT: usize = 16;

/// Work is counted in dots and goals looked at.
#[derive(Default)]
pub struct Budget {
    earned: usize,
    spent: usize,
}

impl Budget {
    pub fn earn(&mut self, symbols: usize, max_memory: usize) {
        let ceiling = CEILING.min(max_memory / 8 / BYTES_PER_UNIT);
        let credit = symbols.saturating_mul(CREDIT_PER_SYMBOL);
        self.earned = self.earned.saturating_add(credit).min(ceiling);
    }

    pub fn spend(&mut self, work: usize) -> Result<(), GiveUp> {
        self.spent += work;
        self.check()
    }

    pub fn check(&self) -> Result<(), GiveUp> {
        if self.spent <= self.earned { Ok(()) } else { Err(GiveUp) }
    }

    pub fn bytes(&self) -> usize {
        self.spent * BYTES_PER_UNIT
    }
}
