/* The summary of a JSON text. Re2c expands the lexer in place, and then Bison reads the result. */
%define api.pure full
%define api.token.raw
%define api.value.type {struct summary}
%param {struct input *input}
%code requires {
#include <stddef.h>
#include <stdint.h>
struct summary { uint32_t values, string_bytes, depth; };
struct input { const unsigned char *next, *end; struct summary *result; };
}
%code {
static inline int yylex(struct summary *value, struct input *input);
static void yyerror(struct input *input, const char *message) {}

static inline struct summary beside(struct summary a, struct summary b) {
    return (struct summary){a.values + b.values, a.string_bytes + b.string_bytes, a.depth > b.depth ? a.depth : b.depth};
}
}
%token STRING SCALAR LBRACE RBRACE LBRACKET RBRACKET COMMA COLON
%%
text : value { *input->result = $1; } ;

value : LBRACE members RBRACE   { $$ = $2; $$.values++; $$.depth++; }
      | LBRACE RBRACE           { $$ = (struct summary){1, 0, 1}; }
      | LBRACKET items RBRACKET { $$ = $2; $$.values++; $$.depth++; }
      | LBRACKET RBRACKET       { $$ = (struct summary){1, 0, 1}; }
      | STRING                  { $$ = (struct summary){1, $1.string_bytes, 0}; }
      | SCALAR                  { $$ = (struct summary){1, 0, 0}; }
      ;

members : STRING COLON value               { $$ = $3; $$.string_bytes += $1.string_bytes; }
        | members COMMA STRING COLON value { $$ = beside($1, $5); $$.string_bytes += $3.string_bytes; }
        ;

items : value | items COMMA value { $$ = beside($1, $3); } ;
%%
/* Every contender is given a `str`, so this need not check UTF-8. */
static inline int yylex(struct summary *value, struct input *input) {
#define RETURN(token) return input->next = YYCURSOR, token
    const unsigned char *YYCURSOR = input->next, *YYMARKER;
    for (;;) {
        const unsigned char *start = YYCURSOR;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        number = "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?;

        [ \t\n\r]+ { continue; }
        "{" { RETURN(LBRACE); }
        "}" { RETURN(RBRACE); }
        "[" { RETURN(LBRACKET); }
        "]" { RETURN(RBRACKET); }
        "," { RETURN(COMMA); }
        ":" { RETURN(COLON); }
        ["] ([^"\\\x00-\x1F] | [\\] ["\\/bfnrt] | "\\u" [0-9a-fA-F]{4})* ["] {
            value->string_bytes = YYCURSOR - start;
            RETURN(STRING);
        }
        number | "true" | "false" | "null" { RETURN(SCALAR); }
        "\x00" { return YYCURSOR > input->end ? YYEOF : YYUNDEF; }
        * { return YYUNDEF; }
    */
    }
}

/* A NUL follows the text. */
__attribute__((externally_visible)) int ENTRY(const unsigned char *text, size_t length, struct summary *result) {
    return yyparse(&(struct input){text, text + length, result});
}
