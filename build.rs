//! Refuses platforms that we do not support, and links the programs statically where the libraries allow it.
//! Most scripts take less time to solve than five shared libraries take to load, and a static program
//! runs on any Linux.
//!
//! `crt-static` cannot be set for one package, so each shared library is hidden behind a linker
//! script that names its archive. `LPCAD_LINK_DYNAMICALLY=1` switches this off.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Each shared library, with the archives that take its place.
const LIBRARIES: [(&str, &[&str]); 5] = [
    ("libgmp.so", &["libgmp.a"]),
    ("libmpfr.so", &["libmpfr.a"]),
    ("libm.so", &["libm.a"]),
    ("libgcc_s.so", &["libgcc_eh.a", "libgcc.a"]),
    ("libc.so", &["libc.a", "libgcc_eh.a", "libgcc.a"]),
];

fn locate(archive: &str) -> Option<String> {
    let answer = Command::new("cc").arg(format!("-print-file-name={archive}")).output().ok()?;
    let path = String::from_utf8(answer.stdout).ok()?.trim().to_string();
    Path::new(&path).is_absolute().then(|| format!("\"{path}\""))
}

fn write_linker_scripts() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("OUT_DIR")?);
    for (library, archives) in LIBRARIES {
        let paths: Vec<String> = archives.iter().copied().map(locate).collect::<Option<_>>()?;
        std::fs::write(folder.join(library), format!("GROUP({})\n", paths.join(" "))).ok()?;
    }
    Some(folder)
}

/// The code that most scripts run, as patterns of a linker script, the most used first. `scripts/layout` writes it.
const HOT_CODE: &str = "src/bin/lpcad-smt/hot-code.txt";

/// Puts the hot code together, and sorts the other Rust functions by name, and so by module. A small script then touches
/// fewer pages of the program, and mapping those is much of its time. Not every linker reads such a script, so a chosen one gets none.
fn write_layout(folder: &Path) -> Option<PathBuf> {
    let flags = std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    if std::env::var_os("RUSTC_LINKER").is_some() || flags.contains("link") {
        return None;
    }
    let path = folder.join("layout.ld");
    let hot = std::fs::read_to_string(HOT_CODE).ok()?;
    let script = format!(
        "SECTIONS {{ .text.sorted : {{\n{hot}*(SORT_BY_NAME(.text._R*) SORT_BY_NAME(.text._ZN*))\n}} }} INSERT BEFORE .text;\n"
    );
    std::fs::write(&path, script).ok()?;
    Some(path)
}

/// The kernel can map a program in huge pages if it is aligned to them, and if it is cached in them, as a file is that was
/// written through a mapping. Only lld has that option, so this links an empty program with it first.
fn huge_page_options(folder: &Path) -> Option<&'static str> {
    const OPTIONS: &str = "-Wl,--mmap-output-file,-z,max-page-size=0x200000,-z,separate-code";
    std::fs::write(folder.join("empty.rs"), "fn main() {}").ok()?;
    let mut compiler = Command::new(std::env::var_os("RUSTC")?);
    let trial = compiler.current_dir(folder).args(["empty.rs", &format!("-Clink-arg={OPTIONS}")]).output().ok()?;
    trial.status.success().then_some(OPTIONS)
}

fn main() {
    println!("cargo::rerun-if-env-changed=LPCAD_LINK_DYNAMICALLY");
    println!("cargo::rerun-if-changed={HOT_CODE}");
    let variable = |name: &str| std::env::var(name).ok();
    let is_linux = variable("CARGO_CFG_TARGET_OS").is_some_and(|system| system == "linux");
    if !is_linux || variable("CARGO_CFG_TARGET_POINTER_WIDTH").is_none_or(|bits| bits != "64") {
        println!("cargo::error=lpcad-smt runs only on 64-bit Linux. On other systems, use a container or WSL.");
        return;
    }
    let is_native = variable("TARGET") == variable("HOST")
        && variable("TARGET").is_some_and(|target| target == "x86_64-unknown-linux-gnu");
    let is_wanted = variable("LPCAD_LINK_DYNAMICALLY").or(variable("CARGO_FEATURE_USE_SYSTEM_LIBS")).is_none();
    if let Some(folder) = (is_native && is_wanted).then(write_linker_scripts).flatten() {
        for argument in [&format!("-L{}", folder.display()), "-static", "-no-pie"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
        if let Some(layout) = write_layout(&folder) {
            println!("cargo::rustc-link-arg-bins=-T{}", layout.display());
            if let Some(options) = huge_page_options(&folder) {
                println!("cargo::rustc-link-arg-bins={options}");
            }
        }
    }
}
