//! Takes the rules that a grammar lacks, or gives as prose, from the included files.
//!
//! Each file keeps its own names: a name means the file's own rule wherever it has one, and a
//! rule that is taken over is renamed if its name is in use.

use std::borrow::Cow;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::detect::detect;
use super::format::{self, Format};
use super::include::{DefinedNames, Include};
use super::input::{Input, Prose, Read, ReadOptions};
use crate::base::graph::Groups;
use crate::base::setting::Setting;
use crate::ir::{Cfg, Difference, Item, Language, NameId, Rule};
use crate::{Error, Result};

/// A nonterminal of one of the files. The main file is number 0.
type Name = (usize, NameId);

/// Reads the text of `input` together with the files that its options include.
pub fn read(format: Format, input: &mut Input) -> Result<Read> {
    let includes = input.options.includes.iter().filter(|_| format.takes_rules());
    let sources = includes.map(|include| Source::new(include, format, input));
    let mut sources: Vec<Source> = sources.collect::<Result<_>>()?;
    // ANTLR's files share their tokens, so its reader joins them itself.
    sources.retain(|source| (source.format, format) != (Format::Antlr, Format::Antlr));
    if sources.is_empty() {
        return format::read(format, input);
    }
    // The start is the main file's.
    let options = ReadOptions { start: None, ..input.options.clone() };
    let texts = sources.iter().map(|it| (it.format, &*it.text)).chain([(format, input.text)]);
    let mut defined = DefinedNames::default();
    for (format, text) in texts {
        let names = defined_names(format, text, &options, input);
        names.into_iter().for_each(|name| defined.add(name, format == Format::Abnf));
    }
    input.defined_elsewhere = Rc::new(defined);

    let mut main = format::read(format, input)?;
    let Language::Cfg(grammar) = &mut main.language else { return Ok(main) };
    let mut files = vec![File::new(grammar.clone(), &main.prose, format)];
    let mut others = Vec::new();
    for source in &sources {
        let read = source.open(&options, input, |it| format::read(source.format, it))?;
        let Language::Cfg(included) = read.language else {
            let kind = read.language.kind().phrase();
            let message = format!("{} is {kind}, and has no rules to take", source.name);
            return Err(input.fail(None, message));
        };
        files.push(File::new(included, &read.prose, source.format));
        others.push((read.differences, read.prose, read.end_of_input));
    }

    let mut linker = Linker { files: &files, grammar, taken: IndexMap::new(), copied: 0 };
    linker.mend_main_file();
    let start = main.start.as_ref().or(input.options.start.as_ref());
    let start = start.map_or(Some(linker.grammar.start), |name| linker.start(name));
    linker.copy_taken_rules();
    input.context.pass("reading").clauses(linker.grammar.rules.len())?;
    let used = linker.grammar.dependencies().reachable(start);
    for ((differences, prose, end), file) in others.into_iter().zip(1..) {
        let taken = |name| linker.taken.get(&(file, name)).copied();
        // The files share one end of the input.
        if let Some(end) = end.and_then(taken)
            && let first = *main.end_of_input.get_or_insert(end)
            && first != end
        {
            let rules = linker.grammar.rules.iter_mut().filter(|rule| rule.left == end);
            rules.for_each(|rule| rule.right.push(Item::Nonterminal(first)));
        }
        main.differences.extend(differences.iter().filter_map(|it| {
            let [result, kept, excepted] = [it.result, it.kept, it.excepted]
                .map(|name| linker.taken.get(&linker.meaning((file, name))).copied());
            Some(Difference { result: result?, kept: kept?, excepted: excepted? })
        }));
        let is_used = |prose: &Prose| {
            let name = files[file].grammar.names.find(&prose.text).and_then(taken);
            name.is_some_and(|name| used[name.index()])
        };
        sources[file - 1].open(&options, input, |included| {
            prose.into_iter().filter(is_used).for_each(|prose| prose.refuse(included));
            Ok(())
        })?;
    }
    Ok(main)
}

/// The names that have rules in a file. An error in it is reported when it is read in earnest.
fn defined_names(format: Format, text: &str, options: &ReadOptions, input: &Input) -> Vec<String> {
    let mut trial = Input::new(text, options, input.context);
    (trial.defined_elsewhere, trial.is_included) = (Rc::new(DefinedNames::all()), true);
    let read = format::read(format, &mut trial);
    let Ok(Read { language: Language::Cfg(grammar), .. }) = read else { return Vec::new() };
    let lefts = grammar.rules.iter().map(|rule| rule.left).filter(|&it| !grammar.is_helper(it));
    lefts.map(|left| grammar.names[left].to_owned()).collect()
}

/// An included file, ready for its reader.
struct Source<'a> {
    name: &'a str,
    format: Format,
    text: Cow<'a, str>,
}

impl<'a> Source<'a> {
    fn new(include: &'a Include, main_format: Format, input: &Input) -> Result<Self> {
        let extension = include.name.rsplit_once('.').map(|parts| parts.1);
        let detected = || Some(detect(extension, &include.text)?.format);
        let format =
            include.format.and_then(Format::from_name).or_else(detected).unwrap_or(main_format);
        let text = format::prepare(format, &include.text).map_err(|error| {
            let option = input.context.name_of(Setting::Include);
            Error::refused(format!("{}, given with {option}: {error}", include.name))
        })?;
        Ok(Self { name: &include.name, format, text })
    }

    fn open<T>(
        &self,
        options: &ReadOptions,
        input: &mut Input,
        read: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        input.in_file_with(self.name, &self.text, options, read)
    }
}

struct File {
    grammar: Cfg,
    rules: Groups<u32>,
    /// Whether its notation ignores the case of names, as ABNF does.
    ignores_case: bool,
    /// The names that it has rules for, by their spelling in lower case.
    definitions: FxHashMap<String, Vec<NameId>>,
    /// Those of them whose whole rule is prose.
    passed_on: FxHashSet<NameId>,
    /// For each piece of prose, the names that it may stand for, the likeliest first.
    prose: FxHashMap<NameId, Vec<String>>,
}

impl File {
    fn new(grammar: Cfg, pieces: &[Prose], format: Format) -> Self {
        let (names, rules) = (&grammar.names, grammar.rules_by_left());
        let cited =
            |it: &Prose| Some((names.find(&it.text)?, Vec::from_iter(cited_name(&it.text))));
        let mut prose: FxHashMap<NameId, Vec<String>> = pieces.iter().filter_map(cited).collect();
        let mut definitions: FxHashMap<String, Vec<NameId>> = FxHashMap::default();
        let mut sole_users = FxHashMap::<NameId, FxHashSet<NameId>>::default();
        for name in names.ids().filter(|&name| !grammar.is_helper(name)) {
            let own = rules.get(name.index());
            if let [only] = *own
                && let [Item::Nonterminal(piece)] = grammar.rules[only as usize].right[..]
                && prose.contains_key(&piece)
            {
                sole_users.entry(piece).or_default().insert(name);
            }
            if !own.is_empty() {
                definitions.entry(names[name].to_lowercase()).or_default().push(name);
            }
        }
        let passed_on = sole_users.values().flatten().copied().collect();
        // Prose that is all of a rule stands for the rule of that name, unless two rules share it.
        for (piece, users) in sole_users.into_iter().filter(|(_, users)| users.len() == 1) {
            prose.entry(piece).or_default().extend(users.iter().map(|&it| names[it].to_owned()));
        }
        Self { ignores_case: format == Format::Abnf, definitions, passed_on, prose, rules, grammar }
    }

    fn definition(&self, name: &str, ignores_case: bool) -> Option<NameId> {
        let candidates = self.definitions.get(&name.to_lowercase())?;
        let exact = candidates.iter().find(|&&it| self.grammar.names[it] == *name);
        exact.or(candidates.first().filter(|_| ignores_case || self.ignores_case)).copied()
    }
}

/// `host` for `<host, see [URI], Section 3.2.2>`, and `Name` for `[http://…#NT-Name]`. Prose that
/// says anything else of a name, as `<host, without dots>` does, cites none.
fn cited_name(prose: &str) -> Option<String> {
    let inside = prose.get(1..prose.len() - 1)?.trim();
    if let Some((_, name)) = inside.rsplit_once("#NT-") {
        return Some(name.to_owned());
    }
    let end = inside.find(|it: char| !it.is_alphanumeric() && !"-_".contains(it));
    let (name, rest) = inside.split_at(end.unwrap_or(inside.len()));
    let rest = rest.trim_start_matches([',', ';', ':', ' ', '(', '-']).to_lowercase();
    let references = ["see", "defined", "as defined", "as specified", "as in", "from", "rfc", "["];
    let is_reference = rest.is_empty() || references.iter().any(|it| rest.starts_with(it));
    is_reference.then(|| name.to_owned())
}

struct Linker<'a> {
    files: &'a [File],
    /// The main file's grammar, which grows.
    grammar: &'a mut Cfg,
    /// The names of the included files that it uses, with their numbers in it.
    taken: IndexMap<Name, NameId>,
    /// How many of those have had their rules copied.
    copied: usize,
}

impl Linker<'_> {
    /// The first other file's definition of a name that the file `asker` lacks. One that is only
    /// prose again is the last resort, and is taken only from a later file, so that none can loop.
    fn find(&self, name: &str, asker: usize) -> Option<Name> {
        let ignores_case = self.files[asker].ignores_case;
        let others = self.files.iter().enumerate().filter(|&(number, _)| number != asker);
        let found = others
            .filter_map(|(number, file)| Some((number, file.definition(name, ignores_case)?)));
        let (passed_on, real): (Vec<Name>, Vec<Name>) =
            found.partition(|(number, name)| self.files[*number].passed_on.contains(name));
        real.into_iter().chain(passed_on.into_iter().filter(|it| it.0 > asker)).next()
    }

    /// The definition that a name stands for, or the name itself if no file has one.
    fn meaning(&self, (number, name): Name) -> Name {
        let file = &self.files[number];
        let found = match file.prose.get(&name) {
            Some(cited) => cited.iter().find_map(|name| self.find(name, number)),
            None if file.rules.get(name.index()).is_empty() && !file.grammar.is_helper(name) => {
                self.find(&file.grammar.names[name], number)
            }
            None => None,
        };
        found.unwrap_or((number, name))
    }

    /// The number of a name in the whole grammar. A new one waits to have its rules copied.
    fn take(&mut self, name: Name) -> NameId {
        let (number, name) = self.meaning(name);
        if number == 0 {
            return name;
        }
        let source = &self.files[number].grammar;
        *self.taken.entry((number, name)).or_insert_with(|| match source.is_helper(name) {
            true => self.grammar.add_helper(&source.names[name]),
            false => self.grammar.names.fresh(&source.names[name]),
        })
    }

    fn mend_main_file(&mut self) {
        let (main, mut replaced) = (&self.files[0], FixedBitSet::new());
        for name in main.grammar.names.ids() {
            match self.meaning((0, name)) {
                (0, _) => {}
                // A name that is simply missing gets the rules itself, and so keeps its spelling.
                found if !main.prose.contains_key(&name) && !self.taken.contains_key(&found) => {
                    self.taken.insert(found, name);
                }
                _ => replaced.grow_and_insert(name.index()),
            }
        }
        let mut rules = std::mem::take(&mut self.grammar.rules);
        for item in rules.iter_mut().flat_map(|rule| &mut rule.right) {
            if let Item::Nonterminal(name) = item
                && replaced.contains(name.index())
            {
                *name = self.take((0, *name));
            }
        }
        self.grammar.rules = rules;
        // Nothing uses them now, and as helpers they stay out of pictures and warnings.
        replaced.ones().for_each(|name| self.grammar.helpers.grow_and_insert(name));
    }

    /// The chosen start, which may be a rule of an included file.
    fn start(&mut self, name: &str) -> Option<NameId> {
        if self.grammar.names.find(name).is_none() {
            let found = self.find(name, 0)?;
            let start = self.grammar.names.intern(name);
            match self.taken.get(&found) {
                Some(&taken) => self.grammar.add_rule(start, vec![Item::Nonterminal(taken)]),
                None => _ = self.taken.insert(found, start),
            }
        }
        self.grammar.names.find(name)
    }

    fn copy_taken_rules(&mut self) {
        while let Some((&(number, name), &left)) = self.taken.get_index(self.copied) {
            self.copied += 1;
            let file = &self.files[number];
            for &rule in file.rules.get(name.index()) {
                let right =
                    file.grammar.rules[rule as usize].right.iter().map(|item| match *item {
                        Item::Nonterminal(used) => Item::Nonterminal(self.take((number, used))),
                        Item::Terminal(it) => {
                            Item::Terminal(self.grammar.alphabet.import(&file.grammar.alphabet, it))
                        }
                    });
                let rule = Rule { left, right: right.collect() };
                self.grammar.rules.push(rule);
            }
        }
    }
}
