//! Deciding words and answering goals.
