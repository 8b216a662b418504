//! Typical input, and the whole steps that a table for speed stores so that a parser need not learn them.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use lrrt::{Kind, ParseError, Parser, Table, Token, WarmUp};

use crate::base::diagnostic::source::decode;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::files::read_file;
use crate::base::folders;
use crate::base::text::{count, escape_controls};

const MOST_STORED_BYTES: usize = 900_000;
const MOST_FILE_BYTES: u64 = 1 << 30;

/// Typical input for [`Optimize::Speed`](crate::Optimize::Speed) to learn from. It never changes what a table accepts.
#[derive(Clone, Default)]
pub struct Training(Vec<Arc<Sample>>);

struct Sample {
    name: String,
    input: Input,
}

enum Input {
    Text(Vec<u8>),
    Tokens(Vec<Kind>),
}

impl Training {
    /// Adds a text. For a table with no lexer, it is the names of tokens with blanks between them. `name` is for warnings.
    pub fn add_text(&mut self, name: &str, text: impl Into<Vec<u8>>) {
        self.0.push(Arc::new(Sample { name: name.to_owned(), input: Input::Text(text.into()) }));
    }

    /// Adds an input as its tokens, such as those that a lexer hook has settled.
    pub fn add_tokens(&mut self, name: &str, kinds: impl IntoIterator<Item = Kind>) {
        self.0.push(Arc::new(Sample { name: name.to_owned(), input: Input::Tokens(kinds.into_iter().collect()) }));
    }

    /// Adds the text of a file, or of each file under a folder that is not hidden.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<(), Diagnostics> {
        for file in folders::expand(&[path.as_ref().to_owned()]) {
            let file = file?;
            let bytes = read_file(&file, MOST_FILE_BYTES, "the limit of 1 GiB for a file to train on")?;
            self.add_text(&file.to_string_lossy(), decode(&bytes));
        }
        Ok(())
    }

    /// Whether nothing has been added.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The steps section for `table`.
    pub(crate) fn steps(&self, table: &Table<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<u8> {
        let mut parser = if table.forest_kinds().is_some() { Parser::general(table) } else { Parser::new(table) };
        parser.set_warm_up(WarmUp::AtOnce);
        let refusals: Vec<(&str, ParseError)> =
            self.0.iter().filter_map(|sample| Some((&*sample.name, sample.parse(&mut parser).err()?))).collect();
        if let Some((name, error)) = refusals.first() {
            let message = format!("the grammar refuses {} to train on", count(refusals.len(), "input"));
            let first = escape_controls(&format!("{name}: {error}")).to_string();
            diagnostics.push(
                Diagnostic::new(Severity::Warning, message).note(first).note("what comes before an error still counts"),
            );
        }
        parser.cached_steps(MOST_STORED_BYTES)
    }
}

impl Sample {
    fn parse(&self, parser: &mut Parser<'_>) -> Result<(), ParseError> {
        let table = parser.table();
        match &self.input {
            Input::Tokens(kinds) => parser.parse_tokens(kinds.iter().map(|&kind| Token::new(kind, 0..0)), &mut ()),
            Input::Text(text) if table.has_lexer() => parser.recognize(text),
            Input::Text(text) => {
                let text = String::from_utf8_lossy(text);
                let token = |name: &str| {
                    let start = name.as_ptr().addr() - text.as_ptr().addr();
                    Token::new(table.token(name).unwrap_or(Kind(u32::MAX)), start..start + name.len())
                };
                parser
                    .parse_tokens(text.split_whitespace().map(token), &mut ())
                    .map_err(|error| error.located(text.as_bytes()))
            }
        }
    }
}

impl fmt::Debug for Training {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|sample| &sample.name)).finish()
    }
}
