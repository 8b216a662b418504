//! The directives that steer the lexer: `%mode`, `%soft` and `%indent`.

use super::{Meaning, Resolver};
use crate::base::diagnostic::{Diagnostic, Span, has_errors};
use crate::read::lrg::syntax::ast::{self, Declaration, Name, Rivalry};
use crate::read::model::{Indent, Lexeme, Mode, ModeId, Pattern, Token, TokenId};

const LINE_BREAK: &str = r"\r\n?|\n";
const BLANKS_OR_CONTINUATION: &str = r"[ \t\f]+|\\(\r\n?|\n)";

fn indents(declarations: &[Declaration]) -> impl Iterator<Item = &ast::Indent> {
    declarations.iter().filter_map(|declaration| match declaration {
        Declaration::Indent(indent) => Some(indent),
        _ => None,
    })
}

fn implied(regex: &str, order: usize) -> Option<Lexeme> {
    let lexeme = Lexeme::new(Pattern::Regex(regex.to_owned()), ModeId::MAIN);
    Some(Lexeme { order, is_declared: true, is_implied: true, ..lexeme })
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_modes(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            if let Declaration::Mode(name, _) = declaration
                && !self.model.modes.values().any(|mode| mode.name == name.text)
            {
                self.model.modes.push(Mode { name: name.text.clone(), parent: None });
            }
        }
        for declaration in declarations {
            if let Declaration::Mode(name, Some(parent)) = declaration {
                self.inherit(name, parent);
            }
        }
    }

    fn inherit(&mut self, name: &Name, written: &Name) {
        let (mode, errors) = (self.mode(name), self.diagnostics.len());
        let parent = self.mode(written);
        let message = match self.model.modes[mode].parent {
            _ if self.diagnostics.len() > errors => return,
            _ if self.model.lineage(parent).any(|ancestor| ancestor == mode) => {
                format!("the mode `{}` would take its tokens from itself", name.text)
            }
            Some(other) if other != parent => {
                format!("the mode `{}` already has the tokens of `{}`", name.text, self.model.modes[other].name)
            }
            _ => return self.model.modes[mode].parent = Some(parent),
        };
        self.diagnostics.push(Diagnostic::error(written.span, message));
    }

    pub(super) fn mode(&mut self, name: &Name) -> ModeId {
        let found = self.model.modes.iter().find(|(_, mode)| mode.name == name.text).map(|(id, _)| id);
        found.unwrap_or_else(|| {
            let error = Diagnostic::error(name.span, format!("there is no mode `{}`", name.text));
            self.diagnostics.push(error.suggest(&name.text, self.model.modes.values().map(|mode| &*mode.name)));
            ModeId::MAIN
        })
    }

    pub(super) fn make_soft(&mut self, item: &'a ast::Item, name: Option<&'a (Rivalry, ast::Item)>) {
        let known = self.model.tokens.len();
        let Some(word) = self.token(item, "be soft") else { return };
        let is_new = self.model.tokens.len() > known;
        let token = &mut self.model.tokens[word];
        match &mut token.lexeme {
            Some(_) if is_new => {
                self.diagnostics.push(Diagnostic::warning(item.span, format!("no rule uses {}", token.name)));
                return;
            }
            Some(lexeme) => lexeme.is_soft = true,
            // A caller's own lexer can give the word, and leave the choice to the parser.
            None if matches!(name, Some((Rivalry::StandsFor, _))) || has_errors(self.diagnostics) => {}
            None => {
                self.diagnostics.push(Diagnostic::error(item.span, "a token that the caller supplies cannot be soft"))
            }
        }
        match name.and_then(|(rivalry, name)| Some((rivalry, self.token(name, "follow `%as` or `%hides`")?))) {
            Some((Rivalry::StandsFor, name)) => self.add_stand_in(word, name, item.span),
            Some((Rivalry::Hides, name)) => self.model.hidings.push((word, name)),
            None => {}
        }
    }

    fn add_stand_in(&mut self, word: TokenId, name: TokenId, span: Span) {
        if word == name || self.model.stand_ins.contains_key(&word) || self.model.stood_for(name).next().is_some() {
            self.diagnostics.push(Diagnostic::error(span, "one token cannot be on both sides of `%as`"));
            return;
        }
        let words = self.model.stand_ins.entry(name).or_default();
        if !words.contains(&word) {
            words.push(word);
        }
    }

    /// Where a name may not follow, neither may a word that stands for it.
    pub(super) fn restrict_stand_ins(&mut self) {
        let stand_ins = &self.model.stand_ins;
        let widen = |restriction: &mut Vec<TokenId>| {
            let words = restriction.iter().filter_map(|name| stand_ins.get(name)).flatten();
            let new: Vec<TokenId> = words.filter(|word| !restriction.contains(word)).copied().collect();
            restriction.extend(new);
        };
        // Earlier alternatives have been widened, and their lowering is kept only while they are untouched.
        let earlier = self.earlier.model;
        let mut widened = earlier.rules.values().filter(|_| *stand_ins == earlier.stand_ins);
        for rule in self.model.rules.values_mut() {
            let first_new = widened.next().map_or(0, |old| old.alternatives.len());
            rule.alternatives[first_new..].iter_mut().for_each(|alternative| alternative.change_restrictions(&widen));
        }
    }

    pub(super) fn declare_indent(&mut self, declarations: &'a [Declaration]) {
        let mut all = indents(declarations);
        let Some(written) = all.next() else { return };
        let again =
            |second, first| Diagnostic::error(second, "a grammar has one `%indent`").label(first, "the first is here");
        let earlier = self.earlier.model.indent.as_ref().map(|earlier| self.model.skips[earlier.blank].span);
        self.diagnostics.extend(earlier.map(|first| again(written.span, first)));
        self.diagnostics.extend(all.map(|second| again(second.span, written.span)));

        let tokens = [0, 1, 2].map(|index| self.indent_token(&written.names[index], index == 0));
        let [newline, indent, dedent] = tokens;
        if newline == indent || newline == dedent || indent == dedent {
            self.diagnostics.push(Diagnostic::error(written.span, "`%indent` needs three different tokens"));
        }
        let newline = &mut self.model.tokens[newline].lexeme;
        *newline = newline.take().map(|own| Lexeme { is_declared: true, ..own }).or_else(|| implied(LINE_BREAK, 0));
        let blank = self.model.skips.len();
        let lexeme = implied(BLANKS_OR_CONTINUATION, usize::MAX);
        self.model.skips.push(Token { lexeme, ..Token::external("$skip", written.span) });
        self.model.indent = Some(Indent { tokens, pairs: Vec::new(), blank });
    }

    /// The token may also be declared by `%token`, and a line break may have a pattern of the author's.
    fn indent_token(&mut self, name: &'a Name, may_have_pattern: bool) -> TokenId {
        match self.names.get(&*name.text) {
            Some(&(Meaning::Token(token) | Meaning::Broken(token), _))
                if may_have_pattern || self.model.tokens[token].lexeme.is_none() =>
            {
                token
            }
            _ => {
                self.define(name, Meaning::Token(self.model.tokens.next_id()));
                self.model.tokens.push(Token::external(&name.text, name.span))
            }
        }
    }

    pub(super) fn resolve_brackets(&mut self, declarations: &'a [Declaration]) {
        let mut pairs: Vec<[TokenId; 2]> = Vec::new();
        for written in indents(declarations).take(1).flat_map(|indent| indent.brackets.as_chunks::<2>().0) {
            let [Some(opener), Some(closer)] = written.each_ref().map(|item| self.bracket(item)) else { continue };
            if opener == closer || pairs.iter().any(|&[other, partner]| other == closer || partner == opener) {
                let span = written[0].span.to(written[1].span);
                self.diagnostics.push(Diagnostic::error(span, "one token cannot both open and close a bracket"));
            }
            pairs.push([opener, closer]);
        }
        if let Some(indent) = &mut self.model.indent {
            indent.pairs.extend(pairs);
        }
    }

    fn bracket(&mut self, item: &'a ast::Item) -> Option<TokenId> {
        let token = self.token(item, "be a bracket")?;
        let message = match &self.model.tokens[token].lexeme {
            Some(lexeme) if lexeme.is_soft => "a bracket of `%except` cannot be soft",
            None if !has_errors(self.diagnostics) => "a bracket of `%except` needs a pattern",
            _ => return Some(token),
        };
        self.diagnostics.push(Diagnostic::error(item.span, message));
        None
    }
}
