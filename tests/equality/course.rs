use efsc::{Comparison, Format, Language, Options, Relation};
use itertools::Itertools;

use crate::refactoring::Grammar;
use crate::{by_proof, grammar};

/// The grammars of each language of the stock.
fn languages() -> impl Iterator<Item = Vec<&'static str>> {
    include_str!("course.txt").split("\n\n").skip(1).map(|block| block.lines().skip(1).collect())
}

/// The pairs that are not proved equal. None may be found different.
fn unproved<'a>(
    pairs: &[(&'a str, &'a str)],
    compare: impl Fn(&Language, &Language) -> Comparison,
) -> Vec<(&'a str, &'a str)> {
    let is_open = |&(first, second): &(&str, &str)| match compare(&grammar(first), &grammar(second))
    {
        Comparison::Equal => false,
        Comparison::NoDifference { .. } => true,
        other => panic!("{first} and {second}: {other}"),
    };
    pairs.iter().copied().filter(is_open).collect()
}

#[test]
fn the_first_two_grammars_of_most_languages_are_proved_equal_on_a_small_budget() {
    let pairs = languages().map(|all| (all[0], all[1])).collect_vec();
    let open = unproved(&pairs, |first, second| by_proof(first, second, Relation::Equal));
    assert!(open.len() * 5 <= pairs.len(), "{open:#?}");
}

#[test]
#[ignore = "needs a minute, unless it is optimised"]
fn nearly_all_pairs_are_proved_equal() {
    let pairs = languages()
        .flat_map(|all| all.into_iter().array_combinations().map(|[first, second]| (first, second)))
        .collect_vec();
    let mut options = Options::default();
    options.max_len = Some(8);
    let open = unproved(&pairs, |first, second| first.compare_with(second, &options).unwrap());
    assert!(open.len() * 20 < pairs.len(), "{open:#?}");
}

#[test]
fn a_refactored_grammar_is_proved_equal() {
    let mut open = Vec::new();
    for (all, seed) in languages().zip(0..) {
        let source = grammar(all[1]);
        let edited =
            Grammar::read(&source.to_text(Format::Cfg).unwrap()).refactored(3, seed).to_string();
        match by_proof(&source, &grammar(&edited), Relation::Equal) {
            Comparison::Equal => {}
            Comparison::NoDifference { .. } => open.push(edited),
            other => panic!("{edited}: {other}"),
        }
    }
    assert!(open.len() <= 2, "{open:#?}");
}

#[test]
fn a_proper_subset_is_proved_and_its_converse_is_not() {
    for (smaller, larger) in [
        ("S -> aSb | ε", "S -> aSbS | ε"),
        ("S -> SS | aSb | ε", "S -> aSbS | bSaS | ε"),
        ("S -> aSbb | ε", "S -> aSb | Sb | ε"),
        ("E -> E+E | (E) | a", "E -> E+T | T; T -> T*F | F; F -> (E) | a"),
        ("S -> aSa | bSb | ε", "S -> aA | bB | ε; A -> Sa | ε; B -> Sb | ε"),
        ("M -> iMeM | a", "S -> iSX | a; X -> eS | ε"),
    ] {
        let [smaller, larger] = [smaller, larger].map(grammar);
        assert_eq!(by_proof(&smaller, &larger, Relation::Subset), Comparison::Subset);
        assert_ne!(by_proof(&larger, &smaller, Relation::Subset), Comparison::Subset);
        assert_ne!(by_proof(&smaller, &larger, Relation::Equal), Comparison::Equal);
    }
}

#[test]
fn the_empty_word_can_be_left_out() {
    let mut options = Options::default();
    options.ignore_empty = true;
    let with_empty = grammar("S -> aSbS | ε");
    for other in ["S -> SS | aSb | ab", "T -> aTbT | ε"] {
        assert_eq!(with_empty.compare_with(&grammar(other), &options).unwrap(), Comparison::Equal);
    }
}

#[test]
fn one_grammar_in_two_notations_is_proved_equal() {
    let abnf = r#"value  = object / array / number / string
object = "{" ws [ member *( "," ws member ) ] "}" ws
member = string ":" ws value
array  = "[" ws [ value *( "," ws value ) ] "]" ws
number = [ "-" ] ( "0" / %x31-39 *DIGIT ) [ "." 1*DIGIT ] ws
string = %x22 *( %x20-21 / %x23-5B / %x5D-7E / %x5C %x22 ) %x22 ws
ws     = *( %x20 / %x0A )
"#;
    let ebnf = r#"json ::= (dict | list | '-'? int ('.' [0-9]* [0-9])? | text) blank*
dict ::= '{' blank* '}' | '{' (pair ',')* pair '}'
pair ::= blank* text blank* ':' blank* json
list ::= '[' blank* ((json ',' blank*)* json)? ']'
int ::= [0-9] | [1-9] [0-9]+
text ::= '"' (plain* #x5C '"')* plain* '"'
plain ::= [#x20#x21#x23-#x5B#x5D-#x7E]
blank ::= [#x20#xA]
"#;
    let [abnf, ebnf] = [(abnf, Format::Abnf), (ebnf, Format::Ebnf)]
        .map(|(text, format)| Language::parse(text, format).unwrap());
    assert_eq!(abnf.compare(&ebnf).unwrap(), Comparison::Equal);
}
