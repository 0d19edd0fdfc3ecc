//! The rules that every ABNF grammar may use (RFC 5234, appendix B.1).

use crate::formats::extended::tree::{Count, Node, NodeId, Tree};

pub const WSP: &[(char, char)] = &[('\t', '\t'), (' ', ' ')];

const SETS: [(&str, &[(char, char)]); 14] = [
    ("ALPHA", &[('A', 'Z'), ('a', 'z')]),
    ("BIT", &[('0', '1')]),
    ("CHAR", &[('\x01', '\x7F')]),
    ("CR", &[('\r', '\r')]),
    ("CTL", &[('\0', '\x1F'), ('\x7F', '\x7F')]),
    ("DIGIT", &[('0', '9')]),
    ("DQUOTE", &[('"', '"')]),
    ("HEXDIG", &[('0', '9'), ('A', 'F'), ('a', 'f')]),
    ("HTAB", &[('\t', '\t')]),
    ("LF", &[('\n', '\n')]),
    ("OCTET", &[('\0', '\u{FF}')]),
    ("SP", &[(' ', ' ')]),
    ("VCHAR", &[('!', '~')]),
    ("WSP", WSP),
];

/// The right side of the core rule `name`. None uses another by name, so a file's own `digit` or
/// `sp` changes nothing else.
pub fn body(name: &str, tree: &mut Tree) -> Option<NodeId> {
    let name = name.to_ascii_uppercase();
    if let Some(&(_, ranges)) = SETS.iter().find(|set| set.0 == name) {
        return Some(tree.add(Node::Class(ranges.into())));
    }
    let line_end = vec![tree.range('\r', '\r'), tree.range('\n', '\n')];
    let line_end = tree.sequence(line_end);
    match &*name {
        "CRLF" => Some(line_end),
        "LWSP" => {
            let blank = tree.add(Node::Class(WSP.into()));
            let folded = tree.sequence(vec![line_end, blank]);
            let either = tree.choice(vec![blank, folded]);
            Some(tree.repeat(either, Count::STAR))
        }
        _ => None,
    }
}
