//! The characters that pdfLaTeX has only as commands of its mathematics.

const COMMANDS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi \
    ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∅emptyset ∧wedge \
    ∨vee ∀forall ∃exists ∈in ∉notin ∪cup ∩cap ⊂subset ⊃supset ⊆subseteq ⊇supseteq ≤leq ≥geq ≠neq \
    ≡equiv ≈approx ⊢vdash ⊣dashv ⊤top ⊥bot ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↔leftrightarrow \
    ∘circ ∗ast ⋅cdot ⊕oplus ⊗otimes ⊔sqcup ∞infty ′prime";

/// `character` as a formula, if it has to be one.
pub fn formula(character: char) -> Option<String> {
    let name = match character {
        _ if character.is_ascii() => return None,
        '₀'..='₉' => return Some(format!("$_{}$", character as u32 - '₀' as u32)),
        _ => COMMANDS.split(' ').find_map(|entry| entry.strip_prefix(character))?,
    };
    Some(format!("$\\{name}$"))
}
