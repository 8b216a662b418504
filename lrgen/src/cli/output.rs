//! Where a command writes its result, and what it must not replace.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::{Console, Failure, Outcome, files};
use crate::base::destination::{Destination, is_same_file};
use crate::base::diagnostic::source::decode;
use crate::base::files::write_file;
use crate::{Diagnostics, Grammar};

/// Enough of a file to hold a report's title, with the longest of names in it.
const HEAD_BYTES: u64 = 4096;

#[derive(Clone, Copy)]
pub(super) enum Product {
    Table,
    Module,
    Header,
    Report,
}

impl Product {
    fn extension(self) -> &'static str {
        match self {
            Product::Table => "lrt",
            Product::Module => "rs",
            Product::Header => "h",
            Product::Report => "html",
        }
    }

    /// Whether lrgen wrote the file that starts with `head`. An editor may have changed its encoding and line ends.
    fn recognises(self, head: &[u8]) -> bool {
        let text = String::from_utf8_lossy(&decode(head)).into_owned();
        match self {
            Product::Table => head.starts_with(&lrrt::format::MAGIC),
            Product::Module => text.starts_with("// Written by lrgen."),
            Product::Header => text.starts_with("/* Written by lrgen."),
            Product::Report => text.starts_with("<!DOCTYPE html>") && text.contains(" · lrgen report</title>"),
        }
    }
}

pub(super) struct Output {
    pub(super) path: PathBuf,
    destination: Destination,
    product: Product,
    /// Whether the user gave this very name, and so agreed to lose what is there.
    is_named: bool,
}

impl Output {
    /// The one that is `given`, or else the default for `grammar`.
    pub(super) fn new(product: Product, given: Option<&Path>, grammar: &Path) -> Result<Self, Failure> {
        match given {
            Some(path) => Self::at(path.to_owned(), product, true),
            None if files::is_standard_stream(grammar) => Err(Failure::Usage("name the output with `-o`".to_owned())),
            None => Self::beside(grammar, product),
        }
    }

    pub(super) fn beside(other: &Path, product: Product) -> Result<Self, Failure> {
        Self::at(other.with_extension(product.extension()), product, false)
    }

    fn at(path: PathBuf, product: Product, is_named: bool) -> Result<Self, Failure> {
        let destination = if files::is_standard_stream(&path) {
            Destination::StandardOutput
        } else {
            Destination::of(&path).map_err(|error| Diagnostics::io("write", &path, &error))?
        };
        Ok(Output { path, destination, product, is_named })
    }

    /// Whether it is a plain file, and no stream or device.
    pub(super) fn is_file(&self) -> bool {
        matches!(self.destination, Destination::File(_))
    }

    /// Refuses to replace `grammar`, which was read from `source`, or a file that is someone's own work.
    pub(super) fn check(&self, source: &Path, grammar: &Grammar) -> Outcome {
        if files::is_standard_stream(&self.path) || !self.path.is_file() {
            return Ok(());
        }
        let source = if files::is_standard_stream(source) { Path::new("/dev/stdin") } else { source };
        let mut sources = grammar.imports().iter().map(PathBuf::as_path).chain([source]);
        if let Some(source) = sources.find(|source| is_same_file(source, &self.path)) {
            let message = format!("the output would replace the grammar {}; name another with `-o`", source.display());
            return Err(Failure::Usage(message));
        }
        if self.is_named || !self.is_file() {
            return Ok(());
        }
        let head = self.head()?;
        if head.is_empty() || self.product.recognises(&head) {
            return Ok(());
        }
        Err(Failure::Usage(format!(
            "{} exists, and lrgen did not write it; move it away, or name the output with `-o`",
            self.path.display()
        )))
    }

    fn head(&self) -> Result<Vec<u8>, Diagnostics> {
        let mut head = Vec::new();
        let read = File::open(&self.path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
        read.map_err(|error| Diagnostics::io("read", &self.path, &error))?;
        Ok(head)
    }

    pub(super) fn write(&self, contents: &[u8], console: &mut Console) -> Outcome {
        if self.destination == Destination::StandardOutput {
            return Ok(console.out.write_all(contents)?);
        }
        Ok(write_file(&self.path, contents)?)
    }
}
