//! `efsc completions` and `efsc man`.

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man as Page;

use crate::failure::Outcome;
use crate::status::Status;

const COMPLETION_EXAMPLES: &str = "\
Examples:
  efsc completions bash > ~/.local/share/bash-completion/completions/efsc
  efsc completions fish > ~/.config/fish/completions/efsc.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  efsc man | man -l -
  efsc man > ~/.local/share/man/man1/efsc.1";

#[derive(Args)]
#[command(after_help = COMPLETION_EXAMPLES)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut root: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut root, "efsc", &mut script);
        std::io::stdout().write_all(&script)?;
        Ok(Status::Yes)
    }
}

#[derive(Args)]
#[command(after_help = MAN_EXAMPLES)]
pub struct Man {}

impl Man {
    /// One page, with a section for each command.
    pub fn run(self, root: Command) -> Outcome {
        let (root, mut roff) = (root.disable_help_subcommand(true), Vec::new());
        let page = Page::new(root.clone());
        page.render_title(&mut roff)?;
        page.render_name_section(&mut roff)?;
        page.render_synopsis_section(&mut roff)?;
        page.render_options_section(&mut roff)?;
        write_preformatted(
            &mut roff,
            "USE",
            &root.get_after_help().unwrap_or_default().to_string(),
        )?;
        for command in root.get_subcommands() {
            let name = format!("efsc {}", command.get_name());
            let help = command.clone().bin_name(&name).term_width(72).render_long_help();
            write_preformatted(&mut roff, &name.to_uppercase(), &help.to_string())?;
        }
        std::io::stdout().write_all(&roff)?;
        Ok(Status::Yes)
    }
}

fn write_preformatted(roff: &mut Vec<u8>, heading: &str, text: &str) -> std::io::Result<()> {
    writeln!(roff, ".SH \"{heading}\"\n.nf")?;
    for line in text.lines() {
        writeln!(
            roff,
            "\\&{}",
            line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
        )?;
    }
    writeln!(roff, ".fi")
}
