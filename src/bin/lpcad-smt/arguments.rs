//! The command line: our own flags, and those that clients pass to z3 and cvc5.

use crate::parts::{self, Role};
use clap::{Arg, ArgAction, Command, value_parser};
use clap_complete::Shell;
use lpcad_smt::Session;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// What the arguments ask for, beside the options of the session.
#[derive(Default)]
pub struct Request {
    pub script: Option<PathBuf>,
    /// The page that `--generate` names.
    pub page: Option<String>,
    pub picture: Option<PathBuf>,
    /// What `--part` or `--join` asks for.
    pub role: Option<Role>,
    pub proofs: Option<PathBuf>,
    pub prints_caf: bool,
    pub prints_elimination: bool,
    pub prints_statistics: bool,
    pub is_quiet: bool,
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn command() -> Command {
    let settings = Session::settings().iter().filter(|setting| setting.is_flag).map(|setting| match setting.value {
        "" => switch(setting.name, setting.help),
        value => {
            Arg::new(setting.name).long(setting.name).help(setting.help).value_name(value).allow_hyphen_values(true)
        }
    });
    Command::new(env!("CARGO_PKG_NAME"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves SMT-LIB 2 scripts in nonlinear real arithmetic")
        .after_help(
            "Also accepted, as z3 and cvc5 take them: -in -smt2 -nw -st -version -v:N -T:SECONDS -t:MS key=value\n\
             --lang smt2 --incremental --produce-models --tlimit=MS --tlimit-per=MS\n\n\
             Exit status: 0; 1 if a command got an error or a part is lacking; 2 for a wrong call or an unreadable file.",
        )
        .args_override_self(true)
        .arg(
            Arg::new("FILE")
                .help("The script; standard input if there is none, or for -")
                .value_parser(value_parser!(PathBuf)),
        )
        .args(settings)
        .arg(switch("caf", "After the script, print the solution set of its assertions as a tree"))
        .arg(switch("qe", "After the script, print its assertions without quantifiers"))
        .arg(
            Arg::new("plot")
                .long("plot")
                .value_name("FILE.svg")
                .value_parser(value_parser!(PathBuf))
                .help("After the script, draw the solution set of its assertions"),
        )
        .args(parts::arguments())
        .arg(
            Arg::new("proof")
                .long("proof")
                .conflicts_with_all(["part", "join"])
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Write a proof of each unsat, for lpcad-check"),
        )
        .arg(switch("stats", "At exit, print statistics on standard error"))
        .arg(switch("quiet", "Show no progress on a terminal").short('q'))
        .arg(
            Arg::new("generate")
                .long("generate")
                .value_parser(["man", "bash", "zsh", "fish"])
                .help("Print the man page, or completions for a shell"),
        )
        .arg(Arg::new("lang").long("lang").alias("input-language").short('L').hide(true))
}

/// What an argument in the style of another solver means here.
enum Foreign<'a> {
    Nothing,
    Flag(&'static str),
    /// An option of the session. `key=value` may name one that does not exist here.
    Option(&'a str, String),
}

fn translate(argument: &str) -> Option<Foreign<'_>> {
    const INERT: [&str; 11] = [
        "-in",
        "-smt2",
        "-nw",
        "--incremental",
        "-i",
        "--produce-models",
        "-m",
        "--produce-unsat-cores",
        "--no-interactive",
        "--interactive",
        "--produce-assignments",
    ];
    let scaled =
        |text: &str, factor: f64| text.parse().map_or(text.into(), |number: f64| (number * factor).to_string());
    Some(match argument.split_once([':', '=']).unwrap_or((argument, "")) {
        _ if INERT.contains(&argument) => Foreign::Nothing,
        ("-v", "") => Foreign::Nothing,
        ("-v", level) => Foreign::Option("verbosity", level.into()),
        ("-st", "") => Foreign::Flag("--stats"),
        ("-version", "") => Foreign::Flag("--version"),
        ("-model", "") => Foreign::Flag("--model"),
        ("--print-success", "") | ("smtlib2_compliant", "true") => Foreign::Option("print-success", "true".into()),
        ("-T", seconds) => Foreign::Option("total-timeout", seconds.into()),
        ("--tlimit", milliseconds) => Foreign::Option("total-timeout", scaled(milliseconds, 0.001)),
        ("-t" | "--tlimit-per", milliseconds) => Foreign::Option("timeout", milliseconds.into()),
        ("-memory", megabytes) => Foreign::Option("memory", megabytes.into()),
        _ => {
            let is_key = |key: &str| {
                key.starts_with(char::is_alphabetic) && key.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
            };
            let is_file = argument.ends_with(".smt2") || Path::new(argument).exists();
            let (key, value) = argument.split_once('=').filter(|(key, _)| is_key(key) && !is_file)?;
            Foreign::Option(key, value.into())
        }
    })
}

/// Reads the arguments, and sets the options among them. Exits for help and for a wrong call.
pub fn parse(session: &mut Session) -> Result<Request, String> {
    // Setting up the parser takes a twentieth of the time of a small script.
    if let [script] = &std::env::args_os().skip(1).collect::<Vec<_>>()[..]
        && script.to_str().is_some_and(|name| name.ends_with(".smt2") && !name.starts_with('-'))
    {
        return Ok(Request { script: Some(script.into()), ..Request::default() });
    }

    let command = command();
    let mut own = Vec::<OsString>::new();
    let takes_value = |flag: &OsString| {
        let name = flag.to_str().and_then(|flag| flag.strip_prefix("--"));
        command.get_arguments().any(|arg| name.is_some() && arg.get_long() == name && arg.get_action().takes_values())
    };
    let mut arguments = std::env::args_os();
    while let Some(mut argument) = arguments.next() {
        if argument == "--tlimit" || argument == "--tlimit-per" {
            argument.push("=");
            argument.push(arguments.next().unwrap_or_default());
        }
        match argument.to_str().filter(|_| own.last().is_some_and(|last| !takes_value(last))).and_then(translate) {
            None => own.push(argument),
            Some(Foreign::Nothing) => {}
            Some(Foreign::Flag(flag)) => own.push(flag.into()),
            Some(Foreign::Option(key, value)) => {
                if !session.set_foreign_option(key, &value).map_err(|error| error.to_string())? {
                    let _ = writeln!(io::stderr(), "lpcad-smt: {key}: unsupported");
                }
            }
        }
    }
    let matches = command.get_matches_from(own);
    for setting in Session::settings().iter().filter(|setting| setting.is_flag) {
        let value = match (setting.name, setting.value) {
            (name, "") => matches.get_flag(name).then(|| "true".to_string()),
            // The flag is in seconds, and the option in milliseconds.
            ("timeout", _) => matches
                .get_one::<String>("timeout")
                .map(|s| s.parse().map_or(s.clone(), |s: f64| (s * 1000.0).to_string())),
            (name, _) => matches.get_one::<String>(name).cloned(),
        };
        value.map_or(Ok(()), |value| session.set_option(setting.name, &value)).map_err(|error| error.to_string())?;
    }
    Ok(Request {
        script: matches.get_one("FILE").cloned(),
        page: matches.get_one("generate").cloned(),
        picture: matches.get_one("plot").cloned(),
        role: parts::role(&matches),
        proofs: matches.get_one("proof").cloned(),
        prints_caf: matches.get_flag("caf"),
        prints_elimination: matches.get_flag("qe"),
        prints_statistics: matches.get_flag("stats"),
        is_quiet: matches.get_flag("quiet"),
    })
}

/// Writes the man page, or the completions for a shell.
pub fn generate(page: &str, out: &mut impl Write) -> io::Result<()> {
    let Ok(shell) = page.parse::<Shell>() else { return clap_mangen::Man::new(command()).render(out) };
    let mut text = Vec::new();
    clap_complete::generate(shell, &mut command(), env!("CARGO_PKG_NAME"), &mut text);
    out.write_all(&text)
}
