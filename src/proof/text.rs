//! Writing a proof. Each variable, polynomial, formula and tree gets its line when it is first needed.

use super::claim::{Hint, Product, Rule, Step};
use super::variables::{Head, Meaning, Variables};
use crate::algebra::{Poly, PolyId, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Atom, Formula, Graph, Node};
use crate::lower::Scaled;
use crate::lpcad::{Course, Sample, Shape, Trace, TracedCell};
use crate::term::Quoted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// The version of the format.
const VERSION: u32 = 1;
/// The most bytes that the checker takes.
const SIZE_LIMIT: usize = 256 << 20;

struct Writer<'a> {
    graph: &'a Graph,
    variables: &'a Variables<'a>,
    text: String,
    vars: FxHashMap<Var, usize>,
    polys: FxHashMap<Poly, usize>,
    formulas: FxHashMap<Formula, usize>,
    /// Trees and proofs of lemmas go by their addresses, which stay theirs while the proof is written.
    trees: FxHashMap<*const Trace, usize>,
    lemmas: FxHashMap<*const Step, usize>,
    factored: FxHashSet<PolyId>,
    steps: usize,
}

/// The text of a proof for the check with this number.
pub fn write(variables: &Variables<'_>, steps: &[Step], check: usize) -> Limited<String> {
    let mut writer = Writer {
        graph: variables.graph,
        variables,
        text: format!("(proof (version {VERSION}) (check {check})\n"),
        vars: FxHashMap::default(),
        polys: FxHashMap::default(),
        formulas: FxHashMap::default(),
        trees: FxHashMap::default(),
        lemmas: FxHashMap::default(),
        factored: FxHashSet::default(),
        steps: 0,
    };
    writer.proof(steps)?;
    Ok(writer.text + ")")
}

/// Each text after a space.
fn spaced(texts: impl IntoIterator<Item = Limited<String>>) -> Limited<String> {
    texts.into_iter().try_fold(String::new(), |all, text| Ok(all + " " + &text?))
}

/// The texts in parentheses.
fn listed(texts: impl IntoIterator<Item = Limited<String>>) -> Limited<String> {
    Ok(format!("({})", spaced(texts)?.trim_start()))
}

impl Writer<'_> {
    fn line(&mut self, line: std::fmt::Arguments<'_>) -> Limited<()> {
        let start = self.text.len();
        writeln!(self.text, "({line})").map_err(|_| Stop::TooLarge)?;
        budget::step(10 * (self.text.len() - start))?;
        if self.text.len() < SIZE_LIMIT { Ok(()) } else { Err(Stop::TooLarge) }
    }

    fn var(&mut self, var: Var) -> Limited<String> {
        if let Some(number) = self.vars.get(&var) {
            return Ok(format!("v{number}"));
        }
        let meaning = budget::deep(|| self.meaning(&self.variables.meaning(var)))?;
        let number = self.vars.len();
        self.vars.insert(var, number);
        self.line(format_args!("variable v{number} ({meaning})"))?;
        Ok(format!("v{number}"))
    }

    fn meaning(&mut self, meaning: &Meaning) -> Limited<String> {
        Ok(match meaning {
            Meaning::Bound(number) => format!("bound {number}"),
            Meaning::Pending(_) => return Err(Stop::impossible("a bound variable has no place")),
            Meaning::Boolean(name) => format!("apply {}", Quoted(name)),
            Meaning::Apply(head, args) => {
                let args = spaced(args.iter().map(|arg| self.fraction(arg)))?;
                match head {
                    Head::Declared(name) => format!("apply {}{args}", Quoted(name)),
                    Head::Quotient => format!("quotient{args}"),
                    Head::Radical(degree) => format!("radical {degree}{args}"),
                }
            }
            Meaning::Choice(condition, first, second) => {
                format!("choice {} {} {}", self.literal(*condition)?, self.fraction(first)?, self.fraction(second)?)
            }
            Meaning::Witness(quantifier, var) => format!("witness {} {}", self.literal(*quantifier)?, self.var(*var)?),
        })
    }

    fn fraction(&mut self, value: &Scaled) -> Limited<String> {
        Ok(format!("({} {})", self.poly(&value.poly)?, value.scale))
    }

    fn poly(&mut self, poly: &Poly) -> Limited<String> {
        if let Some(number) = self.polys.get(poly) {
            return Ok(format!("p{number}"));
        }
        let mut terms = String::new();
        for term in poly.terms() {
            let powers =
                term.monomial.powers().iter().map(|power| Ok(format!("{} {}", self.var(power.var)?, power.exponent)));
            terms += &format!(" ({}{})", term.coefficient, spaced(powers)?);
        }
        let number = self.polys.len();
        self.polys.insert(poly.clone(), number);
        self.line(format_args!("polynomial p{number}{terms}"))?;
        Ok(format!("p{number}"))
    }

    fn stored(&mut self, poly: PolyId) -> Limited<String> {
        self.poly(self.graph.store().poly(poly))
    }

    fn literal(&mut self, literal: Formula) -> Limited<String> {
        let sign = if literal.is_negated() { "-" } else { "" };
        if let Some(number) = self.formulas.get(&literal.positive()) {
            return Ok(format!("{sign}f{number}"));
        }
        let node = budget::deep(|| self.node(self.graph.node(literal)))?;
        let number = self.formulas.len();
        self.formulas.insert(literal.positive(), number);
        self.line(format_args!("formula f{number} ({node})"))?;
        Ok(format!("{sign}f{number}"))
    }

    fn node(&mut self, node: &Node) -> Limited<String> {
        Ok(match node {
            Node::Atom(Atom::Sign(constraint)) => {
                let relation = match constraint.signs {
                    Signs::LT => "<",
                    Signs::GT => ">",
                    _ => "=",
                };
                format!("{relation} {}", self.stored(constraint.poly)?)
            }
            Node::Atom(Atom::Root(_)) => return Err(Stop::impossible("a proof has a root as an atom")),
            Node::And(parts) => format!("and{}", spaced(parts.iter().map(|&part| self.literal(part)))?),
            Node::Exists(vars, body) => {
                format!("exists {} {}", listed(vars.iter().map(|&var| self.var(var)))?, self.literal(*body)?)
            }
        })
    }

    fn tree(&mut self, trace: &Trace) -> Limited<String> {
        if let Some(number) = self.trees.get(&std::ptr::from_ref(trace)) {
            return Ok(format!("t{number}"));
        }
        let body = budget::deep(|| self.course(&trace.course))?;
        let reach = if trace.reason.is_closed { "closed" } else { "open" };
        let signs = listed(trace.reason.polys().map(|poly| self.stored(poly)))?;
        let simple = listed(trace.reason.simple_roots().map(|poly| self.stored(poly)))?;
        let number = self.trees.len();
        self.trees.insert(trace, number);
        self.line(format_args!("tree t{number} {reach} {signs} {simple} ({body})"))?;
        Ok(format!("t{number}"))
    }

    fn course(&mut self, course: &Course) -> Limited<String> {
        Ok(match course {
            Course::Leaf(atoms, searches) => {
                let atoms = listed(atoms.iter().map(|&atom| self.literal(atom)))?;
                let searches =
                    searches.iter().map(|(quantifier, trace)| listed([self.literal(*quantifier), self.tree(trace)]));
                format!("leaf {atoms}{}", spaced(searches)?)
            }
            Course::Split(var, cells) => {
                format!("split {}{}", self.var(*var)?, spaced(cells.iter().map(|cell| self.cell(cell)))?)
            }
        })
    }

    fn cell(&mut self, cell: &TracedCell) -> Limited<String> {
        let shape = match cell.shape {
            Shape::Section(poly) => format!("section {}", self.stored(poly)?),
            Shape::Sector(lower, upper) => {
                format!(
                    "sector{}",
                    spaced([lower, upper].map(|end| end.map_or(Ok("none".into()), |poly| self.stored(poly))))?
                )
            }
        };
        let sample = match &cell.sample {
            Sample::Rational(value) => format!("/ {} {}", value.numerator(), value.denominator()),
            Sample::Root(poly, place) => format!("root {} {place}", self.stored(*poly)?),
        };
        Ok(format!("({shape} ({sample}) {})", self.tree(&cell.above)?))
    }

    fn factors(&mut self, poly: PolyId) -> Limited<()> {
        if self.factored.insert(poly) {
            let factors = self.graph.store().factors(poly)?;
            let powers =
                spaced(factors.iter().map(|&(factor, count)| Ok(format!("{} {count}", self.stored(factor)?))))?;
            self.line(format_args!("factors{powers}"))?;
        }
        Ok(())
    }

    fn product(&mut self, product: &Product) -> Limited<String> {
        let powers =
            spaced(product.powers.iter().map(|(poly, exponent)| Ok(format!("{} {exponent}", self.poly(poly)?))))?;
        Ok(format!("({}{powers})", product.coefficient))
    }

    fn rule(&mut self, rule: &Rule) -> Limited<String> {
        Ok(match rule {
            Rule::Input => "input".into(),
            Rule::Propagate => "propagate".into(),
            Rule::Definition(var) => format!("definition {}", self.var(*var)?),
            Rule::Congruence(first, second) => format!("congruence {} {}", self.var(*first)?, self.var(*second)?),
            Rule::Identity(products) => {
                format!("identity{}", spaced(products.iter().map(|product| self.product(product)))?)
            }
            Rule::Box(poly) => format!("box {}", self.stored(*poly)?),
            Rule::Cells(refutation) => {
                refutation.factored.iter().try_for_each(|&poly| self.factors(poly))?;
                format!("cells {}", self.tree(&refutation.trace)?)
            }
            Rule::Witness(quantifier) => format!("witness {}", self.literal(*quantifier)?),
            Rule::Instance(quantifier, values) => {
                let values = spaced(values.iter().map(|(var, value)| listed([self.var(*var), self.fraction(value)])))?;
                format!("instance {}{values}", self.literal(*quantifier)?)
            }
            Rule::General(quantifier, _) => format!("general {}", self.literal(*quantifier)?),
            Rule::Proved(_) | Rule::Theorem(_) | Rule::Either => return Err(Stop::impossible("a step has no rule")),
        })
    }

    /// Writes some steps, and returns the number of the last.
    fn proof(&mut self, steps: &[Step]) -> Limited<usize> {
        if let Some(&known) = self.lemmas.get(&steps.as_ptr()) {
            return Ok(known);
        }
        let mut numbers = Vec::with_capacity(steps.len());
        for Step { claim, hints } in steps {
            if let Rule::Proved(inner) = &claim.rule {
                numbers.push(budget::deep(|| self.proof(inner))?);
                continue;
            }
            let clause = listed(claim.clause.iter().map(|&literal| self.literal(literal)))?;
            let rule = self.rule(&claim.rule)?;
            let hints = spaced(hints.iter().map(|hint| match *hint {
                Hint::Step(place) => Ok(format!("c{}", numbers[place])),
                Hint::And(formula) => self.literal(formula),
            }))?;
            let number = self.steps;
            self.line(format_args!("step c{number} {clause} ({rule}{hints})"))?;
            self.steps += 1;
            numbers.push(number);
        }
        let last = numbers.pop().ok_or_else(|| Stop::impossible("a proof has no step"))?;
        self.lemmas.insert(steps.as_ptr(), last);
        Ok(last)
    }
}
