//! Rewrites of grammars, and so of regular EFSs.
