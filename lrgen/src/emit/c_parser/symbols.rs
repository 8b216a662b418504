//! The numbers and the names of the symbols: the tokens, `$accept`, then the rules.

use super::CParser;
use super::text::{Text, literal};
use crate::base::identifiers::Identifiers;
use crate::base::ids::Id;
use crate::read::model::TokenId;
use crate::read::yacc::program::settings::Messages;
use crate::read::yacc::program::{ERROR_TOKEN, Named, UNDEFINED_TOKEN, is_c_name};

/// Room for the words around the names of a message, in any language.
const MESSAGE_FRAME: usize = 256;

impl CParser<'_> {
    pub(super) fn symbol_number(&self, symbol: Named) -> usize {
        match symbol {
            Named::Token(token) => token.index(),
            Named::Rule(rule) => self.model.tokens.len() + 1 + rule.index(),
        }
    }

    /// Every symbol in order. `None` is `$accept`.
    fn symbols(&self) -> impl Iterator<Item = Option<Named>> {
        let tokens = self.model.tokens.ids().map(|token| Some(Named::Token(token)));
        tokens.chain([None]).chain(self.model.rules.ids().map(|rule| Some(Named::Rule(rule))))
    }

    /// As the grammar spells it, or its alias.
    pub(super) fn raw_name(&self, symbol: Named) -> &str {
        match symbol {
            Named::Rule(rule) => &self.model.rules[rule].name,
            Named::Token(token) => match (token, self.model.tokens[token].display_name()) {
                (TokenId::END, lrrt::format::END_NAME) => "\"end of file\"",
                (UNDEFINED_TOKEN, "YYUNDEF") => "\"invalid token\"",
                (_, name) => name,
            },
        }
    }

    pub(super) fn symbol_kinds(&self, text: &mut Text<'_>) {
        let settings = &self.program.settings;
        let (prefix, mut taken) = (&settings.symbol_prefix, Identifiers::reserving(["YYEMPTY"]));
        text.line(&format!("typedef enum yysymbol_kind_t {{\n    {prefix}YYEMPTY = -2,"));
        let mut names: Vec<String> = Vec::new();
        for (number, symbol) in self.symbols().enumerate() {
            let own = match symbol {
                None => "YYACCEPT",
                Some(Named::Token(ERROR_TOKEN)) => "YYerror",
                Some(Named::Token(token)) if self.model.tokens[token].name == lrrt::format::END_NAME => "YYEOF",
                Some(Named::Token(token)) => &self.model.tokens[token].name,
                Some(Named::Rule(rule)) => &self.model.rules[rule].name,
            };
            let name = if is_c_name(own) { own.to_owned() } else { format!("yy{number}") };
            names.push(format!("    {prefix}{} = {number}", taken.fresh(&name, "_")));
        }
        text.line(&format!("{}\n}} yysymbol_kind_t;", names.join(",\n")));
        // The template and the user's code say `YY`.
        let capitals = settings.api_prefix.to_ascii_uppercase();
        if capitals != "YY" {
            text.line(&format!("#ifndef YYDEBUG\n#define YYDEBUG {capitals}DEBUG\n#endif"));
            text.line(&format!("#ifdef {capitals}LTYPE_IS_TRIVIAL\n#undef YYLTYPE_IS_TRIVIAL\n#define YYLTYPE_IS_TRIVIAL {capitals}LTYPE_IS_TRIVIAL\n#endif"));
        }
    }

    pub(super) fn names(&self, text: &mut Text<'_>) {
        let raw = || self.symbols().map(|symbol| symbol.map_or("$accept", |symbol| self.raw_name(symbol)));
        if self.program.settings.has_token_table {
            text.array(
                "char *const yytname[] YYLR_MAY_BE_UNUSED",
                &mut raw().map(|name| literal(name.as_bytes())).chain(["0".to_owned()]),
            );
        }
        let shown: Vec<Vec<u8>> = raw().map(|name| shown_name(name, self.program.settings.messages)).collect();
        let longest = shown.iter().take(self.model.tokens.len()).map(Vec::len).max().unwrap_or(0);
        text.line(&format!("#define YYLR_MESSAGE_SIZE {}", MESSAGE_FRAME + 5 * longest));
        text.array("char *const yylr_names[]", &mut shown.iter().map(|name| literal(name)));
    }
}

/// An alias loses its quotes. With `parse.error verbose`, one that could then be misread keeps them, as in Bison.
fn shown_name(name: &str, messages: Messages) -> Vec<u8> {
    let Some(inside) = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return name.into() };
    let is_plain = !inside.replace("\\\\", "").contains(['\'', ',', '\\']);
    if !is_plain && matches!(messages, Messages::Simple | Messages::Verbose) {
        return name.into();
    }
    let (mut shown, mut rest) = (Vec::new(), inside);
    while let Some((before, escape)) = rest.split_once('\\') {
        let digits = |from: usize, most: usize, radix: u32| {
            from + escape[from..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count()
        };
        let length = match escape.chars().next() {
            Some('0'..='7') => digits(0, 3, 8),
            Some('x') => digits(1, 2, 16),
            Some('u') => digits(1, 4, 16),
            Some('U') => digits(1, 8, 16),
            other => other.map_or(0, char::len_utf8),
        };
        shown.extend(before.bytes());
        match crate::read::yacc::character_value(&rest[before.len()..][..1 + length]) {
            Some(value) => match u8::try_from(value) {
                Ok(byte) => shown.push(byte),
                Err(_) => shown.extend(char::from_u32(value).unwrap_or('?').to_string().bytes()),
            },
            None => shown.extend(escape[..length].bytes()),
        }
        rest = &escape[length..];
    }
    shown.extend(rest.bytes());
    shown
}
