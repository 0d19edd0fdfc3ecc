//! The words that Bison's parsers and NLTK accept are those that efsc means.

use efsc::{Format, Language, Options, Split};
use itertools::Itertools;
use proptest::prelude::*;
use serde_json::json;

use crate::common::{Scratch, peer, python, root, run, seeded};
use crate::round_trips::{document, grammar};
use crate::support::reading;

/// The words are compared up to this length.
const LONGEST: usize = 3;

const AWKWARD: [&str; 21] = [
    " ",
    "a b",
    "\t",
    "'",
    "\"",
    "it's",
    "\\",
    "\\n",
    "a\\",
    "\\u{41}",
    "नमस्ते",
    "\u{94d}",
    "e\u{301}",
    "😀",
    "007",
    "7",
    "error",
    "YYEOF",
    "NUM",
    "#",
    "ε",
];

#[track_caller]
fn assert_same_words(first: &Language, second: &Language, about: &str) {
    let mut options = Options::default();
    (options.max_len, options.split) = (Some(LONGEST), Some(Split::Tokens));
    // Read again as tokens, both print their words alike.
    let [first, second] = [first, second].map(|language| {
        let json =
            document(serde_json::from_str(&language.to_text(Format::Json).unwrap()).unwrap());
        let language = Language::parse_with(&json, Format::Json, &options).unwrap();
        language.words_with(&options).unwrap().map(Result::unwrap).sorted().collect_vec()
    });
    assert_eq!(first, second, "{about}");
}

fn language_of_rules(rules: impl Iterator<Item = serde_json::Value>) -> Language {
    let rules = rules.map(|right| json!({"left": "नाम", "right": right})).collect_vec();
    let text = document(json!({"version": 1, "kind": "cfg", "start": "नाम", "rules": rules}));
    reading(Format::Json, &text).language()
}

fn language_of(words: &[Vec<String>]) -> Language {
    language_of_rules(words.iter().map(|word| json!(word)))
}

/// Each symbol opens what the next one closes, so no two can be mixed up unseen. It is LALR(1).
fn brackets(symbols: &[&str]) -> Language {
    let pairs = symbols.iter().circular_tuple_windows();
    let nested = pairs.map(|(open, close)| json!([open, {"nonterminal": "नाम"}, close]));
    language_of_rules(nested.chain([json!(["x"])]))
}

/// Tries every short word on the parser. The C compiler says what each token's literal means.
const DRIVER: &str = r#"
static int word[LONGEST], length, place;
int yylex(void) { return place < length ? tokens[word[place++]].number : 0; }
void yyerror(const char *message) {}
static void try_all(void) {
    place = 0;
    if (yyparse() == 0) {
        for (int i = 0; i < length; i++) printf("%s\1", tokens[word[i]].text);
        putchar('\2');
    }
    for (int i = 0; length < LONGEST && i < sizeof tokens / sizeof *tokens; i++) {
        word[length++] = i;
        try_all();
        length--;
    }
}
int main(void) { try_all(); }
"#;

/// The language of the parser that Bison makes, and the rules as its report spells them.
fn ask_bison(text: &str) -> (Language, String) {
    let scratch = Scratch::new();
    let tool = |program: &str, arguments: &[&str]| {
        run(peer(program).args(arguments).current_dir(scratch.dir()), "").expect(0)
    };
    scratch.file("in.y", text);
    tool(
        "bison",
        &["-Werror=conflicts-sr,error=conflicts-rr", "--xml=in.xml", "-o", "in.c", "in.y"],
    );
    let report = std::fs::read_to_string(scratch.path("in.xml")).unwrap();
    let report = roxmltree::Document::parse(&report).unwrap();
    let named = |tag| report.descendants().filter(move |it| it.has_tag_name(tag));
    let mut tokens = named("terminal").filter_map(|token| {
        let (name, number) = (token.attribute("name")?, token.attribute("token-number")?);
        let text = match name.chars().next()? {
            _ if number == "0" || name == "error" => return None,
            '"' => name.to_owned(),
            '\'' => format!("(char[]){{{name}, 0}}"),
            _ => format!("\"{name}\""),
        };
        Some(format!("{{{text}, {number}}}"))
    });
    let head = format!(
        "#include <stdio.h>\n#define LONGEST {LONGEST}\nint yylex(void);\nvoid yyerror(const char *);\n\
         #include \"in.c\"\nstruct {{ const char *text; int number; }} tokens[] = {{{}}};",
        tokens.join(", ")
    );
    scratch.file("driver.c", head + DRIVER);
    tool("cc", &["-o", "driver", "driver.c"]);
    let accepted = run(&mut std::process::Command::new(scratch.path("driver")), "").expect(0);
    let symbols = |word: &str| word.split_terminator('\u{1}').map(str::to_owned).collect();
    let words = accepted.split_terminator('\u{2}').map(symbols).collect_vec();
    // The first rule is Bison's own.
    let mut rules = named("rule").skip(1).map(|rule| {
        let symbols =
            rule.descendants().filter(|it| ["lhs", "symbol"].contains(&it.tag_name().name()));
        let mut symbols = symbols.map(|it| it.text().unwrap());
        format!("{}: {};", symbols.next().unwrap(), symbols.join(" "))
    });
    (language_of(&words), format!("%%\n{}", rules.join("\n")))
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn bison_accepts_the_words_of_a_written_grammar_and_efsc_reads_its_report() {
    let source = brackets(&[&AWKWARD[..], &["\n", "\u{1b}", "'\""]].concat());
    let written = source.to_text(Format::Yacc).unwrap();
    let (accepted, report) = ask_bison(&written);
    assert_same_words(&source, &accepted, &written);
    assert_same_words(&source, &reading(Format::Yacc, &report).language(), &report);
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn a_yacc_file_has_the_words_that_bisons_parser_accepts() {
    for text in [
        "%token END 0 NUM\n%%\ns: NUM END | '(' END ')' | END END;",
        "%token END 0 \"end of file\"\n%%\ns: t | s t;\nt: 'a' ';' | 'a' \"end of file\";",
        "%%\ns: 'a' stop 'b' | 'b' stop;\nstop: '\\n' | YYEOF;",
        "%nterm none\n%token NUM\n%%\ns: NUM %prec NEG | NEG NUM | none;",
        "%token LE \"<=\" SMILE \"😀\"\n%%\ns: '\\'' '\\\\' | '\\x20' \"<=\" LE | \"😀\" \"007\";",
    ] {
        assert_same_words(&reading(Format::Yacc, text).language(), &ask_bison(text).0, text);
    }
}

/// For each grammar, the language that NLTK accepts, and the rules as it prints them.
fn ask_nltk(grammars: &[&str]) -> Vec<(Language, String)> {
    let script = root().join("tests/formats/nltk_words.py");
    let mut command = python("nltk");
    let answer = run(command.arg(script).arg(LONGEST.to_string()), document(json!(grammars)));
    let answers: Vec<(Vec<Vec<String>>, String)> = serde_json::from_str(&answer.expect(0)).unwrap();
    answers.into_iter().map(|(words, printed)| (language_of(&words), printed)).collect()
}

#[test]
#[ignore = "needs Python with NLTK"]
fn nltk_accepts_the_words_of_a_written_grammar() {
    let source = brackets(&AWKWARD);
    let written = source.to_text(Format::Nltk).unwrap();
    assert_same_words(&source, &ask_nltk(&[&written])[0].0, &written);
    assert_same_words(&source, &reading(Format::Cfg, &written).language(), &written);
}

#[test]
#[ignore = "needs Python with NLTK"]
fn efsc_reads_what_nltk_reads_and_prints() {
    let grammars = [
        "S -> 'a' B'c' | B' 'B|\"it's\"B\nB -> 'b' |",
        "%start VP/NP\nVP/NP -> V^2 '\"' | '\\' '\t' V^2 \\\n | '#' '|' '->'\nV^2 -> 'a b' | '007' | '7'",
        "文 -> 'नमस्ते' 文 '😀' | '\u{94d}' | 'ε'",
    ];
    for (text, (accepted, printed)) in grammars.iter().zip(ask_nltk(&grammars)) {
        assert_same_words(&reading(Format::Cfg, text).language(), &accepted, text);
        assert_same_words(&reading(Format::Cfg, &printed).language(), &accepted, &printed);
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    #[ignore = "needs Python with NLTK"]
    fn nltk_accepts_the_words_of_any_written_grammar(texts in prop::collection::vec(grammar(), 150)) {
        let sources = texts.iter().map(|text| reading(Format::Json, text).language());
        let (sources, written): (Vec<_>, Vec<_>) =
            sources.filter_map(|it| Some((it.clone(), it.to_text(Format::Nltk).ok()?))).unzip();
        let answers = ask_nltk(&written.iter().map(String::as_str).collect_vec());
        for ((source, text), (accepted, _)) in sources.iter().zip(&written).zip(answers) {
            assert_same_words(source, &accepted, text);
        }
    }
}
