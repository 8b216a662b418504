//! Any pattern and template are refused, or rewrite any input to one that parses.

use std::sync::LazyLock;

use lrgen::{Grammar, Language};
use lrrt::Parser;

use super::seeds;

/// A small language with lists, brackets and comments; one with indentation; and the general ones.
static LANGUAGES: LazyLock<Vec<Language>> = LazyLock::new(|| {
    let own =
        [("calls.lrg", include_str!("../grammars/calls.lrg")), ("blocks.lrg", include_str!("../grammars/blocks.lrg"))];
    let all = own.into_iter().chain(seeds::GENERAL.map(|(name, source, _)| (name, source)));
    all.map(|(name, source)| Language::new(&Grammar::from_source(name, source).unwrap()).unwrap()).collect()
});

/// The first byte picks a language. Then come a pattern, a template and an input, with a `~` between them.
pub fn run(input: &[u8]) {
    let Some((&first, rest)) = input.split_first() else { return };
    let (language, rest) = (&LANGUAGES[usize::from(first) % LANGUAGES.len()], String::from_utf8_lossy(rest));
    let [pattern, template, text] = Vec::from_iter(rest.splitn(3, '~'))[..] else { return };
    let table = language.built().table();
    let Ok(tree) = Parser::general(&table).parse_forest(text).and_then(|forest| forest.tree_with_ambiguities(300))
    else {
        return;
    };
    let Ok(pattern) = language.pattern(pattern).map_err(|errors| errors.render(false)) else { return };
    let matches = language.find_all(&pattern, &tree, text);
    let Ok(template) = language.template(&pattern, template).map_err(|errors| errors.render(false)) else { return };
    matches.iter().take(2).for_each(|found| drop(language.fill(&template, found, text)));
    if let Ok(rewritten) = language.rewrite(&tree, text, &matches, &template) {
        let new = String::from_utf8_lossy(&rewritten.text);
        assert!(Parser::general(&table).recognize(&rewritten.text).is_ok(), "{new:?} does not parse");
        assert!(rewritten.losses.iter().all(|loss| loss.span().end <= text.len()));
    }
}
