//! The replies that come from a model.

use super::fault::Outcome;
use super::lexer::{Items, Sexp};
use super::session::{Entry, Session};
use super::symbols::Meaning;
use super::values::list;
use crate::solver::Error;
use crate::sorting::Arrange;
use crate::term::{Declaration, Function, Quoted, Smtlib, Sort, Term, Value};

/// A function's table, with each value as text.
struct TableText {
    rows: Vec<RowText>,
    otherwise: String,
}

struct RowText {
    arguments: Vec<String>,
    value: String,
}

impl Session {
    fn value_text(&self, value: &Value, sort: Sort) -> String {
        match sort {
            Sort::Declared(_) => self.element(sort, value.to_f64() as usize),
            _ => self.preferences.notation.value(value, sort),
        }
    }

    /// The name of an element of a declared sort, as in z3's models.
    fn element(&self, sort: Sort, number: usize) -> String {
        Quoted(&format!("{}!val!{number}", self.symbols.sorts.name(sort))).to_string()
    }

    fn sort_text(&self, sort: Sort) -> String {
        Quoted(&self.symbols.sorts.name(sort)).to_string()
    }

    /// The values of terms in the model, as text.
    pub(super) fn texts_of(&mut self, terms: &[Term]) -> Result<Vec<String>, Error> {
        if self.has_refusal() {
            return Err(Error::NoModel);
        }
        let values = self.solver.values(terms)?;
        Ok(terms.iter().zip(&values).map(|(term, value)| self.value_text(value, term.sort())).collect())
    }

    pub(super) fn values_of(&mut self, items: Items<'_>) -> Outcome<String> {
        let functions: Vec<Option<Function>> = items.clone().map(|item| self.function_named(item)).collect();
        let others = items.clone().zip(&functions).filter(|(_, function)| function.is_none());
        let terms = self.read_for_model(others.map(|(item, _)| item))?;
        let mut texts = self.texts_of(&terms)?.into_iter();
        let mut pairs = Vec::new();
        for (item, function) in items.zip(&functions) {
            let text = match function {
                Some(function) => self.array(function)?,
                None => texts.next().unwrap_or_default(),
            };
            pairs.push(format!("({} {text})", item.compact()));
        }
        Ok(list(pairs, "\n "))
    }

    /// The declared function that an item is the bare name of, if a model can give it a table.
    fn function_named(&self, item: Sexp<'_>) -> Option<Function> {
        match self.symbols.get(item.symbol()?) {
            [Meaning::Function(declaration)] if has_table(declaration) && self.dormant_axiom(declaration).is_none() => {
                Some(Function::Declared(declaration.clone()))
            }
            _ => None,
        }
    }

    /// A function as a value, which z3 writes as an array.
    fn array(&mut self, function: &Function) -> Result<String, Error> {
        let TableText { rows, otherwise } = self.table_text(function)?;
        let sorts = parameters(function).into_iter().chain([function.result()]);
        let sorts: Vec<String> = sorts.map(|sort| self.sort_text(sort)).collect();
        let mut text = format!("{}((as const (Array {})) {otherwise})", "(store ".repeat(rows.len()), sorts.join(" "));
        for row in rows {
            text += &format!(" {} {})", row.arguments.join(" "), row.value);
        }
        Ok(text)
    }

    pub(super) fn assignment(&mut self) -> Result<String, Error> {
        let named = self.entries.iter().filter_map(|(_, entry)| match entry {
            Entry::Named(name, term) => Some((Quoted(name).to_string(), term.clone())),
            _ => None,
        });
        let (names, terms): (Vec<String>, Vec<Term>) = named.unzip();
        Ok(list(names.iter().zip(self.texts_of(&terms)?).map(|(name, truth)| format!("({name} {truth})")), " "))
    }

    /// Real and Boolean constants as they were declared, then other constants and functions by name.
    pub(super) fn model(&mut self) -> Result<String, Error> {
        let mut constants = self.solver.constants().to_vec();
        let mut functions = Vec::new();
        let mut names: Vec<_> = self.symbols.functions.iter().collect();
        names.arrange_by_key(|(name, _)| *name);
        for meaning in names.into_iter().flat_map(|(_, meanings)| meanings.iter()) {
            match meaning {
                Meaning::Constant(symbol) if matches!(symbol.sort(), Sort::Int | Sort::Declared(_)) => {
                    constants.push(symbol.clone())
                }
                Meaning::Function(declaration)
                    if has_table(declaration) && self.dormant_axiom(declaration).is_none() =>
                {
                    functions.push(Function::Declared(declaration.clone()));
                }
                _ => {}
            }
        }
        let values = self.texts_of(&constants)?;
        let model = self.solver.current_model()?.clone();
        let is_completion =
            |function: &&Function| !matches!(function, Function::Declared(_) | Function::Foreign(..) | Function::Power);
        let mut completions: Vec<Function> = model.tables.keys().filter(is_completion).cloned().collect();
        completions.arrange_by_key(Function::name);
        if self.preferences.quotes_models {
            return self.quoted_model(&constants, &values, &[functions, completions].concat());
        }

        let mut sorts: Vec<Sort> = constants.iter().map(Term::sort).collect();
        sorts.extend(functions.iter().flat_map(|function| parameters(function).into_iter().chain([function.result()])));
        sorts.retain(|sort| matches!(sort, Sort::Declared(_)));
        sorts.arrange_by_key(|&sort| self.symbols.sorts.name(sort));
        sorts.dedup();
        let mut lines = Vec::new();
        for sort in sorts {
            let elements = (0..model.universe(sort)).map(|number| self.element(sort, number));
            lines.extend(elements.map(|element| format!("(declare-fun {element} () {})", self.sort_text(sort))));
        }
        for (symbol, value) in constants.iter().zip(values) {
            lines.push(format!("(define-fun {} () {} {value})", Smtlib(symbol), self.sort_text(symbol.sort())));
        }
        for function in functions.iter().chain(&completions) {
            lines.push(self.definition(function)?);
        }
        Ok(format!("(\n{})", lines.iter().map(|line| format!("  {line}\n")).collect::<String>()))
    }

    /// The model under `:model.v2`.
    fn quoted_model(&mut self, constants: &[Term], values: &[String], functions: &[Function]) -> Result<String, Error> {
        let mut lines = Vec::new();
        for (symbol, value) in constants.iter().zip(values) {
            lines.push(format!("{} -> {value}", symbol.name().unwrap_or_default()));
        }
        for function in functions {
            let TableText { rows, otherwise } = self.table_text(function)?;
            lines.push(format!("{} -> {{", function.name()));
            lines.extend(rows.iter().map(|row| format!("  {} -> {}", row.arguments.join(" "), row.value)));
            lines.push(format!("  else -> {otherwise}\n}}"));
        }
        Ok(format!("\"{}\"", lines.join("\n").replace('"', "\"\"")))
    }

    fn definition(&mut self, function: &Function) -> Result<String, Error> {
        let mut sorts = parameters(function);
        let result = function.result();
        let mut lookup = self.table_text(function)?.as_cases();
        let mut name = function.name();
        // The completions of division take the divisor too. In SMT-COMP's format they redefine the operator.
        if let Function::DivisionByZero | Function::QuotientByZero | Function::RemainderByZero = function {
            sorts.push(result);
            if self.preferences.notation.is_smtcomp {
                name.pop();
                let zero = if result == Sort::Int { "0" } else { "0.0" };
                lookup = format!("(ite (= x!1 {zero}) {lookup} ({name} x!0 x!1))");
            }
        }
        let variables = sorts.iter().enumerate().map(|(place, &sort)| format!("(x!{place} {})", self.sort_text(sort)));
        Ok(format!("(define-fun {} {} {} {lookup})", Quoted(&name), list(variables, " "), self.sort_text(result)))
    }

    fn table_text(&mut self, function: &Function) -> Result<TableText, Error> {
        let table = self.solver.current_model()?.tables.get(function).cloned().unwrap_or_default();
        let sorts = parameters(function);
        let mut rows = Vec::new();
        for row in table.rows() {
            let values = self.solver.exported(&[&row.arguments[..], std::slice::from_ref(&row.value)].concat())?;
            rows.push(RowText {
                arguments: values.iter().zip(&sorts).map(|(value, &sort)| self.value_text(value, sort)).collect(),
                value: self.value_text(&values[sorts.len()], function.result()),
            });
        }
        let otherwise = self.solver.exported(std::slice::from_ref(&table.otherwise))?;
        Ok(TableText { rows, otherwise: self.value_text(&otherwise[0], function.result()) })
    }
}

impl TableText {
    /// The table as nested `ite`.
    fn as_cases(&self) -> String {
        let mut text = String::new();
        for row in &self.rows {
            let test = |(place, argument)| format!("(= x!{place} {argument})");
            let tests: Vec<String> = row.arguments.iter().enumerate().map(test).collect();
            let condition = if let [only] = &tests[..] { only.clone() } else { format!("(and {})", tests.join(" ")) };
            text += &format!("(ite {condition} {} ", row.value);
        }
        text + &self.otherwise + &")".repeat(self.rows.len())
    }
}

fn has_table(declaration: &Declaration) -> bool {
    !declaration.parameters.contains(&Sort::Foreign) && declaration.result != Sort::Foreign
}

fn parameters(function: &Function) -> Vec<Sort> {
    match function {
        Function::Declared(declaration) => declaration.parameters.clone(),
        completion => vec![completion.result()],
    }
}
