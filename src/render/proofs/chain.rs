//! Steps that follow each other, as lines or as a drawing. Derivations and runs go through it.

use unicode_width::UnicodeWidthStr;

use super::outline::{Look, Outline, Row};
use super::view::Shown;

/// The reasons stand in one column beside the steps, unless that would be off a terminal's edge.
const WIDEST_COLUMN: usize = 64;

pub struct Link {
    pub text: String,
    /// What leads to it from the one before, such as a rule. It can be empty.
    pub reason: String,
}

/// `sign` begins each line but the first.
pub fn lines(links: &[Link], sign: &str) -> Shown {
    let width = links.iter().map(|it| it.text.width()).max().unwrap_or(0).min(WIDEST_COLUMN);
    let indent = " ".repeat(sign.width());
    let line = |(at, Link { text, reason }): (usize, &Link)| {
        let gap = " ".repeat(width.saturating_sub(text.width()));
        let sign = if at == 0 { &indent } else { sign };
        format!("{sign} {text}{gap}   {reason}").trim_end().to_owned() + "\n"
    };
    Shown::Text(links.iter().enumerate().map(line).collect())
}

/// The last step has the look `ending`.
pub fn drawing(links: Vec<Link>, ending: Look) -> Shown {
    let count = links.len();
    let row = |(at, link): (usize, Link)| Row {
        parent: at.checked_sub(1),
        label: link.text,
        edge: link.reason,
        look: if at + 1 == count { ending } else { Look::Plain },
        ..Row::default()
    };
    let rows = links.into_iter().enumerate().map(row).collect();
    Shown::Drawing(Outline { rows, ..Outline::default() })
}
