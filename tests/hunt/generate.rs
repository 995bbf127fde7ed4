//! Seeded scripts, aimed at the places where solvers for this theory have gone wrong.

use crate::sexp::Sexp;

pub const REALS: [&str; 4] = ["x", "y", "z", "w"];

/// Commands over the constants that [`declarations`] has.
#[derive(Clone)]
pub struct Script {
    pub commands: Vec<Sexp>,
    /// Whether it is satisfiable, if its construction says so.
    pub known: Option<bool>,
}

/// The declarations of all constants, with a suffix on each name.
pub fn declarations(suffix: &str) -> String {
    REALS.iter().map(|name| format!("(declare-const {name}{suffix} Real)")).collect::<String>()
        + &format!("(declare-const p{suffix} Bool)\n")
}

impl Script {
    pub fn text(&self) -> String {
        declarations("") + &self.commands.iter().map(|command| format!("{command}\n")).collect::<String>()
    }
}

pub struct Generator {
    random: fastrand::Rng,
    /// The real variables in use.
    pub vars: Vec<&'static str>,
    /// Few polynomials make up a whole script, so that factors are shared and repeated.
    pool: Vec<String>,
    /// Whether terms may have division and `ite`.
    pub is_rich: bool,
}

/// Polynomials in the variables A, B and C, with the small numbers J and K.
const SHAPES: [&str; 20] = [
    "(- A J)",
    "(+ A (* J B) K)",
    "(+ (* J A) (* K B) C)",
    "(- (+ (* A A) (* B B)) 1)",
    "(- (+ (* (- A J) (- A J)) (* B B)) (* K K))",
    "(- (+ (* A A) (* B B) (* C C)) 2)",
    "(- B (* A A))",
    "(- (* A B) J)",
    "(- (* A A) 2)",
    "(- (* B B) (* A A A))",
    "(- (* B B) (* A A (+ A 1)))",
    "(+ (* (- A J) C) B K)",
    "(+ (* A C C) (* B C) J)",
    "(+ (* A C C) (* B C) (* J A B))",
    "(+ (* C C C) (* A C) B)",
    "(+ (* A C C C) (* J C) K)",
    "(- (* A A) (* C B B))",
    "(+ (* C C C C) (* A C C) B)",
    "(- (* A B) (* C J) K)",
    "(+ (* A A A) (* J A) K)",
];

/// Polynomials that keep their signs when x, y and z are shifted, turned or scaled. The last of each does not.
const SYMMETRIC: [[&str; 7]; 4] = [
    [
        "(- x y J)",
        "(- y z K)",
        "(+ x (* (- 2) y) z w)",
        "(- (* (- x z) (- y z)) w)",
        "(- (* (- x y) (- x y)) w J)",
        "(- (* w (- x z)) K)",
        "(+ x y J)",
    ],
    [
        "(- (+ (* x x) (* y y)) w)",
        "(- (+ (* x x) (* y y)) (* z z) J)",
        "(- (+ (* x x) (* y y) (* z z)) J)",
        "(- z w K)",
        "(+ x (* J y))",
        "y",
        "(- (* x y) w)",
    ],
    [
        "(- (+ (* x x) (* y y)) J)",
        "(- (+ (* z z) (* w w)) K)",
        "(+ (* x z) (* y w) J)",
        "(- (* x w) (* y z) K)",
        "(- x z)",
        "(- y w)",
        "(- (* x z) (* y w))",
    ],
    [
        "(- (* x y) (* J z z))",
        "(+ x (* J y))",
        "(- (* w x) z)",
        "(- (* x x) (* w y z))",
        "(- (* x z) K)",
        "(- y (* x x))",
        "(+ x y z w 1)",
    ],
];

/// Terms that are 1 where A, B and C are.
const UNIT_TERMS: [&str; 8] =
    ["1", "A", "(* A A)", "(* A B)", "(* A A A)", "(* A B C)", "(* A A B)", "(/ (* 2 A) (+ B C))"];

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut random = fastrand::Rng::with_seed(seed);
        let (vars, is_rich) = (REALS[..[2, 2, 3, 3, 3, 4][random.usize(..6)]].to_vec(), random.u8(..4) == 0);
        let mut generator = Generator { random, vars, pool: Vec::new(), is_rich };
        generator.pool = (0..generator.random.u8(2..5)).map(|_| generator.shape()).collect();
        generator
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn number(&mut self) -> &'static str {
        self.pick(&["0", "0", "1", "1", "(- 1)", "2", "(- 2)", "3", "0.5"])
    }

    fn var(&mut self) -> &'static str {
        self.vars[self.random.usize(..self.vars.len())]
    }

    fn shape(&mut self) -> String {
        let mut vars = self.vars.clone();
        self.random.shuffle(&mut vars);
        let values = [vars[0], vars[1], vars[2 % vars.len()], self.number(), self.number()];
        "ABCJK"
            .chars()
            .zip(values)
            .fold(self.pick(&SHAPES).to_string(), |text, (name, value)| text.replace(name, value))
    }

    pub fn poly(&mut self) -> String {
        let [a, b] = [(); 2].map(|()| self.pool[self.random.usize(..self.pool.len())].clone());
        match self.random.u8(..24) {
            0..=2 => format!("(* {a} {b})"),
            3 => format!("(* {a} {a} {})", self.var()),
            4 => format!("(+ (* {a} {}) {b})", self.var()),
            5 => format!("(- {a} {b})"),
            6 => format!("(+ {a} {})", self.pick(&["0.00000000000000000000000000000001", "(- 0.000000000000000001)"])),
            7 => format!("(+ (* 100000000000000000000000000000 {a}) {})", self.var()),
            8..=11 => format!("(- {} {})", self.var(), self.number()),
            _ => a,
        }
    }

    fn term(&mut self) -> String {
        match self.random.u8(..8) {
            0 | 1 if self.is_rich => format!("(- (/ {} {}) {})", self.var(), self.poly(), self.number()),
            2 if self.is_rich => format!("(- (/ {} {}) {})", self.number(), self.var(), self.var()),
            3 if self.is_rich => format!("(ite {} {} {})", self.atom(), self.poly(), self.var()),
            _ => self.poly(),
        }
    }

    fn atom(&mut self) -> String {
        match self.pick(&["<", "<", "<=", "=", "=", "=", ">=", ">", ">", "distinct", "p"]) {
            "p" => "p".into(),
            relation => format!("({relation} {} 0)", self.term()),
        }
    }

    /// A formula. Quantifiers bind the names of the constants, so that there is shadowing too.
    pub fn formula(&mut self, depth: u32, has_quantifiers: bool) -> String {
        if depth == 0 {
            return self.atom();
        }
        let choice = self.random.u8(..if has_quantifiers { 18 } else { 10 });
        let [a, b] = [(); 2].map(|()| self.formula(depth - 1, has_quantifiers));
        let quantifier = self.pick(&["exists", "forall"]);
        match choice {
            0..=2 => format!("(and {a} {b})"),
            3 | 4 => format!("(or {a} {b})"),
            5 => format!("({} {a} {b})", self.pick(&["=", "xor", "=>"])),
            6 => format!("(not {a})"),
            7..=9 => self.atom(),
            10 => format!("({quantifier} ((p Bool)) (or {a} {b}))"),
            11 | 12 => format!("({quantifier} (({} Real)) {a})", self.var()),
            _ => format!(
                "({quantifier} (({} Real)) ({} {a} {b}))",
                self.var(),
                if quantifier == "exists" { "and" } else { "or" }
            ),
        }
    }

    fn assertions(&mut self, counts: std::ops::Range<u8>, depth: u32, has_quantifiers: bool) -> String {
        (0..self.random.u8(counts)).map(|_| format!("(assert {})", self.formula(depth, has_quantifiers))).collect()
    }

    /// A block of quantifiers over constraints that mostly share a symmetry.
    pub fn symmetric(&mut self) -> String {
        let family = self.pick(&SYMMETRIC);
        let [a, b, c, d, e] = [(); 5].map(|()| {
            let poly = self.pick(&family).replace('J', self.number()).replace('K', self.number());
            format!("({} {poly} 0)", self.pick(&["<", "<=", "=", "=", "=", ">=", ">", "distinct"]))
        });
        let body = match self.random.u8(..5) {
            0 | 1 => format!("(and {a} {b} {c})"),
            2 => format!("(and {a} (or {b} (and {c} {d})))"),
            3 => format!("(and {a} {b} (not (and {c} {d})) {e})"),
            _ => format!("(and {a} (forall {} (=> {b} {c})))", self.pick(&["((z Real))", "((z Real) (w Real))"])),
        };
        let vars = self.pick(&["", "(z Real)", "(z Real)", "(z Real) (w Real)"]);
        format!("(exists ((x Real) (y Real) {vars}) {body})")
    }

    /// One quantified formula in two contexts, in which it simplifies differently.
    fn shared(&mut self) -> String {
        let (switch, inner) = (self.atom(), self.formula(1, false));
        let ([a, b, c, d], other) = ([(); 4].map(|()| self.var()), self.atom());
        let quantifier = self.pick(&["exists", "forall"]);
        format!(
            "(assert (forall (({a} Real)) (let ((t (exists (({b} Real)) ({quantifier} (({c} Real)) (or (and {switch} {other}) (exists (({d} Real)) {inner})))))) (ite {switch} t (and t {})))))",
            self.atom()
        )
    }

    /// Weak constraints that all hold with equality at one point.
    fn planted(&mut self) -> String {
        let point: Vec<&str> = REALS.iter().map(|_| self.number()).collect();
        let constraint = |_| {
            let term = Sexp::parse(&self.poly());
            let value = term.replace(|word| Some(point[REALS.iter().position(|name| *name == word)?].into()));
            format!("(assert ({} {term} {value}))", self.pick(&["=", "<=", ">="]))
        };
        (0..5).map(constraint).collect()
    }

    /// Constraints with a certificate of Positivstellensatz against them.
    fn refuted(&mut self) -> String {
        let ([a, b, c], [s, t]) = ([(); 3].map(|()| self.poly()), [(); 2].map(|()| self.var()));
        format!(
            "(assert (>= {a} 0))(assert (> {b} 0))(assert (= {c} 0))(assert (<= (+ (* {a} {s} {s}) {b} (* {c} {t})) 0))"
        )
    }

    /// A sum over all rotations of the variables against its value where they are all 1, which is often its extreme.
    /// With three variables w is a radical, which reaches open cells. Four reach differences and few values.
    fn inequality(&mut self) -> String {
        let vars = &REALS[..self.pick(&[3, 3, 4])];
        let rotated = |term: &str| -> Vec<String> {
            let name = |start: usize, step: usize| vars[(start + step) % vars.len()];
            let at =
                |start| term.replace('A', name(start, 0)).replace('B', name(start, 1)).replace('C', name(start, 2));
            (0..vars.len()).map(at).collect()
        };
        let count = vars.len();
        let sum = |term: &str| format!("(+ {})", rotated(term).join(" "));
        let bound = self.pick(&["(>= A 0)", "(>= A 0)", "(> A 0)", "(<= 0.5 A 2)", "(>= (+ A B) C)"]);
        let condition = match self.random.u8(..5) {
            0 => format!("(= {} {count})", sum("A")),
            1 => format!("(= {} {count})", sum("(* A A)")),
            2 => format!("({} (* {}) 1)", self.pick(&["=", ">="]), vars.join(" ")),
            _ => "true".into(),
        };
        let [left, right] = [(); 2].map(|()| sum(self.pick(&UNIT_TERMS)));
        let (radical, right) = match count {
            3 => (format!("(>= w 0) (= (* 3 w w) {})", sum(self.pick(&UNIT_TERMS))), format!("(* w {right})")),
            _ => ("true".into(), right),
        };
        let factor = self.pick(&["1", "1", "1", "0.9", "1.1", "0.25"]);
        let relation = self.pick(&["<", "<", "<", "<="]);
        let bounds = rotated(bound).join(" ");
        format!("(assert (and {bounds} {condition} {radical} ({relation} {left} (* {factor} {right}))))")
    }

    /// Entailments over x and y, whose other variables are unknown coefficients.
    fn templated(&mut self) -> String {
        let entailment = |_| {
            let [lower, upper, shift] = [(); 3].map(|()| self.number());
            let [invariant, conclusion] = [(); 2].map(|()| {
                self.pick(&["(+ (* z x) w)", "(+ (* z x x) (* w y) 1)", "(- (* z x y) w)", "(- w (* z y) x)", "x"])
            });
            let relation = self.pick(&[">=", ">=", ">", "="]);
            format!(
                "(assert (forall ((x Real) (y Real)) (=> (and (<= {lower} x y (+ 2 {upper})) (>= {invariant} 0)) ({relation} {conclusion} {shift}))))"
            )
        };
        (0..3).map(entailment).collect()
    }

    /// Constraints within a box.
    fn boxed(&mut self) -> String {
        let bounds = REALS.map(|var| format!("(assert (<= {0} {var} (+ {0} 1.5)))", self.number()));
        bounds.concat() + &self.assertions(1..4, 1, false)
    }

    fn incremental(&mut self) -> String {
        let mut depth = 0;
        let command = |_| match self.random.u8(..10) {
            0 | 1 => {
                depth += 1;
                "(push 1)".to_string()
            }
            2 | 3 if depth > 0 => {
                depth -= 1;
                "(pop 1)(check-sat)".into()
            }
            4 => format!("(check-sat-assuming ({}))", self.pick(&["p", "(not p)"])),
            5 => "(check-sat)".into(),
            _ => self.assertions(1..3, 1, false),
        };
        (0..12).map(command).collect()
    }

    pub fn script(&mut self) -> Script {
        let (text, known) = match self.random.u8(..23) {
            21 => (self.templated(), None),
            22 => (self.boxed(), None),
            0 | 1 => (self.planted(), Some(true)),
            2 | 3 => (self.refuted(), Some(false)),
            4 | 5 => (self.incremental(), None),
            6 => (
                format!(
                    "{}({} {})",
                    self.assertions(1..4, 0, false),
                    self.pick(&["minimize", "maximize"]),
                    self.poly()
                ),
                None,
            ),
            7 | 8 => (format!("(assert (not {})){}", self.symmetric(), self.assertions(0..3, 0, false)), None),
            9 => (self.shared(), None),
            10..=12 => (self.assertions(1..3, 2, true), None),
            13..=16 => (self.assertions(3..7, 0, false), None),
            20 => (self.inequality(), None),
            _ => (self.assertions(3..7, 2, false), None),
        };
        Script { commands: Sexp::parse_all(&(text + "(check-sat)")), known }
    }
}
