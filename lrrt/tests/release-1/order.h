/* Written by lrgen. Change the grammar, and not this file. */
#ifndef ORDER_GRAMMAR_H
#define ORDER_GRAMMAR_H

/* Tables of this grammar, and no other, have this fingerprint. */
#define ORDER_FINGERPRINT 0xd8e144626fffa3cbULL

/* The kinds of token. */
enum {
    ORDER_TOKEN_END_OF_INPUT = 0, /* $end */
    ORDER_TOKEN_NUM = 1, /* NUM */
    ORDER_TOKEN_NAME = 2, /* NAME */
    ORDER_TOKEN_FOR = 3, /* "for" */
    ORDER_TOKEN_COLON = 4, /* ":" */
    ORDER_TOKEN_COMMA = 5, /* "," */
    ORDER_TOKEN_BANG = 6, /* "!" */
    ORDER_TOKEN_QUESTION = 7, /* "?" */
    ORDER_TOKEN_LPAREN = 8, /* "(" */
    ORDER_TOKEN_RPAREN = 9, /* ")" */
    ORDER_TOKEN_STAR = 10, /* "*" */
    ORDER_TOKEN_PLUS = 11, /* "+" */
    ORDER_TOKEN_SKIP = 12 /* $skip */
};

/* The kinds of node. */
enum {
    ORDER_NODE_ORDER = 13, /* order : "for" buyer:NAME ":" lines:{line ","}+ note:("!" | "?" NAME NAME)? */
    ORDER_NODE_LINE = 14, /* line : amount:amount? goods:NAME */
    ORDER_NODE_COUNT = 15, /* amount : NUM */
    ORDER_NODE_TIMES = 17, /* amount : left:amount "*" right:amount */
    ORDER_NODE_PLUS = 18 /* amount : left:amount "+" right:amount */
};

/* The fields. */
enum {
    ORDER_FIELD_BUYER = 0, /* buyer: */
    ORDER_FIELD_LINES = 1, /* lines: */
    ORDER_FIELD_NOTE = 2, /* note: */
    ORDER_FIELD_AMOUNT = 3, /* amount: */
    ORDER_FIELD_GOODS = 4, /* goods: */
    ORDER_FIELD_LEFT = 5, /* left: */
    ORDER_FIELD_RIGHT = 6 /* right: */
};

/* The productions that reductions report. A number after these has one child, and means nothing. */
enum {
    ORDER_RULE_LINE_LIST = 0, /* {line ","}+ : line */
    ORDER_RULE_LINE_LIST_2 = 1, /* {line ","}+ : {line ","}+ "," line */
    ORDER_RULE_ORDER = 2, /* order : "for" NAME ":" {line ","}+ "!" */
    ORDER_RULE_ORDER_2 = 3, /* order : "for" NAME ":" {line ","}+ "?" NAME NAME */
    ORDER_RULE_ORDER_3 = 4, /* order : "for" NAME ":" {line ","}+ */
    ORDER_RULE_LINE = 5, /* line : amount NAME */
    ORDER_RULE_LINE_2 = 6, /* line : NAME */
    ORDER_RULE_AMOUNT_COUNT = 7, /* amount : NUM */
    ORDER_RULE_AMOUNT_BRACKET = 8, /* amount : "(" amount ")" */
    ORDER_RULE_AMOUNT_TIMES = 9, /* amount : amount "*" amount */
    ORDER_RULE_AMOUNT_PLUS = 10 /* amount : amount "+" amount */
};

#endif
