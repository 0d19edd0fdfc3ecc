//! Writes the layout's shapes as SVG. Its own writer cuts off the edges of a picture and leaves
//! some text unescaped.

use std::fmt::Write;

use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;

use super::labels::{FONT_SIZE, Label, Labels, width};

const MARGIN: f64 = 8.0;
const ARROWHEAD: f64 = 9.0;
/// The gap between the two circles of a final state, which the layout adds on the outside.
const RING: f64 = 8.0;

pub struct Canvas {
    labels: Labels,
    shapes: String,
    /// Drawn last, so that no edge hides it.
    text: String,
    /// The top left and bottom right corners of all that is drawn.
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    pub fn new(labels: Labels) -> Self {
        Self { labels, shapes: String::new(), text: String::new(), bounds: None }
    }

    pub fn finish(self) -> String {
        let (low, high) = self.bounds.unwrap_or((Point::zero(), Point::zero()));
        let Point { x, y } = low.sub(Point::splat(MARGIN));
        let Point { x: width, y: height } = high.sub(low).add(Point::splat(2.0 * MARGIN));
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\">\n\
             <rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" fill=\"white\"/>\n\
             <g fill=\"none\" stroke=\"black\">\n{}</g>\n\
             <g font-family=\"Helvetica, sans-serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n{}</g>\n\
             </svg>\n",
            self.shapes, self.text
        )
    }

    fn cover(&mut self, centre: Point, size: Point) {
        let (low, high) = (centre.sub(size.scale(0.5)), centre.add(size.scale(0.5)));
        let (least, most) = self.bounds.unwrap_or((low, high));
        self.bounds = Some((
            Point::new(least.x.min(low.x), least.y.min(low.y)),
            Point::new(most.x.max(high.x), most.y.max(high.y)),
        ));
    }

    fn arrowhead(&mut self, from: Point, tip: Point) {
        let back = from.sub(tip);
        let back = back.scale(ARROWHEAD / back.length().max(f64::EPSILON));
        let (base, side) = (tip.add(back), Point::new(-back.y, back.x).scale(0.35));
        let corners = [tip, base.add(side), base.sub(side)].map(pair).join(" ");
        let _ = writeln!(self.shapes, "<polygon points=\"{corners}\" fill=\"black\"/>");
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

fn paint(look: &StyleAttr) -> String {
    // The layout's colours end in an opacity, which SVG 1.1 does not take.
    let fill = look.fill_color.map(|color| color.to_web_color()[..7].to_owned());
    format!("fill=\"{}\" stroke-width=\"{}\"", fill.as_deref().unwrap_or("none"), look.line_width)
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        look: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        if look.line_width == 0 {
            return;
        }
        self.cover(corner.add(size.scale(0.5)), size);
        let (Point { x, y }, Point { x: width, y: height }, paint) = (corner, size, paint(look));
        let _ = writeln!(
            self.shapes,
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"6\" {paint}/>"
        );
    }

    fn draw_line(&mut self, start: Point, stop: Point, look: &StyleAttr, _: Option<String>) {
        self.draw_arrow(&[(start, start), (stop, stop)], false, (false, false), look, None, "");
    }

    fn draw_circle(&mut self, centre: Point, size: Point, look: &StyleAttr, _: Option<String>) {
        // Edges end at the filled circle, so the second one goes inside it.
        let size =
            if look.fill_color.is_none() { size.sub(Point::splat(2.0 * RING)) } else { size };
        self.cover(centre, size);
        let Point { x, y } = centre;
        let paint = paint(&StyleAttr { line_width: 1, ..look.clone() });
        for ring in 0..look.line_width {
            let Point { x: rx, y: ry } = size.sub(Point::splat(RING * ring as f64)).scale(0.5);
            let _ = writeln!(
                self.shapes,
                "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\" {paint}/>"
            );
        }
    }

    fn draw_text(&mut self, centre: Point, stand_in: &str, _: &StyleAttr) {
        let Some(Label { text, tooltip }) = self.labels.label(stand_in) else { return };
        let height = text.lines().count() as f64 * FONT_SIZE;
        let size = Point::new(width(text), height);
        let line = |(line, row): (&str, u32)| {
            let (x, y) = (centre.x, centre.y - height / 2.0 + (f64::from(row) + 0.85) * FONT_SIZE);
            format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" xml:space=\"preserve\">{}</text>",
                escaped(line)
            )
        };
        let text: String = text.lines().zip(0..).map(line).collect();
        let tooltip = tooltip.as_deref().map(escaped);
        self.cover(centre, size);
        let _ = match tooltip {
            Some(tooltip) => writeln!(self.text, "<g><title>{tooltip}</title>{text}</g>"),
            None => writeln!(self.text, "{text}"),
        };
    }

    /// The first pair is a point and its control point; each later one has them the other way round.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        is_dashed: bool,
        heads: (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        if look.line_width == 0 {
            return;
        }
        let [(start, exit), second, rest @ ..] = path else { return };
        let mut curve =
            format!("M{} C{} {} {}", pair(*start), pair(*exit), pair(second.0), pair(second.1));
        for &(control, point) in rest {
            let _ = write!(curve, " S{} {}", pair(control), pair(point));
        }
        for point in path.iter().flat_map(|&(first, second)| [first, second]) {
            self.cover(point, Point::zero());
        }
        let dashes = if is_dashed { " stroke-dasharray=\"5,3\"" } else { "" };
        let _ = writeln!(self.shapes, "<path d=\"{curve}\"{dashes}/>");
        if heads.0 {
            self.arrowhead(*exit, *start);
        }
        if heads.1 {
            let &(entry, end) = rest.last().unwrap_or(second);
            self.arrowhead(entry, end);
        }
    }

    /// Only record shapes are clipped, and efsc draws none.
    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
