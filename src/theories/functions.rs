//! Unknown functions and declared sorts: congruence on demand (Ackermann's reduction), and their models.
//!
//! An element of a declared sort is a real number to the engines. Without quantifiers over the
//! sort that changes nothing, since only finitely many elements matter.

use crate::algebra::{Poly, Real, Sign, Specialised, Var};
use crate::budget::{Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use crate::lower::{Application, Lowering, Problem, Scaled};
use crate::term::{Function, Interpretation, Row, Sort, Table};
use rustc_hash::FxHashMap;

/// Reads applications off an assignment, in which what is not listed is 0.
struct Reader<'a> {
    graph: &'a Graph,
    assignment: &'a Assignment,
    zero: Real,
}

impl<'a> Reader<'a> {
    fn new(graph: &'a Graph, assignment: &'a Assignment) -> Reader<'a> {
        Reader { graph, assignment, zero: 0.into() }
    }

    fn var(&self, var: Var) -> &Real {
        self.assignment.get(&var).unwrap_or(&self.zero)
    }

    fn value(&self, value: &Scaled) -> Limited<Real> {
        if let [only] = value.poly.terms()
            && let Some(var) = only.monomial.as_var()
            && only.coefficient == value.scale
        {
            return Ok(self.var(var).clone());
        }
        let unknown = Var(self.graph.var_count() as u32);
        let poly = &Poly::var(unknown).scaled(&value.scale) - &value.poly;
        let known = |var: Var| (var != unknown).then(|| self.var(var));
        let roots = Specialised { poly: &poly, degrees: &poly.degrees(), value: &known }.roots(unknown, false)?;
        Ok(roots.and_then(|mut roots| roots.pop()).ok_or_else(|| Stop::impossible("an argument has no value"))?.value)
    }

    /// The row that an application adds to its function's table, if it applies.
    fn row(&self, application: &Application) -> Limited<Option<Row>> {
        if let Some(condition) = self.graph.as_constraint(application.applies) {
            let store = self.graph.store();
            let poly = store.poly(condition.poly);
            let sign = Specialised { poly, degrees: store.degrees(condition.poly), value: &|var| Some(self.var(var)) }
                .sign()?;
            if !condition.signs.contains(sign) {
                return Ok(None);
            }
        }
        let arguments = application.arguments.iter().map(|argument| self.value(argument)).collect::<Limited<_>>()?;
        let mut value = self.var(application.result).clone();
        if self.graph.is_bool(application.result) {
            value = i64::from(value.sign()? == Sign::Positive).into();
        }
        Ok(Some(Row { arguments, value }))
    }
}

/// The congruences that an assignment violates.
pub fn violations(graph: &Graph, problem: &Problem, assignment: &Assignment) -> Limited<Vec<Formula>> {
    let reader = Reader::new(graph, assignment);
    let mut tables = FxHashMap::<&Function, (Table, Vec<&Application>)>::default();
    let mut violated = Vec::new();
    for application in &problem.applications {
        let Some(row) = reader.row(application)? else { continue };
        let (table, sources) = tables.entry(&application.function).or_default();
        match table.find(&row.arguments)? {
            Some(place) if table.rows()[place].value.compare(&row.value)?.is_ne() => {
                violated.push(application.congruence(sources[place], graph));
            }
            Some(_) => {}
            None => {
                table.push(row);
                sources.push(application);
            }
        }
    }
    Ok(violated)
}

/// Numbers the elements of each declared sort from 0.
#[derive(Default)]
struct Elements(FxHashMap<Sort, Table>);

impl Elements {
    fn rename(&mut self, value: &mut Real, sort: Sort) -> Limited<()> {
        if let Sort::Declared(_) = sort {
            let known = self.0.entry(sort).or_default();
            let arguments = vec![value.clone()];
            let number = known.find(&arguments)?.unwrap_or(known.rows().len());
            *value = (number as i64).into();
            if number == known.rows().len() {
                known.push(Row { arguments, value: value.clone() });
            }
        }
        Ok(())
    }
}

/// The model for a solution of `formula` that violates no congruence.
pub fn interpretation(
    graph: &Graph,
    lowering: &Lowering,
    formula: Formula,
    problem: &Problem,
    mut assignment: Assignment,
) -> Limited<Interpretation> {
    // An element that is 0 by default must be renamed with those that are 0 outright.
    let arguments = problem.applications.iter().flat_map(|application| &application.arguments);
    for var in arguments.flat_map(Scaled::vars).chain(graph.free_vars(formula).iter().copied()) {
        assignment.entry(var).or_insert_with(|| 0.into());
    }
    let mut model = Interpretation::default();
    let mut elements = Elements::default();
    for (&var, value) in &assignment {
        let Some(symbol) = lowering.symbol(var) else { continue };
        let mut value = value.clone();
        elements.rename(&mut value, symbol.sort())?;
        model.values.insert(symbol.id(), value);
    }
    let reader = Reader::new(graph, &assignment);
    for application in &problem.applications {
        let Some(mut row) = reader.row(application)? else { continue };
        let table = model.tables.entry(application.function.clone()).or_default();
        if let Function::Declared(declaration) = &application.function {
            for (argument, &sort) in row.arguments.iter_mut().zip(&declaration.parameters) {
                elements.rename(argument, sort)?;
            }
            elements.rename(&mut row.value, declaration.result)?;
            // A value that the function takes anyway is the likeliest to satisfy its axioms elsewhere.
            table.otherwise = row.value.clone();
        }
        if table.find(&row.arguments)?.is_none() {
            table.push(row);
        }
    }
    model.universes = elements.0.into_iter().map(|(sort, known)| (sort, known.rows().len())).collect();
    Ok(model)
}
