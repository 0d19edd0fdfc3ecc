//! The grammar of the words of a grammar that an automaton accepts, or does not.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::automata::{for_filter, over_shared_classes};
use super::chart::{Chart, Last, SpanId, Way, terminals};
use super::filter::{Filter, Keep};
use super::joint_alphabet;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{
    Alphabet, Cfg, ClassNfa, Groups, Item, NameId, Nfa, Rule, SymbolClasses, Terminal,
    merge_terminals,
};

/// An automaton that is ready to meet a grammar, whose symbols keep their numbers.
pub struct Meeting {
    pub alphabet: Alphabet,
    pub classes: SymbolClasses,
    pub automaton: ClassNfa,
}

impl Meeting {
    pub fn new(grammar: &Cfg, nfa: &Nfa, context: &Context) -> Result<Self> {
        let alphabet = joint_alphabet([&grammar.alphabet, &nfa.alphabet]);
        let (classes, mut parts) =
            over_shared_classes(&[nfa], &alphabet, terminals(grammar), context)?;
        Ok(Self { alphabet, classes, automaton: for_filter(parts.remove(0), context)? })
    }
}

/// A nonterminal for each triple that takes part in some word. The rules keep their shape, except
/// that a prefix with several ways through the automaton gets a helper: spelling them all out
/// would be exponential in the length of the rule.
pub fn product(grammar: &Cfg, nfa: &Nfa, keep: Keep, context: &Context) -> Result<Cfg> {
    let Meeting { alphabet, classes, automaton } = Meeting::new(grammar, nfa, context)?;
    let meter = &mut context.pass("the product of the grammar and the automaton");
    let mut chart = Chart::new(grammar, &classes, Filter::new(&automaton, keep));
    chart.ways = Some(Vec::new());
    let accepted: Vec<SpanId> =
        std::iter::from_fn(|| chart.next_accepted(meter).transpose()).try_collect()?;
    let ways = chart.ways.take().unwrap_or_default();
    let ways = Groups::new(chart.len(), ways.iter().map(|&(id, way)| (id.index(), way)));
    let mut writer = Writer { chart, ways, classes: &classes, named: IndexSet::default() };

    let mut rules = Vec::new();
    if let [only] = accepted[..] {
        writer.name(only);
    } else {
        writer.named.insert(None);
        let rule = |id| Rule { left: NameId(0), right: vec![Item::Nonterminal(writer.name(id))] };
        rules.extend(accepted.into_iter().map(rule));
    }
    for left in (0..).map(NameId::new) {
        let Some(&span) = writer.named.get_index(left.index()) else { break };
        for ending in span.map(|span| writer.endings_of_rules(span)).unwrap_or_default() {
            rules.push(Rule { left, right: writer.right_side(ending, meter)? });
            meter.clauses(rules.len())?;
        }
    }
    Ok(Cfg { alphabet, rules, ..writer.names(grammar) })
}

/// A prefix of a rule, and the item after it.
type Ending = (SpanId, Part);

#[derive(Clone, Copy)]
enum Part {
    Terminal(Terminal),
    Triple(SpanId),
}

struct Writer<'a> {
    chart: Chart<'a>,
    ways: Groups<Way>,
    classes: &'a SymbolClasses,
    /// The span of each nonterminal of the result. A start that only gathers triples has none.
    named: IndexSet<Option<SpanId>, FxBuildHasher>,
}

impl Writer<'_> {
    fn name(&mut self, span: SpanId) -> NameId {
        NameId::new(self.named.insert_full(Some(span)).0)
    }

    /// How each rule of a span's nonterminal ends, in the source's order. An empty rule has no end.
    fn endings_of_rules(&self, span: SpanId) -> Vec<Option<Ending>> {
        let mut wholes = vec![span];
        if self.chart.span(span).0.prefix.is_none() {
            wholes = self.ways.get(span.index()).iter().map(|way| way.before).collect();
            wholes.sort_by_key(|&whole| self.chart.span(whole).0.prefix);
        }
        let endings = |whole| self.endings(whole).into_iter().map(Some).pad_using(1, |_| None);
        wholes.into_iter().flat_map(endings).collect()
    }

    /// The ways to a prefix, with the classes that follow the same shorter prefix as ranges again.
    fn endings(&self, prefix: SpanId) -> Vec<Ending> {
        let ways = self.ways.get(prefix.index()).iter().copied().sorted_unstable().collect_vec();
        let mut endings = Vec::new();
        for parallel in ways.chunk_by(|a, b| a.before == b.before) {
            let (before, mut read) = (parallel[0].before, Vec::new());
            for last in parallel.iter().filter_map(|way| way.last) {
                match last {
                    Last::Class(class) => read.extend(self.classes.terminals(class)),
                    Last::Triple(triple) => endings.push((before, Part::Triple(triple))),
                }
            }
            merge_terminals(&mut read);
            endings.extend(read.into_iter().map(|terminal| (before, Part::Terminal(terminal))));
        }
        endings
    }

    fn right_side(&mut self, mut ending: Option<Ending>, meter: &mut Meter) -> Result<Vec<Item>> {
        let mut right = Vec::new();
        while let Some((before, last)) = ending.take() {
            meter.work(1)?;
            right.push(match last {
                Part::Terminal(terminal) => Item::Terminal(terminal),
                Part::Triple(triple) => Item::Nonterminal(self.name(triple)),
            });
            let is_named = self.named.contains(&Some(before));
            match (!is_named).then(|| self.endings(before)).as_deref() {
                Some([]) => {}
                Some(&[only]) => ending = Some(only),
                _ => right.push(Item::Nonterminal(self.name(before))),
            }
        }
        right.reverse();
        Ok(right)
    }

    /// A grammar without rules. A nonterminal that has several triples is named with their states.
    fn names(&self, source: &Cfg) -> Cfg {
        let spans = self.named.iter().map(|span| span.map(|it| self.chart.span(it))).collect_vec();
        let triples = spans.iter().flatten().filter(|(span, ..)| span.prefix.is_none());
        let counts = triples.map(|&(_, name, _)| name).counts();
        let mut result = Cfg::default();
        result.names.intern(&source.names[source.start]);
        for &(span, name, from) in spans.iter().skip(1).flatten() {
            let own = &source.names[name];
            let wanted = match span.prefix {
                Some(_) => format!("{own}_part"),
                None if counts[&name] == 1 => own.to_owned(),
                None => format!("{own}_{}_{}", from.0, span.end.0),
            };
            if span.prefix.is_some() || source.is_helper(name) {
                result.add_helper(&wanted);
            } else {
                result.names.fresh(&wanted);
            }
        }
        result
    }
}
