//! Directives and token definitions.

use super::ast::{Declaration, Import, Indent, Item, Name, Pattern, Rivalry, Token};
use super::tokens::Lexeme;
use super::{Parsed, Parser};
use crate::base::diagnostic::{Diagnostic, Span};

pub(super) const DIRECTIVES: [&str; 13] = [
    "%ambiguous",
    "%typed",
    "%import",
    "%hidden",
    "%extend",
    "%start",
    "%skip",
    "%let",
    "%token",
    "%lookahead",
    "%soft",
    "%mode",
    "%indent",
];

impl Parser<'_> {
    pub(super) fn declarations(&mut self, in_mode: bool) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        while !(matches!(self.peek(), Lexeme::End) || in_mode && self.is_at(0, "}")) {
            let name_at = usize::from(self.is_at(0, "%let"));
            let first = self.token(name_at);
            let defined =
                matches!(first.lexeme, Lexeme::Name).then(|| Name::new(&self.text[first.span.range()], first.span));
            let count = declarations.len();
            if self.declaration(in_mode, &mut declarations).is_err() {
                if let Some(name) = defined {
                    declarations.truncate(count);
                    declarations.push(Declaration::Broken(name));
                }
                self.depth = 0;
                self.skip_declaration();
            }
        }
        declarations
    }

    fn declaration(&mut self, in_mode: bool, out: &mut Vec<Declaration>) -> Parsed<()> {
        let span = self.span();
        if self.eat("%skip") {
            self.skip(out)?;
        } else if matches!(self.peek(), Lexeme::Name) && self.is_at(1, "=") {
            out.push(Declaration::Token(self.named_token()?));
        } else if in_mode {
            return self.expected("a token, `%skip` or `}`");
        } else if self.eat("%start") {
            out.extend(self.names()?.into_iter().map(Declaration::Start));
        } else if self.eat("%token") {
            out.extend(
                self.names()?.into_iter().map(|name| Declaration::Token(Token::new(name.span, Some(name), None))),
            );
        } else if self.eat("%let") {
            let name = self.name()?;
            self.expect("=")?;
            out.push(Declaration::Fragment(name, self.pattern()?));
        } else if self.eat("%lookahead") {
            out.push(self.lookahead()?);
        } else if self.eat("%ambiguous") {
            if self.is_at(0, ";") {
                out.push(Declaration::Ambiguous(None, span));
            } else {
                out.extend(self.names()?.into_iter().map(|name| Declaration::Ambiguous(Some(name.clone()), name.span)));
            }
        } else if self.eat("%typed") {
            out.extend(self.names()?.into_iter().map(Declaration::Typed));
        } else if self.eat("%soft") {
            let words = self.symbols()?;
            let name = match () {
                () if self.eat("%as") => Some((Rivalry::StandsFor, self.symbol()?)),
                () if self.eat("%hides") => Some((Rivalry::Hides, self.symbol()?)),
                () => None,
            };
            out.extend(words.into_iter().map(|word| Declaration::Soft(word, name.clone())));
        } else if self.eat("%indent") {
            out.push(Declaration::Indent(self.indent(span)?));
        } else if self.eat("%import") {
            out.push(Declaration::Import(self.import()?));
        } else if self.eat("%hidden") {
            out.extend(self.names()?.into_iter().map(Declaration::Hidden));
        } else if self.eat("%extend") {
            out.push(Declaration::Extension(self.extension()?));
        } else if self.eat("%mode") {
            return self.mode(out);
        } else if matches!(self.peek(), Lexeme::Name) {
            out.push(Declaration::Rule(self.rule()?));
        } else if let word = &self.text[span.range()]
            && word.starts_with('%')
            && matches!(self.peek(), Lexeme::Mark)
        {
            let error = Diagnostic::error(span, format!("`{word}` does not start a declaration"));
            return self.fail(match word {
                "%left" | "%right" | "%nonassoc" => {
                    error.help("precedence is written in the rule: `e : N > %left e \"+\" e ;`")
                }
                _ => error.suggest(word, DIRECTIVES),
            });
        } else {
            return self.expected("a rule, a token or a directive");
        }
        self.semicolon()
    }

    fn names(&mut self) -> Parsed<Vec<Name>> {
        let mut names = vec![self.name()?];
        while self.eat(",") || matches!(self.peek(), Lexeme::Name) && !self.is_at(1, ":") && !self.is_at(1, "=") {
            names.push(self.name()?);
        }
        Ok(names)
    }

    fn symbols(&mut self) -> Parsed<Vec<Item>> {
        let mut symbols = Vec::new();
        while ![";", "%as", "%hides"].iter().any(|end| self.is_at(0, end)) {
            symbols.push(self.symbol()?);
            self.eat(",");
        }
        Ok(symbols)
    }

    fn indent(&mut self, span: Span) -> Parsed<Indent> {
        let Ok(names) = <[Name; 3]>::try_from(self.names()?) else {
            let error = Diagnostic::error(span.to(self.previous_span()), "`%indent` names three tokens");
            return self.fail(error.help("write `%indent NEWLINE INDENT DEDENT;`"));
        };
        let brackets = if self.eat("%except") { self.symbols()? } else { Vec::new() };
        if let [.., last] = &brackets[..]
            && brackets.len() % 2 == 1
        {
            let error = Diagnostic::error(last.span, "this bracket has no partner");
            return self.fail(error.help("`%except` takes pairs, as in `%except \"(\" \")\" \"[\" \"]\"`"));
        }
        Ok(Indent { names, brackets, span })
    }

    fn import(&mut self) -> Parsed<Import> {
        let Lexeme::Literal(path) = self.peek().clone() else { return self.expected("a file's name in quotes") };
        let mut import = Import { path: path.text, span: self.advance(), renaming: Vec::new() };
        if self.eat("[") {
            while !self.eat("]") {
                let old = self.name()?;
                self.expect("=>")?;
                import.renaming.push((old, self.symbol()?));
                self.eat(",");
            }
        }
        Ok(import)
    }

    fn lookahead(&mut self) -> Parsed<Declaration> {
        let most = lrrt::format::MAX_LOOKAHEAD as usize;
        match self.text[self.span().range()].parse() {
            Ok(tokens) if (1..=most).contains(&tokens) => Ok(Declaration::Lookahead(tokens, self.advance())),
            _ => self.expected(&format!("a number of tokens from 1 to {most}")),
        }
    }

    fn mode(&mut self, out: &mut Vec<Declaration>) -> Parsed<()> {
        let name = self.name()?;
        let parent = if self.eat(":") { Some(self.name()?) } else { None };
        self.expect("{")?;
        out.push(Declaration::Mode(name.clone(), parent));
        for mut declaration in self.declarations(true) {
            if let Declaration::Token(token) = &mut declaration {
                token.mode = Some(name.clone());
            }
            out.push(declaration);
        }
        self.expect("}")?;
        self.eat(";");
        Ok(())
    }

    fn skip(&mut self, out: &mut Vec<Declaration>) -> Parsed<()> {
        let is_name = matches!(self.peek(), Lexeme::Name);
        if is_name && !self.is_at(1, "=") && !self.is_at(1, ":") {
            out.extend(self.names()?.into_iter().map(Declaration::SkipNamed));
        } else {
            let token = if is_name && self.is_at(1, "=") { self.named_token()? } else { self.token_body(None)? };
            out.push(Declaration::Token(Token { is_skip: true, ..token }));
        }
        Ok(())
    }

    fn named_token(&mut self) -> Parsed<Token> {
        let name = self.name()?;
        self.expect("=")?;
        self.token_body(Some(name))
    }

    fn token_body(&mut self, name: Option<Name>) -> Parsed<Token> {
        let start = self.span();
        let pattern = self.pattern()?;
        let span = name.as_ref().map_or(start.to(self.previous_span()), |name| name.span);
        let mut token = Token::new(span, name, Some(pattern));
        token.context = self.trailing_context(token.pattern.as_ref())?;
        token.pops = self.eat("%pop");
        if self.eat("%push") {
            token.pushes = Some(self.name()?);
        }
        Ok(token)
    }
}

impl Token {
    fn new(span: Span, name: Option<Name>, pattern: Option<Pattern>) -> Self {
        Token {
            name,
            pattern,
            context: None,
            span,
            mode: None,
            is_skip: false,
            is_optional: false,
            pops: false,
            pushes: None,
        }
    }
}
