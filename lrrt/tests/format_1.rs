//! Tables in format 1 must parse in every later release. Those in `format-1/` are never rebuilt.

use std::collections::BTreeSet;

use lrrt::format::{self, feature, header, lexer, meta, narrow, packed, row, section};
use lrrt::{ErrorKind, LoadError, Node, Parser, Table, Token, TreeBuilder};

const SHAPES: &[u8] = include_bytes!("format-1/shapes.lrt");
const LOOKAHEAD: &[u8] = include_bytes!("format-1/lookahead.lrt");
const TOKENS: &[u8] = include_bytes!("format-1/tokens.lrt");
const HOLES: &[u8] = include_bytes!("format-1/holes.lrt");
const YACC: &[u8] = include_bytes!("format-1/yacc.lrt");
const WIDE: &[u8] = include_bytes!("format-1/wide.lrt");
const WIDE_LEXER: &[u8] = include_bytes!("format-1/wide-lexer.lrt");
const LINES: &[u8] = include_bytes!("format-1/lines.lrt");
const COMPACT: &[u8] = include_bytes!("format-1/compact.lrt");
const COMPACT_COPIES: &[u8] = include_bytes!("format-1/compact-copies.lrt");
const STEPS: &[u8] = include_bytes!("format-1/steps.lrt");
const HINTS: &[u8] = include_bytes!("format-1/hints.lrt");

const FORKS: &[u8] = include_bytes!("format-1/forks.lrt");
const TWIN: &[u8] = include_bytes!("format-1/twin.lrt");
const SCANNER: &[u8] = include_bytes!("format-1/scanner.lrt");
const TYPES: &[u8] = include_bytes!("format-1/types.lrt");

/// Each table, its checksum and its features.
const ALL: [(&[u8], u64, u32); 16] = [
    (SHAPES, 0x1db5_3a30_5e4e_d24f, 0),
    (LOOKAHEAD, 0xa45e_1172_89cf_f2f6, feature::LOOKAHEAD),
    (TOKENS, 0x1969_de54_9d9a_ec19, feature::DELIMITED | feature::MODES | feature::SOFT),
    (HOLES, 0x083b_78ab_5773_1251, 0),
    (YACC, 0x883d_ccfb_1011_f172, 0),
    (WIDE, 0x1c44_6f43_1d8d_72a0, 0),
    (WIDE_LEXER, 0xfb43_96a7_c438_a6d5, 0),
    (LINES, 0x6256_cf48_b555_17ea, 0xFE),
    (COMPACT, 0xd300_b4bd_ad64_9d1f, feature::LOOKAHEAD | feature::PACKED | feature::LISTS),
    (COMPACT_COPIES, 0x7531_7896_5ebc_0ea7, feature::LOOKAHEAD | feature::PACKED | feature::LISTS),
    (STEPS, 0xd463_d0d1_e479_9085, 0),
    (HINTS, 0xc68a_58fd_0265_e2b8, 0),
    (FORKS, 0xec04_e106_c15f_e8be, feature::GENERAL),
    (TWIN, 0x96dc_f316_5124_37f0, 0),
    (SCANNER, 0x6636_3628_869e_6048, feature::GENERAL | feature::SCANNERLESS),
    (TYPES, 0x9a65_6d8c_bebc_d30f, feature::GENERAL),
];

fn load(bytes: &[u8]) -> Table<'_> {
    Table::from_bytes(bytes).unwrap()
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn u32_at(bytes: &[u8], at: usize) -> u32 {
    number(&bytes[at..at + 4]) as u32
}

fn word(file: &[u8], id: usize, index: usize) -> u32 {
    u32_at(load(file).section(id), index * 4)
}

/// Where each entry of the directory starts.
fn entries(file: &[u8]) -> impl Iterator<Item = usize> + use<> {
    (header::DIRECTORY..).step_by(header::ENTRY_SIZE).take(u32_at(file, header::SECTION_COUNT) as usize)
}

/// A copy with one word changed, and the checksum to match.
fn altered(file: &[u8], at: usize, value: u32) -> Vec<u8> {
    let mut file = file.to_vec();
    file[at..at + 4].copy_from_slice(&value.to_le_bytes());
    let checksum = format::checksum(&file[header::FINGERPRINT..], u32_at(&file, header::FEATURES).into());
    file[header::CHECKSUM..header::FINGERPRINT].copy_from_slice(&checksum.to_le_bytes());
    file
}

/// A field is written `name:`, a separator `~`, and recovery's changes `missing:` and `skipped:`.
fn show(node: Node<'_>, text: &str) -> String {
    let field = node.field_name().map(|name| format!("{name}:")).unwrap_or_default();
    let flags = [(node.is_separator(), "~"), (node.is_missing(), "missing:"), (node.is_skipped(), "skipped:")];
    let flags: String = flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).collect();
    if node.is_token() {
        return format!("{field}{flags}{}", if node.is_missing() { node.name() } else { node.text(text) });
    }
    let children: Vec<_> = node.children().map(|child| show(child, text)).collect();
    format!("{field}{flags}{}({})", node.name(), children.join(" "))
}

#[track_caller]
fn check(parser: &mut Parser<'_>, text: &str, expected: &str) {
    let found = parser.parse_tree(text).map_or_else(|error| error.to_string(), |tree| show(tree.root(), text));
    assert_eq!(found, expected, "for {text}");
}

/// `text` is the names of tokens, with one space between them.
fn tokens(table: &Table<'_>, text: &str) -> Vec<Token> {
    let mut next = 0;
    let token = |name: &str| {
        let start = next;
        next += name.len() + 1;
        Token::new(table.token(name).unwrap(), start..next - 1)
    };
    text.split(' ').map(token).collect()
}

#[track_caller]
fn check_tokens(table: &Table<'_>, text: &str, expected: &str) {
    let mut builder = TreeBuilder::new(table);
    let result = Parser::new(table).parse_tokens(tokens(table, text), &mut builder);
    let found = result.map_or_else(|error| error.to_string(), |()| show(builder.finish().root(), text));
    assert_eq!(found, expected, "for {text}");
}

#[test]
fn no_table_was_rebuilt() {
    for (file, checksum, features) in ALL {
        assert_eq!(u32_at(file, header::VERSION), 1);
        assert_eq!(u32_at(file, header::FEATURES), features);
        assert_eq!(number(&file[header::CHECKSUM..header::FINGERPRINT]), checksum, "restore the committed table");
        let left_out = std::hint::black_box(feature::LEFT_OUT);
        assert_eq!(Table::from_bytes(file).is_ok(), features & left_out == 0);
    }
}

#[test]
fn the_tables_have_every_section_and_feature() {
    let ids: BTreeSet<_> =
        ALL.iter().flat_map(|&(file, ..)| entries(file).map(|at| u32_at(file, at) as usize)).collect();
    assert_eq!(ids, (0..section::COUNT).collect());
    assert_eq!(ALL.iter().fold(0, |all, (file, ..)| all | u32_at(file, header::FEATURES)), feature::KNOWN);
}

#[test]
fn the_tables_have_both_widths() {
    let widths = |file| {
        [meta::CELL_WIDTH, meta::PAYLOAD_BITS, meta::TARGET_BITS, meta::POP_BITS, meta::COLUMN_BITS]
            .map(|index| word(file, section::META, index))
    };
    assert_eq!(
        widths(SHAPES),
        [narrow::CELL_WIDTH, narrow::CODE_BITS, narrow::CODE_BITS, narrow::POP_BITS, narrow::COLUMN_BITS]
    );
    assert_eq!(widths(WIDE), [3, 13, 13, 9, 9]);
    assert_eq!([TOKENS, WIDE_LEXER].map(|file| word(file, section::LEXER, lexer::WIDTH)), [2, 4]);
}

#[test]
fn the_tables_have_every_form_of_row_link_and_state() {
    let table = load(SHAPES);
    let checks: BTreeSet<_> = table.section(section::CELLS).chunks(3).map(|cell| u32::from(cell[2])).collect();
    assert!(checks.contains(&row::CHILD) && checks.contains(&row::OWN_DEFAULT));

    let [width, bits] = [meta::LINK_WIDTH, meta::NUMBER_BITS].map(|index| word(SHAPES, section::META, index));
    let links = || table.section(section::CHAINS).chunks(width as usize).map(number);
    assert!(links().any(|link| link & 1 != 0), "no chain has two links");
    assert!(links().any(|link| link >> (1 + bits) != 0), "no link has a stop");

    let [sparse, run, plain] =
        [lexer::FIRST_SPARSE, lexer::FIRST_RUN, lexer::FIRST_PLAIN].map(|index| word(TOKENS, section::LEXER, index));
    assert!(sparse < run && run < plain);
}

#[test]
fn unknown_sections_are_ignored_and_unknown_features_and_versions_refused() {
    let cold = entries(LOOKAHEAD).find(|&at| u32_at(LOOKAHEAD, at) as usize == section::COLD).unwrap();
    check(&mut Parser::new(&load(&altered(LOOKAHEAD, cold, u32::MAX))), "a : b", "rules(rule(a : b))");
    let refusal = |at, value| Table::from_bytes(&altered(SHAPES, at, value)).unwrap_err();
    assert_eq!(refusal(header::FEATURES, 1 << 31), LoadError::UnknownFeatures(1 << 31));
    assert_eq!(refusal(header::VERSION, u32::MAX), LoadError::NewerVersion(u32::MAX));
}

#[test]
fn fields_separators_brackets_chains_and_starts() {
    let table = load(SHAPES);
    let parser = &mut Parser::new(&table);
    check(parser, "", "program()");
    check(parser, "let a = 1", "program(Let(let name:a = value:Term(Factor(Num(1)))))");
    // One reduction leaves its chain at a different link in each statement.
    check(parser, "only 1; scale 2", "program(Only(only value:Num(1)) ~; Scale(scale value:Factor(Num(2))))");
    check(parser, "show 3", "program(Show(show value:Term(Factor(Num(3)))))");
    check(parser, "only 1 * 2", r#"1:8: unexpected "*"; expected ";" or end of input"#);
    check(parser, "let 1", "1:5: unexpected NUM; expected ID");

    parser.set_start(table.start("sum").unwrap());
    check(parser, "1 + a * 2", "Add(left:Term(Factor(Num(1))) + right:Mul(left:Factor(Var(a)) * right:Num(2)))");
    check(parser, "1 * (2)", "Term(Mul(left:Factor(Num(1)) * right:Term(Factor(Num(2)))))");
    check(parser, "f(1, b)", "Term(Factor(Call(f ( args:Term(Factor(Num(1))) ~, args:Term(Factor(Var(b))) ))))");
    check(parser, "1 +", r#"1:4: unexpected end of input; expected NUM, ID or "(""#);
}

#[test]
fn two_tokens_of_lookahead() {
    assert_eq!(word(LOOKAHEAD, section::META, meta::LOOKAHEAD), 2);
    let table = load(LOOKAHEAD);
    let parser = &mut Parser::new(&table);
    check(parser, "a : b c d : e : f", "rules(rule(a : b c) rule(d :) rule(e : f))");
    check(parser, "a : b : :", r#"1:9: unexpected ":"; expected ID or end of input"#);
}

#[test]
fn delimited_tokens() {
    let table = load(TOKENS);
    let parser = &mut Parser::new(&table);
    check(parser, "/* /* */ α (* (* *) β *) γ", "items(Greek(α) Greek(γ))");
    check(parser, "[[a]] [==[ ]] ]=] ]==]", "items(Raw([[a]]) Raw([==[ ]] ]=] ]==]))");
    check(parser, "α\n(* (* *)", "2:1: this delimiter is never closed");
}

#[test]
fn modes_soft_tokens_and_ranges() {
    let table = load(TOKENS);
    let parser = &mut Parser::new(&table);
    check(parser, "'é{ 'b' }/*' ω", "items(Text(' é { Text(' b ') } /* ') Greek(ω))");
    check(parser, "take take <a>> !b>>c", "items(Take(take take) Angles(< a > >) Shift(! b >> c))");
    check(parser, "απω\u{1F600}\u{1F60F}", "items(Greek(απω) Face(\u{1F600}) Face(\u{1F60F}))");
    for outside in ["ΰ", "ϊ", "\u{1F610}"] {
        let error = parser.recognize(outside).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 0..outside.len()));
    }
}

#[test]
fn holes() {
    let table = load(HOLES);
    let parser = &mut Parser::new(&table);
    assert_eq!(table.name(table.hole("expr").unwrap()), "$:expr");
    check(parser, "show $a:expr + 1 * $n:NUM", "stmt(show Add($a:expr + Mul(Num(1) * Num($n:NUM))))");
    // Holes are not listed.
    check(parser, "show", "1:5: unexpected end of input; expected NUM");
    parser.set_start(table.start("expr").unwrap());
    check(parser, "1 + 2 + $b:expr", "Add(Add(Num(1) + Num(2)) + $b:expr)");
}

#[test]
fn yacc_without_a_lexer() {
    let table = load(YACC);
    assert_eq!(Parser::new(&table).recognize("1").unwrap_err().kind(), ErrorKind::NoLexer);
    assert_eq!(table.name(table.error_token().unwrap()), "error");
    check_tokens(
        &table,
        "NUM '+' NUM '+' NUM ';'",
        "lines(line(expr(expr(expr(NUM) '+' expr(NUM)) '+' expr(NUM)) ';'))",
    );
    check_tokens(&table, "';'", "offset 0: unexpected ';'; expected NUM");
}

#[cfg(feature = "recovery")]
#[test]
fn yacc_recovers_by_error() {
    let (table, text) = (load(YACC), "'+' ';' NUM ';'");
    let mut builder = TreeBuilder::new(&table);
    let repairs = Parser::new(&table).recover_tokens(tokens(&table, text), &mut builder).unwrap();
    assert_eq!(repairs.iter().map(|repair| repair.error().span().start).collect::<Vec<_>>(), [0]);
    assert_eq!(
        show(builder.finish().root(), text),
        "lines(lines(line(skipped:'+' missing:error ';')) line(expr(NUM) ';'))"
    );
}

#[test]
fn wide_cells() {
    let table = load(WIDE);
    for index in 0..260 {
        let other = 259 - index;
        check_tokens(&table, &format!("T{index} T{other}"), &format!("Pair(word(T{index}) word(T{other}))"));
    }
    check_tokens(&table, "T0 T1 T259", "offset 6: unexpected T259; expected end of input");
    let (parser, xs) = (&mut Parser::new(&table), "x ".repeat(299));
    check(parser, &format!("{xs}y"), &format!("long({xs}last:y)"));
    check(parser, &format!("{xs}x"), r#"1:599: unexpected "x"; expected "y""#);
}

#[test]
fn wide_transitions() {
    let table = load(WIDE_LEXER);
    let (parser, long) = (&mut Parser::new(&table), "\u{1F600}".repeat(6000));
    check(parser, &format!("12  {long}{long}3"), &format!("s(12 {long} {long} 3)"));
    assert_eq!(parser.recognize(&long[4..]).unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn anchors_context_renaming_and_indentation() {
    let table = load(LINES);
    let parser = &mut Parser::new(&table);
    check(parser, "#!x\n% y\na = 1..2. %", "block(Line(mark(a =) value(1) value(..) value(2.) value(%) ))");
    check(
        parser,
        "a:\n  b = (\nc !)\n@@",
        "block(Nest(a : \n  block(Line(mark(b =) value(( value(c !) )) \n)) ) Line(mark(@ early() @) ))",
    );
    check(parser, "a = <<E\nEE\n E", "block(Line(mark(a =) value(<<E\nEE\n E) ))");
    check(parser, "a:\n    b =\n  c =", "3:3: this dedent matches no open level of indentation");
    assert_eq!(parser.recognize("a = `1 ?`").unwrap_err().mode(), Some("quoted"));
    let tree = parser.parse_tree("type type").unwrap();
    assert_eq!(tree.postorder().take(2).map(|token| token.name()).collect::<Vec<_>>(), ["\"type\"", "ID"]);
    assert!(word(LINES, section::META, meta::FIRST_EAGER) > 0);
}

#[test]
fn packed_rows_and_lists_that_hand_over() {
    let table = load(COMPACT);
    let parser = &mut Parser::new(&table);
    check(parser, "a : b (1 - c) lets :", "rules(rule(a : item(b) item(( item(1) item(- item(c)) ))) rule(lets :))");
    check(parser, "loop [loα] let l = 2", "rules(rule(loop item([ item(loα) ])) rule(let Mark() l = item(2)))");
    check(parser, "let let", r#"1:5: unexpected "let"; expected ID"#);

    let (section, first_state) = (table.section(section::LEXER), word(COMPACT, section::LEXER, lexer::FIRST_SPARSE));
    let mut lists = section[first_state as usize * lexer::UNIT..].chunks(lexer::UNIT).map(|state| u32_at(state, 4));
    assert!(lists.any(|list| u32_at(section, list as usize + 1) >= lexer::HAND_OVER), "no list hands over");
}

#[test]
fn packed_reductions_with_and_without_their_productions() {
    let production_bits = |file| {
        let others =
            [meta::TARGET_BITS, meta::POP_BITS, meta::COLUMN_BITS].map(|index| word(file, section::META, index));
        word(file, section::META, meta::FIRST_EAGER + 1 + packed::REDUCTION_BITS) - others.iter().sum::<u32>()
    };
    assert_eq!([COMPACT, COMPACT_COPIES].map(production_bits), [0, 3]);
    let table = load(COMPACT_COPIES);
    check(
        &mut Parser::new(&table),
        "1 * - 2 * 3 + 4 * !",
        "s(Add(Mul(Num(1) * Neg(- Mul(Num(2) * Num(3)))) + Num(4)) * !)",
    );
}

#[cfg(feature = "fast")]
#[test]
fn stored_steps() {
    let table = load(STEPS);
    let parser = &mut Parser::new(&table);
    parser.set_warm_up(lrrt::WarmUp::AtOnce);
    check(parser, "1 + 2 * (3 + 4)", "Add(l:Num(1) + r:Mul(l:Num(2) * r:Add(l:Num(3) + r:Num(4))))");
    check(parser, "(1 * 2", r#"1:7: unexpected end of input; expected ")", "*" or "+""#);
}

#[cfg(feature = "hints")]
#[test]
fn hints() {
    let table = load(HINTS);
    let parser = &mut Parser::new(&table);
    check(parser, "[a,", "1:4: unexpected end of input; expected value");
    parser.find_openers();
    assert_eq!(parser.recognize("[a, [b").unwrap_err().opener().unwrap().span(), 4..5);
}

#[cfg(feature = "general")]
#[test]
fn forks_and_filters() {
    let table = load(FORKS);
    let parser = &mut Parser::general(&table);
    let mut count =
        |text: &str| parser.parse_forest(text).map_or("none".to_owned(), |forest| forest.count().to_string());
    let counts = ["a b c d", "a + b + c", "- a ?", "if if a else b", "@", "# a", "# a b", "# a b c"].map(&mut count);
    assert_eq!(counts, ["5", "1", "2", "1", "infinite", "1", "none", "1"]);
    check(parser, "if if a else b", "If(if Else(if Var(a) else Var(b)))");
    check(parser, "# a", "s(# name(a))");
}

#[test]
fn a_twin_keeps_what_its_holder_settles() {
    let table = load(TWIN);
    check_tokens(&table, "N '+' N '+' N", "s(s(a(N)) '+' s(s(a(N)) '+' s(a(N))))");
    #[cfg(feature = "general")]
    {
        let (text, mut builder) = ("N '+' N '+' N", lrrt::ForestBuilder::new(&table));
        Parser::general(&table).parse_tokens(tokens(&table, text), &mut builder).unwrap();
        let trees: Vec<_> = builder.finish().unwrap().trees().map(|tree| show(tree.unwrap().root(), text)).collect();
        assert_eq!(trees, ["s(s(s(b(N)) '+' s(b(N))) '+' s(b(N)))", "s(s(b(N)) '+' s(s(b(N)) '+' s(b(N))))"]);
    }
}

#[cfg(feature = "scannerless")]
#[test]
fn a_scanner() {
    let table = load(SCANNER);
    let parser = &mut Parser::general(&table);
    check(parser, " a-b - if-> <<><>> ", "To(Sub(l:Var(a-b) - r:If(if)) -> Nest(<<><>>))");
    check(parser, "a b", r#"1:3: unexpected Id; expected "->", "-" or end of input"#);
    assert_eq!(parser.parse_forest("a->b->c").unwrap().count().to_string(), "2");
    assert!(load(table.section(section::KERNEL)).is_scannerless());
}

#[cfg(feature = "types")]
#[test]
fn types_choose_a_tree() {
    let table = load(TYPES);
    let (mut parser, checker) = (Parser::general(&table), lrrt::Checker::new(&table));
    let text = "1 + 1 : [1, 1]";
    let forest = parser.parse_forest(text).unwrap();
    let typed = checker.check(&forest, text).unwrap();
    assert_eq!(show(typed.tree().root(), text), "Cons(Add(One(1) + One(1)) : Items([ One(1) ~, One(1) ]))");
    assert_eq!(typed.type_of(typed.tree().root()).unwrap().to_string(), "List<Int>");
    assert!(checker.check(&parser.parse_forest("[1, []]").unwrap(), "[1, []]").is_err());
}
