//! Directives and token definitions.

use super::ast::{Declaration, Import, Name, Pattern, Regex, Token};
use super::tokens::Lexeme;
use super::{Parsed, Parser};
use crate::base::diagnostic::{Diagnostic, Span};

pub(super) const DIRECTIVES: [&str; 10] =
    ["%import", "%hidden", "%extend", "%start", "%skip", "%let", "%token", "%lookahead", "%soft", "%mode"];

/// One end of a delimited token: the literals before the fence, the fence, and those after it.
#[derive(Default)]
struct End {
    parts: [String; 2],
    fence: Option<(Name, Option<Regex>)>,
}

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
        } else if self.eat("%soft") {
            while !self.is_at(0, ";") {
                out.push(Declaration::Soft(self.symbol()?));
                self.eat(",");
            }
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
        self.expect("{")?;
        out.push(Declaration::Mode(name.clone()));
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
        token.pops = self.eat("%pop");
        if self.eat("%push") {
            token.pushes = Some(self.name()?);
        }
        Ok(token)
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let nests = self.eat("%nested");
        let continues = self.is_at(1, "...")
            || matches!(self.token(1).lexeme, Lexeme::Literal(_))
            || self.is_at(2, ":") && matches!(self.token(3).lexeme, Lexeme::Regex(_));
        let simple = match self.peek() {
            Lexeme::Literal(literal) if !continues && !nests => Pattern::Literal(literal.clone()),
            Lexeme::Regex(regex) if !nests && !self.is_at(1, "...") => Pattern::Regex(regex.clone()),
            _ => return self.delimited(start, nests),
        };
        self.advance();
        Ok(simple)
    }

    fn delimited(&mut self, start: Span, nests: bool) -> Parsed<Pattern> {
        if matches!(self.peek(), Lexeme::Regex(_)) {
            return self.fail(Diagnostic::error(
                self.span(),
                "an opener is made of literals, and at most one fence such as `n:/=*/`",
            ));
        }
        let opener = self.delimiter_end(true)?;
        self.expect("...")?;
        let closer = self.delimiter_end(false)?;
        let span = start.to(self.previous_span());
        let fence = match (opener.fence, closer.fence) {
            (None, None) => None,
            (Some(_), Some(_)) if nests => {
                return self.fail(Diagnostic::error(span, "a token with a fence cannot nest"));
            }
            (Some((name, regex)), Some((repeated, _))) if name.text == repeated.text => regex,
            _ => return self.fail(Diagnostic::error(span, "the closer must repeat the opener's fence, by its name")),
        };
        Ok(Pattern::Delimited { opener: opener.parts, fence, closer: closer.parts, nests })
    }

    fn delimiter_end(&mut self, is_opener: bool) -> Parsed<End> {
        let (mut end, start) = (End::default(), self.at);
        loop {
            match self.peek() {
                Lexeme::Literal(literal) if literal.ignores_case || literal.text.is_empty() => {
                    return self.fail(Diagnostic::error(self.span(), "a delimiter cannot be empty, nor ignore case"));
                }
                Lexeme::Literal(literal) => {
                    end.parts[usize::from(end.fence.is_some())] += &literal.text;
                    self.advance();
                }
                Lexeme::Name if end.fence.is_none() && is_opener == self.is_at(1, ":") && !self.is_at(1, "=") => {
                    let name = self.name()?;
                    end.fence = Some((name, if is_opener { Some(self.fence()?) } else { None }));
                }
                _ if self.at == start => return self.expected("a literal or a /pattern/"),
                _ => return Ok(end),
            }
        }
    }

    fn fence(&mut self) -> Parsed<Regex> {
        self.expect(":")?;
        let Lexeme::Regex(regex) = self.peek().clone() else { return self.expected("a /pattern/") };
        self.advance();
        Ok(regex)
    }
}

impl Token {
    fn new(span: Span, name: Option<Name>, pattern: Option<Pattern>) -> Self {
        Token { name, pattern, span, mode: None, is_skip: false, is_optional: false, pops: false, pushes: None }
    }
}
