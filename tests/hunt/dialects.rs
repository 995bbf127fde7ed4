//! Seeded scripts in which definitions, labels, `let`, roots, functions and integers lie inside one another.

/// The declarations that every such script starts with.
pub const DECLARATIONS: &str = "(declare-sort U 0)(declare-const x Real)(declare-const y Real)(declare-const p Bool)\
    (declare-const i Int)(declare-const j Int)(declare-const u U)(declare-const v U)(declare-fun f (Real) Real)\
    (declare-fun g (Int Bool) Int)(declare-fun h (U) Real)(declare-fun next (U) U)(declare-fun ok (Real) Bool)\
    (declare-const row (Array Int Real))";

/// In a pattern, each capital stands for a new term: R real, I whole, B Boolean, E an element of U.
/// X is one real term, however often it occurs. `desugar` knows the roots by these shapes.
const REALS: [&str; 13] = [
    "(+ R R)",
    "(- R R)",
    "(* R R)",
    "(/ R R)",
    "(abs R)",
    "(ite B R R)",
    "(max R R)",
    "(+ (abs R) (ite B 1 2) (abs R) (ite B R 0))",
    "(root-of (* (- t R) (- t R)) t 1)",
    "(root-of (* (- t R) (- t R)) t 2)",
    "(root-of (* R (- t R)) t 1)",
    "(^ (* X X) 0.5)",
    "(^ (* X X X) (/ 1 3))",
];
const THEORY_REALS: [&str; 7] = ["(f R)", "(f R)", "(h E)", "(to_real I)", "(to_real I)", "(select row I)", "(sqrt R)"];
const INTEGERS: [&str; 9] =
    ["(+ I I)", "(- I I)", "(* 2 I)", "(* I I)", "(div I I)", "(mod I 3)", "(mod I I)", "(to_int R)", "(g I B)"];
const FORMULAS: [&str; 10] = [
    "(< R R)",
    "(<= R R)",
    "(= R R)",
    "(= R R)",
    "(> R R)",
    "(not B)",
    "(and B B)",
    "(or B B)",
    "(= B B)",
    "((_ at-most 1) B B B)",
];
const THEORY_FORMULAS: [&str; 7] = ["(< I I)", "(= I I)", "(= I I)", "(<= I I)", "(is_int R)", "(= E E)", "(ok R)"];
/// Axioms as verifiers send them.
const AXIOMS: [&str; 7] = [
    "(forall ((a Real)) (=> (>= a 0) (and (>= (f a) 0) (= (* (f a) (f a)) a))))",
    "(forall ((a Real) (b Real)) (=> (< a b) (< (f a) (f b))))",
    "(forall ((a Real)) (= (f (+ a 1)) (f a)))",
    "(forall ((a Real)) (= (ok a) (> (* a a) x)))",
    "(forall ((n Int)) (> (g n true) n))",
    "(forall ((e U)) (= (next (next e)) e))",
    "(forall ((e U)) (or (= e u) (> (h e) y)))",
];

pub struct Generator {
    random: fastrand::Rng,
    has_theories: bool,
    /// The real names in scope, the defined functions of a real, and the labels.
    reals: Vec<String>,
    functions: Vec<String>,
    labels: Vec<String>,
    /// How many quantifiers and parameter lists are open.
    binders: usize,
    /// How many more quantifiers the script may have.
    quantifiers: u8,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut random = fastrand::Rng::with_seed(seed);
        Generator {
            has_theories: random.bool(),
            quantifiers: u8::from(random.u8(..4) == 0),
            random,
            reals: vec!["x".into(), "y".into()],
            functions: Vec::new(),
            labels: Vec::new(),
            binders: 0,
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn fill(&mut self, pattern: &str, depth: u32) -> String {
        let mut repeated = None;
        let mut text = String::new();
        for letter in pattern.chars() {
            // Most parts are leaves, so that scripts are deep without being large.
            let depth = if self.random.bool() { depth } else { 0 };
            match letter {
                'R' => text += &self.real(depth),
                'I' => text += &self.integer(depth),
                'B' => text += &self.formula(depth),
                'E' => text += self.pick(&["u", "v", "(next u)", "(next v)", "(next (next u))"]),
                'X' => text += repeated.get_or_insert_with(|| self.real(depth)),
                _ => text.push(letter),
            }
        }
        text
    }

    /// Runs `build` with one more real name in scope, which may hide another.
    fn with_name(&mut self, name: &str, build: impl FnOnce(&mut Generator) -> String) -> String {
        self.reals.extend([name.to_string(), name.to_string()]);
        let text = build(self);
        self.reals.truncate(self.reals.len() - 2);
        text
    }

    fn with_variable(&mut self, name: &str, build: impl FnOnce(&mut Generator) -> String) -> String {
        self.binders += 1;
        let text = self.with_name(name, build);
        self.binders -= 1;
        text
    }

    fn real(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let number = self.pick(&["0.0", "1.0", "2.0", "(- 1.0)", "0.5"]).into();
            return if self.random.u8(..3) == 0 { number } else { self.pick(&self.reals.clone()) };
        };
        let pattern = match self.random.u8(..10) {
            0..=2 if !self.functions.is_empty() => format!("({} R)", self.pick(&self.functions.clone())),
            3 => {
                let name = self.pick(&["x", "a", "s"]);
                let value = self.real(depth);
                return format!("(let (({name} {value})) {})", self.with_name(name, |inner| inner.real(depth)));
            }
            4..=7 if self.has_theories => self.pick(&THEORY_REALS).into(),
            _ => self.pick(&REALS).into(),
        };
        // The judges' stand-in for the square root needs arguments without variables.
        let pattern = if self.binders > 0 { pattern.replace("sqrt", "abs") } else { pattern };
        self.fill(&pattern, depth)
    }

    fn integer(&mut self, depth: u32) -> String {
        match depth.checked_sub(1) {
            None => self.pick(&["i", "i", "j", "j", "0", "1", "2", "(- 3)"]).into(),
            Some(depth) => {
                let pattern = self.pick(&INTEGERS);
                self.fill(pattern, depth)
            }
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        let pattern = match self.random.u8(..12) {
            0 if depth == 0 => return self.pick(&[&["p".to_string()], &self.labels[..]].concat()),
            _ if depth == 0 => self.pick(&FORMULAS[..5]),
            0 if self.binders == 0 => {
                let inner = self.formula(depth - 1);
                self.labels.push(format!("label{}", self.labels.len()));
                return format!("(! {inner} :named label{})", self.labels.len() - 1);
            }
            1..=4 if self.quantifiers > 0 => {
                self.quantifiers -= 1;
                let quantifier = self.pick(&["forall", "exists"]);
                let name = self.pick(&["x", "a"]);
                return format!(
                    "({quantifier} (({name} Real)) {})",
                    self.with_variable(name, |inner| inner.formula(depth))
                );
            }
            1..=6 if self.has_theories => self.pick(&THEORY_FORMULAS),
            _ => self.pick(&FORMULAS),
        };
        self.fill(pattern, depth.saturating_sub(1))
    }

    /// The commands after [`DECLARATIONS`].
    pub fn script(&mut self) -> String {
        let mut text = String::new();
        for number in 0..self.random.u8(..3) {
            let name = self.pick(&["x", "a"]);
            let body = self.with_variable(name, |inner| inner.real(2));
            text += &format!("(define-fun d{number} (({name} Real)) Real {body})");
            self.functions.push(format!("d{number}"));
        }
        if self.has_theories && self.random.u8(..4) == 0 {
            text += &format!("(assert {})", self.pick(&AXIOMS));
        }
        // Values for some constants make `unsat` common, and keep the search short.
        for fixing in ["(= x R)", "(= y R)", "(= i I)", "(<= (- 2) j 2)"] {
            if self.random.u8(..3) > 0 && (self.has_theories || fixing.contains('R')) {
                text += &format!("(assert {})", self.fill(fixing, 0));
            }
        }
        for _ in 0..self.random.u8(1..4) {
            text += &format!("(assert {})", self.formula(3));
        }
        text + "(check-sat)"
    }
}
