// Written by lrgen. Change the grammar, and not this file.

#[allow(unused_imports, unreachable_pub)]
pub use self::generated::*;

#[rustfmt::skip]
#[allow(
    dead_code,
    unreachable_pub,
    unused_qualifications,
    clippy::all,
    clippy::pedantic
)]
mod generated {
    /// Tables of this grammar, and no other, have this fingerprint.
    pub const FINGERPRINT: u64 = 0xd8e144626fffa3cb;

    /// The table that was built with this module.
    pub fn table() -> Result<::lrrt::Table<'static>, ::lrrt::LoadError> {
        load(include_bytes!("order.lrt"))
    }

    /// Validates `bytes`, and refuses a table of another grammar.
    pub fn load(bytes: &[u8]) -> Result<::lrrt::Table<'_>, ::lrrt::LoadError> {
        let table = ::lrrt::Table::from_bytes(bytes)?;
        table.require_fingerprint(FINGERPRINT)?;
        Ok(table)
    }

    /// The grammar's tokens.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub enum Token {
        /// `$end`
        EndOfInput = 0,
        /// `NUM`
        Num = 1,
        /// `NAME`
        Name = 2,
        /// `"for"`
        For = 3,
        /// `":"`
        Colon = 4,
        /// `","`
        Comma = 5,
        /// `"!"`
        Bang = 6,
        /// `"?"`
        Question = 7,
        /// `"("`
        Lparen = 8,
        /// `")"`
        Rparen = 9,
        /// `"*"`
        Star = 10,
        /// `"+"`
        Plus = 11,
        /// `$skip`
        Skip = 12,
    }

    impl Token {
        /// Its number in the table.
        pub const fn kind(self) -> ::lrrt::Kind {
            ::lrrt::Kind(self as u32)
        }

        /// The token with this number, if it is one.
        pub const fn of(kind: ::lrrt::Kind) -> Option<Self> {
            match kind.0 {
                0 => Some(Self::EndOfInput),
                1 => Some(Self::Num),
                2 => Some(Self::Name),
                3 => Some(Self::For),
                4 => Some(Self::Colon),
                5 => Some(Self::Comma),
                6 => Some(Self::Bang),
                7 => Some(Self::Question),
                8 => Some(Self::Lparen),
                9 => Some(Self::Rparen),
                10 => Some(Self::Star),
                11 => Some(Self::Plus),
                12 => Some(Self::Skip),
                _ => None,
            }
        }
    }

    /// The grammar's rules.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub enum Rule {
        /// `order`
        Order,
        /// `line`
        Line,
        /// `amount`
        Amount,
    }

    impl Rule {
        /// The rule that has an alternative of this kind, if one does.
        pub const fn of(kind: ::lrrt::Kind) -> Option<Self> {
            match kind.0 {
                13..=13 => Some(Self::Order),
                14..=14 => Some(Self::Line),
                15..=18 => Some(Self::Amount),
                _ => None,
            }
        }
    }

    #[allow(unused_imports)]
    use ::lrrt::typed::{Error, Lexeme, Values, Vec};

    /// Gives each phrase a value, from the leaves up. `'s` is the lifetime of the text.
    pub trait Actions<'s> {
        /// What an action can end the parse with.
        type Error;

        /// `order`
        type Order;

        /// `line`
        type Line;

        /// `amount`
        type Amount;

        /// `order : "for" buyer:NAME ":" lines:{line ","}+ note:("!" | "?" NAME NAME)?`
        fn order(
            &mut self,
            buyer: Lexeme<'s>,
            lines: Vec<Self::Line>,
            note: Option<OneOf2<Lexeme<'s>, (Lexeme<'s>, Lexeme<'s>)>>,
        ) -> Result<Self::Order, Self::Error>;

        /// `line : amount:amount? goods:NAME`
        fn line(
            &mut self,
            amount: Option<Self::Amount>,
            goods: Lexeme<'s>,
        ) -> Result<Self::Line, Self::Error>;

        /// `amount : NUM`
        fn count(&mut self, num: Lexeme<'s>) -> Result<Self::Amount, Self::Error>;

        /// `amount : "(" amount ")"`
        fn amount_bracket(
            &mut self,
            amount: Self::Amount,
        ) -> Result<Self::Amount, Self::Error> {
            Ok(amount)
        }

        /// `amount : left:amount "*" right:amount`
        fn times(
            &mut self,
            left: Self::Amount,
            right: Self::Amount,
        ) -> Result<Self::Amount, Self::Error>;

        /// `amount : left:amount "+" right:amount`
        fn plus(
            &mut self,
            left: Self::Amount,
            right: Self::Amount,
        ) -> Result<Self::Amount, Self::Error>;

        /// Is told the span of each phrase, just before its action.
        fn locate(&mut self, _span: ::core::ops::Range<usize>) {}
    }

    enum Value<'s, A: Actions<'s>> {
        Token(Lexeme<'s>),
        N0(A::Order),
        N1(A::Line),
        N2(A::Amount),
        N3(Vec<A::Line>),
    }

    /// The sink that runs [`Actions`]. The `parse_` functions use it; use it directly to push tokens.
    pub struct Evaluator<'s, 'a, A: Actions<'s>> {
        actions: &'a mut A,
        values: Values<'s, Value<'s, A>>,
    }

    impl<'s, A: Actions<'s>> ::lrrt::Sink for Evaluator<'s, '_, A> {
        type Error = Error<A::Error>;

        fn begin(&mut self, _: ::lrrt::Start) {
            self.values.clear();
        }

        fn discard(&mut self, count: usize) {
            self.values.discard(count);
        }

        fn shift(&mut self, token: ::lrrt::Token) -> Result<(), Self::Error> {
            self.values.shift(token, Value::Token);
            Ok(())
        }

        fn reduce(
            &mut self,
            production: ::lrrt::Production,
            length: usize,
        ) -> Result<(), Self::Error> {
            let span = self.values.join(length);
            let value = match production.0 {
                0 => self.reduce_0(span)?,
                1 => self.reduce_1(span)?,
                2 => self.reduce_2(span)?,
                3 => self.reduce_3(span)?,
                4 => self.reduce_4(span)?,
                5 => self.reduce_5(span)?,
                6 => self.reduce_6(span)?,
                7 => self.reduce_7(span)?,
                8 => self.reduce_8(span)?,
                9 => self.reduce_9(span)?,
                10 => self.reduce_10(span)?,
                _ => return Ok(()),
            };
            self.values.push(value);
            Ok(())
        }
    }
    type Span = ::core::ops::Range<usize>;
    type Reduced<'s, A> = Result<Value<'s, A>, Error<<A as Actions<'s>>::Error>>;

    impl<'s, 'a, A: Actions<'s>> Evaluator<'s, 'a, A> {
        /// A sink for tokens whose spans are in `text`.
        pub fn new(text: &'s str, actions: &'a mut A) -> Self {
            Self {
                actions,
                values: Values::new(text),
            }
        }

        fn reduce_0(&mut self, _: Span) -> Reduced<'s, A> {
            let Some(Value::N1(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            Ok(Value::N3(Vec::from([v0])))
        }

        fn reduce_1(&mut self, _: Span) -> Reduced<'s, A> {
            let Some(Value::N1(v2)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::N3(mut v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            v0.push(v2);
            Ok(Value::N3(v0))
        }

        fn reduce_2(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::Token(v4)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            let Some(Value::N3(v3)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::Token(v1)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            A::locate(self.actions, span.clone());
            let result = A::order(self.actions, v1, v3, Some(OneOf2::Choice1(v4)));
            Ok(Value::N0(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_3(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::Token(v6)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            let Some(Value::Token(v5)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::N3(v3)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::Token(v1)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            A::locate(self.actions, span.clone());
            let result = A::order(self.actions, v1, v3, Some(OneOf2::Choice2((v5, v6))));
            Ok(Value::N0(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_4(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::N3(v3)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::Token(v1)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            A::locate(self.actions, span.clone());
            let result = A::order(self.actions, v1, v3, None);
            Ok(Value::N0(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_5(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::Token(v1)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            let Some(Value::N2(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            A::locate(self.actions, span.clone());
            let result = A::line(self.actions, Some(v0), v1);
            Ok(Value::N1(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_6(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::Token(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            A::locate(self.actions, span.clone());
            let result = A::line(self.actions, None, v0);
            Ok(Value::N1(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_7(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::Token(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            A::locate(self.actions, span.clone());
            let result = A::count(self.actions, v0);
            Ok(Value::N2(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_8(&mut self, span: Span) -> Reduced<'s, A> {
            self.values.pop();
            let Some(Value::N2(v1)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            A::locate(self.actions, span.clone());
            let result = A::amount_bracket(self.actions, v1);
            Ok(Value::N2(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_9(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::N2(v2)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::N2(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            A::locate(self.actions, span.clone());
            let result = A::times(self.actions, v0, v2);
            Ok(Value::N2(result.map_err(|error| self.values.failure(error, span))?))
        }

        fn reduce_10(&mut self, span: Span) -> Reduced<'s, A> {
            let Some(Value::N2(v2)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            self.values.pop();
            let Some(Value::N2(v0)) = self.values.pop() else {
                return Err(self.values.mismatch());
            };
            A::locate(self.actions, span.clone());
            let result = A::plus(self.actions, v0, v2);
            Ok(Value::N2(result.map_err(|error| self.values.failure(error, span))?))
        }
    }

    /// Makes `Order` the parser's start symbol, if its table is of this grammar.
    pub fn start_order(
        parser: &mut ::lrrt::Parser<'_>,
    ) -> Result<(), ::lrrt::ParseError> {
        ::lrrt::typed::start(parser, FINGERPRINT, 0)
    }

    /// Parses `text` as `Order`, and gives its value.
    pub fn parse_order<'s, A: Actions<'s>>(
        parser: &mut ::lrrt::Parser<'_>,
        text: &'s str,
        actions: &mut A,
    ) -> Result<A::Order, Error<A::Error>> {
        let mut evaluator = Evaluator::new(text, actions);
        start_order(parser)?;
        parser.parse(text, &mut evaluator)?;
        evaluator.finish_order()
    }

    /// Parses the caller's tokens, whose spans are in `text`, as `Order`, and gives its value.
    pub fn tokens_to_order<'s, A: Actions<'s>>(
        parser: &mut ::lrrt::Parser<'_>,
        text: &'s str,
        tokens: impl IntoIterator<Item = ::lrrt::Token>,
        actions: &mut A,
    ) -> Result<A::Order, Error<A::Error>> {
        let mut evaluator = Evaluator::new(text, actions);
        start_order(parser)?;
        parser
            .parse_tokens(tokens, &mut evaluator)
            .map_err(|error| match error {
                Error::Parse(error) => Error::Parse(error.located(text.as_bytes())),
                other => other,
            })?;
        evaluator.finish_order()
    }

    impl<'s, A: Actions<'s>> Evaluator<'s, '_, A> {
        /// The value of the `Order` that has been parsed.
        pub fn finish_order(&mut self) -> Result<A::Order, Error<A::Error>> {
            match self.values.pop() {
                Some(Value::N0(value)) => Ok(value),
                _ => Err(self.values.mismatch()),
            }
        }
    }

    /// Makes `Amount` the parser's start symbol, if its table is of this grammar.
    pub fn start_amount(
        parser: &mut ::lrrt::Parser<'_>,
    ) -> Result<(), ::lrrt::ParseError> {
        ::lrrt::typed::start(parser, FINGERPRINT, 1)
    }

    /// Parses `text` as `Amount`, and gives its value.
    pub fn parse_amount<'s, A: Actions<'s>>(
        parser: &mut ::lrrt::Parser<'_>,
        text: &'s str,
        actions: &mut A,
    ) -> Result<A::Amount, Error<A::Error>> {
        let mut evaluator = Evaluator::new(text, actions);
        start_amount(parser)?;
        parser.parse(text, &mut evaluator)?;
        evaluator.finish_amount()
    }

    /// Parses the caller's tokens, whose spans are in `text`, as `Amount`, and gives its value.
    pub fn tokens_to_amount<'s, A: Actions<'s>>(
        parser: &mut ::lrrt::Parser<'_>,
        text: &'s str,
        tokens: impl IntoIterator<Item = ::lrrt::Token>,
        actions: &mut A,
    ) -> Result<A::Amount, Error<A::Error>> {
        let mut evaluator = Evaluator::new(text, actions);
        start_amount(parser)?;
        parser
            .parse_tokens(tokens, &mut evaluator)
            .map_err(|error| match error {
                Error::Parse(error) => Error::Parse(error.located(text.as_bytes())),
                other => other,
            })?;
        evaluator.finish_amount()
    }

    impl<'s, A: Actions<'s>> Evaluator<'s, '_, A> {
        /// The value of the `Amount` that has been parsed.
        pub fn finish_amount(&mut self) -> Result<A::Amount, Error<A::Error>> {
            match self.values.pop() {
                Some(Value::N2(value)) => Ok(value),
                _ => Err(self.values.mismatch()),
            }
        }
    }

    /// The value of a group whose choices differ in type.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum OneOf2<T1, T2> {
        /// Choice 1 of the group.
        Choice1(T1),
        /// Choice 2 of the group.
        Choice2(T2),
    }

    /// Typed views of a tree. Start with `cast` on its root.
    pub mod view {
        /// `order`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Order<'t> {
            /// See [`type@OrderNode`].
            OrderNode(OrderNode<'t>),
        }

        impl<'t> Order<'t> {
            /// `node` as a phrase of this rule, if it is one, from a table of this grammar.
            pub fn cast(node: ::lrrt::Node<'t>) -> Option<Self> {
                match node.kind().0 {
                    _ if node.tree().table().fingerprint() != super::FINGERPRINT => None,
                    13 => Some(Self::OrderNode(OrderNode(node))),
                    _ => None,
                }
            }

            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                match self {
                    Self::OrderNode(view) => view.0,
                }
            }
        }

        /// `order : "for" buyer:NAME ":" lines:{line ","}+ note:("!" | "?" NAME NAME)?`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct OrderNode<'t>(::lrrt::Node<'t>);

        impl<'t> OrderNode<'t> {
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                self.0
            }

            /// `buyer:`
            pub fn buyer(self) -> Option<::lrrt::Node<'t>> {
                self.0.child_with(::lrrt::Field(0))
            }

            /// `lines:`
            pub fn lines(self) -> impl Iterator<Item = Line<'t>> {
                self.0.children_with(::lrrt::Field(1)).filter_map(Line::cast)
            }

            /// `note:`
            pub fn note(self) -> impl Iterator<Item = ::lrrt::Node<'t>> {
                self.0.children_with(::lrrt::Field(2))
            }
        }

        /// `line`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Line<'t> {
            /// See [`type@LineNode`].
            LineNode(LineNode<'t>),
        }

        impl<'t> Line<'t> {
            /// `node` as a phrase of this rule, if it is one, from a table of this grammar.
            pub fn cast(node: ::lrrt::Node<'t>) -> Option<Self> {
                match node.kind().0 {
                    _ if node.tree().table().fingerprint() != super::FINGERPRINT => None,
                    14 => Some(Self::LineNode(LineNode(node))),
                    _ => None,
                }
            }

            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                match self {
                    Self::LineNode(view) => view.0,
                }
            }
        }

        /// `line : amount:amount? goods:NAME`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct LineNode<'t>(::lrrt::Node<'t>);

        impl<'t> LineNode<'t> {
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                self.0
            }

            /// `amount:`
            pub fn amount(self) -> Option<Amount<'t>> {
                self.0.child_with(::lrrt::Field(3)).and_then(Amount::cast)
            }

            /// `goods:`
            pub fn goods(self) -> Option<::lrrt::Node<'t>> {
                self.0.child_with(::lrrt::Field(4))
            }
        }

        /// `amount`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Amount<'t> {
            /// See [`type@Count`].
            Count(Count<'t>),
            /// See [`type@Times`].
            Times(Times<'t>),
            /// See [`type@Plus`].
            Plus(Plus<'t>),
        }

        impl<'t> Amount<'t> {
            /// `node` as a phrase of this rule, if it is one, from a table of this grammar.
            pub fn cast(node: ::lrrt::Node<'t>) -> Option<Self> {
                match node.kind().0 {
                    _ if node.tree().table().fingerprint() != super::FINGERPRINT => None,
                    15 => Some(Self::Count(Count(node))),
                    17 => Some(Self::Times(Times(node))),
                    18 => Some(Self::Plus(Plus(node))),
                    _ => None,
                }
            }

            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                match self {
                    Self::Count(view) => view.0,
                    Self::Times(view) => view.0,
                    Self::Plus(view) => view.0,
                }
            }
        }

        /// `amount : NUM`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Count<'t>(::lrrt::Node<'t>);

        impl<'t> Count<'t> {
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                self.0
            }
        }

        /// `amount : left:amount "*" right:amount`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Times<'t>(::lrrt::Node<'t>);

        impl<'t> Times<'t> {
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                self.0
            }

            /// `left:`
            pub fn left(self) -> Option<Amount<'t>> {
                self.0.child_with(::lrrt::Field(5)).and_then(Amount::cast)
            }

            /// `right:`
            pub fn right(self) -> Option<Amount<'t>> {
                self.0.child_with(::lrrt::Field(6)).and_then(Amount::cast)
            }
        }

        /// `amount : left:amount "+" right:amount`
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Plus<'t>(::lrrt::Node<'t>);

        impl<'t> Plus<'t> {
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {
                self.0
            }

            /// `left:`
            pub fn left(self) -> Option<Amount<'t>> {
                self.0.child_with(::lrrt::Field(5)).and_then(Amount::cast)
            }

            /// `right:`
            pub fn right(self) -> Option<Amount<'t>> {
                self.0.child_with(::lrrt::Field(6)).and_then(Amount::cast)
            }
        }
    }
}
