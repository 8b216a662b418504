/* The language of `calc.lrg`. Re2c expands the lexer in place, and then Bison reads the result. */
%define api.pure full
%define api.token.raw
%define api.value.type {uint32_t}
%param {struct input *input}
%code requires {
#include <stddef.h>
#include <stdint.h>
struct input { const unsigned char *next, *end; uint32_t *variables; };
}
%code {
static inline int yylex(uint32_t *value, struct input *input);
static void yyerror(struct input *input, const char *message) {}
}
%token NUM ID LPAREN RPAREN EQUALS SEMICOLON
%left PLUS MINUS
%left STAR SLASH
%precedence NEGATION
%%
program : %empty {} | program ID EQUALS expr SEMICOLON { input->variables[$2] = $4; } ;

expr : NUM
     | ID                        { $$ = input->variables[$1]; }
     | LPAREN expr RPAREN        { $$ = $2; }
     | MINUS expr %prec NEGATION { $$ = -$2; }
     | expr STAR expr            { $$ = $1 * $3; }
     | expr SLASH expr           { $$ = $3 ? $1 / $3 : 0; }
     | expr PLUS expr            { $$ = $1 + $3; }
     | expr MINUS expr           { $$ = $1 - $3; }
     ;
%%
static inline int yylex(uint32_t *value, struct input *input) {
#define RETURN(token) return input->next = YYCURSOR, token
    const unsigned char *YYCURSOR = input->next;
    for (;;) {
        const unsigned char *start = YYCURSOR;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \n]+ { continue; }
        "(" { RETURN(LPAREN); }
        ")" { RETURN(RPAREN); }
        "=" { RETURN(EQUALS); }
        ";" { RETURN(SEMICOLON); }
        "+" { RETURN(PLUS); }
        "-" { RETURN(MINUS); }
        "*" { RETURN(STAR); }
        "/" { RETURN(SLASH); }
        [0-9]+ {
            uint32_t number = 0;
            while (start < YYCURSOR) number = number * 10 + (*start++ - '0');
            *value = number;
            RETURN(NUM);
        }
        [a-z][a-z0-9_]* { *value = *start - 'a'; RETURN(ID); }
        "\x00" { return YYCURSOR > input->end ? YYEOF : YYUNDEF; }
        * { return YYUNDEF; }
    */
    }
}

/* A NUL follows the text, and there are 26 variables. */
__attribute__((externally_visible)) int ENTRY(const unsigned char *text, size_t length, uint32_t *variables) {
    return yyparse(&(struct input){text, text + length, variables});
}
