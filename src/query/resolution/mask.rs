//! Sets of symbols that may hold more than they were given: a bit for each code modulo 128.

use super::store::GAP;
use crate::ir::Symbol;

pub type Mask = u128;

#[inline]
pub fn mask(symbol: Symbol) -> Mask {
    if symbol == GAP { Mask::MAX } else { 1 << (symbol.code() % Mask::BITS) }
}
