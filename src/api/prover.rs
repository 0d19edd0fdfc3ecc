//! Deciding words.
