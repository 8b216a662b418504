//! Modules, their sections and their imports.

use super::{Failed, Parsed, Parser, is_word_part};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::sdf::ast::{Declaration, Import, Level, Module, Renaming, Symbol};

impl Parser<'_> {
    /// After an error it goes on at the next section, so that one run shows more.
    pub(super) fn module(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Parsed<Module> {
        let start = self.at;
        if !self.eat_word("module") {
            return self.expected("`module`");
        }
        let (name, name_span) = self.module_name()?;
        let parameters = if self.is_at("[") { self.arguments()? } else { Vec::new() };
        let (mut exported, mut hidden, mut is_hidden) = (Vec::new(), Vec::new(), false);
        while !self.rest().is_empty() && self.word() != "module" {
            if let Some((_, hides)) =
                [("exports", false), ("hiddens", true)].into_iter().find(|(word, _)| self.eat_word(word))
            {
                is_hidden = hides;
                continue;
            }
            let section_start = self.at;
            self.furthest = None;
            if self.section(if is_hidden { &mut hidden } else { &mut exported }).is_err() {
                let furthest = self.furthest.take();
                self.skip_section(furthest.as_ref().map_or(self.at, |&(at, _)| at), section_start);
                diagnostics.extend(furthest.map(|(_, error)| error));
            }
        }
        Ok(Module { name, name_span, span: Span::new(self.file, start..self.at), parameters, exported, hidden })
    }

    /// To the next line that starts with a keyword.
    fn skip_section(&mut self, error_at: usize, section_start: usize) {
        (self.at, self.depth) = (error_at, 0);
        while !self.rest().is_empty() && (self.at <= section_start || !self.is_at_section_end()) {
            self.advance(self.rest().find('\n').map_or(self.rest().len(), |end| end + 1));
        }
    }

    fn section(&mut self, out: &mut Vec<Declaration>) -> Parsed<()> {
        if self.eat("(/)") {
            return Ok(());
        }
        let level = [("lexical", Level::Lexical), ("context-free", Level::ContextFree)]
            .into_iter()
            .find(|(word, _)| self.eat_word(word))
            .map_or(Level::Kernel, |(_, level)| level);
        let keyword = self.word();
        let is_known = ["syntax", "priorities", "restrictions", "start-symbols"].contains(&keyword)
            || keyword == "variables" && level != Level::ContextFree
            || ["imports", "sorts", "aliases"].contains(&keyword) && level == Level::Kernel;
        if !is_known {
            return self.expected(if level == Level::Kernel {
                "a section, such as `context-free syntax`"
            } else {
                "`syntax`, `priorities`, `restrictions` or `start-symbols`"
            });
        }
        self.advance(keyword.len());
        while !self.is_at_section_end() && !self.is_at("(/)") {
            let start = self.at;
            out.push(match keyword {
                "syntax" => Declaration::Production(level, self.production()?),
                "variables" => Declaration::Variable(
                    if level == Level::Lexical { level } else { Level::ContextFree },
                    self.production()?,
                ),
                "imports" => Declaration::Import(self.import()?),
                "sorts" => Declaration::Sort(self.symbol()?),
                "start-symbols" => Declaration::Start(level, self.symbol()?, self.since(start)),
                "aliases" => {
                    let symbol = self.symbol()?;
                    self.expect("->")?;
                    Declaration::Alias(symbol, self.symbol()?, self.since(start))
                }
                "restrictions" => {
                    let symbols = self.symbols()?;
                    self.expect("-/-")?;
                    Declaration::Restriction(level, symbols, self.lookaheads()?)
                }
                _ => self.priority(level)?,
            });
            if keyword == "priorities" && !self.eat(",") && !self.is_at_section_end() {
                return self.expected("`>`, `,` or a new section");
            }
        }
        Ok(())
    }

    fn module_name(&mut self) -> Parsed<(String, Span)> {
        let (start, rest) = (self.at, self.rest());
        let length = rest.find(|character| !is_word_part(character) && !"/.".contains(character)).unwrap_or(rest.len());
        if length == 0 || self.is_at_section_end() {
            return self.expected("a module's name");
        }
        self.advance(length);
        Ok((rest[..length].to_owned(), self.since(start)))
    }

    fn arguments(&mut self) -> Parsed<Vec<Symbol>> {
        self.expect("[")?;
        let symbols = self.symbols()?;
        self.expect("]").map(|()| symbols)
    }

    fn import(&mut self) -> Parsed<Import> {
        if self.eat("(") {
            let import = self.nested(Self::import)?;
            return self.expect(")").map(|()| import);
        }
        let (module, span) = self.module_name()?;
        let arguments =
            self.attempt(|parser| if parser.is_at("[") { parser.arguments() } else { Err(Failed) }).unwrap_or_default();
        let (mut renaming, has_renaming) = (Renaming::default(), self.eat("["));
        while has_renaming && !self.eat("]") {
            if let Some(old) = self.attempt(|parser| parser.symbol().and_then(|old| parser.expect("=>").map(|()| old)))
            {
                renaming.symbols.push((old, self.symbol()?));
            } else {
                let old = self.production()?;
                self.expect("=>")?;
                renaming.productions.push((old, self.production()?));
            }
        }
        Ok(Import { module, arguments, renaming, span })
    }
}
