//! Adds declarations to a grammar that is loaded, and builds its table with the work of the last one.

use std::path::Path;
use std::sync::Arc;

use super::{Built, Grammar};
use crate::base::diagnostic::{Diagnostics, Sources};
use crate::base::limits::Limit;
use crate::base::text::quote;
use crate::options::Options;
use crate::pipeline::{Kept, Sequel};
use crate::read;
use crate::read::model::Dialect;

impl Grammar {
    /// Adds the `.lrg` declarations in `source` and builds the new table. After an error, the grammar is as it was.
    ///
    /// `path` need not exist: messages name it, and imports are relative to it. Tokens keep their kinds. To end a
    /// scope, go back to a clone.
    ///
    /// ```
    /// let mut grammar = lrgen::Grammar::from_source("s.lrg", r#"N = /[0-9]+/; %skip / /; s : "print" N ;"#)?;
    /// let built = grammar.extend("more.lrg", r#"%extend s : "repeat" N s -> Repeat ;"#)?;
    /// let table = built.table();
    /// assert_eq!(lrrt::Parser::new(&table).parse_tree("repeat 3 print 1")?.root().name(), "Repeat");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extend(&mut self, path: impl AsRef<Path>, source: impl AsRef<[u8]>) -> Result<Built, Diagnostics> {
        self.extend_with(path, source, &Options::default())
    }

    /// As [`extend`](Self::extend), with `options`.
    pub fn extend_with(
        &mut self,
        path: impl AsRef<Path>,
        source: impl AsRef<[u8]>,
        options: &Options,
    ) -> Result<Built, Diagnostics> {
        let (path, source, limits) = (path.as_ref(), source.as_ref(), &options.limits);
        if self.model.dialect != Dialect::Lrg {
            return Err(Diagnostics::plain("only an .lrg grammar takes more declarations"));
        }
        if source.len() as u64 > limits.grammar_bytes {
            return Err(Diagnostics::plain(format!(
                "{} is over {}",
                path.display(),
                limits.exceeded(Limit::GrammarBytes)
            )));
        }
        let mut diagnostics = self.warnings.clone();
        let earlier = (Sources::clone(&self.sources), &*self.model, &*self.scope);
        let mut read = read::read_more(path, source, earlier, limits, &mut diagnostics);
        read.imports.retain(|import| !self.imports.contains(import));
        read.imports.splice(..0, self.imports.iter().cloned());
        self.grow_into(Self::checked(read, limits, diagnostics)?, options)
    }

    /// Adds the module at `path`, as `%import` would, and builds the new table. A second import adds nothing.
    pub fn import(&mut self, path: impl AsRef<Path>) -> Result<Built, Diagnostics> {
        self.import_with(path, &Options::default())
    }

    /// As [`import`](Self::import), with `options`.
    pub fn import_with(&mut self, path: impl AsRef<Path>, options: &Options) -> Result<Built, Diagnostics> {
        self.extend_with("<import>", format!("%import {};", quote(&path.as_ref().to_string_lossy())), options)
    }

    /// Becomes `grown`, if that builds.
    pub(crate) fn grow_into(&mut self, mut grown: Grammar, options: &Options) -> Result<Built, Diagnostics> {
        grown.kept = Arc::default();
        let (built, _) = grown.build_as(Sequel::After(self.kept.get().unwrap_or(&Kept::default())), options)?;
        *self = grown;
        Ok(built)
    }
}
