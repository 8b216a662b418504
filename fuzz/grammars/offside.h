/* Written by lrgen. Change the grammar, and not this file. */
#ifndef OFFSIDE_GRAMMAR_H
#define OFFSIDE_GRAMMAR_H

/* Tables of this grammar, and no other, have this fingerprint. */
#define OFFSIDE_FINGERPRINT 0x65046b5fe0a67afaULL

/* The kinds of token. */
enum {
    OFFSIDE_TOKEN_END_OF_INPUT = 0, /* $end */
    OFFSIDE_TOKEN_ID = 1, /* ID */
    OFFSIDE_TOKEN_NEWLINE = 2, /* NEWLINE */
    OFFSIDE_TOKEN_INDENT = 3, /* INDENT */
    OFFSIDE_TOKEN_DEDENT = 4, /* DEDENT */
    OFFSIDE_TOKEN_TYPE = 5, /* "type" */
    OFFSIDE_TOKEN_EQUAL = 6, /* "=" */
    OFFSIDE_TOKEN_SHOW = 7, /* "show" */
    OFFSIDE_TOKEN_IF = 8, /* "if" */
    OFFSIDE_TOKEN_COLON = 9, /* ":" */
    OFFSIDE_TOKEN_LPAREN = 10, /* "(" */
    OFFSIDE_TOKEN_RPAREN = 11, /* ")" */
    OFFSIDE_TOKEN_PLUS = 12, /* "+" */
    OFFSIDE_TOKEN_SKIP = 13, /* $skip */
    OFFSIDE_TOKEN_SKIP2 = 14 /* $skip */
};

/* The kinds of node. */
enum {
    OFFSIDE_NODE_BLOCK = 15, /* block : body:stmt+ */
    OFFSIDE_NODE_ALIAS = 16, /* stmt : "type" name:ID "=" value:e NEWLINE */
    OFFSIDE_NODE_ASSIGN = 17, /* stmt : name:ID "=" value:e NEWLINE */
    OFFSIDE_NODE_SHOW = 18, /* stmt : "show" value:e NEWLINE */
    OFFSIDE_NODE_IF = 19, /* stmt : "if" test:e ":" NEWLINE INDENT body:block DEDENT */
    OFFSIDE_NODE_NAME = 20, /* e : ID */
    OFFSIDE_NODE_ADD = 22 /* e : e "+" e */
};

/* The fields. */
enum {
    OFFSIDE_FIELD_BODY = 0, /* body: */
    OFFSIDE_FIELD_NAME = 1, /* name: */
    OFFSIDE_FIELD_VALUE = 2, /* value: */
    OFFSIDE_FIELD_TEST = 3 /* test: */
};

/* The productions that reductions report. A number after these has one child, and means nothing. */
enum {
    OFFSIDE_RULE_STMT_LIST = 0, /* stmt+ : stmt */
    OFFSIDE_RULE_STMT_LIST_2 = 1, /* stmt+ : stmt+ stmt */
    OFFSIDE_RULE_BLOCK = 2, /* block : stmt+ */
    OFFSIDE_RULE_ID_TAIL = 3, /* (ID | "type") : ID */
    OFFSIDE_RULE_ID_TAIL_2 = 4, /* (ID | "type") : "type" */
    OFFSIDE_RULE_STMT_ALIAS = 5, /* stmt : "type" (ID | "type") "=" e NEWLINE */
    OFFSIDE_RULE_STMT_ASSIGN = 6, /* stmt : (ID | "type") "=" e NEWLINE */
    OFFSIDE_RULE_STMT_SHOW = 7, /* stmt : "show" e NEWLINE */
    OFFSIDE_RULE_STMT_IF = 8, /* stmt : "if" e ":" NEWLINE INDENT block DEDENT */
    OFFSIDE_RULE_E_NAME = 9, /* e : (ID | "type") */
    OFFSIDE_RULE_E_BRACKET = 10, /* e : "(" e ")" */
    OFFSIDE_RULE_E_ADD = 11 /* e : e "+" e */
};

#endif
