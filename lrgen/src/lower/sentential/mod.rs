//! Sentential forms: a grammar in which a nonterminal can stand where its phrase could.
//!
//! NF2 keeps `Z → B Z'` for each nonterminal `B`. The parser takes that production when it meets a *hole*, a terminal
//! `$:B` that `B` alone derives. Holes are added before precedence is applied, so it holds around them.

mod sorts;

pub(crate) use sorts::sort_starts;

use crate::base::diagnostic::Span;
use crate::lower::bnf::analysis::Firsts;
use crate::lower::bnf::{Bnf, Symbol, TokenSet};
use crate::lower::nonterminal_of;
use crate::read::model::{Alternative, Item, Lexeme, Model, Pattern, RuleId, Term, Token, TokenId};

/// How the lexer finds holes.
#[derive(Clone, Copy)]
pub(crate) enum Spelling {
    /// `$name:symbol`.
    Named,
    /// The symbol between two [`MARK`]s, so that no text of the language is mistaken for one.
    Marked,
}

/// No UTF-8 holds this byte.
pub(crate) const MARK: u8 = 0xFF;

impl Spelling {
    fn pattern(self, symbol: &str) -> Pattern {
        Pattern::Regex(match self {
            Spelling::Named => format!(r"\$[A-Za-z_][A-Za-z0-9_]*:{symbol}"),
            Spelling::Marked => format!(r"(?-u:\x{MARK:02X}){symbol}(?-u:\x{MARK:02X})"),
        })
    }
}

/// The rules that have holes and are starts: those that take part in some sentence, less yacc's mid-rule actions.
pub(crate) fn phrase_rules(model: &Model, useful: &Bnf) -> Vec<RuleId> {
    if model.scannerless.is_some() {
        return sorts::used_sorts(model, useful);
    }
    let is_used = |rule| !useful.nonterminals[nonterminal_of(rule)].productions.is_empty();
    model.rules.iter().filter(|&(id, rule)| is_used(id) && !rule.name.starts_with('$')).map(|(id, _)| id).collect()
}

/// Whether `$name:TOKEN` can stand for it.
pub(crate) fn is_named(token: &Token) -> bool {
    token.name.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// `useful` is `plain`, lowered. Tokens, rules and alternatives keep their ids.
pub(crate) fn with_holes(plain: &Model, useful: &Bnf, spelling: Spelling) -> Model {
    let rules = phrase_rules(plain, useful);
    if let Some(scannerless) = &plain.scannerless {
        return sorts::with_holes(plain, scannerless, &rules, spelling);
    }
    let (mut model, firsts) = (plain.clone(), Firsts::new(useful));
    let mut holes = Vec::new();
    for &rule in &rules {
        let (name, span) = (&plain.rules[rule].name, plain.rules[rule].span);
        let (starters, _) = firsts.of(&[Symbol::Nonterminal(nonterminal_of(rule))]);
        let levels = || starters.iter().map(|token| plain.tokens[token].precedence);
        let precedence = levels().next().flatten().filter(|&first| levels().all(|level| level == Some(first)));
        let hole = model.tokens.push(Token { precedence, ..hole_token(name, span) });
        model.rules[rule].alternatives.push(hole_alternative(hole, name, span));
        holes.push((hole, starters));
    }
    // A hole may not follow where none of its phrases may.
    let bar_holes = |restriction: &mut Vec<TokenId>| {
        let barred: TokenSet = restriction.iter().copied().collect();
        let is_barred = |starters: &TokenSet| !starters.is_empty() && starters.difference(&barred).is_empty();
        restriction.extend(holes.iter().filter(|(_, starters)| is_barred(starters)).map(|&(hole, _)| hole));
    };
    for alternative in model.rules.values_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.change_restrictions(&bar_holes);
    }
    model.starts.extend(rules.iter().filter(|rule| !plain.starts.contains(rule)));
    if plain.tokens.values().any(|token| token.lexeme.is_some()) {
        let of_rules = holes.iter().zip(&rules).map(|(&(hole, _), &rule)| (hole, &*plain.rules[rule].name));
        model.hole_lexemes = lexemes(plain, of_rules.collect(), spelling);
    }
    model
}

fn hole_token(symbol: &str, span: Span) -> Token {
    Token { is_unlisted: true, ..Token::external(format!("$:{symbol}"), span) }
}

fn hole_alternative(hole: TokenId, symbol: &str, span: Span) -> Alternative {
    let alternative = Alternative::new(vec![Item::new(Term::Token(hole), span)], span);
    Alternative { is_hole: true, label: Some(format!("$:{symbol}")), order: usize::MAX, ..alternative }
}

fn lexemes<'a>(plain: &'a Model, mut symbols: Vec<(TokenId, &'a str)>, spelling: Spelling) -> Vec<(TokenId, Lexeme)> {
    symbols
        .extend(plain.tokens.iter().skip(1).filter(|(_, token)| is_named(token)).map(|(id, token)| (id, &*token.name)));
    let mut lexemes = Vec::new();
    for mode in plain.modes.ids() {
        for &(token, name) in &symbols {
            let own = plain.tokens.values().nth(token.0 as usize).and_then(|token| token.lexeme.as_ref());
            let (pops, pushes) = own.map_or((false, None), |own| (own.pops, own.pushes));
            lexemes.push((
                token,
                Lexeme { pops, pushes, ..Lexeme::new(spelling.pattern(&regex_syntax::escape(name)), mode) },
            ));
        }
        // Without this, `$a:expression` would be the hole `$a:exp` and a name.
        lexemes.push((TokenId::END, Lexeme::new(spelling.pattern("[A-Za-z0-9_]+"), mode)));
    }
    lexemes
}
