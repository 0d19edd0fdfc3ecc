//! JSON with one element of a list on each line. It is put together as text, since a tree of
//! values takes many times the memory of a large proof.

use serde_json::Value;

/// The fields of an object, each already JSON.
#[derive(Default)]
pub struct Object(Vec<(&'static str, String)>);

impl Object {
    pub fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.0.push((key, value.into().to_string()));
        self
    }

    pub fn with_json(mut self, key: &'static str, json: String) -> Self {
        self.0.push((key, json));
        self
    }

    /// On one line, unless a field takes several.
    pub fn finish(self) -> String {
        let is_tall = self.0.iter().any(|(_, json)| json.contains('\n'));
        let fields = self.0.into_iter().map(|(key, json)| format!("\"{key}\": {json}"));
        if is_tall {
            lines('{', fields, '}')
        } else {
            format!("{{{}}}", itertools::join(fields, ", "))
        }
    }
}

pub fn array(elements: impl IntoIterator<Item = String>) -> String {
    lines('[', elements, ']')
}

/// A line break in JSON is never inside a string, so indenting is safe.
fn lines(open: char, elements: impl IntoIterator<Item = String>, close: char) -> String {
    let mut out = String::from(open);
    for element in elements {
        if out.len() > 1 {
            out.push(',');
        }
        element.split('\n').for_each(|line| out.extend(["\n  ", line]));
    }
    if out.len() > 1 {
        out.push('\n');
    }
    out.push(close);
    out
}
