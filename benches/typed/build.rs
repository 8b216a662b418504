//! Generates our typed modules as a user's build script would, and the peers' parsers from `peers`.

use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> Result<(), lrgen::Diagnostics> {
    for grammar in ["../../grammars/json.lrg", "grammars/json_folded.lrg", "grammars/calc.lrg"] {
        lrgen::BuildScript::new(grammar).run()?;
    }
    println!("cargo::rerun-if-changed=peers");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for language in ["json", "calc"] {
        bison(language, &out);
        lalrpop(language, &out);
    }
    Ok(())
}

/// Compiles the functions `{language}_typed_o2` and `_o3`, with the flags that the crate `peers` explains.
fn bison(language: &str, out: &Path) {
    let (rules, parser) = (out.join(format!("{language}.y")), out.join(format!("{language}.c")));
    run(Command::new("re2c").args(["--bit-vectors", "-i", "-o"]).arg(&rules).arg(format!("peers/{language}.y")));
    run(Command::new("bison").arg("-o").arg(&parser).arg(&rules));
    for level in [2, 3] {
        let entry = format!("{language}_typed_o{level}");
        let mut build = cc::Build::new();
        build.file(&parser).define("ENTRY", entry.as_str()).flag("-fwhole-program").pic(false).flag("-fPIE");
        build.opt_level(level).warnings(false).emit_rerun_if_env_changed(false).compile(&entry);
    }
}

fn lalrpop(language: &str, out: &Path) {
    // LALRPOP writes beside its source, and our own module has the plain name.
    let source = out.join(format!("{language}_lalrpop.lalrpop"));
    std::fs::copy(format!("peers/{language}.lalrpop"), &source).expect("OUT_DIR is writable");
    lalrpop::Configuration::new().force_build(true).process_file(source).expect("LALRPOP takes the grammar");
}

fn run(command: &mut Command) {
    let status = command.status().unwrap_or_else(|error| panic!("{command:?}: {error}; see benches/prepare.sh"));
    assert!(status.success(), "{command:?} failed");
}
