//! Lets the fuzzer make the random choices of the tests' own generators.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// Past their end the bytes would be zeros, which some generators reject for ever.
const PADDING: u32 = 1 << 13;

pub fn generated<S: Strategy>(strategy: S, choices: &[u8]) -> Option<S::Value> {
    let padding = (0..PADDING).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8);
    let choices: Vec<u8> = choices.iter().copied().chain(padding).collect();
    drawn(strategy, TestRng::from_seed(RngAlgorithm::PassThrough, &choices))
}

/// For generators with many `prop_oneof!`. Each of those takes half of the bytes that are left, so
/// no padding would last, and the fuzzer can choose only the seed.
pub fn seeded<S: Strategy>(strategy: S, choices: &[u8]) -> Option<S::Value> {
    let mut seed = [0; 32];
    choices.iter().enumerate().for_each(|(index, byte)| seed[index % 32] ^= byte);
    drawn(strategy, TestRng::from_seed(RngAlgorithm::ChaCha, &seed))
}

fn drawn<S: Strategy>(strategy: S, random: TestRng) -> Option<S::Value> {
    let tree = strategy.new_tree(&mut TestRunner::new_with_rng(Config::default(), random));
    tree.ok().map(|tree| tree.current())
}
