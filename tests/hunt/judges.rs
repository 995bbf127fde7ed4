//! The judges: our engines against each other, z3, and transformations that keep the verdict.

use crate::generate::{Generator, REALS, Script, declarations};
use crate::peer::{Kind, Peer};
use crate::sexp::Sexp;
use crate::{desugar, dialects};
use lpcad_smt::Session;
use std::time::{Duration, Instant};

/// The time for each query. A query that needs more is undecided, which fails no test.
const MILLISECONDS: u64 = 150;
/// The time for a second opinion, since an engine alone is often stuck.
const BRIEF: (&str, &str) = ("timeout", "25");

/// The start of the charge against a script that gets an error. Shrinking makes many such scripts.
pub const MALFORMED: &str = "an error";

/// Options that each leave another engine in charge.
const CONFIGURATIONS: [&[(&str, &str)]; 10] = [
    &[("engine", "lpcad"), ("disable", "simplify")],
    &[("engine", "mcsat"), ("disable", "simplify")],
    &[("projection", "local")],
    &[("disable", "mcsat,lpcad")],
    &[("engine", "lpcad"), ("self-check", "true")],
    &[("engine", "mcsat"), ("self-check", "true")],
    &[("projection", "hong")],
    &[("disable", "mcsat,lpcad,simplify,linearisation")],
    &[("projection", "global")],
    &[("disable", "mcsat,lpcad,simplify"), ("self-check", "true")],
];

/// For each check: satisfiable, not, or undecided.
pub type Verdicts = Vec<Option<bool>>;

#[derive(Debug, Default)]
pub struct Tally {
    pub sat: u64,
    pub unsat: u64,
    pub undecided: u64,
    pub confirmed_by_z3: u64,
    pub confirmed_by_cvc5: u64,
}

pub struct Court {
    z3: Option<Peer>,
    cvc5: Option<Peer>,
    /// Whether overruns of the time limit count. They depend on the machine, so not in the quick slice.
    is_timed: bool,
    pub tally: Tally,
}

/// A session that has these options and the usual time limit.
pub fn session(options: &[(&str, &str)]) -> Session {
    let mut session = Session::new();
    session.set_option("timeout", &MILLISECONDS.to_string()).unwrap();
    options.iter().for_each(|(name, value)| session.set_option(name, value).unwrap());
    session
}

pub fn verdicts(replies: &str) -> Verdicts {
    let verdict = |line: &str| ["unsat", "sat", "unknown"].iter().position(|word| *word == line);
    replies.lines().filter_map(verdict).map(|place| (place < 2).then_some(place == 1)).collect()
}

fn agree(ours: &Verdicts, other: &Verdicts, judge: &str) -> Result<(), String> {
    let is_conflict = ours.iter().zip(other).any(|(a, b)| a.zip(*b).is_some_and(|(a, b)| a != b));
    if is_conflict { Err(format!("the default says {ours:?}, and {judge} says {other:?}")) } else { Ok(()) }
}

impl Court {
    pub fn new(is_timed: bool) -> Court {
        Court { z3: Peer::find(Kind::Z3), cvc5: Peer::find(Kind::Cvc5), is_timed, tally: Tally::default() }
    }

    fn run(&self, text: &str, options: &[(&str, &str)]) -> Result<String, String> {
        let (start, script) = (Instant::now(), text.replace("(check-sat)", "(check-sat)(get-info :reason-unknown)"));
        let replies = std::panic::catch_unwind(|| session(options).execute(&script))
            .map_err(|_| format!("a panic under {options:?}"))?;
        let allowed = Duration::from_millis(MILLISECONDS * text.matches("(check-sat").count() as u64 + 500);
        match () {
            () if replies.contains("failed self-check") => {
                Err(format!("a failed self-check under {options:?} on\n; {}", text.replace('\n', " ")))
            }
            // Only a query about a model may err, and only because the check before it was undecided.
            () if replies.lines().any(|line| line.starts_with("(error") && !line.contains("there is no model")) => {
                Err(format!("{MALFORMED}: {replies}"))
            }
            () if self.is_timed && start.elapsed() > allowed => {
                Err(format!("an overrun of the time limit under {options:?}"))
            }
            () => Ok(replies),
        }
    }

    /// Our verdicts under the default options, which are counted.
    fn first_verdicts(&mut self, text: &str) -> Result<Verdicts, String> {
        let ours = verdicts(&self.run(text, &[])?);
        for verdict in &ours {
            match verdict {
                Some(true) => self.tally.sat += 1,
                Some(false) => self.tally.unsat += 1,
                None => self.tally.undecided += 1,
            }
        }
        Ok(ours)
    }

    /// Fails if a peer objects. Tells whether it confirmed every verdict.
    fn ask_peer(&mut self, kind: Kind, logic: &str, text: &str, ours: &Verdicts) -> Result<bool, String> {
        let (peer, confirmed) = match kind {
            Kind::Z3 => (&mut self.z3, &mut self.tally.confirmed_by_z3),
            Kind::Cvc5 => (&mut self.cvc5, &mut self.tally.confirmed_by_cvc5),
        };
        let Some(theirs) = peer.as_mut().map(|peer| peer.verdicts(logic, text)) else { return Ok(false) };
        *confirmed += ours.iter().zip(&theirs).filter(|(a, b)| a.is_some() && a == b).count() as u64;
        agree(ours, &theirs, &format!("{kind:?}"))?;
        Ok(*ours == theirs)
    }

    /// Fails with the charge, if the plain form of a script of `dialects` gets another verdict.
    pub fn try_dialect(&mut self, script: &Script, seed: u64) -> Result<(), String> {
        let commands: String = script.commands.iter().map(Sexp::to_string).collect();
        let ours = self.first_verdicts(&format!("{}{commands}", dialects::DECLARATIONS))?;
        if ours.iter().all(Option::is_none) {
            return Ok(());
        }
        // Shrinking makes roots of other shapes than those that have a plain form.
        let plain = dialects::DECLARATIONS.to_string() + &desugar::desugar(&script.commands).ok_or(MALFORMED)?;
        let options = [CONFIGURATIONS[seed as usize % CONFIGURATIONS.len()], &[BRIEF]].concat();
        agree(&ours, &verdicts(&self.run(&plain, &options)?), &format!("its plain form under {options:?}"))?;
        // The peers take most of the time, so the second is asked only if the first cannot say.
        let [first, second] = if seed.is_multiple_of(4) { [Kind::Cvc5, Kind::Z3] } else { [Kind::Z3, Kind::Cvc5] };
        if !self.ask_peer(first, "ALL", &plain, &ours)? {
            self.ask_peer(second, "ALL", &plain, &ours)?;
        }
        Ok(())
    }

    /// Fails with the charge, if any judge objects.
    pub fn try_script(&mut self, script: &Script, seed: u64) -> Result<(), String> {
        let text = script.text();
        let ours = self.first_verdicts(&text)?;
        agree(&ours, &vec![script.known], "its construction")?;
        for options in [0, 1, 2].map(|turn| CONFIGURATIONS[(seed as usize + 3 * turn) % CONFIGURATIONS.len()]) {
            agree(&ours, &verdicts(&self.run(&text, &[options, &[BRIEF]].concat())?), &format!("{options:?}"))?;
        }
        let (transformation, transformed) = transformed(script, seed);
        agree(&ours, &verdicts(&self.run(&transformed, &[])?), transformation)?;
        if ours.len() > 1 {
            agree(&ours, &verdicts(&self.run(&from_scratch(script), &[])?), "a fresh solver")?;
        }
        let (objectives, plain): (Vec<Sexp>, Vec<Sexp>) =
            script.commands.iter().cloned().partition(|command| command.head().ends_with("mize"));
        let plain = Script { commands: plain, known: None }.text();
        let is_quantified = plain.contains("(forall") || plain.contains("(exists");
        self.ask_peer(Kind::Z3, if is_quantified { "NRA" } else { "QF_NRA" }, &plain, &ours)?;
        match (&objectives[..], &ours[..]) {
            ([objective], [Some(true)]) => {
                let replies = Sexp::parse_all(&self.run(&format!("{text}(get-objectives)"), &[])?.replace('"', ""));
                let is_found = replies[0].head() == "sat";
                replies.last().filter(|_| is_found).map_or(Ok(()), |reply| self.try_optimum(reply, &plain, objective))
            }
            _ => Ok(()),
        }
    }

    /// Nothing is better than the optimum, and something is nearly as good.
    pub fn try_optimum(&self, reply: &Sexp, plain: &str, objective: &Sexp) -> Result<(), String> {
        let plain = plain.replace("(check-sat)", "");
        let row = &reply.items()[1];
        let term = &objective.items()[1];
        let value = row.items()[1].to_string();
        let (better, sign) = if objective.head() == "maximize" { (">", "+") } else { ("<", "-") };
        let claims = match row.items()[1].items().get(1) {
            _ if value == "oo" || value.ends_with(" oo)") => vec![(format!("({better} {term} ({sign} 1e40))"), true)],
            Some(bound) if value.contains("epsilon") => {
                vec![
                    (format!("({better}= {term} {bound})"), false),
                    (format!("({better} ({sign} {term} 1e-50) {bound})"), true),
                ]
            }
            _ => vec![(format!("({better} {term} {value})"), false), (format!("(= {term} {value})"), true)],
        };
        claims.into_iter().try_for_each(|(claim, is_sat)| {
            let found = verdicts(&self.run(&format!("{plain}(assert {claim})(check-sat)"), &[("engine", "mcsat")])?);
            agree(&vec![Some(is_sat)], &found, &format!("a check of the optimum {value}"))
        })
    }
}

/// Each check in a script of its own, with only the assertions in scope.
fn from_scratch(script: &Script) -> String {
    let (mut scopes, mut text) = (vec![String::new()], String::new());
    for command in &script.commands {
        match command.head() {
            "push" => scopes.push(String::new()),
            "pop" => drop(scopes.pop()),
            "assert" => scopes.last_mut().unwrap().push_str(&command.to_string()),
            _ => text += &format!("(reset){}{}{command}", declarations(""), scopes.concat()),
        }
    }
    text
}

/// Another script with the same verdicts, and the name of the change.
fn transformed(script: &Script, seed: u64) -> (&'static str, String) {
    let each = |change: &dyn Fn(&Sexp) -> Sexp| {
        Script { commands: script.commands.iter().map(change).collect(), known: None }.text()
    };
    match seed / 10 % 4 {
        0 => {
            let rename = |word: &str| Some(REALS[3 - REALS.iter().position(|name| *name == word)?].into());
            let reverse = |part: Sexp| match part.items() {
                [head, rest @ ..] if ["and", "or", "+", "*"].contains(&head.head()) && head.items().is_empty() => {
                    Sexp::List([head].into_iter().chain(rest.iter().rev()).cloned().collect())
                }
                _ => part,
            };
            ("renaming and reordering", each(&|command| command.replace(rename).map(&mut { reverse })))
        }
        1 => {
            let scale = |part: Sexp| match (part.head(), part.items()) {
                ("<" | "<=" | ">" | ">=", [relation, a, b]) => {
                    Sexp::parse(&format!("({relation} (* (- 3.7) {b}) (* (- 3.7) {a}))"))
                }
                _ => part,
            };
            ("scaling", each(&|command| command.map(&mut { scale })))
        }
        2 => {
            let substitute = |command: &Sexp| match (command.head(), command.items()) {
                ("assert", [_, formula]) => {
                    Sexp::parse(&format!("(assert (let ((x (+ x (* 2 y) 1)) (y (- 3 y))) {formula}))"))
                }
                _ => command.clone(),
            };
            ("an invertible substitution", each(&substitute))
        }
        _ => {
            let other =
                (seed + 1..).map(|seed| Generator::new(seed).script()).find(|other| other.known == Some(true)).unwrap();
            let rename = |word: &str| REALS.contains(&word).then(|| format!("{word}2"));
            let assertions = other.commands.iter().filter(|command| command.head() == "assert");
            let joined: String = assertions.map(|command| command.replace(rename).to_string()).collect();
            ("joining a satisfiable script", format!("{}{joined}{}", declarations("2"), script.text()))
        }
    }
}
