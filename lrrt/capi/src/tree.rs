//! `lrrt_tree`: a copy of a tree in which a bare number leads to a node's child, sibling and parent.
//!
//! The runtime's postfix tree needs a cursor for that. The copy is in prefix order, and refers to no table.

use alloc::boxed::Box;
use alloc::vec::Vec;

use lrrt::{Node, Step, Tree};

use crate::NONE;
use crate::boundary::{Out, answer, answer_both, required};
use crate::status::Status;

pub(crate) struct TreeHandle(Vec<Record>);

struct Record {
    kind: u32,
    /// A table has far fewer fields than `NO_FIELD`.
    field: u16,
    is_missing: bool,
    is_skipped: bool,
    start: u32,
    end: u32,
    parent: u32,
    next_sibling: u32,
}

const NO_FIELD: u16 = u16::MAX;

// The manual gives this size.
const _: () = assert!(size_of::<Record>() == 24);

impl Record {
    fn new(node: Node<'_>, parent: u32) -> Self {
        // A tree's offsets fit in 32 bits.
        let (span, field) = (node.span(), node.field().map_or(NO_FIELD, |field| field.0 as u16));
        Record {
            kind: node.kind().0,
            field,
            is_missing: node.is_missing(),
            is_skipped: node.is_skipped(),
            start: span.start as u32,
            end: span.end as u32,
            parent,
            next_sibling: NONE,
        }
    }
}

impl TreeHandle {
    pub(crate) fn new(tree: &Tree<'_>) -> Self {
        let mut records: Vec<Record> = Vec::with_capacity(tree.node_count());
        // The node that is open, and its last child so far.
        let (mut parent, mut previous) = (NONE, NONE);
        for step in tree.root().cursor().walk() {
            let (Step::Enter(node) | Step::Token(node)) = step else {
                (parent, previous) = (records[parent as usize].parent, parent);
                continue;
            };
            let number = records.len() as u32;
            if let Some(sibling) = records.get_mut(previous as usize) {
                sibling.next_sibling = number;
            }
            records.push(Record::new(node, parent));
            (parent, previous) = if node.is_token() { (parent, number) } else { (number, NONE) };
        }
        TreeHandle(records)
    }
}

fn record(tree: Option<&TreeHandle>, node: u32) -> Result<&Record, Status> {
    required(tree)?.0.get(node as usize).ok_or(Status::INVALID_ARGUMENT)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_free(tree: Option<Box<TreeHandle>>) {
    drop(tree);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_node_count(tree: Option<&TreeHandle>, count: Out<u32>) -> Status {
    answer(count, || Ok(required(tree)?.0.len() as u32))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_root(tree: Option<&TreeHandle>, root: Out<u32>) -> Status {
    answer(root, || required(tree).map(|_| 0))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_kind(tree: Option<&TreeHandle>, node: u32, kind: Out<u32>) -> Status {
    answer(kind, || Ok(record(tree, node)?.kind))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_span(tree: Option<&TreeHandle>, node: u32, start: Out<usize>, end: Out<usize>) -> Status {
    answer_both(start, end, || record(tree, node).map(|record| (record.start as usize, record.end as usize)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_field(tree: Option<&TreeHandle>, node: u32, field: Out<u32>) -> Status {
    answer(field, || record(tree, node).map(|record| if record.field == NO_FIELD { NONE } else { record.field.into() }))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_is_missing(tree: Option<&TreeHandle>, node: u32, is_missing: Out<bool>) -> Status {
    answer(is_missing, || Ok(record(tree, node)?.is_missing))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_is_skipped(tree: Option<&TreeHandle>, node: u32, is_skipped: Out<bool>) -> Status {
    answer(is_skipped, || Ok(record(tree, node)?.is_skipped))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_first_child(tree: Option<&TreeHandle>, node: u32, child: Out<u32>) -> Status {
    answer(child, || {
        record(tree, node)?;
        Ok(if record(tree, node + 1).is_ok_and(|next| next.parent == node) { node + 1 } else { NONE })
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_next_sibling(tree: Option<&TreeHandle>, node: u32, sibling: Out<u32>) -> Status {
    answer(sibling, || Ok(record(tree, node)?.next_sibling))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_tree_parent(tree: Option<&TreeHandle>, node: u32, parent: Out<u32>) -> Status {
    answer(parent, || Ok(record(tree, node)?.parent))
}
