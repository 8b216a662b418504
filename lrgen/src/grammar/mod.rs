//! A grammar that has been read, and the table built from it.

mod extend;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity, Sources, has_errors};
use crate::base::files::{read_file, write_file};
use crate::base::limits::{Limit, Limits};
use crate::base::text::count;
use crate::lower::Lowered;
use crate::lower::sentential::{self, Spelling};
use crate::options::Options;
use crate::pipeline::{self, Kept, Output, Sequel};
use crate::read::model::{Dialect, Model, RuleId};
#[cfg(feature = "cli")]
use crate::read::yacc::program::Program;
use crate::read::{self, Lookup, Read, Scope};
use crate::table::Statistics;

/// A grammar whose names all resolve. Conflicts and the like are found when it is [built](Self::build).
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) sources: Arc<Sources>,
    pub(crate) model: Arc<Model>,
    imports: Vec<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) scope: Arc<Scope>,
    /// From its first build. An extension checks what of it still holds, so copies that differ may share it.
    kept: Arc<OnceLock<Kept>>,
}

/// A table, in memory.
#[derive(Clone, Debug)]
pub struct Built {
    bytes: Vec<u8>,
    statistics: Statistics,
    warnings: Diagnostics,
}

impl Grammar {
    /// Reads the file at `path`. Its extension picks the reader.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::load_with(path, &Limits::default())
    }

    /// As [`load`](Self::load), within `limits`.
    pub fn load_with(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, Diagnostics> {
        Self::load_with_options(path, &Options { limits: limits.clone(), ..Options::default() })
    }

    /// As [`load`](Self::load), with the limits and the lookup of `options`.
    pub fn load_with_options(path: impl AsRef<Path>, options: &Options) -> Result<Self, Diagnostics> {
        let (path, limits) = (path.as_ref(), &options.limits);
        let bytes = read_file(path, limits.grammar_bytes, &limits.exceeded(Limit::GrammarBytes))?;
        Self::read(path, &bytes, &options.lookup, limits)
    }

    /// Reads `source` as if it were the file at `path`, which need not exist.
    pub fn from_source(path: impl AsRef<Path>, source: impl AsRef<[u8]>) -> Result<Self, Diagnostics> {
        Self::from_source_with(path, source, &Limits::default())
    }

    /// As [`from_source`](Self::from_source), within `limits`.
    pub fn from_source_with(
        path: impl AsRef<Path>,
        source: impl AsRef<[u8]>,
        limits: &Limits,
    ) -> Result<Self, Diagnostics> {
        Self::read(path.as_ref(), source.as_ref(), &Lookup::default(), limits)
    }

    pub(crate) fn read(path: &Path, source: &[u8], lookup: &Lookup, limits: &Limits) -> Result<Self, Diagnostics> {
        if source.starts_with(&lrrt::format::MAGIC) {
            return Err(Diagnostics::plain(format!("{} is a table, and a grammar is needed here", path.display())));
        }
        let mut diagnostics = Vec::new();
        let read = read::read(path, source, lookup, limits, &mut diagnostics);
        Self::checked(read, limits, diagnostics)
    }

    fn checked(read: Read, limits: &Limits, mut diagnostics: Vec<Diagnostic>) -> Result<Self, Diagnostics> {
        let Read { sources, model, imports, scope } = read;
        let sources = Arc::new(sources);
        if has_errors(&diagnostics) {
            // One run should show all that is wrong.
            pipeline::run(&model, &Options { limits: limits.clone(), ..Options::default() }, &mut diagnostics);
            return Err(Diagnostics::new(&sources, diagnostics));
        }
        let (model, scope) = (Arc::new(model), Arc::new(scope));
        Ok(Grammar { sources, model, imports, warnings: diagnostics, scope, kept: Arc::default() })
    }

    /// Reads a yacc file with its code. `given` are settings that win over its own.
    #[cfg(feature = "cli")]
    pub(crate) fn with_program(
        name: &str,
        source: &[u8],
        given: &[(String, String)],
    ) -> Result<(Self, Program), Diagnostics> {
        let (mut sources, mut warnings) = (Sources::default(), Vec::new());
        let file = sources.push(crate::base::diagnostic::SourceFile::new(name, source));
        let found = read::yacc::program::read(file, &sources[file], given, &mut warnings);
        let sources = Arc::new(sources);
        let Some((model, program)) = found else {
            let scanner = read::flex::refusal(name, &sources[file].text);
            return Err(Diagnostics::new(&sources, scanner.map_or(warnings, |refusal| vec![refusal])));
        };
        let (imports, scope, kept) = Default::default();
        Ok((Grammar { sources, model: Arc::new(model), imports, warnings, scope, kept }, program))
    }

    /// That of its first file.
    #[cfg(feature = "cli")]
    pub(crate) fn name(&self) -> &str {
        self.sources.values().next().map_or("", |source| &source.name)
    }

    /// The files that it imports, directly or not.
    pub fn imports(&self) -> &[PathBuf] {
        &self.imports
    }

    /// The same grammar with `rule` as its default start symbol, beside those that it has.
    pub fn with_start(&self, rule: &str) -> Result<Self, Diagnostics> {
        let rule = self.rule(rule)?;
        let mut grammar = self.clone();
        let starts = &mut Arc::make_mut(&mut grammar.model).starts;
        starts.retain(|&start| start != rule);
        starts.insert(0, rule);
        Ok(grammar)
    }

    /// The same grammar with `rule` as its one start symbol.
    pub fn with_only_start(&self, rule: &str) -> Result<Self, Diagnostics> {
        let mut grammar = self.with_start(rule)?;
        let model = Arc::make_mut(&mut grammar.model);
        model.starts.truncate(1);
        model.rules.values_mut().for_each(|rule| rule.should_be_used = false);
        Ok(grammar)
    }

    pub(crate) fn rule(&self, name: &str) -> Result<RuleId, Diagnostics> {
        self.model.rule_named(name).ok_or_else(|| {
            let error = Diagnostic::new(Severity::Error, format!("the grammar has no rule `{name}`"));
            self.diagnostics(vec![error.suggest(name, self.model.rules.values().map(|rule| &*rule.name))])
        })
    }

    pub(crate) fn diagnostics(&self, items: Vec<Diagnostic>) -> Diagnostics {
        Diagnostics::new(&self.sources, items)
    }

    /// Builds its table. The same grammar always gives the same bytes.
    pub fn build(&self) -> Result<Built, Diagnostics> {
        self.build_with(&Options::default())
    }

    /// As [`build`](Self::build), with `options`.
    pub fn build_with(&self, options: &Options) -> Result<Built, Diagnostics> {
        let may_grow = self.model.dialect == Dialect::Lrg && self.kept.get().is_none();
        self.build_as(if may_grow { Sequel::First } else { Sequel::Alone }, options).map(|(built, _)| built)
    }

    /// Also gives the productions that the table was made from.
    pub(crate) fn build_keeping_rules(&self, options: &Options) -> Result<(Built, Lowered), Diagnostics> {
        self.build_as(Sequel::Alone, options)
    }

    fn build_as(&self, sequel: Sequel<'_>, options: &Options) -> Result<(Built, Lowered), Diagnostics> {
        let mut diagnostics = self.warnings.clone();
        if self.model.scannerless.is_some() && !options.training.is_empty() {
            diagnostics
                .push(Diagnostic::new(Severity::Warning, "the table of an SDF2 grammar learns nothing from training"));
        }
        let mut output = pipeline::run_as(sequel, &self.model, options, &mut diagnostics);
        if let Some(output) = output.as_mut().filter(|_| !matches!(sequel, Sequel::Alone)) {
            self.kept.get_or_init(|| std::mem::take(&mut output.kept));
        }
        if options.sentential {
            output = output.and_then(|plain| self.build_sentential(&plain, options, &mut diagnostics));
        }
        let warnings = self.diagnostics(diagnostics);
        match output {
            Some(Output { bytes, statistics, lowered, .. }) => Ok((Built { bytes, statistics, warnings }, lowered)),
            None => Err(warnings),
        }
    }

    fn build_sentential(&self, plain: &Output, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Output> {
        let model = sentential::with_holes(&self.model, &plain.lowered.bnf, Spelling::Named);
        let mut again = Vec::new();
        let output = pipeline::run(&model, options, &mut again);
        // The grammar's own warnings have been given.
        diagnostics.extend(again.into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error));
        let conflicts = |output: &Output| output.statistics.shift_reduce + output.statistics.reduce_reduce;
        if let added @ 1.. = conflicts(output.as_ref()?).saturating_sub(conflicts(plain))
            && self.model.scannerless.is_none()
        {
            let message = format!("holes and the new starts add {}", count(added, "conflict"));
            let note = if self.model.is_general() {
                "a general parser keeps them too"
            } else {
                "there the parser shifts, or else reduces the earlier alternative"
            };
            diagnostics.push(Diagnostic::new(Severity::Warning, message).note(note));
        }
        output
    }
}

impl Built {
    /// The table file's contents.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The table, to give to a parser.
    pub fn table(&self) -> lrrt::Table<'_> {
        lrrt::Table::from_bytes(&self.bytes).expect("the generator writes valid tables")
    }

    /// Its size.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// What was odd about the grammar, though not wrong.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Writes the table to `path` by renaming a new file over it, so a program that has the old one mapped keeps running.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Diagnostics> {
        write_file(path.as_ref(), &self.bytes)
    }
}
