/* lrrt: runs the binary tables that lrgen writes. C99 or C++. Link with liblrrt_c.
 *
 * These rules hold for every function, unless it says otherwise.
 *
 * Results   A function returns LRRT_OK or the reason why it failed, and gives its results through pointers. A failure
 *           sets a result that is a handle to NULL, and leaves the others alone.
 * Pointers  NULL gives LRRT_NULL_ARGUMENT. But an `error` argument may be NULL, so may a buffer of length 0, and
 *           closing or freeing NULL does nothing. A dangling pointer cannot be detected.
 * Strings   Names and messages are UTF-8 and end in NUL. Text to parse is any bytes, and offsets count bytes.
 * Handles   The caller frees each handle once, in any order.
 * Threads   Any number of threads can read a table, a tree, a forest, an error or repairs. A parser serves one thread
 *           at a time.
 * Memory    The process aborts if memory runs out, or at a bug in the library.
 * Growth    Later versions add functions and statuses, and change none. Take an unknown status as a failure.
 */
#ifndef LRRT_H
#define LRRT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lrrt_table lrrt_table;
typedef struct lrrt_parser lrrt_parser;
typedef struct lrrt_context lrrt_context;
typedef struct lrrt_tree lrrt_tree;
typedef struct lrrt_forest lrrt_forest;
typedef struct lrrt_error lrrt_error;
typedef struct lrrt_repairs lrrt_repairs;

/* `lrgen header` writes a grammar's kinds, fields and productions as constants. */
typedef uint32_t lrrt_kind;       /* What a token or a node is. A table numbers its tokens first. */
typedef uint32_t lrrt_field;      /* The name under which a node holds a child, as in `name:ID`. */
typedef uint32_t lrrt_production; /* A rule number. */
typedef uint32_t lrrt_node;       /* A node or a token of one tree. */

#define LRRT_END 0u           /* The kind of the end of the input, in every table. */
#define LRRT_NONE 0xFFFFFFFFu /* No kind, no field or no node. */

typedef struct lrrt_token {
    lrrt_kind kind;
    size_t start, end;
} lrrt_token;

/* ---- Statuses ---- */

typedef int32_t lrrt_status;

enum {
    LRRT_OK = 0,

    /* The call. */
    LRRT_NULL_ARGUMENT = 1,
    LRRT_INVALID_ARGUMENT = 2, /* A number is out of range, or a span ends before it starts. */
    LRRT_NOT_FOUND = 3,        /* Nothing has this name. */
    LRRT_BUSY = 4,             /* A parser was called from its own callback. */
    LRRT_NO_TREE = 5,          /* The parser has no tree or forest to give. */
    LRRT_INTERNAL = 6,         /* No function gives it. */

    /* Loading a table. */
    LRRT_LOAD_OTHER = 100,            /* A refusal that has no status of its own. See the error's message. */
    LRRT_LOAD_IO = 101,               /* The file could not be opened or mapped. */
    LRRT_LOAD_EMPTY = 102,            /* There are no bytes. */
    LRRT_LOAD_NOT_A_TABLE = 103,      /* The bytes do not start as a table does. */
    LRRT_LOAD_TRUNCATED = 104,        /* The end is missing. */
    LRRT_LOAD_NEWER_VERSION = 105,    /* The format is newer than this library. */
    LRRT_LOAD_UNKNOWN_FEATURES = 106, /* The table needs features that this library lacks. */
    LRRT_LOAD_DAMAGED = 107,          /* The checksum is wrong. */
    LRRT_LOAD_MALFORMED = 108,        /* The checksum is right, but the contents contradict each other. */
    LRRT_LOAD_WRONG_GRAMMAR = 109,    /* The fingerprint is another grammar's. */

    /* Parsing. */
    LRRT_PARSE_OTHER = 200,            /* A refusal that has no status of its own. See the error's message. */
    LRRT_PARSE_UNEXPECTED_TOKEN = 201, /* The grammar does not allow this token here. */
    LRRT_PARSE_INVALID_TOKEN = 202,    /* No token starts with the text here. */
    LRRT_PARSE_UNCLOSED = 203,         /* A delimited token opens here and is never closed. */
    LRRT_PARSE_TOO_DEEP = 204,         /* The stack has reached its depth limit. */
    LRRT_PARSE_TOO_LARGE = 205,        /* A tree cannot hold an input of 4 GiB or more, nor that many nodes. */
    LRRT_PARSE_ENDLESS = 206,          /* The table would reduce for ever, as a cyclic yacc grammar can. */
    LRRT_PARSE_NO_LEXER = 207,         /* Text was given, but the table needs tokens. */
    LRRT_PARSE_AFTER_ERROR = 208,      /* A token or a chunk came after an error, without a reset. */
    LRRT_PARSE_BAD_TABLE = 209,        /* The table contradicts itself. */
    LRRT_PARSE_STOPPED = 210,          /* A callback stopped the parse. */
    LRRT_PARSE_BAD_DEDENT = 211,       /* A line is indented as no open block is. */
    LRRT_PARSE_MIXED_TABS = 212,       /* Which block a line is in depends on how wide a tab is. */
    LRRT_PARSE_TOKEN_TOO_LONG = 213,   /* A token that was fed is over the limit. */
    LRRT_PARSE_MISSPELLED = 214,       /* Of a repair: the input goes wrong later, unless this word is a keyword. */
    LRRT_PARSE_LEFT_OPEN = 215,        /* Of a repair: likewise, unless a bracket is closed before this line. */
    LRRT_PARSE_NEEDS_GENERAL = 216,    /* The table keeps a conflict here, and the parser is not a general one. */
    LRRT_PARSE_TOO_AMBIGUOUS = 217,    /* The readings of the input are over the forest's limit. */
    LRRT_PARSE_NEEDS_WHOLE_TEXT = 218  /* A table of an SDF2 grammar cannot be fed in chunks. */
};

/* Describes any status, known or not. The string is static. */
const char *lrrt_status_message(lrrt_status status);

/* ---- Errors ----
 *
 * A function that takes `lrrt_error **error` sets `*error` to NULL if it succeeds, and to a new error if it fails.
 * An error needs neither the table, the parser nor the text. What it lends lasts until it is freed.
 */

void lrrt_error_free(lrrt_error *error);

/* The kind of error, which is what the failed call returned. */
lrrt_status lrrt_error_status(const lrrt_error *error);

/* The message without its place, such as `unexpected ")"; expected NUM or ID`. It is never NULL. */
const char *lrrt_error_message(const lrrt_error *error);

/* The bytes at fault. If a callback stopped the parse, those of its token, or for a reduction of the last token
 * shifted. Both are 0 if the error has no place. */
lrrt_status lrrt_error_span(const lrrt_error *error, size_t *start, size_t *end);

/* Where the span starts, counted from 1, the column in characters. Both are 0 if the parser had no text. */
lrrt_status lrrt_error_position(const lrrt_error *error, size_t *line, size_t *column);

/* Which token is at fault, counted from 1 and without trivia, or 0 if that is unknown. The end counts as one. */
lrrt_status lrrt_error_token_number(const lrrt_error *error, size_t *number);

/* The token that was refused, or LRRT_NONE. */
lrrt_status lrrt_error_found(const lrrt_error *error, lrrt_kind *kind);

/* Exactly the tokens that could have come instead, LRRT_END last. There are none unless a token was refused. */
lrrt_status lrrt_error_expected(const lrrt_error *error, const lrrt_kind **kinds, size_t *count);

/* A token that explains an error. If there is none, its kind is LRRT_NONE. */
typedef struct lrrt_landmark {
    lrrt_token token;
    size_t line, column;
} lrrt_landmark;

/* What is still open and most likely lacks its closer. It needs recovery, or lrrt_parser_find_openers. */
lrrt_status lrrt_error_opener(const lrrt_error *error, lrrt_landmark *opener);

/* The token that the text at fault starts or lies in, such as a string that is not closed or has a bad escape. */
lrrt_status lrrt_error_unfinished(const lrrt_error *error, lrrt_landmark *unfinished);

/* ---- Tables ---- */

/* Maps a file and validates it. Replace a file that is in use by renaming another over it, as `lrgen build` does:
 * if it is rewritten in place, parses may go wrong and the operating system may end the process. */
lrrt_status lrrt_table_open(const char *path, lrrt_table **table, lrrt_error **error);

/* Validates bytes, which need no alignment, and borrows them. They must stay unchanged until the table is closed
 * and all its parsers and forests are freed. */
lrrt_status lrrt_table_from_bytes(const void *bytes, size_t length, lrrt_table **table, lrrt_error **error);

/* Ends this handle and the names that it lent. Parsers, trees and forests that were made from it go on working. */
void lrrt_table_close(lrrt_table *table);

/* A hash of the grammar. Tables that share it number kinds, fields and productions alike. */
lrrt_status lrrt_table_fingerprint(const lrrt_table *table, uint64_t *fingerprint);

/* LRRT_LOAD_WRONG_GRAMMAR unless the table has this fingerprint. Call it before relying on generated constants. */
lrrt_status lrrt_table_require_fingerprint(const lrrt_table *table, uint64_t fingerprint);

/* Whether the table can split text into tokens. One built from a yacc grammar cannot. */
lrrt_status lrrt_table_has_lexer(const lrrt_table *table, bool *has_lexer);

/* Whether the table keeps conflicts, which only a parser from lrrt_parser_new_general follows. */
lrrt_status lrrt_table_is_general(const lrrt_table *table, bool *is_general);

/* Kinds and fields are numbered from 0 up to these counts. */
lrrt_status lrrt_table_kind_count(const lrrt_table *table, uint32_t *count);
lrrt_status lrrt_table_field_count(const lrrt_table *table, uint32_t *count);

/* Whether a kind is a token's, and not a node's. */
lrrt_status lrrt_table_is_token(const lrrt_table *table, lrrt_kind kind, bool *is_token);

/* A word of `%soft ... %as` is shifted with its own kind. If it is a name there, the next reduction says so: for that
 * production this gives the name's kind, and for any other number LRRT_NONE. Trees have the name's kind already. */
lrrt_status lrrt_table_renamed_kind(const lrrt_table *table, lrrt_production production, lrrt_kind *kind);

/* A token's name, or a node's: its label, else its rule. */
lrrt_status lrrt_table_kind_name(const lrrt_table *table, lrrt_kind kind, const char **name);

/* The name to show to people: a token's alias if it has one. */
lrrt_status lrrt_table_display_name(const lrrt_table *table, lrrt_kind kind, const char **name);

lrrt_status lrrt_table_field_name(const lrrt_table *table, lrrt_field field, const char **name);

/* Finds a token by its name or alias, spelled as in the grammar: `NUM`, `"+"`. The search is linear. */
lrrt_status lrrt_table_find_token(const lrrt_table *table, const char *name, lrrt_kind *kind);

/* Finds a field by its name. The search is linear. */
lrrt_status lrrt_table_find_field(const lrrt_table *table, const char *name, lrrt_field *field);

/* ---- Parsers ---- */

/* A parser for the table's default start symbol. It only recognises, until it is given callbacks or told to build
 * trees; it can do both at once. It can be used for any number of parses, and keeps its settings. */
lrrt_status lrrt_parser_new(const lrrt_table *table, lrrt_parser **parser);

/* Fails only with LRRT_BUSY, and then frees nothing. */
lrrt_status lrrt_parser_free(lrrt_parser *parser);

/* Forgets what was pushed or fed so far, any error, and any tree that was not taken. */
lrrt_status lrrt_parser_reset(lrrt_parser *parser);

/* Chooses the start symbol of this name, and resets. */
lrrt_status lrrt_parser_set_start(lrrt_parser *parser, const char *rule);

/* Limits the stack to this many entries, and resets. The default is 16,777,216. */
lrrt_status lrrt_parser_set_depth_limit(lrrt_parser *parser, size_t entries);

/* Makes errors in a text have their opener, at the cost of parsing up to the error again, and resets. */
lrrt_status lrrt_parser_find_openers(lrrt_parser *parser);

/* Says whether parses build a tree for lrrt_parser_take_tree, and resets. */
lrrt_status lrrt_parser_set_builds_tree(lrrt_parser *parser, bool builds_tree);

/* Resets, then lexes and parses a whole text. */
lrrt_status lrrt_parser_parse(lrrt_parser *parser, const char *text, size_t length, lrrt_error **error);

/* Takes one of the caller's tokens. The offsets are only passed on. LRRT_END does what lrrt_parser_finish does.
 *
 * The kind of a node or of trivia is LRRT_INVALID_ARGUMENT, and changes nothing. After an LRRT_PARSE_ status the
 * parser must be reset, so ask lrrt_parser_expects before offering a token that may not fit. */
lrrt_status lrrt_parser_push(lrrt_parser *parser, lrrt_kind kind, size_t start, size_t end, lrrt_error **error);

/* Ends the pushed input at offset `end`. If it is accepted, the parser is ready for another. */
lrrt_status lrrt_parser_finish(lrrt_parser *parser, size_t end, lrrt_error **error);

/* Whether a token of this kind could come next. It answers before, between and after tokens, and after an error. */
lrrt_status lrrt_parser_expects(const lrrt_parser *parser, lrrt_kind kind, bool *expects);

/* Exactly the tokens that could come next, LRRT_END last. Sets `*count` to how many there are, and writes the first
 * `capacity` of them. The table's count of kinds is always capacity enough. */
lrrt_status lrrt_parser_expected(const lrrt_parser *parser, lrrt_kind *kinds, size_t capacity, size_t *count);

/* Gives the tree of the input that was just accepted, once. Otherwise LRRT_NO_TREE. */
lrrt_status lrrt_parser_take_tree(lrrt_parser *parser, lrrt_tree **tree);

/* ---- Callbacks ----
 *
 * A callback returns 0 to go on. Anything else ends the parse with LRRT_PARSE_STOPPED, and no callback follows.
 * It must return: neither longjmp nor an exception may leave it. It may use tables, trees and other parsers, but any
 * call on its own parser, except lrrt_parser_text, gives LRRT_BUSY. It must not change the text.
 */

/* A token goes on the stack, or as trivia is passed over. */
typedef int (*lrrt_token_callback)(void *user, lrrt_kind kind, size_t start, size_t end);

/* The top `length` entries of the stack become one. `node` is the kind of node that the production makes, or
 * LRRT_NONE if its children join the parent. A refused input may end with a few needless reductions. */
typedef int (*lrrt_reduce_callback)(void *user, lrrt_production production, size_t length, lrrt_kind node);

/* The lexer hook. It may change `*kind` to say what a token really is, such as a C typedef name, and has by now seen
 * every reduction that does not depend on this token. It is asked about LRRT_END too, but not about trivia or pushed
 * tokens. A kind that could not be pushed ends the parse with LRRT_INVALID_ARGUMENT. */
typedef int (*lrrt_classify_callback)(void *user, lrrt_kind *kind, size_t start, size_t end,
                                      const lrrt_context *context);

/* The hook for tokens of one's own, such as a semicolon at the end of a line. It is asked before `next` is classified,
 * and again after each token that it supplies. `*supplied` comes with the kind LRRT_NONE, which supplies nothing, and
 * an empty span where `next` starts. A token that could not be pushed ends the parse with LRRT_INVALID_ARGUMENT. */
typedef int (*lrrt_supply_callback)(void *user, const lrrt_token *next, lrrt_token *supplied,
                                    const lrrt_context *context);

/* Each sets one callback, or removes it if it is NULL. `user` is only passed on, and may be NULL. */
lrrt_status lrrt_parser_on_shift(lrrt_parser *parser, lrrt_token_callback callback, void *user);
lrrt_status lrrt_parser_on_reduce(lrrt_parser *parser, lrrt_reduce_callback callback, void *user);
lrrt_status lrrt_parser_on_trivia(lrrt_parser *parser, lrrt_token_callback callback, void *user);
lrrt_status lrrt_parser_on_classify(lrrt_parser *parser, lrrt_classify_callback callback, void *user);
lrrt_status lrrt_parser_on_supply(lrrt_parser *parser, lrrt_supply_callback callback, void *user);

/* For a callback: points to the bytes from `start` to `end`, until the callback returns. No NUL follows them.
 * While text is fed, only the token that the callback is told of can be had. Other bytes are LRRT_INVALID_ARGUMENT. */
lrrt_status lrrt_parser_text(const lrrt_parser *parser, size_t start, size_t end, const char **text);

/* lrrt_parser_expects for the two hooks. A context lasts until the hook returns, and serves its thread only. */
lrrt_status lrrt_context_expects(const lrrt_context *context, lrrt_kind kind, bool *expects);

/* ---- Streams ----
 *
 * Text can be fed in chunks of any size. Callbacks, trees and errors are those of the whole text, with offsets, lines
 * and columns from its start, except that an error of a callback or of the tree has no line and column. The parser
 * keeps only its stack and the unfinished token. After a parse, a push or a reset, a chunk starts a new input.
 */

/* Takes the next chunk, which need not outlast the call. If it is refused or stopped, the parser must be reset.
 * A token of many kilobytes in much shorter chunks may be noticed some chunks late; an empty chunk catches up. */
lrrt_status lrrt_parser_feed(lrrt_parser *parser, const char *chunk, size_t length, lrrt_error **error);

/* Ends the text. If it is accepted, the parser is ready for another. */
lrrt_status lrrt_parser_end_feed(lrrt_parser *parser, lrrt_error **error);

/* Limits a token that is fed, with the text after it that decides what it is. The default is 64 MiB. */
lrrt_status lrrt_parser_set_token_limit(lrrt_parser *parser, size_t bytes);

enum {
    LRRT_COMPLETE = 0,   /* The text could end here. */
    LRRT_INCOMPLETE = 1, /* It needs more, as when a prompt should ask for another line. */
    LRRT_WRONG = 2       /* No more text can make it right. */
};

/* Judges the text that was fed so far, and changes nothing. No callback is asked. */
lrrt_status lrrt_parser_progress(const lrrt_parser *parser, int32_t *progress);

/* The text that the parser still has, and its offset. After an error, that holds the text at fault and 128 bytes before
 * it. It lasts until the next call that changes the parser. */
lrrt_status lrrt_parser_recent(const lrrt_parser *parser, size_t *start, const char **text, size_t *length);

/* ---- Recovery ----
 *
 * The cheapest repair by insertion and deletion is searched for. A yacc grammar with `error` recovers as yacc does.
 * Repairs need neither the table, the parser nor the text. What they lend lasts until they are freed.
 */

/* As lrrt_parser_parse, but goes on after syntax errors. It gives LRRT_OK and their repairs, of which a valid text has
 * none, and there is a tree to take either way. It fails for what no repair helps, such as a limit. */
lrrt_status lrrt_parser_recover(lrrt_parser *parser, const char *text, size_t length, lrrt_repairs **repairs,
                                lrrt_error **error);

/* The same for the caller's tokens, which need no LRRT_END and must stay unchanged during the call. One that could not
 * be pushed is LRRT_INVALID_ARGUMENT, and changes nothing. */
lrrt_status lrrt_parser_recover_tokens(lrrt_parser *parser, const lrrt_token *tokens, size_t count,
                                       lrrt_repairs **repairs, lrrt_error **error);

/* A token was made up, and goes on the stack. Without this callback, the one for shifts is told. */
lrrt_status lrrt_parser_on_missing(lrrt_parser *parser, lrrt_token_callback callback, void *user);

/* A token was set aside, and does not go on the stack. Text that is no token has the kind LRRT_END. */
lrrt_status lrrt_parser_on_skipped(lrrt_parser *parser, lrrt_token_callback callback, void *user);

/* Recovery by yacc's `error` drops the top `count` entries of the stack. */
typedef int (*lrrt_discard_callback)(void *user, size_t count);
lrrt_status lrrt_parser_on_discard(lrrt_parser *parser, lrrt_discard_callback callback, void *user);

enum {
    LRRT_EDIT_OTHER = 0,  /* A change that has no number of its own. See the repair's text. */
    LRRT_EDIT_INSERT = 1, /* The token, which has an empty span, was made up. */
    LRRT_EDIT_DELETE = 2, /* The token was set aside. Text that is no token has the kind LRRT_END. */
    LRRT_EDIT_GIVE_UP = 3 /* Nothing helped, and the parse ended. The token's kind is LRRT_NONE. */
};

typedef struct lrrt_edit {
    int32_t action;
    lrrt_token token;
} lrrt_edit;

void lrrt_repairs_free(lrrt_repairs *repairs);

/* Repairs are numbered from 0 up to this count, in the order of the text. */
lrrt_status lrrt_repairs_count(const lrrt_repairs *repairs, size_t *count);

/* The error that was repaired. It is only lent: do not free it. After very many, it may not list what was expected. */
lrrt_status lrrt_repairs_error(const lrrt_repairs *repairs, size_t index, const lrrt_error **error);

/* The repair in words, such as "insert `)`". */
lrrt_status lrrt_repairs_text(const lrrt_repairs *repairs, size_t index, const char **text);

/* What was changed, in the order of the text. */
lrrt_status lrrt_repairs_edits(const lrrt_repairs *repairs, size_t index, const lrrt_edit **edits, size_t *count);

/* ---- Trees ----
 *
 * A tree holds numbers and offsets, and needs neither the table, the parser nor the text. Its tokens are nodes too;
 * trivia and the literals of a `%bracket` are left out. Nothing recurses, and each question takes constant time, so
 * first child, next sibling and parent walk a tree of any depth without a stack.
 */

void lrrt_tree_free(lrrt_tree *tree);

/* Nodes are numbered from 0 up to this count, in no promised order: keys for arrays of one's own. */
lrrt_status lrrt_tree_node_count(const lrrt_tree *tree, uint32_t *count);

lrrt_status lrrt_tree_root(const lrrt_tree *tree, lrrt_node *root);

lrrt_status lrrt_tree_kind(const lrrt_tree *tree, lrrt_node node, lrrt_kind *kind);

/* The bytes from the node's first token to its last. */
lrrt_status lrrt_tree_span(const lrrt_tree *tree, lrrt_node node, size_t *start, size_t *end);

/* The field under which its parent holds the node, or LRRT_NONE. */
lrrt_status lrrt_tree_field(const lrrt_tree *tree, lrrt_node node, lrrt_field *field);

/* Whether recovery made the token up, and whether it set the node aside. */
lrrt_status lrrt_tree_is_missing(const lrrt_tree *tree, lrrt_node node, bool *is_missing);
lrrt_status lrrt_tree_is_skipped(const lrrt_tree *tree, lrrt_node node, bool *is_skipped);

/* Each gives LRRT_OK and LRRT_NONE if there is no such node. */
lrrt_status lrrt_tree_first_child(const lrrt_tree *tree, lrrt_node node, lrrt_node *child);
lrrt_status lrrt_tree_next_sibling(const lrrt_tree *tree, lrrt_node node, lrrt_node *sibling);
lrrt_status lrrt_tree_parent(const lrrt_tree *tree, lrrt_node node, lrrt_node *parent);

/* ---- General parsing ----
 *
 * A general parser follows every side of the conflicts that a grammar keeps with `%ambiguous`. Callbacks and
 * lrrt_parser_take_tree give the first tree: at each ambiguity, the alternative that comes first in the grammar, and
 * then the reading whose first parts are longest. Shifts and reductions are told only once the sides agree again.
 * A forest holds all the trees. Like a parser, it keeps its table alive. What it lends lasts until it is freed.
 */

/* As lrrt_parser_new, for any table. A program that does not call it links no general parser. */
lrrt_status lrrt_parser_new_general(const lrrt_table *table, lrrt_parser **parser);

/* Limits the nodes that are made while the sides disagree, and resets. The default is 33,554,432, which is about a
 * gigabyte, and the most is eight times that. */
lrrt_status lrrt_parser_set_forest_limit(lrrt_parser *parser, size_t nodes);

/* Says whether parses build a forest for lrrt_parser_take_forest, and resets. */
lrrt_status lrrt_parser_set_builds_forest(lrrt_parser *parser, bool builds_forest);

/* Gives the forest of the input that was just accepted, once. Otherwise, or if recovery gave up, LRRT_NO_TREE. */
lrrt_status lrrt_parser_take_forest(lrrt_parser *parser, lrrt_forest **forest);

void lrrt_forest_free(lrrt_forest *forest);

/* The number of trees in decimal, however large, or "infinite" if a cycle makes them endless. */
lrrt_status lrrt_forest_tree_count(const lrrt_forest *forest, const char **count);

/* Bytes that a rule reads in several ways. For a list or a group, `rule` is its spelling. */
typedef struct lrrt_ambiguity {
    const char *rule;
    size_t start, end;
} lrrt_ambiguity;

/* Ambiguities are numbered from 0 up to this count, in the order of the text and the outer first. */
lrrt_status lrrt_forest_ambiguity_count(const lrrt_forest *forest, size_t *count);
lrrt_status lrrt_forest_ambiguity(const lrrt_forest *forest, size_t index, lrrt_ambiguity *ambiguity);

#ifdef __cplusplus
}
#endif

#endif
