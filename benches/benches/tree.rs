//! From text in memory to a tree, against the released runtime and tree-sitter. All allocate and free each tree.
//!
//! The work is not quite the same: tree-sitter has its own grammars, and its trees also hold comments, lines and
//! columns, and what it needs to parse again after an edit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use criterion::Criterion;
use lrgen_benches::race::{Contender, race};
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, released};
use lrrt::Parser;
use peers::tree_sitter::TreeSitter;

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let (json_rows, json_note) = tree(criterion, "JSON", TreeSitter::json());
    let (lua_rows, lua_note) = tree(criterion, "Lua", TreeSitter::lua());
    print!("{json_note}\n{lua_note}\n\n{json_rows}{lua_rows}");
}

fn tree(criterion: &mut Criterion, language: &str, mut tree_sitter: TreeSitter) -> (String, String) {
    let id = language.to_lowercase();
    let file = corpus::table(&id);
    let mut parser = Parser::new(file.table());
    // Tree-sitter would be timed recovering from what it takes for errors.
    let (files, refused): (Vec<_>, Vec<_>) = corpus::files(&id).into_iter().partition(|text| tree_sitter.accepts(text));
    let (mut bytes, mut nodes) = (0, 0);
    for text in &files {
        let tree = parser.parse_tree(text).expect("the corpus is valid");
        nodes += tree.node_count();
        let before = FREED.load(Ordering::Relaxed);
        drop(tree);
        bytes += FREED.load(Ordering::Relaxed) - before;
    }
    let note = format!(
        "{language}: {:.1} bytes of heap for each of our {nodes} nodes and tokens, spare capacity included. \
         Tree-sitter refuses {} files, which all sides leave out.",
        bytes as f64 / nodes as f64,
        refused.len(),
    );
    released::assert_same_trees(&id, &files);
    let mut contenders = Vec::from(ours::warm_and_first(&id, Variant::Default, &files, ours::tree));
    contenders.extend(released::tree(&id, &files));
    contenders.push(Contender::each("tree-sitter", files.clone(), |text| tree_sitter.accepts(text)));
    (race(criterion, &format!("{language} tree"), corpus::bytes(&files), contenders), note)
}

static FREED: AtomicUsize = AtomicUsize::new(0);

/// Counts the bytes that Rust frees. Tree-sitter calls `malloc` itself, and so pays nothing for this.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        FREED.fetch_add(layout.size(), Ordering::Relaxed);
        unsafe { System.dealloc(block, layout) }
    }
}
