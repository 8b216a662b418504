//! Builds a grammar from `build.rs`.

use std::path::{Path, PathBuf};

use crate::base::files::write_file;
use crate::{Diagnostics, Grammar, Optimize, Options};

/// Writes a grammar's table and its Rust module into `OUT_DIR`, as `NAME.lrt` and `NAME.rs`.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), lrgen::Diagnostics> {
///     lrgen::BuildScript::new("src/calc.lrg").run()
/// }
/// ```
///
/// The crate then has `mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }`.
#[derive(Clone, Debug)]
#[must_use]
pub struct BuildScript {
    grammar: PathBuf,
    name: Option<String>,
    options: Options,
    training: Vec<PathBuf>,
}

impl BuildScript {
    /// For the grammar at `path`, relative to the package's folder.
    pub fn new(path: impl AsRef<Path>) -> Self {
        BuildScript { grammar: path.as_ref().to_owned(), name: None, options: Options::default(), training: Vec::new() }
    }

    /// Names the files. The default is the grammar's name without its extension.
    pub fn name(self, name: &str) -> Self {
        BuildScript { name: Some(name.to_owned()), ..self }
    }

    /// How to build the table. It replaces every option, so call it before [`optimize`](Self::optimize).
    pub fn options(self, options: Options) -> Self {
        BuildScript { options, ..self }
    }

    /// Whether to favour a small table or a fast one.
    pub fn optimize(mut self, optimize: Optimize) -> Self {
        self.options.optimize = optimize;
        self
    }

    /// Builds for [speed](Optimize::Speed), and learns from a file of typical input, or from a folder of them.
    pub fn train(mut self, path: impl AsRef<Path>) -> Self {
        self.training.push(path.as_ref().to_owned());
        self.optimize(Optimize::Speed)
    }

    /// Writes the files. It tells Cargo, on standard output, of warnings and of the files to watch.
    pub fn run(&self) -> Result<(), Diagnostics> {
        let folder = std::env::var_os("OUT_DIR")
            .ok_or_else(|| Diagnostics::plain("OUT_DIR is not set: call this from a build script"))?;
        println!("cargo::rerun-if-changed={}", self.grammar.display());
        let grammar = Grammar::load_with_options(&self.grammar, &self.options)?;
        grammar.imports().iter().for_each(|import| println!("cargo::rerun-if-changed={}", import.display()));
        let mut options = self.options.clone();
        for path in &self.training {
            println!("cargo::rerun-if-changed={}", path.display());
            options.training.add_path(path)?;
        }
        let built = grammar.build_with(&options)?;
        built.warnings().to_string().lines().for_each(|line| println!("cargo::warning={line}"));
        let name = self
            .name
            .clone()
            .unwrap_or_else(|| self.grammar.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let (table, module) =
            (format!("{name}.lrt"), grammar.rust_module(&format!("{name}.lrt"), &self.options.limits)?);
        built.write(Path::new(&folder).join(table))?;
        write_file(&Path::new(&folder).join(format!("{name}.rs")), module.as_bytes())
    }
}
