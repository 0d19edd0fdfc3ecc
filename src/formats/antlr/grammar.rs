//! A grammar with the files that it imports and the lexer that it names.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::file::File;
use super::lexer::starts_grammar;
use super::syntax::{Expression, Name, Rule};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::formats::include::Include;
use crate::formats::input::Input;
use crate::formats::{Format, prepare};

/// Where rules come from, and what they inherit.
#[derive(Clone, Default)]
struct Role {
    /// The place in the main file that brought them in. `None` for its own.
    span: Option<Span>,
    is_caseless: bool,
    /// A grammar that `tokenVocab` names gives only its tokens.
    gives_only_tokens: bool,
}

struct Source {
    file: File,
    /// `None` for the main file.
    include: Option<Include>,
}

/// The files in the order in which their rules count.
pub struct Files {
    sources: Vec<(Source, Role)>,
    /// The grammars that are named and were not found, with places in the main file.
    pub missing_imports: Vec<Name>,
    pub missing_lexer: Option<Name>,
}

impl Files {
    pub fn gather(input: &mut Input) -> Result<Files> {
        let main = Source { file: File::parse(input)?, include: None };
        let mut given = given_sources(input)?;
        let mut files =
            Files { sources: Vec::new(), missing_imports: Vec::new(), missing_lexer: None };
        let (lexer, is_caseless) = (main.file.lexer.clone(), main.file.is_caseless);
        files.add(main, Role { is_caseless, ..Role::default() }, &mut given, input)?;
        if let Some(name) = lexer {
            match find_lexer(&name.text, &mut given, input)? {
                Some(lexer) => {
                    let (span, is_caseless) = (Some(name.span), lexer.file.is_caseless);
                    let role = Role { span, is_caseless, gives_only_tokens: true };
                    files.add(lexer, role, &mut given, input)?;
                }
                None => files.missing_lexer = Some(name),
            }
        }
        while !given.is_empty() {
            let source = given.remove(0);
            let is_caseless = is_caseless || source.file.is_caseless;
            let role = Role { span: Some(0..0), is_caseless, gives_only_tokens: false };
            files.add(source, role, &mut given, input)?;
        }
        Ok(files)
    }

    /// Adds `root` and its imports, depth first as ANTLR does. Their own options do not count.
    fn add(
        &mut self,
        root: Source,
        role: Role,
        given: &mut Vec<Source>,
        input: &mut Input,
    ) -> Result<()> {
        let mut seen = FxHashSet::from_iter([root.file.name.clone()]);
        let (mut next, mut wanted) = (Some((root, role.clone())), Vec::new());
        loop {
            if let Some((source, role)) = next {
                wanted.extend(source.file.imports.iter().rev().map(|Name { text, span }| Name {
                    text: text.clone(),
                    span: role.span.clone().unwrap_or(span.clone()),
                }));
                self.sources.push((source, role));
            }
            let Some(name) =
                std::iter::from_fn(|| wanted.pop()).find(|it| seen.insert(it.text.clone()))
            else {
                return Ok(());
            };
            let role = Role { span: Some(name.span.clone()), ..role.clone() };
            next = find(&name.text, given, input)?.map(|source| (source, role));
            self.missing_imports.extend(next.is_none().then_some(name));
        }
    }

    /// The names in every `tokens { }`.
    pub fn declared_tokens(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().flat_map(|(source, _)| &source.file.tokens).map(|name| &*name.text)
    }

    /// Of several rules with one name, the first counts.
    pub fn rules(&self) -> Rules<'_> {
        let mut rules = Rules::default();
        for (source, role) in &self.sources {
            let counts = |rule: &&Rule| rule.is_lexer_rule() || !role.gives_only_tokens;
            for rule in source.file.rules.iter().filter(counts) {
                rules.entry(&*rule.name.text).or_insert(PlacedRule { rule, source, role });
            }
        }
        rules
    }
}

/// The included files that are ANTLR's. Others may be meant for another grammar of the same run.
fn given_sources(input: &mut Input) -> Result<Vec<Source>> {
    let is_antlr = |it: &&Include| {
        it.format.map_or_else(
            || it.name.ends_with(".g4") || starts_grammar(&it.text),
            |format| format == "antlr",
        )
    };
    input.options.includes.iter().filter(is_antlr).map(|it| parse(it.clone(), input)).collect()
}

fn parse(mut include: Include, input: &mut Input) -> Result<Source> {
    include.text = prepare(Format::Antlr, &include.text)?.into_owned();
    let file = input.in_file(&include.name, &include.text, File::parse)?;
    Ok(Source { file, include: Some(include) })
}

fn find(name: &str, given: &mut Vec<Source>, input: &mut Input) -> Result<Option<Source>> {
    if let Some(position) = given.iter().position(|source| source.file.name == name) {
        return Ok(Some(given.remove(position)));
    }
    let found = input.options.finder.as_ref().and_then(|it| it.find(&format!("{name}.g4")));
    found.map(|include| parse(include, input)).transpose()
}

/// A lexer that the user gives counts before one that is found, whatever its name.
fn find_lexer(path: &str, given: &mut Vec<Source>, input: &mut Input) -> Result<Option<Source>> {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let imports = || given.iter().flat_map(|source| &source.file.imports);
    let is_root = |file: &File| file.is_lexer && imports().all(|it| it.text != file.name);
    let named = given.iter().position(|source| source.file.name == name);
    if let Some(position) = named.or_else(|| given.iter().position(|it| is_root(&it.file))) {
        return Ok(Some(given.remove(position)));
    }
    // ANTLR calls the lexer of the combined grammar `X` `XLexer`.
    match (find(name, given, input)?, name.strip_suffix("Lexer")) {
        (None, Some(combined)) => {
            Ok(find(combined, given, input)?.filter(|source| source.file.lexer.is_none()))
        }
        (found, _) => Ok(found),
    }
}

pub type Rules<'a> = IndexMap<&'a str, PlacedRule<'a>, FxBuildHasher>;

/// A rule, and the file that it stands in.
#[derive(Clone, Copy)]
pub struct PlacedRule<'a> {
    pub rule: &'a Rule,
    source: &'a Source,
    role: &'a Role,
}

impl<'a> PlacedRule<'a> {
    /// Its place in the main file, or that of the import that brings it in.
    pub fn span(&self) -> Span {
        self.role.span.as_ref().unwrap_or(&self.rule.name.span).clone()
    }

    pub fn is_caseless(&self) -> bool {
        self.rule.is_caseless.unwrap_or(self.role.is_caseless)
    }

    /// Runs `work`, whose messages are about places in this rule.
    pub fn within<T>(
        &self,
        input: &mut Input,
        work: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        match &self.source.include {
            Some(include) => input.in_file(&include.name, &include.text, work),
            None => work(input),
        }
    }

    /// The first expression that passes `test` among `rules`, with its rule.
    pub fn find(
        rules: impl IntoIterator<Item = Self>,
        test: impl Fn(&Expression) -> bool,
    ) -> Option<(Self, Span)> {
        rules.into_iter().find_map(|placed| {
            let (_, span) = placed.rule.body.0.iter().find(|(expression, _)| test(expression))?;
            Some((placed, span.clone()))
        })
    }
}
