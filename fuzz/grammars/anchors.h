/* Written by lrgen. Change the grammar, and not this file. */
#ifndef ANCHORS_GRAMMAR_H
#define ANCHORS_GRAMMAR_H

/* Tables of this grammar, and no other, have this fingerprint. */
#define ANCHORS_FINGERPRINT 0xeb42415a8e9199ecULL

/* The kinds of token. */
enum {
    ANCHORS_TOKEN_END_OF_INPUT = 0, /* $end */
    ANCHORS_TOKEN_FLOAT = 1, /* FLOAT */
    ANCHORS_TOKEN_INT = 2, /* INT */
    ANCHORS_TOKEN_LABEL = 3, /* LABEL */
    ANCHORS_TOKEN_LAST = 4, /* LAST */
    ANCHORS_TOKEN_HERE = 5, /* HERE */
    ANCHORS_TOKEN_OPEN = 6, /* "[" */
    ANCHORS_TOKEN_CLOSE = 7, /* "]" */
    ANCHORS_TOKEN_WORD = 8, /* WORD */
    ANCHORS_TOKEN_DOT_DOT = 9, /* ".." */
    ANCHORS_TOKEN_COLON = 10, /* ":" */
    ANCHORS_TOKEN_SKIP = 11, /* $skip */
    ANCHORS_TOKEN_SKIP2 = 12, /* $skip */
    ANCHORS_TOKEN_SKIP3 = 13 /* $skip */
};

/* The kinds of node. */
enum {
    ANCHORS_NODE_S = 14, /* s : item* */
    ANCHORS_NODE_ITEM_FLOAT = 15, /* item : FLOAT */
    ANCHORS_NODE_ITEM_INT = 16, /* item : INT */
    ANCHORS_NODE_ITEM_DOT_DOT = 17, /* item : ".." */
    ANCHORS_NODE_ITEM_LABEL_COLON = 18, /* item : LABEL ":" */
    ANCHORS_NODE_ITEM_LAST = 19, /* item : LAST */
    ANCHORS_NODE_ITEM_HERE = 20, /* item : HERE */
    ANCHORS_NODE_ITEM_OPEN_WORD_CLOSE = 21 /* item : OPEN (WORD | INT)* CLOSE */
};

/* The productions that reductions report. A number after these has one child, and means nothing. */
enum {
    ANCHORS_RULE_ITEM_LIST = 0, /* item+ : item */
    ANCHORS_RULE_ITEM_LIST_2 = 1, /* item+ : item+ item */
    ANCHORS_RULE_S = 2, /* s : item+ */
    ANCHORS_RULE_S_2 = 3, /* s : %empty */
    ANCHORS_RULE_ITEM_FLOAT = 4, /* item : FLOAT */
    ANCHORS_RULE_ITEM_INT = 5, /* item : INT */
    ANCHORS_RULE_ITEM_DOT_DOT = 6, /* item : ".." */
    ANCHORS_RULE_ITEM_LABEL_COLON = 7, /* item : LABEL ":" */
    ANCHORS_RULE_ITEM_LAST = 8, /* item : LAST */
    ANCHORS_RULE_ITEM_HERE = 9, /* item : HERE */
    ANCHORS_RULE_WORD_LIST = 10, /* (WORD | INT)+ : WORD */
    ANCHORS_RULE_WORD_LIST_2 = 11, /* (WORD | INT)+ : (WORD | INT)+ WORD */
    ANCHORS_RULE_WORD_LIST_3 = 12, /* (WORD | INT)+ : INT */
    ANCHORS_RULE_WORD_LIST_4 = 13, /* (WORD | INT)+ : (WORD | INT)+ INT */
    ANCHORS_RULE_ITEM_OPEN_WORD_CLOSE = 14, /* item : "[" (WORD | INT)+ "]" */
    ANCHORS_RULE_ITEM_OPEN_WORD_CLOSE_2 = 15 /* item : "[" "]" */
};

#endif
