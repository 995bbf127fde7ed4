//! Every option as one row of one table, from which flags, `set-option` and the manual are made.

use super::ignored::same_name;
use super::values::Notation;
use crate::caf::PlotOptions;
use crate::lpcad::Projection;
use crate::portfolio::{Engine, Technique};
use crate::solver::{Options, Priority};
use std::fs::File;
use std::time::{Duration, Instant};

/// Where replies go.
#[derive(Default)]
pub(super) enum Channel {
    #[default]
    Regular,
    Diagnostic,
    File(File),
}

impl Channel {
    fn open(name: &str) -> Option<Channel> {
        match name {
            "stdout" => Some(Channel::Regular),
            "stderr" => Some(Channel::Diagnostic),
            path => File::options().create(true).append(true).open(path).ok().map(Channel::File),
        }
    }
}

/// The options that are about text, and so not the solver's.
#[derive(Default)]
pub(super) struct Preferences {
    pub notation: Notation,
    pub dumps_models: bool,
    pub quotes_models: bool,
    pub prints_success: bool,
    pub produces_proofs: bool,
    pub keeps_declarations: bool,
    pub channel: Channel,
    pub plot: PlotOptions,
    pub plot_names: Vec<String>,
}

/// All that an option can change.
pub(super) struct Target<'a> {
    pub options: &'a mut Options,
    pub preferences: &'a mut Preferences,
}

/// Sets an option from its text; `None` if that is no value for it.
type Apply = fn(&mut Target<'_>, &str) -> Option<()>;

/// An option of a [`Session`](super::Session).
pub struct Setting {
    /// The name, as in `(set-option :name ...)` and `--name`.
    pub name: &'static str,
    /// What its value looks like; empty for a switch, whose values are `true` and `false`.
    pub value: &'static str,
    /// The value at the start.
    pub default: &'static str,
    /// What it does.
    pub help: &'static str,
    /// Whether it is a command-line flag too.
    pub is_flag: bool,
    pub(super) apply: Apply,
}

const fn flag(
    name: &'static str,
    value: &'static str,
    default: &'static str,
    help: &'static str,
    apply: Apply,
) -> Setting {
    Setting { name, value, default, help, is_flag: true, apply }
}

const fn option(
    name: &'static str,
    value: &'static str,
    default: &'static str,
    help: &'static str,
    apply: Apply,
) -> Setting {
    Setting { is_flag: false, ..flag(name, value, default, help, apply) }
}

fn set<T>(target: &mut T, value: Option<T>) -> Option<()> {
    *target = value?;
    Some(())
}

fn choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Option<T> {
    choices.iter().find(|(name, _)| *name == text).map(|(_, value)| *value)
}

/// The parts of `x,y,z` or `(x y z)`.
fn parts(text: &str) -> impl Iterator<Item = &str> {
    let separators: &[char] = if text.starts_with('(') { &[' ', '(', ')'] } else { &[','] };
    text.split(separators).map(|part| part.trim().trim_matches('|')).filter(|part| !part.is_empty())
}

/// A number of seconds, where 0 is no limit.
fn duration(seconds: f64) -> Option<Option<Duration>> {
    (seconds >= 0.0).then(|| Duration::try_from_secs_f64(seconds).ok().filter(|duration| !duration.is_zero()))
}

const TECHNIQUES: &[(&str, Technique)] = &[
    ("simplify", Technique::Simplify),
    ("intervals", Technique::Intervals),
    ("linearisation", Technique::Linearisation),
    ("subtropical", Technique::Subtropical),
    ("local-search", Technique::LocalSearch),
    ("equations", Technique::Equations),
    ("grid", Technique::Grid),
    ("mcsat", Technique::Mcsat),
    ("lpcad", Technique::Lpcad),
    ("orders", Technique::Orders),
    ("substitution", Technique::Substitution),
    ("structure", Technique::Structure),
    ("branch-and-bound", Technique::BranchAndBound),
    ("improving", Technique::Improving),
    ("multipliers", Technique::Multipliers),
    ("counterexamples", Technique::Counterexamples),
    ("bernstein", Technique::Bernstein),
    ("spheres", Technique::Spheres),
    ("dominance", Technique::Dominance),
];

/// The table.
pub(super) const SETTINGS: &[Setting] = &[
    flag(
        "engine",
        "auto|lpcad|mcsat",
        "auto",
        "The search: a portfolio, the recursion over cells alone, or the conflict-driven search alone",
        |s, text| {
            set(
                &mut s.options.engine,
                choice(text, &[("auto", Engine::Auto), ("lpcad", Engine::Lpcad), ("mcsat", Engine::Mcsat)]),
            )
        },
    ),
    flag(
        "projection",
        "auto|local|hong|global",
        "auto",
        "How cells are found. All but auto leave the problem and its variable order as written",
        |s, text| {
            use Projection::{Auto, Global, Hong, Local};
            set(
                &mut s.options.projection,
                choice(text, &[("auto", Auto), ("local", Local), ("hong", Hong), ("global", Global)]),
            )
        },
    ),
    flag("order", "NAMES", "", "The constants that come first in the variable order, such as x,y,z", |s, text| {
        set(&mut s.options.order, Some(parts(text).map(String::from).collect()))
    }),
    flag(
        "timeout",
        "SECONDS",
        "0",
        "Wall time for each query; 0 is no limit. In set-option it is in milliseconds",
        |s, text| set(&mut s.options.timeout, duration(text.parse::<f64>().ok()? / 1000.0)),
    ),
    flag("total-timeout", "SECONDS", "0", "Wall time for all queries together; 0 is no limit", |s, text| {
        set(&mut s.options.deadline, duration(text.parse().ok()?).map(|limit| Instant::now().checked_add(limit?)))
    }),
    flag("memory", "MB", "0", "Resident memory during a query; 0 is no limit", |s, text| {
        set(&mut s.options.megabytes, text.parse().ok().map(|limit| Some(limit).filter(|&limit| limit > 0)))
    }),
    flag("threads", "N", "1", "Threads for each query, from 1 to 256", |s, text| {
        set(&mut s.options.threads, text.parse().ok().filter(|count| (1..=256).contains(count)))
    }),
    flag("seed", "N", "0", "Varies the random choices", |s, text| set(&mut s.options.seed, text.parse().ok())),
    flag("model", "", "false", "Print the model after each sat. In set-option it is :dump-models", |s, text| {
        set(&mut s.preferences.dumps_models, text.parse().ok())
    }),
    flag("model-format", "z3|smtcomp", "z3", "How irrational values are written", |s, text| {
        set(&mut s.preferences.notation.is_smtcomp, choice(text, &[("z3", false), ("smtcomp", true)]))
    }),
    flag(
        "plot-vars",
        "NAMES",
        "",
        "The one to three constants that a plot shows; the set is projected onto them",
        |s, text| {
            set(
                &mut s.preferences.plot_names,
                Some(parts(text).map(String::from).collect()).filter(|names: &Vec<_>| names.len() <= 3),
            )
        },
    ),
    flag(
        "plot-window",
        "XMIN,XMAX[,YMIN,YMAX[,ZMIN,ZMAX]]",
        "",
        "What a plot shows; by default, every feature of the set",
        |s, text| {
            let ends = parts(text)
                .map(|end| end.parse().ok().filter(|end: &f64| end.abs() < 1e100))
                .collect::<Option<Vec<f64>>>()?;
            let (ranges, []) = ends.as_chunks::<2>() else { return None };
            let is_proper =
                ranges.len() <= 3 && ranges.iter().all(|[from, to]| to - from > 1e-9 * from.abs().max(1e-90));
            is_proper.then(|| {
                let plot = &mut s.preferences.plot;
                [plot.x_range, plot.y_range, plot.z_range] = [0, 1, 2].map(|axis| ranges.get(axis).copied())
            })
        },
    ),
    flag("plot-cells", "", "false", "Draw the decomposition too, in one or two variables", |s, text| {
        set(&mut s.preferences.plot.shows_cells, text.parse().ok())
    }),
    flag("self-check", "", "false", "Test each learned cell and lemma as it is made", |s, text| {
        set(&mut s.options.self_check, text.parse().ok())
    }),
    flag(
        "disable",
        "NAMES",
        "",
        "Techniques to leave out: simplify, intervals, linearisation, subtropical, local-search, grid, equations, mcsat, lpcad, orders, substitution, structure, branch-and-bound, improving, multipliers, counterexamples, bernstein, spheres, dominance",
        |s, text| set(&mut s.options.disabled, parts(text).map(|name| choice(name, TECHNIQUES)).collect()),
    ),
    option(
        "rlimit",
        "N",
        "0",
        "Work for each query, in repeatable units of about a microsecond; 0 is no limit",
        |s, text| set(&mut s.options.work_limit, text.parse().ok().map(|limit| Some(limit).filter(|&limit| limit > 0))),
    ),
    option(
        "verbosity",
        "N",
        "0",
        "Log phases (1), searches (2) and their turns (3) on standard error; also -v:N",
        |s, text| set(&mut s.options.verbosity, text.parse().ok()),
    ),
    option(
        "opt.priority",
        "lex|box|pareto",
        "lex",
        "Whether objectives break each other's ties, stand alone, or are traded off",
        |s, text| {
            set(
                &mut s.options.priority,
                choice(text, &[("lex", Priority::Lexicographic), ("box", Priority::Box), ("pareto", Priority::Pareto)]),
            )
        },
    ),
    option("pp.decimal", "", "false", "Write values as decimals; ? marks an inexact one", |s, text| {
        set(&mut s.preferences.notation.is_decimal, text.parse().ok())
    }),
    option("pp.decimal_precision", "N", "10", "Digits after the point, at most 10000", |s, text| {
        set(&mut s.preferences.notation.precision, text.parse().ok().filter(|&digits| digits <= 10_000))
    }),
    option(
        "model.v2",
        "",
        "false",
        "Write models as one string of lines NAME -> VALUE, as Boogie reads them",
        |s, text| set(&mut s.preferences.quotes_models, text.parse().ok()),
    ),
    option("print-success", "", "false", "Answer success to commands that have no other reply", |s, text| {
        set(&mut s.preferences.prints_success, text.parse().ok())
    }),
    option("produce-proofs", "", "false", "Allow get-proof", |s, text| {
        set(&mut s.preferences.produces_proofs, text.parse().ok())
    }),
    option("global-declarations", "", "false", "Keep declarations and definitions across pop", |s, text| {
        set(&mut s.preferences.keeps_declarations, text.parse().ok())
    }),
    option(
        "regular-output-channel",
        "FILE",
        "\"stdout\"",
        "Where replies go: stdout, stderr, or the end of a file",
        |s, text| set(&mut s.preferences.channel, Channel::open(text)),
    ),
];

/// Other names for options, as z3, cvc5 and the standard have them.
const ALIASES: &[(&str, &str)] = &[
    ("random-seed", "seed"),
    ("smt.random-seed", "seed"),
    ("dump-models", "model"),
    ("global-decls", "global-declarations"),
    ("memory_max_size", "memory"),
    ("smt.max_memory", "memory"),
    ("model_v2", "model.v2"),
    ("soft_timeout", "timeout"),
    ("smt.timeout", "timeout"),
    ("solver.timeout", "timeout"),
    ("opt.timeout", "timeout"),
    ("tlimit-per", "timeout"),
    ("reproducible-resource-limit", "rlimit"),
    ("smt.rlimit", "rlimit"),
    ("opt.rlimit", "rlimit"),
    ("rlimit-per", "rlimit"),
    ("verbose", "verbosity"),
];

/// The option of this name.
pub(super) fn find(name: &str) -> Option<&'static Setting> {
    let name = ALIASES.iter().find(|(alias, _)| same_name(alias, name)).map_or(name, |(_, own)| own);
    SETTINGS.iter().find(|setting| same_name(setting.name, name))
}
