//! The signs by which each notation that efsc does not read gives itself away.

use super::outline::Outline;

/// How much a file's content says about its notation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    /// Enough to explain why the file cannot be read.
    Likely,
    /// No file that efsc reads rightly looks like this.
    Certain,
}

impl Evidence {
    fn of(is_certain: bool, is_likely: bool) -> Self {
        match (is_certain, is_likely) {
            (true, _) => Evidence::Certain,
            (_, true) => Evidence::Likely,
            _ => Evidence::None,
        }
    }
}

pub fn hoa(file: &Outline) -> Evidence {
    let has_header = file.first_line().strip_prefix("HOA:").map(str::trim_start);
    Evidence::of(has_header.is_some_and(|it| it.starts_with("v1")), file.has("--BODY--"))
}

pub fn timbuk(file: &Outline) -> Evidence {
    let has_sections = file.starts_line(&["Automaton "]) && file.starts_line(&["Transitions"]);
    let has_operators = file.first_line().split_whitespace().next() == Some("Ops");
    let has_finals = file.starts_line(&["Final States"]);
    Evidence::of(has_sections && has_operators, has_sections && has_finals)
}

pub fn tree_sitter(file: &Outline) -> Evidence {
    let is_exported = file.starts_line(&["module.exports", "export default"]);
    let has_rules = file.has("grammar(") && file.has("rules:") && file.has("=>");
    let is_json = ["\"rules\"", "\"type\""].iter().all(|key| file.text.contains(key))
        && ["\"SEQ\"", "\"SYMBOL\"", "\"CHOICE\"", "\"PATTERN\"", "\"STRING\""]
            .iter()
            .any(|kind| file.text.contains(kind))
        && file.first_line().starts_with('{');
    Evidence::of(is_exported && file.has("grammar("), has_rules || is_json)
}

pub fn lalrpop(file: &Outline) -> Evidence {
    let has_header = file.starts_line(&["grammar;", "grammar<", "grammar("]);
    let has_rule = file.lines().any(|line| line.starts_with("pub") && line.contains('='));
    let is_first = ["use ", "grammar;"].iter().any(|it| file.first_line().starts_with(it));
    Evidence::of(has_header && has_rule && is_first, has_header && (has_rule || file.has("=>")))
}

pub fn happy(file: &Outline) -> Evidence {
    let has_rules = file.starts_line(&["%%"]);
    let is_typed = |line: &str| {
        line.split_once("::").is_some_and(|(name, rest)| {
            Outline::is_name(name.trim()) && rest.trim_start().starts_with('{')
        })
    };
    let has_signs =
        file.starts_line(&["%monad", "%error {", "%lexer {", "%attribute", "%partial "])
            || file.lines().any(is_typed);
    let has_type = has_rules && file.starts_line(&["%tokentype"]);
    // Without the patterns of its tokens, a file of Happy may also be one of yacc.
    let has_tokens = file.lines().any(|line| line.split(' ').next() == Some("%token"));
    Evidence::of(has_type && has_tokens, has_type || (has_rules && has_signs))
}

pub fn lemon(file: &Outline) -> Evidence {
    const DIRECTIVES: [&str; 8] = [
        "%token_type",
        "%token_prefix",
        "%extra_argument",
        "%syntax_error",
        "%parse_failure",
        "%start_symbol",
        "%default_type",
        "%include {",
    ];
    let heads = || file.lines().filter_map(|line| Some(line.split_once("::=")?.0.trim()));
    let has_alias = heads()
        .filter_map(|head| head.strip_suffix(')')?.split_once('('))
        .any(|(name, alias)| Outline::is_name(name.trim()) && Outline::is_name(alias));
    let has_precedence = file.lines().any(|line| {
        ["%left ", "%right ", "%nonassoc "].iter().any(|it| line.starts_with(it))
            && line.ends_with('.')
    });
    let has_rules = heads().any(Outline::is_name) || has_alias;
    // Lemon has no `|` between alternatives, and every rule ends in a full stop.
    let is_plain = (file.lines().filter(|line| line.contains("::=")))
        .all(|line| line.contains('.') && !line.contains(" | ") && !line.contains(Outline::STRING));
    let has_directive = file.starts_line(&DIRECTIVES) || has_precedence;
    Evidence::of(
        has_rules && (has_directive || (has_alias && is_plain)),
        has_alias && file.has(".")
            || has_rules && is_plain && (file.has("{") || heads().count() > 1),
    )
}

pub fn menhir(file: &Outline) -> Evidence {
    let has_signs = file.starts_line(&["%start <", "%start<", "%inline", "%public", "%parameter"])
        || ["separated_list(", "separated_nonempty_list(", "$startpos", " list>"]
            .iter()
            .any(|sign| file.text.contains(sign))
        || file.text.lines().any(|line| line.trim_start().starts_with("(* "))
        || file.lines().any(|line| line.trim_start_matches(['%', '{', ' ']).starts_with("open "));
    Evidence::of(false, file.starts_line(&["%%"]) && has_signs)
}

pub fn peg(file: &Outline) -> Evidence {
    let has_arrow = |line| ["<-", "←", "⟵"].iter().any(|it| Outline::rule(line, it).is_some());
    let has_expression = file.code.contains([Outline::STRING, '/', '[', '*', '+', '?', '!']);
    let is_ford = file.lines().any(has_arrow) && has_expression && !file.has(") <-");

    let bodies = || file.lines().filter_map(|line| Outline::rule(line, "="));
    let is_pest = bodies()
        .any(|body| ["_{", "@{", "${", "!{"].iter().any(|it| body.starts_with(it)))
        || (bodies().any(|body| body.starts_with('{')) && file.has(" ~ "));

    // PEG.js and its kin write rules as ABNF does, and repetitions as EBNF does.
    let has_rules = bodies().next().is_some() || file.starts_line(&["= "]);
    let has_slash = (file.has(" / ") || file.starts_line(&["/ "])) && !file.has("%x");
    let has_label = file.code.split_whitespace().any(|word| {
        word.split_once(':')
            .is_some_and(|(label, item)| Outline::is_name(label) && !item.is_empty())
    });
    let has_action =
        has_label && file.has("{") && file.has("return ") && !file.starts_line(&["%%"]);
    let has_postfix = file.code.split_whitespace().any(|word| {
        word.strip_suffix(['*', '+', '?']).is_some_and(|item| {
            item.ends_with(|last: char| last.is_alphabetic() || ")]\"".contains(last))
        })
    });
    let has_pattern = file.has("~\"") || file.has("~r\"");
    // CPython's pegen gives each rule a type, and TatSu has directives.
    let is_typed = |line: &str| {
        line.split_once("]:")
            .and_then(|it| it.0.split_once('['))
            .is_some_and(|it| Outline::is_name(it.0))
    };
    let is_pegen = file.lines().any(is_typed) && !file.starts_line(&["%%"]) && !file.ends_line(';');
    Evidence::of(
        (is_ford && has_arrow(file.first_line())) || is_pest || file.starts_line(&["@@grammar"]),
        is_ford || is_pegen || has_rules && (has_action || has_pattern || has_slash && has_postfix),
    )
}

pub fn lark(file: &Outline) -> Evidence {
    let is_rule = |line: &str| {
        let (head, body) = line.trim_start_matches(['?', '!']).split_once(':').unwrap_or_default();
        let name = head.trim_end().split(['.', '{']).next().unwrap_or_default();
        Outline::is_name(name) && !body.starts_with([':', '-', '='])
    };
    // Rules with a colon and without an end are not those of yacc or of ISO EBNF.
    if !file.lines().any(is_rule) || file.starts_line(&["%%"]) || file.ends_line(';') {
        return Evidence::None;
    }
    let has_directive = file.starts_line(&["%import ", "%ignore ", "%declare "]);
    let first = file.lines().find(|line| !line.starts_with('%')).filter(|line| is_rule(line));
    let has_start = file.starts_line(&["start:", "start :", "?start:"]);
    let has_strings = file.code.contains(Outline::STRING);
    let has_signs = file.has(": /")
        || file.has("\"..\"")
        || (has_strings && (has_start || file.has(" -> ")))
        || file.lines().any(|line| line.starts_with('?') && is_rule(line));
    // A single line would pass for a regular expression.
    let is_one_rule = has_start && has_strings && file.lines().nth(1).is_none();
    Evidence::of(first.is_some() && (has_directive || is_one_rule), has_directive || has_signs)
}
