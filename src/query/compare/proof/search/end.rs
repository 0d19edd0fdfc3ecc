//! Working at either end of a form with the same code.

use super::super::certificate::{Form, Sym};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Left,
    Right,
}

impl End {
    pub fn opposite(self) -> Self {
        self.pick(Self::Right, Self::Left)
    }

    /// The symbol at this end, and the others.
    pub fn split(self, form: &[Sym]) -> Option<(Sym, &[Sym])> {
        self.pick(form.split_first(), form.split_last()).map(|(&outer, others)| (outer, others))
    }

    /// The form with `near` at this end.
    pub fn join(self, near: &[Sym], far: &[Sym]) -> Form {
        self.pick([near, far], [far, near]).concat()
    }

    /// Where the part at this end begins, if `far_len` symbols are not in it.
    pub fn position(self, far_len: usize) -> usize {
        self.pick(0, far_len)
    }

    pub fn pick<T>(self, left: T, right: T) -> T {
        if self == Self::Left { left } else { right }
    }
}
