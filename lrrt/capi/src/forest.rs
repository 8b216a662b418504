//! `lrrt_forest`: every tree of an input. What C asks of it is worked out once, when it is first wanted.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ffi::c_char;

use lrrt::{Forest, ForestBuilder, ParseError, Phrase, Sink};
use once_cell::race::OnceBox;

use crate::boundary::{Out, answer, required};
use crate::status::Status;
use crate::table::Loaded;
use crate::text::{CText, Plain};

/// A [`ForestBuilder`] behind a pointer, so that only a program that asks for forests links one.
pub(crate) trait ForestSink<'t>: Sink<Error = ParseError> {
    fn forest(&mut self) -> Option<Forest<'t>>;
}

impl<'t> ForestSink<'t> for ForestBuilder<'t> {
    fn forest(&mut self) -> Option<Forest<'t>> {
        self.finish()
    }
}

pub(crate) struct ForestHandle {
    /// It borrows from `_loaded`, which is declared last so that it is dropped last.
    forest: Forest<'static>,
    ambiguities: OnceBox<Vec<Ambiguity>>,
    tree_count: OnceBox<CText>,
    _loaded: Arc<Loaded>,
}

// The header lets threads share a forest.
const _: fn(&ForestHandle) -> &(dyn Send + Sync) = |handle| handle;

struct Ambiguity {
    rule: CText,
    start: usize,
    end: usize,
}

/// `lrrt_ambiguity`.
#[derive(Clone, Copy)]
#[repr(C)]
struct CAmbiguity {
    rule: *const c_char,
    start: usize,
    end: usize,
}

impl ForestHandle {
    pub(crate) fn new(forest: Forest<'static>, loaded: Arc<Loaded>) -> Self {
        ForestHandle { forest, ambiguities: OnceBox::new(), tree_count: OnceBox::new(), _loaded: loaded }
    }

    fn ambiguities(&self) -> &[Ambiguity] {
        let copy = |phrase: Phrase<'_>| Ambiguity {
            rule: CText::new(&Plain(phrase.rule())),
            start: phrase.span().start,
            end: phrase.span().end,
        };
        self.ambiguities.get_or_init(|| Box::new(self.forest.ambiguities().into_iter().map(copy).collect()))
    }
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_forest_free(forest: Option<Box<ForestHandle>>) {
    drop(forest);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_forest_tree_count(forest: Option<&ForestHandle>, count: Out<*const c_char>) -> Status {
    answer(count, || {
        let handle = required(forest)?;
        Ok(handle.tree_count.get_or_init(|| Box::new(CText::new(&handle.forest.count()))).as_ptr())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_forest_ambiguity_count(forest: Option<&ForestHandle>, count: Out<usize>) -> Status {
    answer(count, || Ok(required(forest)?.ambiguities().len()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_forest_ambiguity(forest: Option<&ForestHandle>, index: usize, ambiguity: Out<CAmbiguity>) -> Status {
    answer(ambiguity, || {
        let Ambiguity { rule, start, end } =
            required(forest)?.ambiguities().get(index).ok_or(Status::INVALID_ARGUMENT)?;
        Ok(CAmbiguity { rule: rule.as_ptr(), start: *start, end: *end })
    })
}
