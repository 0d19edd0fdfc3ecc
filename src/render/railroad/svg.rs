//! Tracks as SVG. The crate `railroad` places the boxes, and escapes all text.

use railroad::svg::{Element, HDir};
use railroad::{
    Choice, Comment, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal, VerticalGrid,
};

use super::{Diagram, Track};
use crate::base::text::{Grouped, visible};
use crate::formats::quoting::push_quoted;

/// In pixels. A longer sequence goes on in the next row, so that a diagram fits a page.
const WIDEST_ROW: i64 = 760;
/// The gap that the crate leaves between the parts of a sequence.
const GAP: i64 = 10;

/// The crate measures text for a monospaced font of about these sizes. Every selector starts at
/// the picture's own class, since the style applies to the whole of a page that holds the SVG.
const STYLE: &str = "\
svg.railroad path { fill: none; stroke: #333; stroke-width: 1.5px }
svg.railroad rect { fill: #fff; stroke: #333; stroke-width: 1.5px }
svg.railroad rect.railroad_canvas { stroke: none }
svg.railroad .terminal rect { fill: #fdf3d0 }
svg.railroad .set .terminal rect { fill: #ddeefb }
svg.railroad text { font-family: monospace; font-size: 13px; text-anchor: middle; fill: #000 }
svg.railroad text.comment { font-size: 11px; font-style: italic }
svg.railroad .heading text.comment { font-size: 12px; font-style: normal; font-weight: bold }
";

type Shape = Box<dyn Node>;

pub fn write(rules: &[Diagram]) -> String {
    let mut picture = railroad::Diagram::new(VerticalGrid::new(rules.iter().map(rule).collect()));
    picture.add_css(STYLE);
    // Without a size of its own, a browser would squeeze all the rules into one window.
    let size = picture.compute_geometry();
    picture.attr("width".to_owned()).or_insert(size.width.to_string());
    picture.attr("height".to_owned()).or_insert(size.height.to_string());
    picture.to_string()
}

fn rule(Diagram { name, track, .. }: &Diagram) -> Shape {
    let heading = Group::shape("heading", Comment::new(format!("{}:", shown(name))), None);
    let line: Shape = match track {
        Track::Choice(none) if none.is_empty() => Box::new(Comment::new("no words".to_owned())),
        _ => {
            let parts: Vec<Shape> =
                vec![Box::new(SimpleStart), shape(track, HDir::LTR), Box::new(SimpleEnd)];
            Box::new(Sequence::new(parts))
        }
    };
    Box::new(VerticalGrid::new(vec![heading, line, Box::new(Empty)]))
}

fn shape(track: &Track, direction: HDir) -> Shape {
    match track {
        Track::Rule(name) => Box::new(NonTerminal::new(shown(name))),
        Track::Token(text) => Box::new(Terminal::new(shown(text))),
        Track::Text(text) => Box::new(Terminal::new(quoted(text))),
        Track::Caseless(text) => Box::new(Terminal::new(quoted(text) + " in any case")),
        Track::Set { label, .. } => {
            Group::shape("set", Terminal::new(shown(&label.text)), label.tooltip.as_deref())
        }
        Track::Sequence(parts) => {
            let shapes = parts.iter().map(|part| shape(part, direction));
            match direction {
                HDir::LTR => rows(shapes),
                // The way back of a loop is travelled from the right.
                HDir::RTL => Box::new(Sequence::new(shapes.rev().collect())),
            }
        }
        Track::Choice(all) => {
            Box::new(Choice::new(all.iter().map(|it| shape(it, direction)).collect()))
        }
        Track::Optional(item) => Box::new(Optional::new(shape(item, direction))),
        Track::Loop { item, separator, min, max } => {
            let way_back: Shape = match (separator, times(*min, *max)) {
                (Some(separator), _) => shape(separator, direction.invert()),
                (None, Some(times)) => Box::new(Comment::new(times)),
                (None, None) => Box::new(Empty),
            };
            Box::new(Repeat::new(shape(item, direction), way_back))
        }
    }
}

fn rows(shapes: impl Iterator<Item = Shape>) -> Shape {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for shape in shapes {
        let needed = shape.compute_geometry().width + GAP;
        if !row.is_empty() && width + needed > WIDEST_ROW {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        row.push(shape);
        width += needed;
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

/// How often a loop's item is passed, unless that is free.
fn times(min: u64, max: Option<u64>) -> Option<String> {
    match (Grouped(min), max.map(Grouped)) {
        (Grouped(1), None) => None,
        (min, None) => Some(format!("{min} or more times")),
        (min, Some(max)) if min.0 == max.0 => Some(format!("{min} times")),
        (min, Some(max)) => Some(format!("{min} to {max} times")),
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::new();
    push_quoted(&mut out, text, if text.contains('\'') { '"' } else { '\'' });
    shown(&out)
}

/// Text without the characters that XML forbids, and with no two spaces that SVG would show as one.
fn shown(text: &str) -> String {
    visible(text).replace("  ", "\u{A0}\u{A0}")
}

/// A box with a class for the style, and perhaps a tooltip.
struct Group<N> {
    class: &'static str,
    inner: N,
    tooltip: Option<String>,
}

impl<N: Node + 'static> Group<N> {
    fn shape(class: &'static str, inner: N, tooltip: Option<&str>) -> Shape {
        Box::new(Self { class, inner, tooltip: tooltip.map(shown) })
    }
}

impl<N: Node> Node for Group<N> {
    fn entry_height(&self) -> i64 {
        self.inner.entry_height()
    }

    fn height(&self) -> i64 {
        self.inner.height()
    }

    fn width(&self) -> i64 {
        self.inner.width()
    }

    fn draw(&self, x: i64, y: i64, direction: HDir) -> Element {
        let title = self.tooltip.iter().map(|text| Element::new("title").text(text));
        let children = title.chain([self.inner.draw(x, y, direction)]);
        children.fold(Element::new("g").set("class", self.class), Element::add)
    }
}
