//! `lrrt_parser`: checks each call's arguments, and that it does not come from the parser's own callback.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::cell::{RefCell, RefMut};

use lrrt::{Kind, Parser, Token};

use crate::boundary::{Name, Out, answer, guard, items, required};
use crate::callbacks::{OnClassify, OnDiscard, OnReduce, OnSupply, OnToken, User};
use crate::error::{Error, explain};
use crate::forest::ForestHandle;
use crate::repairs::Repairs;
use crate::session::{NewParser, Session};
use crate::status::Status;
use crate::streaming::Loan;
use crate::table::TableHandle;
use crate::token::{CToken, terminal};
use crate::tree::TreeHandle;

/// A callback can reach its own parser, so no function takes this by `&mut`.
pub(crate) struct ParserHandle {
    session: RefCell<Session>,
    pub(crate) loan: Loan,
}

pub(crate) fn enter(parser: Option<&ParserHandle>) -> Result<RefMut<'_, Session>, Status> {
    required(parser)?.session.try_borrow_mut().map_err(|_| Status::BUSY)
}

pub(crate) fn change(parser: Option<&ParserHandle>, body: impl FnOnce(&mut Session)) -> Status {
    guard(|| enter(parser).map(|mut session| body(&mut session)))
}

#[inline(always)]
fn make(table: Option<&TableHandle>, parser: Out<*mut ParserHandle>, new_parser: NewParser) -> Status {
    guard(|| {
        let parser = parser.cleared()?;
        let session = Session::new(Arc::clone(&required(table)?.loaded), new_parser);
        parser.give(ParserHandle { session: RefCell::new(session), loan: Loan::default() });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_new(table: Option<&TableHandle>, parser: Out<*mut ParserHandle>) -> Status {
    make(table, parser, Parser::new)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_new_general(table: Option<&TableHandle>, parser: Out<*mut ParserHandle>) -> Status {
    make(table, parser, Parser::general)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_free(parser: *mut ParserHandle) -> Status {
    // SAFETY: the pointer is null or a live handle.
    match enter(unsafe { parser.as_ref() }).map(drop) {
        Ok(()) => {
            // SAFETY: `make` boxed it, the caller gives it up, and no call on it is under way.
            drop(unsafe { Box::from_raw(parser) });
            Status::OK
        }
        Err(Status::NULL_ARGUMENT) => Status::OK,
        Err(status) => status,
    }
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_reset(parser: Option<&ParserHandle>) -> Status {
    change(parser, Session::reset)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_start(parser: Option<&ParserHandle>, rule: Name) -> Status {
    guard(|| {
        let mut session = enter(parser)?;
        let start = rule.find(|rule| session.parser().table().start(rule))?;
        session.set_start(start);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_depth_limit(parser: Option<&ParserHandle>, entries: usize) -> Status {
    change(parser, |session| session.set_depth_limit(entries))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_find_openers(parser: Option<&ParserHandle>) -> Status {
    change(parser, Session::find_openers)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_builds_tree(parser: Option<&ParserHandle>, builds_tree: bool) -> Status {
    change(parser, |session| session.set_builds_tree(builds_tree))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_builds_forest(parser: Option<&ParserHandle>, builds_forest: bool) -> Status {
    change(parser, |session| session.set_builds_forest(builds_forest))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_forest_limit(parser: Option<&ParserHandle>, nodes: usize) -> Status {
    change(parser, |session| session.set_forest_limit(nodes))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_shift(parser: Option<&ParserHandle>, callback: Option<OnToken>, user: User) -> Status {
    change(parser, |session| session.callbacks().shift = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_reduce(parser: Option<&ParserHandle>, callback: Option<OnReduce>, user: User) -> Status {
    change(parser, |session| session.callbacks().reduce = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_trivia(parser: Option<&ParserHandle>, callback: Option<OnToken>, user: User) -> Status {
    change(parser, |session| session.callbacks().trivia = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_classify(
    parser: Option<&ParserHandle>,
    callback: Option<OnClassify>,
    user: User,
) -> Status {
    change(parser, |session| session.callbacks().classify = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_supply(parser: Option<&ParserHandle>, callback: Option<OnSupply>, user: User) -> Status {
    change(parser, |session| session.callbacks().supply = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_missing(parser: Option<&ParserHandle>, callback: Option<OnToken>, user: User) -> Status {
    change(parser, |session| session.callbacks().missing = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_skipped(parser: Option<&ParserHandle>, callback: Option<OnToken>, user: User) -> Status {
    change(parser, |session| session.callbacks().skipped = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_on_discard(parser: Option<&ParserHandle>, callback: Option<OnDiscard>, user: User) -> Status {
    change(parser, |session| session.callbacks().discard = callback.zip(Some(user)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_parse(
    parser: Option<&ParserHandle>,
    text: *const u8,
    length: usize,
    error: Out<*mut Error>,
) -> Status {
    explain(error, || {
        let mut session = enter(parser)?;
        // SAFETY: the header has the caller and its callbacks leave the text alone during the call.
        let text = unsafe { items(text, length) }?;
        required(parser)?.loan.during(0, text, || session.parse(text))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_recover(
    parser: Option<&ParserHandle>,
    text: *const u8,
    length: usize,
    repairs: Out<*mut Repairs>,
    error: Out<*mut Error>,
) -> Status {
    explain(error, || {
        let (repairs, mut session) = (repairs.cleared()?, enter(parser)?);
        // SAFETY: the header has the caller and its callbacks leave the text alone during the call.
        let text = unsafe { items(text, length) }?;
        let made = required(parser)?.loan.during(0, text, || session.recover(text))?;
        repairs.give(Repairs::new(&made));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_recover_tokens(
    parser: Option<&ParserHandle>,
    tokens: *const CToken,
    count: usize,
    repairs: Out<*mut Repairs>,
    error: Out<*mut Error>,
) -> Status {
    explain(error, || {
        let (repairs, mut session) = (repairs.cleared()?, enter(parser)?);
        // SAFETY: the header has the caller and its callbacks leave the tokens alone during the call.
        let tokens = unsafe { items(tokens, count) }?;
        tokens.iter().try_for_each(|token| token.checked(session.parser().table()).map(drop))?;
        let tokens = tokens.iter().map(|token| Token::new(Kind(token.kind), token.start..token.end));
        repairs.give(Repairs::new(&session.recover_tokens(tokens)?));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_push(
    parser: Option<&ParserHandle>,
    kind: u32,
    start: usize,
    end: usize,
    error: Out<*mut Error>,
) -> Status {
    explain(error, || {
        let mut session = enter(parser)?;
        let token = CToken { kind, start, end }.checked(session.parser().table())?;
        session.push(token)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_finish(parser: Option<&ParserHandle>, end: usize, error: Out<*mut Error>) -> Status {
    explain(error, || enter(parser)?.push(Token::new(Kind::END, end..end)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_expects(parser: Option<&ParserHandle>, kind: u32, expects: Out<bool>) -> Status {
    answer(expects, || {
        let session = enter(parser)?;
        Ok(session.parser().expects(terminal(session.parser().table(), kind)?))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_expected(
    parser: Option<&ParserHandle>,
    kinds: *mut u32,
    capacity: usize,
    count: Out<usize>,
) -> Status {
    answer(count, || {
        if kinds.is_null() && capacity > 0 {
            return Err(Status::NULL_ARGUMENT);
        }
        let expected = enter(parser)?.parser().expected();
        for (index, kind) in expected.iter().take(capacity).enumerate() {
            // SAFETY: the caller gave room for `capacity` kinds, and `index` is below that.
            unsafe { kinds.add(index).write(kind.0) };
        }
        Ok(expected.len())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_take_tree(parser: Option<&ParserHandle>, tree: Out<*mut TreeHandle>) -> Status {
    guard(|| {
        tree.cleared()?.give(enter(parser)?.take_tree()?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_take_forest(parser: Option<&ParserHandle>, forest: Out<*mut ForestHandle>) -> Status {
    guard(|| {
        forest.cleared()?.give(enter(parser)?.take_forest()?);
        Ok(())
    })
}
