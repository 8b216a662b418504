//! Brackets, comments and layout inside a match.

use fastrand::Rng;
use lrgen::{Language, Loss};
use lrrt::{Lexer, Parser};

use crate::phrases::ours;
use crate::support::project;

/// The new text, and what was lost.
fn rewritten(language: &Language, (pattern, template): (&str, &str), text: &[u8]) -> (Vec<u8>, Vec<Loss>, usize) {
    let (table, pattern) = (language.built().table(), language.pattern(pattern).unwrap());
    let tree = Parser::new(&table).parse_tree(text).unwrap();
    let (matches, template) =
        (language.find_all(&pattern, &tree, text), language.template(&pattern, template).unwrap());
    let new = language.rewrite(&tree, text, &matches, &template);
    let new = new.unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(text)));
    (new.text, new.losses, new.replaced)
}

fn check(language: &Language, cases: &[[&str; 5]]) {
    let outcome = |[pattern, template, text, ..]: &[&str; 5]| {
        let (new, losses, _) = rewritten(language, (pattern, template), text.as_bytes());
        [String::from_utf8(new).unwrap(), Vec::from_iter(losses.iter().map(|loss| &text[loss.span()])).join("|")]
    };
    let wrong =
        cases.iter().filter(|case| outcome(case) != case[3..]).map(|case| format!("{case:?}\n{:?}\n", outcome(case)));
    assert_eq!(wrong.collect::<String>().lines().inspect(|line| println!("{line}")).count(), 0);
}

#[test]
fn the_users_brackets_stay() {
    check(
        &ours("lua"),
        &[
            ["f($x:exp)", "h($x)", "f((g()))", "h((g()))", ""],
            ["f($a, $b)", "h($b, $a)", "f((g()), (( 1 )))", "h((( 1 )), (g()))", ""],
            ["f($a...)", "h(0, $a...)", "f((a), (g()))", "h(0, (a), (g()))", ""],
            ["f(g($x))", "h(1, g($x))", "f((g(a)))", "h(1, (g(a)))", ""],
            ["f($a...)", "g{$a...}", "f() f(1, (h()))", "g{} g{1, (h())}", ""],
            ["f(($x))", "f($x)", "f((a)) f(((b)))", "f(a) f((b))", ""],
            [
                "set($x:var)",
                "$x = 1",
                "do set((a)) end do set(b) end f((c))",
                "do a = 1 end do b = 1 end f((c))",
                "set((a))",
            ],
        ],
    );
}

#[test]
fn a_comment_stays_beside_its_phrase_or_is_reported() {
    let block = "if a then -- first\n  f()\n  -- last\nend";
    check(
        &ours("lua"),
        &[
            ["if $c then $b end", "while $c do $b end", block, "while a do -- first\n  f()\n  -- last\nend", ""],
            [
                "if $c then $b end",
                "repeat\n$b\nuntil $c",
                "if a then --[[1]] f() end",
                "repeat\n --[[1]] f()\nuntil a",
                "",
            ],
            ["if $c then $b end", "do $b end", "if a then\n  -- none\nend", "do\n  -- none\nend", ""],
            ["f($a, $b)", "g($b, $a)", "f(a, -- of a\n  b --[[of b]])", "g(b --[[of b]], a -- of a\n)", ""],
            ["f($a, $b)", "g($a)", "f(a, --[[of b]] {--[[in b]]})", "g(a)", "--[[of b]]|--[[in b]]"],
            ["f($x)", "g($x)", "f --[[name]] ( x )", "g --[[name]] ( x )", ""],
            ["f($x)", "g($x) -- new", "f(1)\r\nh(f(2), 3)", "g(1) -- new\r\nh(g(2) -- new\r\n, 3)", ""],
            ["f($x)", "--[[a]] g($x) --[[b]]", "h(f(2), 3)", "h(--[[a]] g(2) --[[b]], 3)", ""],
            ["f($a,$b)", "f($a, $b)", "f(1,2) f(1 , --[[c]] 2)", "f(1, 2) f(1 , --[[c]] 2)", ""],
            ["{$a...}", "{$a..., 0}", "t = {1, -- one\n}, {}", "t = {1 -- one\n, 0}, {0}", ""],
        ],
    );
    check(
        &ours("python"),
        &[
            ["f($a...)", "g($a...)", "f(\n  1,  # one\n  k=2,\n)\n", "g(\n  1,  # one\n  k=2,\n)\n", ""],
            [
                "f($a, $b)",
                "$a + $b",
                "x = f(1,  # one\n  2)\n[f(3,  # three\n  4)]\n",
                "x = 1 + 2\n[3 +  # three\n  4]\n",
                "# one",
            ],
            ["f($x)", "g($x)  # new", "f(1)  # old\nf(2) + 1\n", "g(1)  # new  # old\ng(2) + 1\n", "f(2)"],
        ],
    );
}

const LUA_IDENTITIES: [&str; 7] = [
    "$f($a...)",
    "$f:prefixexp $a:args",
    "$o :$m($a...)",
    "if $c then $b end",
    "if $c then $b $e:elseif... else $z end",
    "{$a...}",
    "{$first, $a...}",
];
const PYTHON_IDENTITIES: [&str; 2] = ["$f($a...)", "$f($first, $a...)"];

fn comments(language: &Language, text: &[u8]) -> Vec<Vec<u8>> {
    let table = language.built().table();
    let skipped = Lexer::new(&table, text).flatten().filter(|token| table.is_trivia(token.kind));
    let mut all: Vec<_> =
        skipped.map(|token| text[token.span()].trim_ascii().to_vec()).filter(|own| !own.is_empty()).collect();
    all.sort();
    all
}

#[test]
fn whatever_the_layout_an_identity_changes_nothing_and_no_comment_goes_unreported() {
    let (lua, sample) = (ours("lua"), std::fs::read(project("grammars/samples/queue.lua")).unwrap());
    let table = lua.built().table();
    for seed in 0..4 {
        let (mut rng, mut text) = (Rng::with_seed(seed), Vec::new());
        for (number, token) in
            Lexer::new(&table, &sample).flatten().filter(|token| !table.is_trivia(token.kind)).enumerate().skip(1)
        {
            let gaps = [" ".to_owned(), "\n ".to_owned(), format!(" --{number}\n"), format!(" --[[{number}]]")];
            text.extend([&sample[token.span()], gaps[rng.usize(..4)].as_bytes()].concat());
        }
        for pattern in LUA_IDENTITIES {
            assert!(rewritten(&lua, (pattern, pattern), &text).0 == text, "{pattern}");
        }
        let changes = [
            ("$f($a, $b...)", "apply($f, {$b...}, $a)"),
            ("$f($a...)", "$f()"),
            ("if $c then $b end", "while not $c do $b end"),
            ("$a + $b", "add($b, $a)"),
        ];
        for change in changes {
            let (new, losses, replaced) = rewritten(&lua, change, &text);
            let lost = losses.iter().flat_map(|loss| comments(&lua, &text[loss.span()]));
            let mut accounted = Vec::from_iter(comments(&lua, &new).into_iter().chain(lost));
            accounted.sort();
            assert!(replaced > 0 && accounted == comments(&lua, &text), "{change:?}");
        }
    }
}

#[test]
#[ignore = "needs real Lua and Python: run `make test-corpus`"]
fn corpus_identities_change_no_byte_and_a_rename_keeps_every_comment() {
    for (name, patterns) in [("lua", &LUA_IDENTITIES[..]), ("python", &PYTHON_IDENTITIES)] {
        let (language, folder) = (ours(name), project("target/corpus").join(name));
        let table = language.built().table();
        let texts = Vec::from_iter(folder.read_dir().unwrap().map(|file| std::fs::read(file.unwrap().path()).unwrap()));
        let renaming = ("string.format($a...)", "fmt($a...)");
        for (old, new) in patterns.iter().map(|&own| (own, own)).chain((name == "lua").then_some(renaming)) {
            let pattern = language.pattern(old).unwrap();
            let (template, mut replaced) = (language.template(&pattern, new).unwrap(), 0);
            for text in &texts {
                let tree = Parser::new(&table).parse_tree(text).unwrap();
                let found =
                    language.rewrite(&tree, text, &language.find_all(&pattern, &tree, text), &template).unwrap();
                assert!(found.losses.is_empty() && comments(&language, &found.text) == comments(&language, text));
                assert!(old != new || found.text == *text, "{old}");
                replaced += found.replaced;
            }
            println!("{name}: {old} {replaced} times in {} files", texts.len());
            assert!(replaced > 500);
        }
    }
}
