//! Random yacc programs that print all that happens to them.

use fastrand::Rng;

use crate::support::random::{Random, Symbol};

/// It reads one input from each line, a character for each token. `?` is no token, and `!` is the lexer's own error.
const FRAME: &str = r#"
%code {
#include <stdio.h>
/* The header of a reentrant scanner has such macros. */
#define yycolumn scanner->column
#define yytext scanner->text
#define yyleng scanner->length
static const char *input;
static int serial, fuel;
#if YYPURE
#define LEX_PARAMETERS YYSTYPE *value LOCATED(, YYLTYPE *place)
#else
#define LEX_PARAMETERS void
#define value (&yylval)
#define place (&yylloc)
#endif
static int yylex(LEX_PARAMETERS) {
    int next = *input == '\n' ? 0 : *input++;
    value->number = ++serial;
    LOCATED(place->first_line = place->last_line = 1; place->first_column = serial; place->last_column = serial + 1;)
    printf(" lex(%c)", next ? next : '$');
    return next == 0 ? -(serial % 2) : next == '?' ? 5000 : next == '!' ? YYerror : T0 + next - '0';
}
static void complain(const char *message) { printf(" <%s>", message); }
#if YYPURE && HAS_LOCATIONS
#define yyerror(at, message) (complain(message), printf("@%d", (at)->first_column))
#else
#define yyerror complain
#endif
#define DID(rule) do { printf(" r%d[%d %d %d]", rule, yychar, yynerrs, YYRECOVERING()); if (--fuel < 0) YYABORT; } while (0)
}
%union { int number; }
%initial-action { $<number>$ = -1; }
"#;

const MAIN: &str = r#"
%%
int main(void) {
    static char line[2000];
    while (fgets(line, sizeof line, stdin)) {
        int result;
        input = line, serial = 0, fuel = 1000;
        result = yyparse();
        printf(" = %d\n", result);
    }
    return 0;
}
"#;

pub(super) struct Program {
    pub(super) source: String,
    pub(super) inputs: String,
}

pub(super) fn random_program(seed: u64) -> Program {
    let (mut grammar, mut rng) = crate::yacc::random_yacc(seed);
    if rng.bool() {
        grammar.add_operators(&mut rng);
    }
    let has_locations = rng.u8(..3) == 0;
    let mut source = format!(
        "%{{\n#define HAS_LOCATIONS {}\n#define LOCATED(...) {}\n#define YYINITDEPTH 3\n#define YYMAXDEPTH {}\n%}}\n{FRAME}",
        u8::from(has_locations),
        if has_locations { "__VA_ARGS__" } else { "" },
        if rng.u8(..4) == 0 { 7 } else { 300 }
    );
    source += ["", "%define api.pure full\n"][rng.usize(..2)];
    source +=
        ["", "", "%define parse.error detailed\n%define parse.lac full\n", "%define lr.default-reduction accepting\n"]
            [rng.usize(..4)];
    let place = if has_locations { r#"printf("@%d-%d", @$.first_column, @$.last_column);"# } else { "" };
    source += &format!("%destructor {{ printf(\" ~%d\", $$); {place} }} <number>\n");
    let written = grammar.to_yacc().replace("%token T", "%token <number> T");
    source += written.split("%%").next().unwrap();
    source.extend((0..grammar.nonterminals).map(|number| format!("%type <number> n{number}\n")));
    source += "%%\n";
    for (number, production) in grammar.productions.iter().enumerate() {
        let precedence = production.precedence.map_or(String::new(), |token| format!(" %prec T{token}"));
        source +=
            &format!("n{} : {}{precedence} ;\n", production.lhs, alternative(number, &production.rhs, place, &mut rng));
    }
    for number in 100..100 + rng.usize(..4) {
        let mut token =
            |odds: u8| if rng.u8(..odds) == 0 { format!("T{}", rng.usize(..grammar.tokens)) } else { String::new() };
        let (before, after) = (token(3), token(2));
        let more = ["", "", "yyerrok;", "yyclearin;", "yyerrok; yyclearin;"][rng.usize(..5)];
        let lhs = rng.usize(..grammar.nonterminals);
        source += &format!("n{lhs} : {before} error {after} {{ $$ = {number}; DID({number}); {place} {more} }} ;\n");
    }
    Program { source: source + MAIN, inputs: inputs(&grammar, &mut rng) }
}

fn alternative(number: usize, symbols: &[Symbol], place: &str, rng: &mut Rng) -> String {
    let mut items: Vec<String> = symbols.iter().map(|symbol| Random::spell(&[*symbol])).collect();
    if !items.is_empty() && rng.u8(..3) == 0 {
        return items.join(" ");
    }
    if rng.u8(..6) == 0 {
        items.insert(
            rng.usize(..=items.len()),
            format!("<number>{{ $$ = 7 + $<number>0 % 5; DID({}); }}", 200 + number),
        );
    }
    let sum: String = (1..=items.len()).map(|index| format!(" + {index} * ${index}")).collect();
    let twist = match rng.u8(..24) {
        0..3 => "if (serial % 3 == 0) YYERROR;",
        3 => "if (serial == 4) YYACCEPT;",
        4 => "if (serial == 5) YYABORT;",
        5 | 6 => "if (serial % 2) yyclearin;",
        7 => "if (yychar > 0 && serial % 2) yychar = T1;",
        _ => "",
    };
    format!("{} {{ $$ = ({number}{sum}) % 1000; DID({number}); printf(\"%d\", $$); {place} {twist} }}", items.join(" "))
}

fn inputs(grammar: &Random, rng: &mut Rng) -> String {
    let spell = |token: usize| char::from(b'0' + token as u8);
    let mut lines: Vec<String> =
        grammar.inputs(rng).into_iter().map(|input| input.into_iter().map(spell).collect()).collect();
    for index in 0..lines.len() {
        let mut line = lines[index].clone() + &lines[rng.usize(..lines.len())];
        let stray = rng.choice(['?', '!', spell(0), spell(1)]).unwrap();
        line.insert(rng.usize(..=line.len()), stray);
        lines.push(line);
    }
    lines.join("\n") + "\n"
}
