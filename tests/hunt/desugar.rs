//! The scripts of `dialects` without definitions, labels, `let` and roots, so that any solver can judge them.
//! This shares nothing with our reader.

use crate::sexp::Sexp;
use std::collections::HashMap;

/// A plain term, with the condition that its roots exist.
#[derive(Clone)]
struct Plain {
    text: String,
    exists: String,
}

type Scope = HashMap<String, Plain>;

#[derive(Default)]
struct Desugarer {
    /// The parameter and the body of each definition.
    definitions: HashMap<String, (String, Sexp)>,
    labels: Scope,
    /// What is known about each square root.
    facts: String,
    variables: usize,
}

fn total(text: String) -> Plain {
    Plain { text, exists: "true".into() }
}

fn both(a: &str, b: &str) -> String {
    match (a, b) {
        ("true", only) | (only, "true") => only.into(),
        _ => format!("(and {a} {b})"),
    }
}

/// The same commands in plain SMT-LIB, with a function `rt` in the place of the square root.
pub fn desugar(commands: &[Sexp]) -> Option<String> {
    let mut is_known = true;
    Sexp::List(commands.to_vec()).map(&mut |part| {
        is_known &= has_known_shape(&part);
        part
    });
    is_known.then(|| plain_text(commands))
}

fn has_known_shape(term: &Sexp) -> bool {
    let is_factor = |part: &Sexp| matches!(part.items(), [_, t, _] if part.head() == "-" && t.to_string() == "t");
    let lacks_unknown =
        |part: &Sexp| part.to_string() != "t" && (part.head() != "-" || part.items()[1].to_string() != "t");
    match (term.head(), term.items()) {
        ("root-of", [_, product, ..]) => {
            product.head() == "*"
                && matches!(product.items(), [_, a, b] if (is_factor(a) || lacks_unknown(a)) && is_factor(b))
        }
        ("^", [_, product, exponent]) => {
            let factors = product.items().get(1..).unwrap_or_default();
            factors.len() == if exponent.head() == "0.5" { 2 } else { 3 }
                && factors.iter().all(|factor| *factor == factors[0])
        }
        ("max", items) => items.len() != 2,
        _ => true,
    }
}

fn plain_text(commands: &[Sexp]) -> String {
    let mut desugarer = Desugarer::default();
    let mut text = String::from("(declare-fun rt (Real) Real)");
    for command in commands {
        match (command.head(), command.items()) {
            ("define-fun", [_, name, parameters, _, body]) => {
                desugarer.definitions.insert(name.to_string(), (parameters.items()[0].head().into(), body.clone()));
            }
            ("assert", [_, formula]) => {
                let plain = desugarer.term(formula, &Scope::new()).text;
                text += &format!("(assert {plain}){}", std::mem::take(&mut desugarer.facts));
            }
            _ => text += &command.to_string(),
        }
    }
    text
}

impl Desugarer {
    fn within(&mut self, body: &Sexp, scope: &Scope, name: &str, value: Plain) -> Plain {
        let mut scope = scope.clone();
        scope.insert(name.into(), value);
        self.term(body, &scope)
    }

    fn term(&mut self, term: &Sexp, scope: &Scope) -> Plain {
        match (term.head(), term.items()) {
            (word, []) => scope.get(word).or(self.labels.get(word)).cloned().unwrap_or_else(|| total(word.into())),
            ("let", [_, bindings, body]) => {
                let binding = &bindings.items()[0];
                let value = self.term(&binding.items()[1], scope);
                self.within(body, scope, binding.head(), value)
            }
            ("!", [_, inner, _, name]) => {
                let plain = self.term(inner, scope);
                self.labels.insert(name.to_string(), plain.clone());
                plain
            }
            (quantifier @ ("forall" | "exists"), [_, variables, body]) => {
                let mut scope = scope.clone();
                let mut list = String::new();
                for variable in variables.items() {
                    self.variables += 1;
                    list += &format!("(b{} {})", self.variables, variable.items()[1]);
                    scope.insert(variable.head().into(), total(format!("b{}", self.variables)));
                }
                total(format!("({quantifier} ({list}) {})", self.term(body, &scope).text))
            }
            ("root-of", [_, product, _, index]) => self.root(product.items(), index.head(), scope),
            ("^", [_, product, exponent]) => {
                let Plain { text, exists } = self.term(&product.items()[1], scope);
                Plain {
                    text: if exponent.head() == "0.5" { format!("(ite (< {text} 0) (- {text}) {text})") } else { text },
                    exists,
                }
            }
            (name, [_, arg]) if self.definitions.contains_key(name) => {
                let (parameter, body) = self.definitions[name].clone();
                let value = self.term(arg, scope);
                self.within(&body, &Scope::new(), &parameter, value)
            }
            (_, [head, args @ ..]) => {
                let args: Vec<Plain> = args.iter().map(|arg| self.term(arg, scope)).collect();
                self.apply(&head.to_string(), &args)
            }
        }
    }

    /// A root of `(* (- t A) (- t B))`, or of `(* A (- t B))`.
    fn root(&mut self, product: &[Sexp], index: &str, scope: &Scope) -> Plain {
        let is_quadratic = product[1].items().get(1).is_some_and(|first| first.to_string() == "t");
        let a = self.term(if is_quadratic { &product[1].items()[2] } else { &product[1] }, scope);
        let b = self.term(&product[2].items()[2], scope);
        let exists = both(&a.exists, &b.exists);
        if !is_quadratic {
            return Plain { text: b.text, exists: both(&exists, &format!("(distinct {} 0)", a.text)) };
        }
        let relation = if index == "1" { "<" } else { ">" };
        Plain { text: format!("(ite ({relation} {a} {b}) {a} {b})", a = a.text, b = b.text), exists }
    }

    fn apply(&mut self, head: &str, args: &[Plain]) -> Plain {
        let texts: Vec<&str> = args.iter().map(|arg| &*arg.text).collect();
        let exists = args.iter().fold("true".to_string(), |all, arg| both(&all, &arg.exists));
        let text = format!("({head} {})", texts.join(" "));
        match (head, &texts[..]) {
            ("<" | "<=" | "=" | ">" | ">=" | "is_int" | "ok", _) => total(both(&exists, &text)),
            ("ite", _) if exists == "true" => total(text),
            ("ite", [condition, ..]) => {
                Plain { text, exists: format!("(ite {condition} {} {})", args[1].exists, args[2].exists) }
            }
            ("abs", [a]) => Plain { text: format!("(ite (< {a} 0) (- {a}) {a})"), exists },
            // The comparison in it is false if a root is missing, which picks the second.
            ("max", [a, b]) => Plain {
                text: format!("(ite {} {a} {b})", both(&exists, &format!("(>= {a} {b})"))),
                exists: args[1].exists.clone(),
            },
            ("sqrt", [a]) => {
                self.facts += &format!("(assert (=> (>= {a} 0) (and (>= (rt {a}) 0) (= (* (rt {a}) (rt {a})) {a}))))");
                Plain { text: format!("(rt {a})"), exists }
            }
            ("(_ at-most 1)", [a, b, c]) => total(format!("(not (or (and {a} {b}) (and {a} {c}) (and {b} {c})))")),
            _ => Plain { text, exists },
        }
    }
}
