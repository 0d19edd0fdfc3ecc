//! The spinner that shows what a long run is doing.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::{activity, memory};

/// A shorter run is over before anyone wonders what it is doing.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// Ten frames a second look smooth.
const TICK: Duration = Duration::from_millis(100);
/// A process that holds less than this while it reads is waiting for the user to type.
const MEMORY_OF_TYPING: usize = 1 << 20;

pub struct Spinner(Option<ProgressBar>);

impl Spinner {
    /// The spinner shows on a terminal only, once the work has lasted a second.
    pub fn new(wanted: bool) -> Self {
        let spinner = (wanted && std::io::stderr().is_terminal()).then(ProgressBar::hidden);
        if let Some(spinner) = spinner.clone() {
            // Without a thread there is just no spinner.
            let _ = std::thread::Builder::new().spawn(move || spin(&spinner));
        }
        Self(spinner)
    }

    pub fn suspend(&self, print: impl FnOnce()) {
        match &self.0 {
            Some(spinner) => spinner.suspend(print),
            None => print(),
        }
    }

    pub fn stop(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn spin(spinner: &ProgressBar) {
    std::thread::sleep(QUIET_TIME);
    if let Ok(style) = ProgressStyle::with_template("{spinner} {msg} ({elapsed})") {
        spinner.set_style(style);
    }
    while !spinner.is_finished() {
        // While the input is being typed, a spinner would write over it.
        match activity::current() {
            ("reading", _)
                if std::io::stdin().is_terminal() && memory::in_use() < MEMORY_OF_TYPING => {}
            (pass, amount) => {
                if spinner.is_hidden() {
                    spinner.set_draw_target(ProgressDrawTarget::stderr());
                }
                let amount =
                    amount.map(|(resource, amount)| format!(": {}", resource.amount(amount)));
                spinner.set_message(format!("{pass}{}", amount.unwrap_or_default()));
                spinner.tick();
            }
        }
        std::thread::sleep(TICK);
    }
}
