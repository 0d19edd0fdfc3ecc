//! Standard error: errors, warnings, notes and progress.

use std::io::Write;
use std::sync::{Mutex, OnceLock};

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::AutoStream;
use clap::ColorChoice;
use efsc::text::visible;
use efsc::{Diagnostic, Observer, Resource, Setting, Severity, Timings};

use crate::spinner::Spinner;
use crate::{activity, memory};

pub struct Terminal {
    quiet: bool,
    renderer: Renderer,
    pub spinner: Spinner,
    /// Set if the passes are to be timed.
    pub timings: OnceLock<Timings>,
    /// Set if messages are kept instead of shown.
    held: Option<Mutex<String>>,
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
        let spinner = Spinner::new(!quiet);
        Self { quiet, renderer, spinner, timings: OnceLock::new(), held: None }
    }

    /// A terminal like this one that keeps its messages for [`Terminal::take_held`].
    pub fn holding(&self) -> Self {
        let (renderer, spinner) = (self.renderer.clone(), Spinner::new(false));
        let held = Some(Mutex::default());
        Self { quiet: self.quiet, renderer, spinner, timings: OnceLock::new(), held }
    }

    pub fn take_held(&self) -> String {
        let held = self.held.as_ref().and_then(|held| held.lock().ok());
        held.map(|mut held| std::mem::take(&mut *held)).unwrap_or_default()
    }

    /// Prints text that the user asked for, such as `--steps`, quiet or not.
    pub fn print(&self, text: &str) {
        if let Some(Ok(mut held)) = self.held.as_ref().map(Mutex::lock) {
            return held.push_str(text);
        }
        // With standard error closed there is nobody to tell.
        self.spinner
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
        let Diagnostic { severity, message, help, place, .. } = diagnostic;
        let file = diagnostic.file.as_deref().or(file);
        if let (None, None, None) = (place, file, help) {
            return self.message(*severity, message);
        }
        let title = match (place, file) {
            (None, Some(file)) => format!("{file}: {}", visible(message)),
            _ => visible(message).into_owned(),
        };
        let mut group = Group::with_title(level(*severity).primary_title(title));
        let path = file.unwrap_or("<argument>");
        if let Some(place) = place {
            group = match place.excerpt() {
                Some((text, span)) => {
                    let snippet = Snippet::source(text).line_start(place.line).path(path);
                    group.element(snippet.annotation(AnnotationKind::Primary.span(span)))
                }
                None => {
                    group.element(Origin::path(path).line(place.line).char_column(place.column))
                }
            };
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
        _ => Level::NOTE,
    }
}

impl Observer for Terminal {
    fn pass_started(&self, pass: &'static str) {
        activity::set(pass, None);
        self.timings.get().inspect(|timings| timings.pass_started(pass));
    }

    fn progress(&self, pass: &'static str, resource: Resource, amount: u64) {
        activity::set(pass, (resource != Resource::Memory).then_some((resource, amount)));
    }

    fn note(&self, message: &str) {
        self.message(Severity::Note, message);
    }

    fn warning(&self, message: &str) {
        self.message(Severity::Warning, message);
    }

    fn name_of(&self, setting: Setting) -> String {
        crate::flags::flag_for(setting)
    }

    fn is_cancelled(&self) -> bool {
        memory::is_overrun()
    }

    fn memory_in_use(&self) -> usize {
        memory::in_use()
    }
}
