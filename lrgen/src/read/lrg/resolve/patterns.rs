//! Checks token patterns where they were written, and writes out their fragments.

use regex_syntax::hir::{Hir, HirKind, Look};
use rustc_hash::FxHashMap;

use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::limits::{Limit, Limits};
use crate::read::lrg::syntax::ast::{self, Declaration, Name, Part, RegexPart};
use crate::read::model::{Closer, Delimited, Pattern};
use crate::read::regex::{literal_regex, parse_regex, without_comment};

const ANCHORS: [Look; 3] = [Look::Start, Look::StartLF, Look::EndLF];

pub(super) struct Patterns<'a> {
    /// Fragments, and tokens, which can serve as fragments. `None` is a definition with a syntax error.
    written: OrderedMap<&'a str, Option<&'a ast::Pattern>>,
    /// `None` after an error.
    expanded: FxHashMap<&'a str, Option<String>>,
    open: Vec<&'a str>,
    bytes: usize,
    limits: &'a Limits,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(declarations: impl Iterator<Item = &'a Declaration>, limits: &'a Limits) -> Self {
        let mut written = OrderedMap::default();
        for declaration in declarations {
            match declaration {
                Declaration::Fragment(name, pattern)
                | Declaration::Token(ast::Token { name: Some(name), pattern: Some(pattern), .. }) => {
                    written.entry(&*name.text).or_insert(Some(pattern));
                }
                Declaration::Broken(name) => drop(written.entry(&*name.text).or_insert(None)),
                _ => {}
            }
        }
        Patterns { written, expanded: FxHashMap::default(), open: Vec::new(), bytes: 0, limits }
    }

    pub(super) fn expand(&mut self, pattern: &'a ast::Pattern, diagnostics: &mut Vec<Diagnostic>) -> Option<Pattern> {
        Some(match pattern {
            ast::Pattern::Literal(literal) => Pattern::Literal(literal.clone()),
            ast::Pattern::Regex(regex) => Pattern::Regex(self.regex(regex, diagnostics)?),
            ast::Pattern::Delimited(delimited) => {
                let fence = match &delimited.fence {
                    Some(fence) => Some(self.regex(fence, diagnostics)?),
                    None => None,
                };
                let closer = self.closer(delimited, diagnostics)?;
                Pattern::Delimited(Delimited {
                    opener: delimited.opener.clone(),
                    fence,
                    closer,
                    nests: delimited.nests,
                })
            }
        })
    }

    fn closer(&mut self, delimited: &'a ast::Delimited, diagnostics: &mut Vec<Diagnostic>) -> Option<Closer> {
        let literals = |parts: &Vec<Part>| -> Option<String> {
            parts
                .iter()
                .map(|part| if let Part::Literal(literal) = part { Some(&*literal.text) } else { None })
                .collect()
        };
        if let [Some(head), Some(tail)] = delimited.closer.each_ref().map(literals)
            && delimited.fence.is_some() == delimited.repeats_fence
        {
            return Some(Closer::Literals([head, tail]));
        }
        let [head, tail] = delimited.closer.each_ref().map(|parts| -> Option<String> {
            parts.iter().map(|part| Some(format!("(?:{})", self.part(part, diagnostics)?))).collect()
        });
        let (head, tail) = if delimited.repeats_fence { (Some(head?), tail?) } else { (None, head?) };
        Some(Closer::Patterns { head, tail })
    }

    pub(super) fn part(&mut self, part: &'a Part, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        match part {
            Part::Literal(literal) => Some(literal_regex(literal)),
            Part::Regex(regex) => self.regex(regex, diagnostics),
        }
    }

    pub(super) fn fragment(&mut self, name: &'a Name, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        if let Some(known) = self.expanded.get(&*name.text) {
            return known.clone();
        }
        let refusal = |message: String| Err(Diagnostic::error(name.span, message));
        let result = match self.written.get(&*name.text).copied() {
            None => refusal(format!("the fragment `{}` is not defined", name.text))
                .map_err(|error| error.suggest(&name.text, self.written.keys().copied())),
            Some(_) if self.open.contains(&&*name.text) => {
                refusal(format!("the fragment `{}` contains itself", name.text))
            }
            Some(_) if self.open.len() >= self.limits.safe_nesting() => {
                refusal(format!("these fragments are over {}", self.limits.exceeded(Limit::Nesting)))
            }
            Some(None) => Ok(None),
            Some(Some(ast::Pattern::Delimited(_))) => refusal("a delimited token cannot be a fragment".to_owned()),
            Some(Some(ast::Pattern::Literal(literal))) => Ok(Some(literal_regex(literal))),
            Some(Some(ast::Pattern::Regex(regex))) => {
                self.open.push(&name.text);
                let text = self.regex(regex, diagnostics);
                self.open.pop();
                Ok(text)
            }
        };
        let text = result.map_err(|error| diagnostics.push(error)).ok().flatten();
        self.expanded.insert(&name.text, text.clone());
        text
    }

    fn regex(&mut self, regex: &'a ast::Regex, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        let mut text = check(regex, diagnostics).then(String::new);
        for Name { text, span } in regex.in_classes.iter().filter(|name| self.written.contains_key(&*name.text)) {
            let message = format!("inside a class, `{{{text}}}` is no fragment: it matches braces and letters");
            let help = format!("write a choice, as in `({{{text}}}|[…])`; or `\\{{` if the brace is meant");
            diagnostics.push(Diagnostic::warning(*span, message).help(help));
        }
        // A fragment's blanks mean what they do where it was written.
        let sets_flags = regex.parts.iter().any(|part| matches!(part, RegexPart::Text(text) if text.contains("(?")));
        let flags = if sets_flags { "-x" } else { "" };
        for part in &regex.parts {
            let part = match part {
                RegexPart::Text(text) => Some(text.clone()),
                RegexPart::Fragment(name) => self.fragment(name, diagnostics).map(|text| format!("(?{flags}:{text})")),
            };
            let was_within = self.bytes <= self.limits.expansion;
            self.bytes += part.as_ref().map_or(0, String::len);
            if self.bytes > self.limits.expansion {
                let message = format!("the patterns are over {}", self.limits.exceeded(Limit::Expansion));
                diagnostics.extend(was_within.then(|| Diagnostic::error(regex.span, message)));
                return None;
            }
            text = text.zip(part).map(|(text, part)| text + &part);
        }
        let text = without_comment(text?);
        let text = if regex.ignores_case { format!("(?i:{text})") } else { text };
        // Sound parts can clash, as a Unicode class does with a `(?-u)` around its fragment.
        if regex.parts.len() > 1
            && let Err((message, _)) = parse_regex(&text)
        {
            diagnostics.push(Diagnostic::error(regex.span, format!("bad pattern, with its fragments: {message}")));
            return None;
        }
        Some(text)
    }
}

/// Parses the pattern with a stand-in of the same length for each fragment, so that errors have their true place.
fn check(regex: &ast::Regex, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let stand_in = |part: &RegexPart| match part {
        RegexPart::Text(text) => text.clone(),
        RegexPart::Fragment(name) => format!("({})", "a".repeat(name.span.range().len() - 2)),
    };
    let text: String = regex.parts.iter().map(stand_in).collect();
    let error = match parse_regex(&text) {
        Ok(hir) if hir.properties().look_set().iter().all(|look| ANCHORS.contains(&look)) => {
            if has_lazy_repetition(&hir) {
                let warning =
                    Diagnostic::warning(regex.span, "a lazy repetition has no effect: the longest match wins");
                diagnostics.push(warning.help("to stop at the first closer, write `\"/*\" ... \"*/\"`"));
            }
            return true;
        }
        Ok(hir) if !hir.properties().look_set().contains_word() => {
            Diagnostic::error(regex.span, "a token's anchors are `^`, `$` and `\\A`, without the flags `-m` and `R`")
                .help("for the end of the input, write the trailing context `!/(?s)./`")
        }
        Ok(_) => Diagnostic::error(regex.span, "a token cannot use `\\b`")
            .help("the longest match already ends a word; or write trailing context, as in `/if/ !/\\w/`"),
        Err((message, range)) => {
            let inside = regex.span.start + 1;
            let span = Span::new(regex.span.file, inside + range.start..inside + range.end);
            let error = Diagnostic::error(span, format!("bad pattern: {message}"));
            match text.get(range.start..).and_then(look_around_advice) {
                Some(advice) => error.help(advice),
                None => error,
            }
        }
    };
    diagnostics.push(error);
    false
}

/// `rest` is a pattern from its fault on.
fn look_around_advice(rest: &str) -> Option<&'static str> {
    match rest.get(..3)? {
        "(?!" => Some("write what must not follow after the pattern: `/a(?!b)/` is `/a/ !/b/`"),
        "(?=" => Some("write what must follow after the pattern: `/a(?=b)/` is `/a/ &/b/`"),
        "(?<" if rest[3..].starts_with(['=', '!']) => {
            Some("a token can look behind only by `^` and `\\A`; a mode can do more")
        }
        _ => None,
    }
}

fn has_lazy_repetition(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_repetition)
}
