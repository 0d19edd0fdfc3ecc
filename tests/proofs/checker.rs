//! Checks what `--show` prints as JSON, step by step against the axioms.

use serde_json::Value;

use crate::model::{Atom, Clause, Notation, Pattern, Piece, Program, Substitution, word};

fn list(json: &Value) -> &[Value] {
    json.as_array().unwrap_or_else(|| panic!("not a list: {json}"))
}

fn number(json: &Value) -> usize {
    json.as_u64().unwrap() as usize
}

fn pattern(json: &Value) -> Pattern {
    match json {
        Value::String(word) => word.chars().map(Piece::Symbol).collect(),
        Value::Array(parts) => parts.iter().flat_map(pattern).collect(),
        _ => vec![Piece::Variable(json["variable"].as_str().unwrap().into())],
    }
}

fn atom(json: &Value) -> Atom {
    let arguments = list(&json["arguments"]).iter().map(pattern).collect();
    Atom { predicate: json["predicate"].as_str().unwrap().into(), arguments }
}

fn atoms(json: &Value) -> Vec<Atom> {
    list(json).iter().map(atom).collect()
}

pub fn substitution(json: &Value) -> Substitution {
    json.as_object().unwrap().iter().map(|(name, value)| (name.clone(), pattern(value))).collect()
}

fn instances<'a>(atoms: impl IntoIterator<Item = &'a Atom>, values: &Substitution) -> Vec<Atom> {
    atoms.into_iter().map(|atom| atom.apply(values)).collect()
}

/// Each extension of `values` that makes the pattern `word`.
fn matches(
    pattern: &[Piece],
    word: &[Piece],
    min_len: usize,
    values: &Substitution,
) -> Vec<Substitution> {
    match pattern.split_first() {
        None if word.is_empty() => vec![values.clone()],
        None => Vec::new(),
        Some((Piece::Variable(name), rest)) => (min_len..=word.len())
            .filter(|&len| values.get(name).is_none_or(|known| *known == word[..len]))
            .flat_map(|len| {
                let mut values = values.clone();
                values.insert(name.clone(), word[..len].to_vec());
                matches(rest, &word[len..], min_len, &values)
            })
            .collect(),
        Some((symbol, rest)) if word.first() == Some(symbol) => {
            matches(rest, &word[1..], min_len, values)
        }
        Some(_) => Vec::new(),
    }
}

/// All the unifiers of an atom and a ground atom.
fn unifiers(head: &Atom, ground: &Atom, min_len: usize) -> Vec<Substitution> {
    let start = Vec::from_iter((head.predicate == ground.predicate).then(Substitution::new));
    head.arguments.iter().zip(&ground.arguments).fold(start, |known, (pattern, word)| {
        known.iter().flat_map(|values| matches(pattern, word, min_len, values)).collect()
    })
}

/// The checks, for one program. Each panics at the first step that does not follow.
pub struct Checker<'a>(pub &'a Program);

impl Checker<'_> {
    fn axiom(&self, position: &Value) -> &Clause {
        &self.0.clauses[number(position) - 1]
    }

    /// A substitution that makes exactly the clause's variables ground.
    fn ground(&self, json: &Value, clause: &Clause) -> Substitution {
        let values = substitution(json);
        let mut variables = clause.variables();
        variables.sort();
        assert!(values.keys().eq(&variables), "{json} does not suit {clause:?}");
        assert!(values.values().all(|value| word(value).chars().count() >= self.0.min_len()));
        values
    }

    /// `shown` proves the instance of `goal` by `answer`.
    pub fn check(&self, view: &str, shown: &Value, goal: &[Atom], answer: &Substitution) {
        let instance = instances(goal, answer);
        match view {
            "tree" if self.0.notation == Notation::Cfg => self.parse_tree(shown, &instance),
            "tree" => self.tree(shown, &instance),
            "figure" => self.figure(shown, &instance),
            "refutation" => self.refutation(shown, goal, &instance),
            _ => panic!("{view} is no proof"),
        }
    }

    fn tree(&self, tree: &Value, goal: &[Atom]) {
        let nodes = list(&tree["nodes"]);
        let below = |places: &Value, after: Option<usize>| -> Vec<Atom> {
            assert!(list(places).iter().all(|place| Some(number(place)) > after), "a cycle");
            list(places).iter().map(|place| atom(&nodes[number(place)]["atom"])).collect()
        };
        assert_eq!(below(&tree["roots"], None), goal);
        for (place, node) in nodes.iter().enumerate() {
            let axiom = self.axiom(&node["clause"]);
            let values = self.ground(&node["substitution"], axiom);
            assert_eq!(atom(&node["atom"]), axiom.head.apply(&values));
            assert_eq!(below(&node["children"], Some(place)), instances(&axiom.body, &values));
            assert_eq!(below(&node["types"], Some(place)), instances(&axiom.types, &values));
        }
    }

    fn parse_tree(&self, tree: &Value, goal: &[Atom]) {
        let nodes = list(&tree["nodes"]);
        let mut derived = vec![Pattern::new(); nodes.len()];
        for (place, node) in nodes.iter().enumerate().rev() {
            if node.get("symbol").is_some() {
                derived[place] = pattern(&node["symbol"]);
                continue;
            }
            let rule = self.axiom(&node["rule"]);
            assert_eq!(node["name"], rule.head.predicate);
            let (mut body, mut position) = (rule.body.iter(), number(&node["span"][0]));
            assert_eq!(list(&node["children"]).len(), rule.head.size());
            for (child, piece) in
                list(&node["children"]).iter().map(number).zip(&rule.head.arguments[0])
            {
                assert!(child > place, "a cycle");
                match piece {
                    Piece::Symbol(symbol) => assert_eq!(nodes[child]["symbol"], symbol.to_string()),
                    Piece::Variable(_) => {
                        assert_eq!(nodes[child]["name"], body.next().unwrap().predicate)
                    }
                }
                let part = derived[child].clone();
                assert_eq!(nodes[child]["span"], Value::from([position, position + part.len()]));
                position += part.len();
                derived[place].extend(part);
            }
        }
        let roots = list(&tree["roots"]).iter().map(number).map(|root| Atom {
            predicate: nodes[root]["name"].as_str().unwrap().into(),
            arguments: vec![derived[root].clone()],
        });
        assert_eq!(Vec::from_iter(roots), goal);
    }

    /// Kiwata and Arikawa, Definitions 3.1 and 3.2.
    fn figure(&self, figure: &Value, goal: &[Atom]) {
        let lines = list(&figure["lines"]);
        let clause = |line: &Value| (atom(&line["head"]), atoms(&line["body"]));
        let mut lengths: Vec<usize> = Vec::new();
        for line in lines {
            let premises = line["premises"].as_array().into_iter().flatten().map(number);
            lengths.push(1 + premises.clone().map(|earlier| lengths[earlier]).max().unwrap_or(0));
            let premises: Vec<&Value> = premises.map(|earlier| &lines[earlier]).collect();
            let follows = match (line["rule"].as_str().unwrap(), &premises[..]) {
                ("axiom", []) => {
                    let axiom = self.axiom(&line["clause"]);
                    (axiom.head.clone(), axiom.body.clone())
                }
                ("SUB", [axiom]) => {
                    let axiom = self.axiom(&axiom["clause"]);
                    let values = self.ground(&line["substitution"], axiom);
                    (axiom.head.apply(&values), instances(&axiom.body, &values))
                }
                ("MP", [rule, fact]) => {
                    let (head, mut body) = clause(rule);
                    assert!(
                        body.iter().chain([&head]).all(|atom| atom.variables().next().is_none())
                    );
                    assert_eq!(clause(fact), (body.pop().unwrap(), Vec::new()));
                    (head, body)
                }
                _ => panic!("no such rule: {line}"),
            };
            assert_eq!(clause(line), follows);
        }
        let roots = list(&figure["roots"]).iter().map(number);
        assert_eq!(figure["length"], roots.clone().map(|root| lengths[root]).max().unwrap());
        let facts = goal.iter().map(|atom| (atom.clone(), Vec::new()));
        assert!(roots.map(|root| clause(&lines[root])).eq(facts));
    }

    /// Yamamoto, (3.1) to (3.3). The computed answer must be at least as general as `instance`.
    fn refutation(&self, refutation: &Value, asked: &[Atom], instance: &[Atom]) {
        let (mut goal, mut computed) = (asked.to_vec(), asked.to_vec());
        for step in list(&refutation["steps"]) {
            assert_eq!(atoms(&step["goal"]), goal);
            let axiom = self.axiom(&step["clause"]);
            let (head, body) = (atom(&step["head"]), atoms(&step["body"]));
            let own = [&axiom.head].into_iter().chain(&axiom.body).flat_map(Atom::variables);
            let new = [&head].into_iter().chain(&body).flat_map(Atom::variables);
            let renaming: Substitution = own
                .zip(new)
                .map(|(own, new)| (own.clone(), vec![Piece::Variable(new.clone())]))
                .collect();
            assert_eq!(
                (&head, &body),
                (&axiom.head.apply(&renaming), &instances(&axiom.body, &renaming))
            );
            let is_reused =
                |old: &String| renaming.values().any(|new| new[0] == Piece::Variable(old.clone()));
            assert!(!goal.iter().flat_map(Atom::variables).any(is_reused), "not renamed apart");

            let unifier = substitution(&step["unifier"]);
            assert!(unifier.values().all(|value| value.len() >= self.0.min_len()));
            assert_eq!(goal[0].apply(&unifier), head.apply(&unifier));
            // Among ground goals, variables are not renamed apart from those of earlier steps.
            if goal.iter().any(|atom| atom.variables().next().is_some()) {
                computed = instances(&computed, &unifier);
            }
            goal = instances(body.iter().chain(&goal[1..]), &unifier);
        }
        assert_eq!(goal, []);
        assert_eq!(refutation["length"], list(&refutation["steps"]).len());
        let whole = |atoms: &[Atom]| Atom {
            predicate: String::new(),
            arguments: atoms.iter().flat_map(|atom| &atom.arguments).cloned().collect(),
        };
        assert!(!unifiers(&whole(&computed), &whole(instance), self.0.min_len()).is_empty());
    }

    /// Harada et al., section 3: each node's children are all its resolvents, in order.
    /// `is_true` decides types.
    pub fn search(&self, search: &Value, asked: &[Atom], is_true: impl Fn(&Atom) -> bool) {
        let nodes = list(&search["nodes"]);
        assert_eq!(atoms(&nodes[0]["goal"]), asked);
        let (mut children, mut depths) = (vec![Vec::new(); nodes.len()], vec![0]);
        for node in &nodes[1..] {
            children[number(&node["parent"])].push((number(&node["clause"]), atoms(&node["goal"])));
            depths.push(depths[number(&node["parent"])] + 1);
        }
        for (node, mut children) in nodes.iter().zip(children) {
            let (goal, mut resolvents) = (atoms(&node["goal"]), Vec::new());
            for (axiom, position) in self.0.clauses.iter().zip(1..).filter(|_| !goal.is_empty()) {
                for values in unifiers(&axiom.head, &goal[0], self.0.min_len()) {
                    if instances(&axiom.types, &values).iter().all(&is_true) {
                        resolvents.push((
                            position,
                            instances(axiom.body.iter().chain(&goal[1..]), &values),
                        ));
                    }
                }
            }
            assert!(children.is_sorted_by_key(|(clause, _)| clause));
            children.sort();
            resolvents.sort();
            match node["mark"].as_str().unwrap() {
                "refuted" => assert_eq!(goal, []),
                "failed" => assert!(!goal.is_empty() && resolvents.is_empty()),
                "inner" => assert!(!children.is_empty() && children == resolvents, "{node}"),
                _ => assert!(children.iter().all(|child| resolvents.contains(child))),
            }
        }
        if search["node_count"] == nodes.len() {
            assert_eq!(search["height"], depths.into_iter().max().unwrap());
            assert_eq!(
                search["refutations"],
                nodes.iter().filter(|it| it["mark"] == "refuted").count()
            );
        }
    }
}

#[test]
fn a_proof_from_other_axioms_is_refused() {
    let program = Program::parse("p(a). p(b X) <- p(X).");
    let goal = [Atom::new("p", &["ba"])];
    for view in crate::asking::VIEWS {
        let shown = &crate::asking::ask(&program, &["prove", "ba", "--show", view])[0][view];
        let passes = |text: &str, goal: &[Atom]| {
            let check =
                || Checker(&Program::parse(text)).check(view, shown, goal, &Substitution::new());
            std::panic::catch_unwind(check).is_ok()
        };
        assert!(passes(&program.text, &goal));
        assert!(!passes(&program.text, &[Atom::new("p", &["bb"])]));
        assert!(!passes("p(b). p(b X) <- p(X).", &goal));
        assert!(!passes("p(a). p(X b) <- p(X).", &goal));
        assert!(!passes("p(a). p(b X) <- p(X), p(X).", &goal));
    }
}
