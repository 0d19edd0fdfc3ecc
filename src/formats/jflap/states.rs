//! The states of an automaton, which every version of JFLAP knows by their ids.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::xml;
use crate::Result;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::input::Input;
use crate::formats::states::NamedStates;
use crate::ir::{Nfa, StateId};

#[derive(Default)]
pub struct States {
    pub named: NamedStates,
    by_id: FxHashMap<String, StateId>,
}

impl States {
    pub fn add(
        &mut self,
        id: &str,
        name: Option<&str>,
        element: Node,
        input: &mut Input,
    ) -> StateId {
        let name = name.filter(|name| !name.is_empty());
        let state = self.named.fresh(&name.map_or_else(|| format!("q{id}"), str::to_owned));
        if self.by_id.insert(id.to_owned(), state).is_some() {
            let message = format!("another state has the id {}", shortened(id));
            input.error(xml::tag_span(element), message);
        }
        state
    }

    /// The state whose id is the text of `element`. None after an error.
    pub fn find(&self, element: Node, input: &mut Input) -> Option<StateId> {
        let id = xml::text(element);
        let state = self.by_id.get(id.trim()).copied();
        if state.is_none() {
            input.error(element.range(), format!("no state has the id {}", shortened(id.trim())));
        }
        state
    }

    pub fn finish(
        self,
        initial: Option<StateId>,
        automaton: Node,
        input: &mut Input,
    ) -> Result<Nfa> {
        if initial.is_none() && input.options.start.is_none() {
            let option = input.context.name_of(Setting::Start);
            let error =
                input.error(xml::tag_span(automaton), "this automaton has no initial state");
            error.help(format!("mark one in JFLAP, or name it with {option}"));
        }
        self.named.finish(initial.as_slice(), input.context)
    }
}
