//! What a rule's diagram shows.

use itertools::Itertools;

use super::Track;
use super::idioms::{List, as_loop, with_options};
use crate::formats::extended::expression::{Expression, Piece, pieces};
use crate::formats::extended::tree::Count;
use crate::ir::{Cfg, NameId, Terminal, merge_terminals};
use crate::render::sets::SetLabel;

/// So many characters are still clearer as a branch each than as one set.
const MOST_BRANCHES: usize = 3;

pub fn of_rule(name: NameId, body: &Expression, grammar: &Cfg) -> Track {
    Tracks { grammar }.track(as_loop(name, body).as_ref().unwrap_or(body))
}

struct Tracks<'a> {
    grammar: &'a Cfg,
}

impl Tracks<'_> {
    fn track(&self, expression: &Expression) -> Track {
        match *expression {
            Expression::Name(name) => Track::Rule(self.grammar.names[name].to_owned()),
            Expression::Terminal(terminal) => match terminal.as_single() {
                Some(symbol) if symbol.as_char().is_none() => {
                    Track::Token(self.grammar.alphabet.to_text(symbol))
                }
                _ => self.set(vec![terminal]),
            },
            Expression::Sequence(ref parts) => self.sequence(parts),
            Expression::Choice(ref alternatives) => self.choice(&with_options(alternatives)),
            Expression::Repeat(ref item, Count::OPTIONAL) => {
                Track::Optional(self.track(item).into())
            }
            Expression::Repeat(ref item, Count { min, max }) => {
                let item = self.track(item).into();
                let rounds = Track::Loop { item, separator: None, min: min.max(1), max };
                if min == 0 { Track::Optional(rounds.into()) } else { rounds }
            }
        }
    }

    fn sequence(&self, parts: &[Expression]) -> Track {
        let mut tracks = Vec::new();
        // The parts before this one have their tracks.
        let mut done = 0;
        for (at, part) in parts.iter().enumerate() {
            if let Expression::Repeat(repeated, Count::STAR) = part
                && at >= done
                && let Some(list) = List::find(&parts[done..at], repeated, &parts[at + 1..])
            {
                tracks.extend(self.strings_and_others(&parts[done..at - list.before]));
                let separator = Some(&list.separator).filter(|it| !it.is_empty_word());
                let separator = separator.map(|it| self.track(it).into());
                tracks.push(Track::Loop {
                    item: self.track(&list.item).into(),
                    separator,
                    min: 1,
                    max: None,
                });
                done = at + 1 + list.after;
            }
        }
        tracks.extend(self.strings_and_others(&parts[done..]));
        <[Track; 1]>::try_from(tracks).map_or_else(Track::Sequence, |[only]| only)
    }

    fn strings_and_others(&self, parts: &[Expression]) -> Vec<Track> {
        // Where there are tokens, a character is one too, and joins no other.
        let joins = !self.grammar.alphabet.has_tokens();
        let tracks = pieces(parts, |_| joins, joins).into_iter().map(|piece| match piece {
            Piece::Text(text) => Track::Text(text),
            Piece::Caseless(text) => Track::Caseless(text),
            Piece::Other(part) => self.track(part),
        });
        tracks.collect()
    }

    fn choice(&self, alternatives: &[Expression]) -> Track {
        let ranges = alternatives.iter().filter_map(Expression::as_range).collect_vec();
        let is_set = ranges.len() > MOST_BRANCHES && !self.grammar.alphabet.has_tokens()
            || ranges.iter().any(|range| range.as_single().is_none());
        let mut set = is_set.then(|| self.set(ranges));
        let branches = alternatives.iter().filter(|it| !it.is_empty_word()).filter_map(|it| {
            if is_set && it.as_range().is_some() { set.take() } else { Some(self.track(it)) }
        });
        let choice = <[Track; 1]>::try_from(branches.collect_vec())
            .map_or_else(Track::Choice, |[only]| only);
        let is_optional = alternatives.iter().any(Expression::is_empty_word);
        if is_optional { Track::Optional(choice.into()) } else { choice }
    }

    fn set(&self, mut members: Vec<Terminal>) -> Track {
        merge_terminals(&mut members);
        let range = |it: &Terminal| it.first.as_char().zip(it.last.as_char());
        let ranges = members.iter().filter_map(range).collect_vec();
        match ranges[..] {
            [(only, last)] if only == last => Track::Text(only.into()),
            _ => Track::Set { ranges, label: SetLabel::of(&members, &self.grammar.alphabet) },
        }
    }
}
