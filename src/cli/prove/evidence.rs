//! `--count` and `--show`.

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::output_format::{Destination, OutputFormat};
use crate::render::proofs::View;

/// What is wanted besides the verdict or the answer.
#[derive(Args, Clone, Copy)]
pub struct Evidence {
    /// Add the number of proof trees, or `infinite`
    #[arg(long)]
    pub count: bool,
    /// Add a proof
    #[arg(long, value_name = "VIEW")]
    pub show: Option<View>,
}

impl Evidence {
    pub fn format(self, destination: &Destination) -> Result<OutputFormat, Failure> {
        let mut possible = vec![OutputFormat::Text, OutputFormat::JSON];
        let Some(view) = self.show else {
            return destination.choose("a result without --show", &possible);
        };
        possible.extend(OutputFormat::DRAWINGS);
        possible.extend((view == View::Figure).then_some(OutputFormat::Latex));
        destination.choose(&format!("--show {}", view.name()), &possible)
    }
}
