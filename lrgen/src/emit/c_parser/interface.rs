//! What a lexer and a caller need: the tokens, the types of values and locations, and `yyparse`.

use super::CParser;
use super::text::{Text, comment};
use crate::read::model::TokenId;
use crate::read::yacc::program::settings::{Purity, ValueType};
use crate::read::yacc::program::{ERROR_TOKEN, Place, UNDEFINED_TOKEN, is_c_name, member_name};

impl CParser<'_> {
    /// What takes the place of `YY`.
    fn capitals(&self) -> String {
        self.program.settings.api_prefix.to_ascii_uppercase()
    }

    /// Lets the user's code say `yy` whatever the prefix is.
    pub(super) fn renamings(&self, text: &mut Text<'_>) {
        let settings = &self.program.settings;
        let is_pure = settings.purity != Purity::Impure;
        // Code asks for these to learn whether it has Bison's features.
        text.line(&format!("#define YYBISON 30802\n#define YYPURE {}", u8::from(is_pure)));
        let types = ["STYPE", "LTYPE"].into_iter().take(1 + usize::from(settings.has_locations));
        for name in types.filter(|_| settings.api_prefix != "yy") {
            text.line(&format!("#define YY{name} {}{name}", self.capitals()));
        }
        let globals = ["lval", "char", "lloc"].into_iter().take(if is_pure {
            0
        } else {
            2 + usize::from(settings.has_locations)
        });
        for name in ["parse", "lex", "error", "debug", "nerrs"]
            .into_iter()
            .chain(globals)
            .filter(|_| settings.name_prefix != "yy")
        {
            text.line(&format!("#define yy{name} {}{name}", settings.name_prefix));
        }
    }

    /// `header` is the name of the file that has it too.
    pub(super) fn interface(&self, text: &mut Text<'_>, header: Option<&str>) {
        let (settings, capitals) = (&self.program.settings, self.capitals());
        let prefix = &settings.name_prefix;
        if let Some(header) = header {
            let guard = format!("YY_{prefix}_{header}_INCLUDED")
                .to_ascii_uppercase()
                .replace(|part: char| !part.is_ascii_alphanumeric(), "_");
            text.line(&format!("#ifndef {guard}\n#define {guard}"));
        }
        let traces = u8::from(settings.traces);
        text.line(&format!("#ifndef {capitals}DEBUG"));
        text.line(&match &*capitals {
            "YY" => format!("#define YYDEBUG {traces}"),
            _ => format!(
                "#ifdef YYDEBUG\n#define {capitals}DEBUG (YYDEBUG + 0)\n#else\n#define {capitals}DEBUG {traces}\n#endif"
            ),
        });
        text.line(&format!("#endif\n#if {capitals}DEBUG\nextern int {prefix}debug;\n#endif"));
        self.blocks(text, Place::Requires);
        self.token_kinds(text);
        self.value_type(text);
        if settings.has_locations {
            let fields = "    int first_line;\n    int first_column;\n    int last_line;\n    int last_column;";
            text.line(&match &settings.location_type {
                Some(named) => format!("typedef {named} {capitals}LTYPE;"),
                None => unless_declared(
                    &format!("{capitals}LTYPE"),
                    &format!("typedef struct {capitals}LTYPE {{\n{fields}\n}} {capitals}LTYPE;"),
                ),
            });
        }
        if settings.purity == Purity::Impure {
            text.line(&format!("extern {capitals}STYPE {prefix}lval;"));
            if settings.has_locations {
                text.line(&format!("extern {capitals}LTYPE {prefix}lloc;"));
            }
        }
        text.line(&format!("int {prefix}parse({});", self.parse_parameters()));
        self.blocks(text, Place::Provides);
        if header.is_some() {
            text.line("#endif");
        }
    }

    /// A token's name in C, unless it has none.
    pub(super) fn token_name(&self, token: TokenId) -> Option<String> {
        let name = match (token, &*self.model.tokens[token].name) {
            (_, lrrt::format::END_NAME) => format!("{}EOF", self.capitals()),
            (ERROR_TOKEN, _) => format!("{}error", self.capitals()),
            (UNDEFINED_TOKEN, _) => format!("{}UNDEF", self.capitals()),
            (_, name) => name.to_owned(),
        };
        is_c_name(&name).then_some(name)
    }

    fn token_kinds(&self, text: &mut Text<'_>) {
        let (settings, capitals) = (&self.program.settings, self.capitals());
        let (prefix, api) = (&settings.token_prefix, &settings.api_prefix);
        let named = self.model.tokens.ids().filter_map(|token| Some((self.token_name(token)?, token)));
        let named: Vec<_> =
            named.map(|(name, token)| (format!("{prefix}{name}"), self.program.numbers[token], token)).collect();
        text.line(&format!("#ifndef {capitals}TOKENTYPE\n#define {capitals}TOKENTYPE\nenum {api}tokentype {{"));
        text.line(&format!("    {prefix}{capitals}EMPTY = -2,"));
        for (index, (name, number, token)) in named.iter().enumerate() {
            let comma = if index + 1 < named.len() { "," } else { "" };
            let alias = self.model.tokens[*token].alias.as_deref().map(comment).unwrap_or_default();
            text.line(format!("    {name} = {number}{comma} {alias}").trim_end());
        }
        text.line(&format!("}};\ntypedef enum {api}tokentype {api}token_kind_t;\n#endif"));
        if settings.has_token_macros {
            text.line(&format!("#define {prefix}{capitals}EMPTY -2"));
            named.iter().for_each(|(name, number, _)| text.line(&format!("#define {name} {number}")));
        }
    }

    fn value_type(&self, text: &mut Text<'_>) {
        let settings = &self.program.settings;
        let name = format!("{}STYPE", self.capitals());
        let tag = settings.union_name.as_ref().unwrap_or(&name);
        match &settings.value_type {
            // With tags and no union, the user's code must define it.
            ValueType::Default if !self.program.types.is_empty() => {}
            ValueType::Default => text.line(&unless_declared(&name, &format!("typedef int {name};"))),
            ValueType::Named(named) => text.line(&unless_declared(&name, &format!("typedef {named} {name};"))),
            ValueType::Union | ValueType::OfTypes => {
                let [before, after] = guard(&name);
                text.line(&format!("{before}\nunion {tag} {{"));
                self.blocks(text, Place::Union);
                if settings.value_type == ValueType::OfTypes {
                    for (&symbol, own) in &self.program.types {
                        text.line(&format!("    {own} {};", member_name(self.model, settings, symbol)));
                    }
                    text.line("    char yyany;");
                }
                text.line(&format!("}};\ntypedef union {tag} {name};\n{after}"));
            }
        }
    }
}

/// The lines around the definition of a type that the user's code may have defined.
fn guard(name: &str) -> [String; 2] {
    [
        format!("#if !defined {name} && !defined {name}_IS_DECLARED"),
        format!("#define {name}_IS_TRIVIAL 1\n#define {name}_IS_DECLARED 1\n#endif"),
    ]
}

fn unless_declared(name: &str, definition: &str) -> String {
    let [before, after] = guard(name);
    format!("{before}\n{definition}\n{after}")
}
