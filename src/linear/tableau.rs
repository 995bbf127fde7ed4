//! The linear relations between the unknowns of the simplex.
//!
//! An unknown is plain, or a sum of plain ones. As many unknowns as there are plain ones are
//! independent, and determine all others, the basic ones. A formula has far more sums than plain
//! unknowns, so only the basic plain unknowns keep a row. That of a basic sum is put together when
//! it is needed. A pivot then costs the same however many sums there are.

use crate::algebra::{Integer, Rational, Sign};
use crate::budget;

/// An unknown of the tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(u32);

impl Column {
    /// The place of the unknown in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A multiple of an unknown. The coefficient is not zero.
#[derive(Clone)]
pub struct Entry<T = Integer> {
    /// The unknown.
    pub column: Column,
    /// Its factor.
    pub coefficient: T,
}

/// How an unknown changes with the independent ones: by the sum of the entries, divided by the
/// scale. Frozen unknowns never change, so they are left out.
#[derive(Clone)]
pub struct Row {
    /// A positive number.
    pub scale: Integer,
    /// The entries, by ascending column.
    pub entries: Vec<Entry>,
}

impl Default for Row {
    fn default() -> Row {
        Row { scale: Integer::ONE, entries: Vec::new() }
    }
}

impl Row {
    fn place(&self, column: Column) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&column, |entry| entry.column)
    }

    /// The change for each unit by which an independent unknown changes.
    #[inline]
    pub fn rate(&self, column: Column) -> Rational {
        match self.place(column) {
            Ok(place) if self.scale.is_one() => self.entries[place].coefficient.clone().into(),
            Ok(place) => Rational::new(&self.entries[place].coefficient, &self.scale),
            Err(_) => Rational::ZERO,
        }
    }

    /// Cancels the factor that the scale has in common with all entries.
    fn reduce(&mut self) {
        let mut content = self.scale.clone();
        for entry in &self.entries {
            if content.is_one() {
                return;
            }
            budget::spend(20);
            content = content.gcd(&entry.coefficient);
        }
        self.scale = self.scale.div_exact(&content);
        for entry in &mut self.entries {
            entry.coefficient = entry.coefficient.div_exact(&content);
        }
    }
}

#[derive(Default)]
struct Relations {
    /// For a sum, its plain parts.
    parts: Vec<Entry<Rational>>,
    /// For a plain unknown, the sums that have it, with its coefficient in each.
    sums: Vec<Entry<Rational>>,
    /// For a basic plain unknown, its row.
    row: Row,
    /// For an independent unknown, the plain ones whose rows have it.
    dependents: Vec<Column>,
    is_frozen: bool,
}

/// The unknowns and their rows.
#[derive(Default)]
pub struct Tableau {
    relations: Vec<Relations>,
    is_basic: Vec<bool>,
    /// The room for the next merged row, which saves an allocation.
    spare: Vec<Entry>,
}

impl Tableau {
    /// A new unknown: the sum of multiples of distinct plain ones, or a plain one if there are no parts.
    pub fn new_column(&mut self, parts: Vec<Entry>) -> Column {
        let sum = Column(self.relations.len() as u32);
        let mut relations = Relations::default();
        for Entry { column, coefficient } in parts {
            let coefficient = Rational::from(coefficient);
            self.relations[column.index()].sums.push(Entry { column: sum, coefficient: coefficient.clone() });
            relations.parts.push(Entry { column, coefficient });
        }
        self.is_basic.push(!relations.parts.is_empty());
        self.relations.push(relations);
        sum
    }

    /// All unknowns.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        (0..self.relations.len() as u32).map(Column)
    }

    /// Whether the others determine an unknown.
    #[inline]
    pub fn is_basic(&self, column: Column) -> bool {
        self.is_basic[column.index()]
    }

    /// The parts of a sum; none for a plain unknown.
    pub fn parts(&self, column: Column) -> &[Entry<Rational>] {
        &self.relations[column.index()].parts
    }

    /// The sums that have an unknown, with its coefficient in each.
    pub fn sums(&self, column: Column) -> &[Entry<Rational>] {
        &self.relations[column.index()].sums
    }

    /// How many rows a pivot has to change if it makes this independent unknown basic.
    pub fn dependent_count(&self, column: Column) -> usize {
        self.relations[column.index()].dependents.len()
    }

    /// The basic plain unknowns that change with an independent one, and at what rate.
    pub fn dependents(&self, independent: Column) -> impl Iterator<Item = Entry<Rational>> {
        let entry =
            move |&column: &Column| Entry { column, coefficient: self.relations[column.index()].row.rate(independent) };
        self.relations[independent.index()].dependents.iter().map(entry)
    }

    /// The row of any unknown.
    pub fn row(&self, column: Column) -> Row {
        let relations = &self.relations[column.index()];
        if !self.is_basic(column) {
            let entries = if relations.is_frozen { vec![] } else { vec![Entry { column, coefficient: Integer::ONE }] };
            return Row { scale: Integer::ONE, entries };
        }
        if relations.parts.is_empty() {
            return relations.row.clone();
        }
        let mut scale = Integer::ONE;
        let mut length = 0;
        for part in &relations.parts {
            let row = &self.relations[part.column.index()].row;
            length += row.entries.len().max(1);
            if !row.scale.is_one() {
                scale = scale.lcm(&row.scale);
            }
        }
        budget::spend(60 + 20 * length);
        let mut entries = Vec::with_capacity(length);
        for part in &relations.parts {
            let own = &self.relations[part.column.index()];
            let factor = part.coefficient.numerator() * &scale.div_exact(&own.row.scale);
            if self.is_basic(part.column) {
                let scaled = |entry: &Entry| Entry { column: entry.column, coefficient: &entry.coefficient * &factor };
                entries.extend(own.row.entries.iter().map(scaled));
            } else if !own.is_frozen {
                entries.push(Entry { column: part.column, coefficient: factor });
            }
        }
        // The stable sort merges runs that are sorted already.
        entries.sort_by_key(|entry| entry.column);
        entries.dedup_by(|next, kept| {
            let is_same = next.column == kept.column;
            if is_same {
                kept.coefficient += &next.coefficient;
            }
            is_same
        });
        entries.retain(|entry| !entry.coefficient.is_zero());
        let mut row = Row { scale, entries };
        row.reduce();
        row
    }

    /// Notes that an unknown will never change once it is independent.
    pub fn freeze(&mut self, column: Column) {
        self.relations[column.index()].is_frozen = true;
        for dependent in std::mem::take(&mut self.relations[column.index()].dependents) {
            let row = &mut self.relations[dependent.index()].row;
            budget::spend(20 + row.entries.len());
            row.entries.retain(|entry| entry.column != column);
        }
    }

    /// Makes the basic unknown `leaving` independent, in exchange for one in its `row`.
    pub fn pivot(&mut self, leaving: Column, mut row: Row, entering: Column) {
        let Ok(place) = row.place(entering) else { return };
        for entry in std::mem::take(&mut self.relations[leaving.index()].row).entries {
            self.drop_dependent(entry.column, leaving);
        }
        // From `scale * leaving = pivot * entering + rest` to `pivot * entering = scale * leaving - rest`.
        let pivot = row.entries.remove(place).coefficient;
        if !self.relations[leaving.index()].is_frozen {
            let place = row.entries.partition_point(|entry| entry.column < leaving);
            row.entries.insert(place, Entry { column: leaving, coefficient: -&row.scale });
        }
        if pivot.sign() == Sign::Positive {
            for entry in &mut row.entries {
                entry.coefficient = -&entry.coefficient;
            }
        }
        row.scale = pivot.abs();
        self.is_basic[leaving.index()] = false;
        self.is_basic[entering.index()] = true;
        let mut dependents = std::mem::take(&mut self.relations[entering.index()].dependents);
        for dependent in dependents.drain(..) {
            self.substitute(dependent, entering, &row);
        }
        self.relations[entering.index()].dependents = dependents;
        if self.parts(entering).is_empty() {
            for entry in &row.entries {
                self.relations[entry.column.index()].dependents.push(entering);
            }
            self.relations[entering.index()].row = row;
        }
    }

    fn drop_dependent(&mut self, independent: Column, dependent: Column) {
        let dependents = &mut self.relations[independent.index()].dependents;
        budget::spend(8 + dependents.len() / 4);
        if let Some(place) = dependents.iter().position(|&other| other == dependent) {
            dependents.swap_remove(place);
        }
    }

    /// Replaces an unknown by its `definition` in the row of `target`.
    fn substitute(&mut self, target: Column, replaced: Column, definition: &Row) {
        let Ok(place) = self.relations[target.index()].row.place(replaced) else { return };
        let mut row = std::mem::take(&mut self.relations[target.index()].row);
        budget::spend(50 + 10 * (row.entries.len() + definition.entries.len()));
        let mut weight = row.entries.remove(place).coefficient;
        if !definition.scale.is_one() {
            let common = weight.gcd(&definition.scale);
            let factor = definition.scale.div_exact(&common);
            weight = weight.div_exact(&common);
            row.scale *= &factor;
            for entry in &mut row.entries {
                entry.coefficient *= &factor;
            }
        }
        let mut merged = std::mem::take(&mut self.spare);
        let mut old = row.entries.drain(..).peekable();
        for added in &definition.entries {
            while let Some(entry) = old.next_if(|entry| entry.column < added.column) {
                merged.push(entry);
            }
            if let Some(mut entry) = old.next_if(|entry| entry.column == added.column) {
                entry.coefficient.add_product(&weight, &added.coefficient);
                if entry.coefficient.is_zero() {
                    self.drop_dependent(added.column, target);
                } else {
                    merged.push(entry);
                }
            } else {
                self.relations[added.column.index()].dependents.push(target);
                merged.push(Entry { column: added.column, coefficient: &weight * &added.coefficient });
            }
        }
        merged.extend(old);
        self.spare = std::mem::replace(&mut row.entries, merged);
        row.reduce();
        self.relations[target.index()].row = row;
    }
}
