//! The lexer hook for `grammars/c11.lrg`: it follows C's scopes, and turns the names of types into `TYPEDEF_NAME`.
//!
//! The grammar does half of the work. It cannot take a `TYPEDEF_NAME` as a tag, as a member, or after another type
//! specifier, so the hook leaves a name alone in those places.
//!
//! It also gives GNU C's keywords for `asm` and `typeof`, unless the text has used them as names, as C11 allows.
//!
//! ```
//! use c_typedefs::Typedefs;
//! use lrrt::{Parser, Table, TreeBuilder};
//!
//! let table = Table::from_bytes(include_bytes!("../../../tables/c11.lrt"))?;
//! let mut sink = (TreeBuilder::new(&table), Typedefs::new(&table));
//! Parser::new(&table).parse("typedef int T; T f(void) { int T; T = 1; }", &mut sink)?;
//! assert_eq!(table.name(sink.0.finish().root().kind()), "TranslationUnit");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod names;

use lrrt::{Context, Kind, ParseError, Production, Sink, Start, Table, Token};

use names::{Name, Names};

/// What a kind of token or node means for scopes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    None,
    // Tokens.
    Typedef,
    OpenParenthesis,
    OpenBrace,
    Do,
    While,
    Else,
    /// `if`, `for` or `switch`.
    OpensStatement,
    // Nodes.
    NameDeclarator,
    FunctionDeclarator,
    Declared,
    Parameter,
    Field,
    Enumerator,
    Head,
    Declaration,
    /// A node that is a scope, and no statement.
    Scope,
    /// A statement that is a scope.
    ScopedStatement,
    Statement,
}

impl Role {
    fn of(table: &Table<'_>, kind: Kind) -> Role {
        match table.name(kind) {
            "\"typedef\"" => Role::Typedef,
            "\"(\"" => Role::OpenParenthesis,
            "LBRACE" => Role::OpenBrace,
            "\"do\"" => Role::Do,
            "\"while\"" => Role::While,
            "\"else\"" => Role::Else,
            "\"if\"" | "\"for\"" | "\"switch\"" => Role::OpensStatement,
            "NameDeclarator" => Role::NameDeclarator,
            "FunctionDeclarator" => Role::FunctionDeclarator,
            "Declared" => Role::Declared,
            "Parameter" => Role::Parameter,
            "Field" | "BitField" => Role::Field,
            "Enumerator" => Role::Enumerator,
            "Head" => Role::Head,
            "Declaration" => Role::Declaration,
            "Function" | "AbstractFunction" => Role::Scope,
            "Block" | "If" | "Switch" | "While" | "Do" | "For" => Role::ScopedStatement,
            _ if table.rule_name(kind) == Some("statement") => Role::Statement,
            _ => Role::None,
        }
    }
}

/// What the hook knows of one entry of the parser's stack.
#[derive(Clone, Copy)]
struct Entry {
    /// The token's role, or `Role::None` once it has been reduced.
    role: Role,
    /// The name that it starts with.
    name: Option<Name>,
    /// The state of the scopes before it.
    mark: usize,
    /// Whether it starts within a `typedef` declaration.
    in_typedef: bool,
}

/// A word that is a keyword in GNU C, and a name in C11.
struct GnuWord {
    text: &'static [u8],
    keyword: Kind,
    /// C11 declares a name before it is used, and a declaration has it where the keyword cannot be.
    is_name: bool,
}

/// A [`Sink`] that classifies identifiers. Use it alone to recognise C, or in a pair with another sink.
pub struct Typedefs<'t> {
    table: &'t Table<'t>,
    identifier: Kind,
    typedef_name: Kind,
    integer: Kind,
    star: Kind,
    gnu_words: [GnuWord; 2],
    /// Indexed by kind.
    roles: Vec<Role>,
    names: Names,
    stack: Vec<Entry>,
    /// The name in the token that was classified and is not yet shifted.
    next_name: Option<Name>,
    /// The names of the unfinished declarators, each with its place on the stack. Parameters nest them.
    declarators: Vec<(Option<Name>, usize)>,
    /// The names that the outermost declarator's first parameter list declared.
    parameters: Vec<Name>,
    awaits_parameters: bool,
    /// Parameters and members cannot be typedefs, so only a statement expression has to put this aside.
    in_typedef: bool,
    after_statement: bool,
}

impl<'t> Typedefs<'t> {
    /// A hook for any number of parses with `table`.
    ///
    /// # Panics
    ///
    /// If the table lacks the tokens of `grammars/c11.lrg`.
    pub fn new(table: &'t Table<'t>) -> Self {
        let token = |name| table.token(name).unwrap_or_else(|| panic!("the table has no token {name}"));
        Typedefs {
            table,
            identifier: token("IDENTIFIER"),
            typedef_name: token("TYPEDEF_NAME"),
            integer: token("INTEGER"),
            star: token("\"*\""),
            gnu_words: [
                GnuWord { text: b"asm", keyword: token("\"__asm__\""), is_name: false },
                GnuWord { text: b"typeof", keyword: token("\"__typeof__\""), is_name: false },
            ],
            roles: table.kinds().map(|kind| Role::of(table, kind)).collect(),
            names: Names::default(),
            stack: Vec::new(),
            next_name: None,
            declarators: Vec::new(),
            parameters: Vec::new(),
            awaits_parameters: false,
            in_typedef: false,
            after_statement: false,
        }
    }

    /// Acts on a node whose children are the stack's entries from `base` up.
    fn finish_node(&mut self, role: Role, base: usize) {
        let Entry { name, mark, in_typedef, .. } = self.stack[base];
        match role {
            Role::NameDeclarator => {
                if self.declarators.is_empty() {
                    self.parameters.clear();
                    self.awaits_parameters = true;
                }
                self.declarators.push((name, base));
            }
            Role::FunctionDeclarator => {
                let mark = self.stack[base + 1].mark;
                // In `int (*f(int a))(int b) { … }` the body sees `a`, and not `b`.
                if self.awaits_parameters && self.declarators.len() == 1 {
                    self.parameters.extend(self.names.declared_since(mark));
                    self.awaits_parameters = false;
                }
                self.names.restore(mark);
            }
            Role::Declared | Role::Parameter => {
                if let Some((Some(name), _)) = self.declarators.pop() {
                    self.names.declare(name, role == Role::Declared && self.in_typedef);
                }
            }
            // Members have a name space of their own. A bit-field may have no declarator.
            Role::Field => _ = self.declarators.pop_if(|&mut (_, place)| place >= base),
            Role::Enumerator => name.into_iter().for_each(|name| self.names.declare(name, false)),
            Role::Head => {
                self.declarators.pop();
                self.parameters.iter().for_each(|&name| self.names.declare(name, false));
            }
            Role::Declaration => self.in_typedef = false,
            Role::Scope => self.names.restore(mark),
            Role::ScopedStatement => {
                self.names.restore(mark);
                self.in_typedef = in_typedef;
            }
            _ => {}
        }
        self.after_statement = matches!(role, Role::Statement | Role::ScopedStatement);
    }

    /// The keyword that `token` stands for, if it is `asm` or `typeof` and no name.
    #[inline]
    fn gnu_keyword(&mut self, token: Token, context: &Context<'_>) -> Option<Kind> {
        let (text, rest) = (context.text_of(token), &context.text()[token.end - context.offset()..]);
        let word = self.gnu_words.iter_mut().find(|word| word.text == text && !word.is_name)?;
        // Both fit at a label, at an old-style parameter, and in the declarator of `void f(int (typeof(int)))`.
        let starts_declarator = context.expects(self.star) && !context.expects(self.integer);
        word.is_name = !context.expects(word.keyword)
            || starts_declarator
            || !skip_blanks(rest).first().is_some_and(|&next| matches!(next, b'(' | b'_' | b'a'..=b'z'));
        (!word.is_name).then_some(word.keyword)
    }

    /// Ends the scopes of the statements that only wait to see whether an `else` comes.
    ///
    /// In `for (int T;;) if (a) b(); T c;` the parser cannot reduce the loop until the last `T` has been classified.
    fn end_open_statements(&mut self) {
        let in_block = self.stack.iter().rev().take_while(|entry| entry.role != Role::OpenBrace);
        if let Some(outermost) =
            in_block.filter(|entry| matches!(entry.role, Role::OpensStatement | Role::While)).last()
        {
            self.names.restore(outermost.mark);
        }
    }
}

/// Passes over white space, comments and the preprocessor's lines.
fn skip_blanks(mut text: &[u8]) -> &[u8] {
    loop {
        let length = match text {
            [b' ' | b'\t'..=b'\r', ..] => Some(1),
            [b'/', b'*', rest @ ..] => rest.windows(2).position(|pair| pair == b"*/").map(|at| at + 4),
            [b'#', ..] | [b'/', b'/', ..] => text.iter().position(|byte| matches!(byte, b'\n' | b'\r')),
            _ => None,
        };
        let Some(length) = length else { return text };
        text = &text[length..];
    }
}

impl Sink for Typedefs<'_> {
    type Error = ParseError;

    fn begin(&mut self, _: Start) {
        self.names.clear();
        self.stack.clear();
        self.declarators.clear();
        self.gnu_words.iter_mut().for_each(|word| word.is_name = false);
        (self.next_name, self.in_typedef, self.after_statement) = (None, false, false);
    }

    #[inline]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        if token.kind != self.identifier {
            return token.kind;
        }
        if let Some(keyword) = self.gnu_keyword(token, context) {
            return keyword;
        }
        if self.after_statement {
            self.end_open_statements();
        }
        let text = context.text_of(token);
        self.next_name = if self.in_typedef { Some(self.names.intern(text)) } else { self.names.find(text) };
        // A type's name is no variable either. Where an operand could start, the parser must see it to refuse it.
        let is_type = self.next_name.is_some_and(|name| self.names.is_type(name))
            && (context.expects(self.typedef_name) || context.expects(self.integer));
        if is_type { self.typedef_name } else { token.kind }
    }

    #[inline]
    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        let role = self.roles[token.kind.0 as usize];
        let in_typedef = self.in_typedef;
        match (role, &self.stack[..]) {
            (Role::Typedef, _) => self.in_typedef = true,
            (Role::OpenBrace, [.., Entry { role: Role::OpenParenthesis, .. }]) => self.in_typedef = false,
            // A statement inside another is a scope even without braces.
            (Role::Else, [.., body]) => self.names.restore(body.mark),
            (Role::While, [.., Entry { role: Role::Do, .. }, body]) if self.after_statement => {
                self.names.restore(body.mark);
            }
            _ => {}
        }
        self.after_statement = false;
        self.stack.push(Entry { role, name: self.next_name.take(), mark: self.names.mark(), in_typedef });
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        let base = self.stack.len() - length;
        if length == 0 {
            self.stack.push(Entry {
                role: Role::None,
                name: None,
                mark: self.names.mark(),
                in_typedef: self.in_typedef,
            });
        }
        match self.table.node_kind(production).map(|kind| self.roles[kind.0 as usize]) {
            None | Some(Role::None) => {}
            Some(role) => self.finish_node(role, base),
        }
        self.stack.truncate(base + 1);
        self.stack[base].role = Role::None;
        Ok(())
    }
}
