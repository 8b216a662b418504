//! The sink that tells C's callbacks, and the builders of a tree and a forest if there are any.

use alloc::boxed::Box;
use core::ffi::{c_int, c_void};
use core::ops::Range;

use lrrt::{Context, Derivations, Kind, Production, Sink, Start, Table, Token, TreeBuilder};

use crate::NONE;
use crate::boundary::{Out, answer, required};
use crate::error::Error;
use crate::forest::ForestSink;
use crate::status::Status;
use crate::text::{Decimal, Plain};
use crate::token::{CToken, terminal};

pub(crate) type User = *mut c_void;
pub(crate) type OnToken = unsafe extern "C" fn(User, u32, usize, usize) -> c_int;
pub(crate) type OnReduce = unsafe extern "C" fn(User, u32, usize, u32) -> c_int;
pub(crate) type OnClassify = unsafe extern "C" fn(User, &mut u32, usize, usize, &HookContext<'_>) -> c_int;
pub(crate) type OnSupply = unsafe extern "C" fn(User, &CToken, &mut CToken, &HookContext<'_>) -> c_int;
pub(crate) type OnDiscard = unsafe extern "C" fn(User, usize) -> c_int;

/// Each function was set by C together with its `User`, and may be called with it until it is replaced.
#[derive(Default)]
pub(crate) struct Callbacks {
    pub(crate) shift: Option<(OnToken, User)>,
    pub(crate) reduce: Option<(OnReduce, User)>,
    pub(crate) trivia: Option<(OnToken, User)>,
    pub(crate) classify: Option<(OnClassify, User)>,
    pub(crate) supply: Option<(OnSupply, User)>,
    pub(crate) missing: Option<(OnToken, User)>,
    pub(crate) skipped: Option<(OnToken, User)>,
    pub(crate) discard: Option<(OnDiscard, User)>,
}

impl Callbacks {
    /// Whether any is set that a parse without recovery would call.
    fn listen(&self) -> bool {
        let has_hook = self.classify.is_some() || self.supply.is_some();
        has_hook || self.shift.is_some() || self.reduce.is_some() || self.trivia.is_some()
    }
}

/// `lrrt_context`.
pub(crate) struct HookContext<'a> {
    table: &'a Table<'a>,
    context: &'a Context<'a>,
}

pub(crate) struct Relay<'t> {
    table: &'t Table<'t>,
    pub(crate) callbacks: Callbacks,
    pub(crate) builder: Option<TreeBuilder<'t>>,
    pub(crate) forest: Option<Box<dyn ForestSink<'t> + 't>>,
    pub(crate) last_shifted: Range<usize>,
    /// Why a method that cannot fail, such as `trivia`, ended the parse. The parser is given a kind that no table has,
    /// and this takes the place of its error.
    pub(crate) stop: Option<Error>,
}

impl<'t> Relay<'t> {
    pub(crate) fn new(table: &'t Table<'t>) -> Self {
        Relay { table, callbacks: Callbacks::default(), builder: None, forest: None, last_shifted: 0..0, stop: None }
    }

    /// Whether a parse without recovery has more to tell than a tree builder.
    pub(crate) fn is_needed(&self) -> bool {
        self.forest.is_some() || self.callbacks.listen()
    }

    #[inline(never)]
    fn ask(&self, (callback, user): (OnClassify, User), token: Token, context: &Context<'_>) -> Result<Kind, Error> {
        let (mut kind, context) = (token.kind.0, HookContext { table: self.table, context });
        // SAFETY: the pair is from `Callbacks`, and both references outlast the call.
        obey(unsafe { callback(user, &mut kind, token.start, token.end, &context) }, token.span())?;
        terminal(self.table, kind).map_err(|status| {
            let kind = Decimal(kind);
            Error::new(status, &format_args!("the lexer hook gave kind {kind}, which no parser takes")).at(token.span())
        })
    }

    #[inline(never)]
    fn ask_for_token(
        &self,
        (callback, user): (OnSupply, User),
        next: Token,
        context: &Context<'_>,
    ) -> Result<Option<Token>, Error> {
        let mut supplied = CToken { kind: NONE, start: next.start, end: next.start };
        // SAFETY: the pair is from `Callbacks`, and the references outlast the call.
        let verdict =
            unsafe { callback(user, &next.into(), &mut supplied, &HookContext { table: self.table, context }) };
        obey(verdict, next.span())?;
        if supplied.kind == NONE {
            return Ok(None);
        }
        let refusal = |status| Error::new(status, &Plain("the lexer hook supplied a token that no parser takes"));
        supplied.checked(self.table).map(Some).map_err(|status| refusal(status).at(next.span()))
    }

    /// The result of a parse, unless a callback stopped it.
    pub(crate) fn outcome<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        self.stop.take().map_or(result, Err)
    }
}

#[inline(always)]
pub(crate) fn obey(verdict: c_int, span: Range<usize>) -> Result<(), Error> {
    if verdict == 0 { Ok(()) } else { Err(stopped(span)) }
}

#[cold]
#[inline(never)]
fn stopped(span: Range<usize>) -> Error {
    Error::from(Status::PARSE_STOPPED).at(span)
}

#[inline(always)]
pub(crate) fn tell(callback: Option<(OnToken, User)>, token: Token) -> Result<(), Error> {
    let Some((callback, user)) = callback else { return Ok(()) };
    // SAFETY: the pair is from `Callbacks`.
    obey(unsafe { callback(user, token.kind.0, token.start, token.end) }, token.span())
}

impl Sink for Relay<'_> {
    type Error = Error;

    fn begin(&mut self, start: Start) {
        self.last_shifted = 0..0;
        if let Some(builder) = &mut self.builder {
            builder.begin(start);
        }
        if let Some(forest) = &mut self.forest {
            forest.begin(start);
        }
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), Error> {
        self.last_shifted = token.span();
        if let Some(builder) = &mut self.builder {
            builder.shift(token)?;
        }
        if let Some(forest) = &mut self.forest {
            forest.shift(token)?;
        }
        tell(self.callbacks.shift, token)
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Error> {
        if let Some(builder) = &mut self.builder {
            builder.reduce(production, length)?;
        }
        if let Some(forest) = &mut self.forest {
            forest.reduce(production, length)?;
        }
        let Some((callback, user)) = self.callbacks.reduce else { return Ok(()) };
        let node = self.table.node_kind(production).map_or(NONE, |kind| kind.0);
        // SAFETY: the pair is from `Callbacks`.
        obey(unsafe { callback(user, production.0, length, node) }, self.last_shifted.clone())
    }

    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), Error> {
        Ok(self.forest.as_mut().map_or(Ok(()), |forest| forest.choices(choices))?)
    }

    #[inline(always)]
    fn trivia(&mut self, token: Token) {
        if self.stop.is_none() {
            self.stop = tell(self.callbacks.trivia, token).err();
        }
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        self.callbacks.trivia.is_some()
    }

    #[inline(always)]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        match self.callbacks.classify {
            _ if self.stop.is_some() => Kind(NONE),
            None => token.kind,
            Some(callback) => self.ask(callback, token, context).unwrap_or_else(|error| {
                self.stop = Some(error);
                Kind(NONE)
            }),
        }
    }

    #[inline(always)]
    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        let callback = self.callbacks.supply.filter(|_| self.stop.is_none())?;
        self.ask_for_token(callback, next, context).unwrap_or_else(|error| {
            self.stop = Some(error);
            None
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_context_expects(context: Option<&HookContext<'_>>, kind: u32, expects: Out<bool>) -> Status {
    answer(expects, || required(context).and_then(|hook| Ok(hook.context.expects(terminal(hook.table, kind)?))))
}
