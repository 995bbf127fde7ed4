//! The program, built without the solver's package: `cargo install --path check --example lpcad-check`.

fn main() -> std::process::ExitCode {
    lpcad_check::main()
}
