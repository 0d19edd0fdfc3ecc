//! Holding efsc's verdicts, counts and runs to the simulator. A fuzz target does so too.

use efsc::proof::{Proof, RunStep};
use efsc::{Language, Prover, Question, Verdict, View};

use super::simulator::{Configuration, Machine, strings};

pub const LONGEST_WORD: usize = 4;
/// The simulator follows runs this far. An accepted word is checked by its run, however long.
const MOST_MOVES: usize = 8;

pub fn run_of(prover: &Prover, word: &str) -> (Verdict, Vec<RunStep>) {
    let reply = prover.ask(Question::word(word).shown(View::Run)).unwrap();
    match reply.proof.map(|proof| *proof) {
        Some(Proof::Run(run)) => (reply.verdict, run.steps),
        _ => (reply.verdict, Vec::new()),
    }
}

/// The configurations of a run, after checking that each follows by its move and the last accepts.
fn replayed(machine: &Machine, word: &str, steps: &[RunStep]) -> Vec<Configuration> {
    let mut configurations: Vec<Configuration> = Vec::new();
    for step in steps {
        let RunStep::Configuration { position, state, stack, transition, .. } = step else {
            panic!("{step:?}")
        };
        let expected = match transition {
            Some(number) => {
                machine.moves[number - 1].apply(configurations.last().unwrap()).unwrap()
            }
            None => Machine::start(word),
        };
        assert_eq!(transition.is_none(), configurations.is_empty());
        assert!(state.ends_with(&expected.state.to_string()));
        assert_eq!(
            (&word[*position..], stack.concat()),
            (&*expected.unread, expected.stack.clone())
        );
        configurations.push(expected);
    }
    assert!(machine.accepts_in(configurations.last().unwrap()), "{word}");
    configurations
}

/// The short words that `language` accepts, each verdict held to the simulator.
pub fn checked_words(machine: &Machine, language: &Language) -> Vec<String> {
    let prover = language.prover().unwrap();
    let mut words = strings("ab", LONGEST_WORD);
    words.retain(|word| {
        let (runs, is_all) = machine.count_runs(word, MOST_MOVES);
        let count = prover.count(word).unwrap().to_u64();
        assert!(
            if is_all { count == Some(runs) } else { count.is_none_or(|it| it >= runs) },
            "{word}"
        );
        let (verdict, steps) = run_of(&prover, word);
        match verdict {
            Verdict::Yes => _ = replayed(machine, word, &steps),
            _ => assert_eq!((verdict, runs, steps.len()), (Verdict::No, 0, 0), "{word}"),
        }
        verdict == Verdict::Yes
    });
    words
}
