//! A random pushdown automaton has the simulator's verdicts, counts and runs, and its files read back.
#![no_main]

#[path = "../../tests/pushdown/checking.rs"]
mod checking;
#[path = "../../tests/pushdown/simulator.rs"]
#[allow(dead_code)]
mod simulator;

use efsc::Format;
use efsc_fuzz::generated::seeded;
use efsc_fuzz::reading::round_trip;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let Some(machine) = seeded(simulator::machines(), choices) else { return };
    let language = machine.built();
    checking::checked_words(&machine, &language);
    round_trip(&language.to_text(Format::Json).unwrap(), Format::Json);
});
