//! Two languages over bits, put on the same symbols before they meet.

use super::language::Origin;
use super::{Language, Options};
use crate::ir::{self, bits};
use crate::{Form, Kind, Result};

impl Language {
    /// Both as automata over the bits of both, unless their symbols can be matched by their text.
    pub(super) fn over_shared_bits(
        languages: [&Language; 2],
        options: &Options,
    ) -> Result<Option<[Language; 2]>> {
        let context = options.context();
        let alphabets = languages.map(|language| language.ir().alphabet());
        let symbols = match alphabets.map(|alphabet| alphabet.bits.as_deref()) {
            [None, None] => return Ok(None),
            [Some(first), Some(second)] => [first, second],
            [Some(only), None] | [None, Some(only)] => {
                // Symbols that are all assignments of the same bits mean the same on both sides.
                let [over_bits, other] = if alphabets[0].bits.is_some() {
                    alphabets
                } else {
                    [alphabets[1], alphabets[0]]
                };
                let is_shared = |it: &ir::Terminal| {
                    over_bits.contains(over_bits.symbol(&other.to_text(it.first)))
                };
                if !only.is_spelled_out() || !other.terminals().iter().all(is_shared) {
                    context.warning(
                        "only one file is over bits, so symbols are matched by their text",
                    );
                }
                return Ok(None);
            }
        };
        if symbols[0].is_spelled_like(symbols[1]) {
            return Ok(None);
        }
        let automaton = |language: &Language| match language.kind() {
            Kind::Automaton => Ok(language.ir().clone()),
            _ => language.transform_with(Form::Enfa, options).map(|it| it.ir().clone()),
        };
        let automata = [automaton(languages[0])?, automaton(languages[1])?];
        let automata = automata.each_ref().map(|language| match &**language {
            ir::Language::Automaton(nfa) => nfa,
            _ => unreachable!("both are automata by now"),
        });
        let shared =
            bits::over_shared_bits(automata, symbols, &mut context.pass("sharing the bits"))?;
        Ok(Some(
            shared.map(|nfa| Language::new(ir::Language::Automaton(nfa), None, Origin::default())),
        ))
    }
}
