//! The layout takes every character to be a square. It is handed stand-ins that are as wide, by
//! that measure, as the labels really are.

use unicode_width::UnicodeWidthStr;

pub const FONT_SIZE: f64 = 14.0;
/// The width of a Latin letter, in font sizes.
const COLUMN: f64 = 0.62;
/// A stand-in starts with a private character that numbers it.
const FIRST_NUMBER: u32 = 0xF0000;

#[derive(Default)]
pub struct Labels(Vec<Label>);

pub struct Label {
    pub text: String,
    pub tooltip: Option<String>,
}

impl Labels {
    /// `label` is as DOT has it, less its quotes and backslashes.
    pub fn stand_in(&mut self, label: &str, tooltip: Option<String>) -> String {
        let text = label.replace("&amp;", "&");
        let number = char::from_u32(FIRST_NUMBER + self.0.len() as u32);
        let Some(number) = number.filter(|_| !text.is_empty()) else { return String::new() };
        let squares = (width(&text) / FONT_SIZE - 0.25).ceil() as usize;
        let more_lines = "\nx".repeat(text.lines().count() - 1);
        self.0.push(Label { text, tooltip });
        format!("{number}{}{more_lines}", "x".repeat(squares.saturating_sub(1)))
    }

    pub fn label(&self, stand_in: &str) -> Option<&Label> {
        let number = u32::from(stand_in.chars().next()?).checked_sub(FIRST_NUMBER)?;
        self.0.get(number as usize)
    }
}

/// That of the longest line.
pub fn width(text: &str) -> f64 {
    text.lines().map(str::width).max().unwrap_or(0) as f64 * COLUMN * FONT_SIZE
}
