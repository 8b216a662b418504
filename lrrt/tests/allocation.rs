//! What the runtime asks of the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fs;
use std::hint::black_box;

use lrrt::{Lexer, Parser, Table, Token, TreeBuilder, WarmUp};

thread_local! {
    /// Each thread has its own count, because tests run side by side.
    static REQUESTED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: `System` does all the work, and counting neither allocates nor unwinds.
// The default `realloc` and `alloc_zeroed` call `alloc`, so they are counted too.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        REQUESTED.set(REQUESTED.get().wrapping_add(layout.size()));
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_allocated<T>(work: impl FnOnce() -> T) -> usize {
    let before = REQUESTED.get();
    black_box(work());
    REQUESTED.get().wrapping_sub(before)
}

#[track_caller]
fn assert_only_the_first_run_allocates(language: &str, mut work: impl FnMut()) {
    assert_ne!(bytes_allocated(&mut work), 0, "{language}: nothing was counted");
    assert_eq!(bytes_allocated(|| (0..3).for_each(|_| work())), 0, "{language}");
}

fn table_bytes(language: &str) -> Vec<u8> {
    fs::read(format!("../tables/{language}.lrt")).unwrap()
}

fn for_each_sample(check: impl Fn(&str, &Table<'_>, &[u8])) {
    for (language, sample) in [("lua", "queue.lua"), ("json", "station.json")] {
        let text = fs::read(format!("../grammars/samples/{sample}")).unwrap();
        check(language, &Table::from_bytes(&table_bytes(language)).unwrap(), &text);
    }
}

fn tokens(table: &Table<'_>, text: &[u8]) -> Vec<Token> {
    Lexer::new(table, text).map(Result::unwrap).filter(|token| !table.is_trivia(token.kind)).collect()
}

#[test]
fn loading_a_table_allocates_nothing() {
    for language in ["lua", "json"] {
        let bytes = table_bytes(language);
        assert_eq!(bytes_allocated(|| Table::from_bytes(&bytes).unwrap()), 0, "{language}");
        assert_eq!(bytes_allocated(|| Table::from_bytes(&bytes[..bytes.len() / 2]).unwrap_err()), 0, "{language}");
    }
}

#[cfg(feature = "mmap")]
#[test]
fn mapping_a_table_allocates_nothing() {
    let file = fs::File::open("../tables/lua.lrt").unwrap();
    assert_eq!(bytes_allocated(|| lrrt::MappedTable::from_file(&file).unwrap()), 0);
}

#[test]
fn a_reused_parser_allocates_nothing_for_text() {
    for_each_sample(|language, table, text| {
        let mut parser = Parser::new(table);
        assert_only_the_first_run_allocates(language, || parser.recognize(text).unwrap());
    });
}

#[test]
fn a_reused_parser_allocates_nothing_for_pulled_tokens() {
    for_each_sample(|language, table, text| {
        let (mut parser, tokens) = (Parser::new(table), tokens(table, text));
        assert_only_the_first_run_allocates(language, || parser.parse_tokens(tokens.iter().copied(), &mut ()).unwrap());
    });
}

#[test]
fn a_reused_parser_allocates_nothing_for_pushed_tokens() {
    for_each_sample(|language, table, text| {
        let (mut parser, tokens) = (Parser::new(table), tokens(table, text));
        assert_only_the_first_run_allocates(language, || {
            tokens.iter().for_each(|&token| parser.push(token, &mut ()).unwrap());
            parser.finish(text.len(), &mut ()).unwrap();
        });
    });
}

#[test]
fn a_builder_that_recycles_its_trees_allocates_nothing() {
    for_each_sample(|language, table, text| {
        for mut builder in [TreeBuilder::new(table), TreeBuilder::new(table).keep_trivia()] {
            let mut parser = Parser::new(table);
            assert_only_the_first_run_allocates(language, || {
                parser.parse(text, &mut builder).unwrap();
                let tree = builder.finish();
                assert!(tree.node_count() > 1);
                builder.recycle(tree);
            });
        }
    });
}

#[test]
fn a_long_flat_input_needs_no_more_memory_than_a_short_one() {
    let flat = [("lua", "", "x = f(1, [[s]]) -- note\n", "return x"), ("json", "[", r#"{"a": [1.5, "b"]}, "#, "0]")];
    for (language, head, item, tail) in flat {
        let bytes = table_bytes(language);
        let table = Table::from_bytes(&bytes).unwrap();
        let memory = |items, policy| {
            let (text, table) = (format!("{head}{}{tail}", item.repeat(items)), table.clone());
            let mut parser = Parser::new(&table);
            parser.set_warm_up(policy);
            bytes_allocated(|| parser.recognize(&text).unwrap())
        };
        assert_eq!(memory(50_000, WarmUp::Never), memory(3, WarmUp::Never), "{language}");
        assert_eq!(memory(3, WarmUp::WhenWorthwhile), memory(3, WarmUp::Never), "{language}");
        assert_eq!(memory(50_000, WarmUp::WhenWorthwhile), memory(10_000, WarmUp::WhenWorthwhile), "{language}");
    }
}
