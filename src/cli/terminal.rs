//! Standard error: errors, warnings, notes and progress.

use std::io::Write;

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::AutoStream;
use clap::ColorChoice;

use super::memory;
use super::progress::{self, Progress};
use crate::base::text::{is_invisible, visible};
use crate::{Diagnostic, Observer, Place, Resource, Setting, Severity};

pub struct Terminal {
    quiet: bool,
    renderer: Renderer,
    pub progress: Progress,
}

impl Terminal {
    pub fn new(quiet: bool, color: ColorChoice) -> Self {
        let colored = match color {
            ColorChoice::Auto => {
                AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never
            }
            choice => choice == ColorChoice::Always,
        };
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        let renderer = renderer.decor_style(DecorStyle::Ascii).term_width(120);
        Self { quiet, renderer, progress: Progress::new(!quiet) }
    }

    pub fn stop_progress(&self) {
        self.progress.stop();
    }

    /// Prints text that the user asked for, such as `--steps`, quiet or not.
    pub fn print(&self, text: &str) {
        // With standard error closed there is nobody to tell.
        self.progress
            .suspend(|| drop(AutoStream::always(std::io::stderr()).write_all(text.as_bytes())));
    }

    /// Lines after the first are shown beneath it.
    pub fn error(&self, message: &str) {
        self.message(Severity::Error, message);
    }

    fn message(&self, severity: Severity, message: &str) {
        let mut lines = message.split('\n').map(visible);
        let title = level(severity).primary_title(lines.next().unwrap_or_default());
        let more = lines.map(|line| Level::NOTE.no_name().message(line));
        self.show(severity, Group::with_title(title).elements(more));
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic, file: Option<&str>) {
        let Diagnostic { severity, message, help, place } = diagnostic;
        let title = match (place, file) {
            (None, Some(file)) => format!("{file}: {}", visible(message)),
            _ => visible(message).into_owned(),
        };
        let mut group = Group::with_title(level(*severity).primary_title(title));
        let path = file.unwrap_or("<argument>");
        match place {
            Some(Place { line, excerpt: Some((text, span)), .. }) => {
                let snippet =
                    Snippet::source(without_invisibles(text)).line_start(*line).path(path);
                let moved = |offset: usize| without_invisibles(&text[..offset]).len();
                let underline = AnnotationKind::Primary.span(moved(span.start)..moved(span.end));
                group = group.element(snippet.annotation(underline));
            }
            Some(Place { line, column, .. }) => {
                group = group.element(Origin::path(path).line(*line).char_column(*column));
            }
            None => {}
        }
        let help = help.iter().map(|help| Level::HELP.message(visible(help)));
        self.show(*severity, group.elements(help));
    }

    fn show(&self, severity: Severity, group: Group) {
        if severity == Severity::Error || !self.quiet {
            self.print(&(self.renderer.render(&[group]) + "\n"));
        }
    }
}

fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    }
}

/// One character for one, so that columns stay right.
fn without_invisibles(line: &str) -> String {
    line.replace(|character| character != '\t' && is_invisible(character), "\u{FFFD}")
}

impl Observer for Terminal {
    fn pass_started(&self, pass: &'static str) {
        progress::set_activity(pass, None);
        self.progress.record_start(pass);
    }

    fn progress(&self, pass: &'static str, resource: Resource, amount: u64) {
        progress::set_activity(pass, (resource != Resource::Memory).then_some((resource, amount)));
    }

    fn note(&self, message: &str) {
        self.message(Severity::Note, message);
    }

    fn warning(&self, message: &str) {
        self.message(Severity::Warning, message);
    }

    fn name_of(&self, setting: Setting) -> String {
        super::flags::flag_for(setting)
    }

    fn memory_in_use(&self) -> usize {
        memory::in_use()
    }
}
