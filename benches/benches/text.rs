//! From text in memory to acceptance. The last rows show the limits: our lexer alone, and a parser written by hand.
//!
//! Every contender gets only the files that the table for speed was not trained on.

use criterion::Criterion;
use lrgen_benches::race::{Contender, race};
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, released, with_bison};
use lrrt::Lexer;
use peers::bison::{self, TextParser};
use peers::grmtools::Grmtools;

type Accepts = fn(&[u8]) -> bool;

struct Language {
    name: &'static str,
    flex: [(&'static str, TextParser); 2],
    re2c: [(&'static str, TextParser); 2],
    lalrpop: Accepts,
    grmtools: Grmtools,
    by_hand: Option<(&'static str, Accepts)>,
    /// Texts that every contender must refuse, so that none is quick because it checks less.
    invalid: &'static [&'static [u8]],
    /// Rare forms that the corpus may lack.
    valid: &'static [&'static [u8]],
}

fn main() {
    let json = Language {
        name: "JSON",
        flex: bison::JSON_FLEX,
        re2c: bison::JSON_RE2C,
        lalrpop: peers::lalrpop::json,
        grmtools: Grmtools::json(),
        by_hand: Some(("serde_json, IgnoredAny", peers::serde_json)),
        invalid: &[
            b"\"\xC3\"",
            b"\"\xED\xA0\x80\"",
            b"\"\xC0\x80\"",
            br#""\q""#,
            br#""\u12""#,
            b"\"\n\"",
            b"01",
            b"[1,]",
        ],
        valid: const { &[r#"["é€😀\u00e9\/", -0.1e+2]"#.as_bytes()] },
    };
    let lua = Language {
        name: "Lua",
        flex: bison::LUA_FLEX,
        re2c: bison::LUA_RE2C,
        lalrpop: peers::lalrpop::lua,
        grmtools: Grmtools::lua(),
        by_hand: None,
        invalid: &[br"x='\q'", br"x='\256'", br"x='\xg0'", b"x=[=[ ]]", b"--[==[ ]=]", b"x=3y=1", b"x=1 end"],
        valid: &[b"x=[=[ ]] ]==]=]", b"--[=[\n]]\n]=] x='\xFF\\z \\u{41}\\9'", b"--[=x\nx=0x.1p-2;(f)()"],
    };
    let criterion = &mut Criterion::default().configure_from_args();
    print!("{}", [json, lua].map(|language| text(criterion, &language)).concat());
}

fn text(criterion: &mut Criterion, language: &Language) -> String {
    let id = language.name.to_lowercase();
    for (texts, is_valid) in [(language.valid, true), (language.invalid, false)] {
        for text in texts {
            for mut parser in parsers(language, &[text.to_vec()]) {
                assert_eq!(parser.passes(), is_valid, "{} on `{}`", parser.name(), text.escape_ascii());
            }
        }
    }
    let files = corpus::held_out(corpus::files(&id));
    let file = corpus::table(&id);
    let table = file.table();
    let mut contenders = parsers(language, &files);
    let lex = || files.iter().all(|text| Lexer::new(table, text).all(|token| token.is_ok()));
    contenders.push(Contender::new("lrrt's Lexer alone", lex));
    race(criterion, &format!("{} text", language.name), corpus::bytes(&files), contenders)
}

fn parsers<'a>(language: &'a Language, files: &[Vec<u8>]) -> Vec<Contender<'a>> {
    let id = language.name.to_lowercase();
    let mut all = Vec::new();
    for variant in [Variant::Default, Variant::SpeedOnText, Variant::Size] {
        all.extend(ours::warm_and_first(&id, variant, files, ours::recognize));
    }
    all.extend(released::recognize(&id, files));
    all.extend(with_bison::text("flex -Cf", language.flex, files));
    all.extend(with_bison::text("re2c", language.re2c, files));
    all.push(Contender::each("LALRPOP + logos", files.to_vec(), |text| (language.lalrpop)(text)));
    all.push(Contender::each("grmtools + logos", files.to_vec(), |text| language.grmtools.accepts(text)));
    if let Some((name, accepts)) = language.by_hand {
        all.push(Contender::each(name, files.to_vec(), move |text| accepts(text)));
    }
    all
}
