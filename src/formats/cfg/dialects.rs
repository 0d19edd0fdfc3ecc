//! The ways in which `.cfg` files differ.

use super::lexer::Lexer;
use super::nltk::EXACT;
use super::spelling::{Apostrophes, Spelling};
use super::syntax::{Token, is_prime};
use crate::formats::dialect::{Dialect, Escapes, dialect};
use crate::formats::input::Input;

pub const DIALECTS: &[&[&str]] = &[Style::NAMES, Apostrophes::NAMES, Escapes::NAMES];

dialect! {
    /// What a run of unquoted characters is.
    Style {
        /// One name or word.
        Nltk = "nltk-style",
        /// Left sides and single characters.
        Textbook = "textbook-style",
    }
}

impl Spelling {
    /// A question that does not arise in the file is not put to the user either.
    pub fn settle(input: &mut Input) -> Self {
        let mut spelling = Self { apostrophes: Apostrophes::Prime, escapes: Escapes::On };
        if input.text.contains('\\') {
            let is_exact = input.text.starts_with(EXACT);
            spelling.escapes = input.dialect(|_| if is_exact { Escapes::Off } else { Escapes::On });
        }
        let with_primes = input.text.contains('\'').then(|| Survey::of(spelling, input));
        if let Some(with_primes) = with_primes.filter(|survey| survey.has_primes) {
            let as_nltk = Self { apostrophes: Apostrophes::Quote, ..spelling };
            spelling.apostrophes = input.dialect(|input| {
                let could_be_nltk = with_primes.has_quotes && !with_primes.defines_primed_name;
                match could_be_nltk && !Survey::of(as_nltk, input).has_errors {
                    true => Apostrophes::Quote,
                    false => Apostrophes::Prime,
                }
            });
        }
        spelling
    }
}

/// What a file's tokens show if it is read in some way.
#[derive(Default)]
struct Survey {
    has_primes: bool,
    defines_primed_name: bool,
    has_quotes: bool,
    has_errors: bool,
}

impl Survey {
    fn of(spelling: Spelling, input: &Input) -> Self {
        let mut trial = Input::new(input.text, input.options, input.context);
        let (mut lexer, mut survey) = (Lexer::new(input.text, spelling), Self::default());
        loop {
            let tokens = lexer.line(&mut trial);
            if tokens.is_empty() {
                return Self { has_errors: trial.has_errors(), ..survey };
            }
            let mut is_left_side = true;
            for (_, token, _) in &tokens {
                match token {
                    Token::Arrow => is_left_side = false,
                    Token::Quoted(text) => survey.has_quotes |= !text.is_empty(),
                    Token::Run(run) => {
                        survey.has_primes |= run.contains('\'');
                        survey.defines_primed_name |= is_left_side && run.contains(is_prime);
                    }
                    Token::Bar | Token::Dots | Token::Start => {}
                }
            }
        }
    }
}
