//! JSON for long lists: one element on each line, so that a line-based tool can work with it.
//!
//! `serde_json` writes the value without any white space, and [`Lines`] adds that on the way out.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

/// Where a kind of document has its line breaks and spaces.
pub struct Layout {
    /// The fields whose arrays have one element on each line.
    pub lists: &'static [&'static str],
    /// The fields whose objects may hold such a list.
    pub sections: &'static [&'static str],
    /// Whether the document has one field on each line even without a list, and spaces throughout.
    pub is_airy: bool,
}

impl Layout {
    /// The document, with a line end after it.
    pub fn text(&self, value: &impl Serialize) -> String {
        self.text_with(value, serde_json::ser::CompactFormatter)
    }

    /// [`Layout::text`], with strings escaped by `escapes`.
    pub fn text_with(
        &self,
        value: &impl Serialize,
        escapes: impl serde_json::ser::Formatter,
    ) -> String {
        let mut lines = Lines::new(self);
        (value.serialize(&mut serde_json::Serializer::with_formatter(&mut lines, escapes)))
            .expect("efsc's values have only strings for keys");
        String::from_utf8(lines.out).expect("only ASCII was added to UTF-8") + "\n"
    }
}

/// For `serialize_with`: pairs as an object that keeps their order.
pub fn as_object<S: Serializer>(
    pairs: &[(String, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// Appends an object that holds no list, as a [`Layout`] that is not airy has it in a list.
pub fn push_record(out: &mut String, record: &impl Serialize) {
    // Room for most records, so that the vector need not grow.
    let mut bytes = Vec::with_capacity(128);
    (record
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Spaced { depth: 0 })))
    .expect("efsc's values have only strings for keys");
    out.push_str(str::from_utf8(&bytes).expect("JSON is UTF-8"));
}

/// Puts spaces in the outermost object only.
struct Spaced {
    depth: usize,
}

impl serde_json::ser::Formatter for Spaced {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(if self.depth == 1 { b", " } else { b"," }) }
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth == 1 { b": " } else { b":" })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    /// An array with one element on each line.
    List,
    /// An object that is on one line, unless it holds a list with something in it.
    Record,
    /// Any value within a line.
    Inline,
}

struct Lines<'a> {
    layout: &'a Layout,
    out: Vec<u8>,
    /// The containers that are open. The first `tall` of them are broken into lines.
    open: Vec<Container>,
    tall: usize,
    /// Where the other open records would break, should they turn out to hold a list, each with
    /// its depth.
    breaks: Vec<(usize, usize)>,
    /// Where the last string began. Before a value, that is its key.
    string_start: usize,
    is_in_string: bool,
    is_escaped: bool,
    has_just_opened: bool,
}

impl<'a> Lines<'a> {
    fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            out: Vec::new(),
            open: Vec::new(),
            tall: 0,
            breaks: Vec::new(),
            string_start: 0,
            is_in_string: false,
            is_escaped: false,
            has_just_opened: false,
        }
    }

    fn push(&mut self, byte: u8) {
        if self.is_in_string {
            self.is_in_string = self.is_escaped || byte != b'"';
            self.is_escaped = !self.is_escaped && byte == b'\\';
            return self.out.push(byte);
        }
        let closes = matches!(byte, b']' | b'}');
        if std::mem::take(&mut self.has_just_opened) && !closes {
            self.start_elements();
        }
        match byte {
            b'[' | b'{' => self.open(byte),
            b']' | b'}' => self.close(),
            b'"' => (self.is_in_string, self.string_start) = (true, self.out.len() + 1),
            _ => {}
        }
        self.out.push(byte);
        if byte == b',' {
            self.separate();
        }
        let is_spaced = || self.layout.is_airy || self.open.last() != Some(&Container::Inline);
        if (byte == b':' || (byte == b',' && self.tall < self.open.len())) && is_spaced() {
            self.out.push(b' ');
        }
    }

    fn open(&mut self, bracket: u8) {
        let key = || self.out[self.string_start..].split(|&byte| byte == b'"').next();
        let is_among = |keys: &[&str]| keys.iter().any(|it| Some(it.as_bytes()) == key());
        let container = match (self.open.last(), bracket) {
            (None | Some(Container::List), b'{') => Container::Record,
            (Some(Container::Record), b'{') if is_among(self.layout.sections) => Container::Record,
            (Some(Container::Record), b'[') if is_among(self.layout.lists) => Container::List,
            _ => Container::Inline,
        };
        self.open.push(container);
        self.has_just_opened = true;
    }

    fn start_elements(&mut self) {
        let is_airy_document = self.layout.is_airy && self.open.len() == 1;
        if self.open.last() == Some(&Container::List) || is_airy_document {
            // From the back, so that the earlier offsets stay right.
            for (offset, depth) in self.breaks.drain(..).rev() {
                let space = usize::from(self.out[offset] == b' ');
                self.out.splice(offset..offset + space, line_break(depth));
            }
            self.tall = self.open.len();
        }
        self.separate();
    }

    /// Starts an element of the innermost container.
    fn separate(&mut self) {
        let depth = self.open.len();
        if self.tall == depth {
            self.out.extend(line_break(depth));
        } else if self.open.last() == Some(&Container::Record) {
            self.breaks.push((self.out.len(), depth));
        }
    }

    fn close(&mut self) {
        self.open.pop();
        let depth = self.open.len();
        while self.breaks.pop_if(|(_, of_break)| *of_break > depth).is_some() {}
        if self.tall > depth {
            self.tall = depth;
            self.out.extend(line_break(depth));
        }
    }
}

fn line_break(depth: usize) -> impl Iterator<Item = u8> {
    std::iter::once(b'\n').chain(std::iter::repeat_n(b' ', 2 * depth))
}

impl Write for Lines<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().for_each(|&byte| self.push(byte));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
