//! Refutations, proof trees, proof figures and derivation trees.
