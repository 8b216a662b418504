/* Calls every function of lrrt.h. The arguments are the folder of the project's tables, and that of the test's own. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "calc.h"
#include "lrrt.h"

static int checks;

static void check(bool holds, int line, const char *claim) {
    checks++;
    if (holds) return;
    fprintf(stderr, "%s:%d: false: %s\n", __FILE__, line, claim);
    exit(1);
}

#define CHECK(claim) check((claim), __LINE__, #claim)
#define OK(call) CHECK((call) == LRRT_OK)
#define NULLED(call) CHECK((call) == LRRT_NULL_ARGUMENT)
#define INVALID(call) CHECK((call) == LRRT_INVALID_ARGUMENT)
#define BUSY(call) CHECK((call) == LRRT_BUSY)
#define SAME(found, wanted) check(strcmp((found), (wanted)) == 0, __LINE__, (found))

static const char *tables, *own_tables;
static lrrt_table *calc;

static const char *path(const char *folder, const char *name) {
    static char joined[4096];
    snprintf(joined, sizeof joined, "%s/%s", folder, name);
    return joined;
}

static lrrt_table *open_table(const char *folder, const char *name) {
    lrrt_table *table;
    OK(lrrt_table_open(path(folder, name), &table, NULL));
    return table;
}

static lrrt_parser *new_parser(const lrrt_table *table) {
    lrrt_parser *parser;
    OK(lrrt_parser_new(table, &parser));
    return parser;
}

/* The parser's table is closed before it is used. */
static lrrt_parser *lone_parser(const char *folder, const char *name) {
    lrrt_table *table = open_table(folder, name);
    lrrt_parser *parser = new_parser(table);
    lrrt_table_close(table);
    return parser;
}

static lrrt_status parse(lrrt_parser *parser, const char *text) {
    return lrrt_parser_parse(parser, text, strlen(text), NULL);
}

static lrrt_error *refusal(lrrt_parser *parser, const char *text, lrrt_status status) {
    lrrt_error *error;
    CHECK(lrrt_parser_parse(parser, text, strlen(text), &error) == status);
    CHECK(lrrt_error_status(error) == status);
    return error;
}

static bool is_at(const lrrt_error *error, size_t start, size_t end, size_t line, size_t column) {
    size_t found[4];
    OK(lrrt_error_span(error, &found[0], &found[1]));
    OK(lrrt_error_position(error, &found[2], &found[3]));
    return found[0] == start && found[1] == end && found[2] == line && found[3] == column;
}

/* ---- Tables ---- */

static unsigned char calc_bytes[1 << 16];
static size_t calc_length;

/* Loads the first `length` bytes, with one changed, from a block that valgrind watches. */
static lrrt_status load_changed(size_t length, size_t at, unsigned char flip) {
    lrrt_table *table = calc;
    lrrt_error *error;
    unsigned char *copy = malloc(length);
    memcpy(copy, calc_bytes, length);
    copy[at] ^= flip;
    lrrt_status status = lrrt_table_from_bytes(copy, length, &table, &error);
    CHECK(table == NULL && lrrt_error_status(error) == status && *lrrt_error_message(error));
    lrrt_error_free(error);
    free(copy);
    return status;
}

static void damaged_tables_are_refused(void) {
    lrrt_table *table;
    lrrt_error *error;
    CHECK(lrrt_table_from_bytes(NULL, 0, &table, NULL) == LRRT_LOAD_EMPTY);
    CHECK(load_changed(calc_length, 0, 1) == LRRT_LOAD_NOT_A_TABLE);
    CHECK(load_changed(calc_length, 8, 0x80) == LRRT_LOAD_NEWER_VERSION);
    CHECK(load_changed(calc_length, 15, 0x80) == LRRT_LOAD_UNKNOWN_FEATURES);
    CHECK(load_changed(calc_length, calc_length / 2, 1) == LRRT_LOAD_DAMAGED);
    for (size_t at = 0; at < calc_length; at += at < 64 ? 1 : 61) {
        if (at > 0) CHECK(load_changed(at, 0, 0) == LRRT_LOAD_TRUNCATED);
        CHECK(load_changed(calc_length, at, 0x10) / 100 == LRRT_LOAD_OTHER / 100);
    }
    CHECK(lrrt_table_open(path(tables, "../Cargo.toml"), &table, NULL) == LRRT_LOAD_NOT_A_TABLE);
    CHECK(lrrt_table_open(tables, &table, NULL) == LRRT_LOAD_IO);
    CHECK(lrrt_table_open(path(tables, "absent.lrt"), &table, &error) == LRRT_LOAD_IO);
    CHECK(table == NULL && strstr(lrrt_error_message(error), "No such file") && is_at(error, 0, 0, 0, 0));
    lrrt_error_free(error);
}

static void borrowed_bytes_need_no_alignment(void) {
    lrrt_table *table;
    lrrt_error *error = (lrrt_error *)&table;
    unsigned char *copy = malloc(calc_length + 1);
    memcpy(copy + 1, calc_bytes, calc_length);
    OK(lrrt_table_from_bytes(copy + 1, calc_length, &table, &error));
    CHECK(error == NULL);
    lrrt_parser *parser = new_parser(table);
    lrrt_table_close(table);
    OK(parse(parser, "1 + 2"));
    OK(lrrt_parser_free(parser));
    free(copy);
}

static void the_table_agrees_with_the_generated_header(void) {
    uint64_t fingerprint;
    uint32_t number, kinds, fields;
    const char *name, *again;
    bool yes;
    OK(lrrt_table_fingerprint(calc, &fingerprint));
    CHECK(fingerprint == CALC_FINGERPRINT);
    OK(lrrt_table_require_fingerprint(calc, CALC_FINGERPRINT));
    CHECK(lrrt_table_require_fingerprint(calc, CALC_FINGERPRINT + 1) == LRRT_LOAD_WRONG_GRAMMAR);
    CHECK(lrrt_table_has_lexer(calc, &yes) == LRRT_OK && yes);
    CHECK(lrrt_table_kind_count(calc, &kinds) == LRRT_OK && kinds > CALC_NODE_SUB);
    CHECK(lrrt_table_field_count(calc, &fields) == LRRT_OK && fields == 5);
    CHECK(lrrt_table_is_token(calc, CALC_TOKEN_NUM, &yes) == LRRT_OK && yes);
    CHECK(lrrt_table_is_token(calc, CALC_NODE_NUM, &yes) == LRRT_OK && !yes);

    OK(lrrt_table_kind_name(calc, CALC_NODE_ADD, &name));
    OK(lrrt_table_field_name(calc, CALC_FIELD_LEFT, &again));
    SAME(name, "Add");
    SAME(again, "left");
    CHECK(lrrt_table_kind_name(calc, CALC_NODE_ADD, &again) == LRRT_OK && again == name);
    CHECK(lrrt_table_find_token(calc, "NUM", &number) == LRRT_OK && number == CALC_TOKEN_NUM);
    CHECK(lrrt_table_find_token(calc, "\"+\"", &number) == LRRT_OK && number == CALC_TOKEN_PLUS);
    CHECK(lrrt_table_find_field(calc, "right", &number) == LRRT_OK && number == CALC_FIELD_RIGHT);

    CHECK(lrrt_table_find_token(calc, "Add", &number) == LRRT_NOT_FOUND);
    CHECK(lrrt_table_find_token(calc, "\xFF", &number) == LRRT_NOT_FOUND);
    CHECK(lrrt_table_find_field(calc, "", &number) == LRRT_NOT_FOUND && number == CALC_FIELD_RIGHT);
    INVALID(lrrt_table_is_token(calc, kinds, &yes));
    INVALID(lrrt_table_kind_name(calc, kinds, &name));
    INVALID(lrrt_table_display_name(calc, LRRT_NONE, &name));
    INVALID(lrrt_table_field_name(calc, fields, &name));
}

static void a_yacc_table_needs_tokens(void) {
    lrrt_table *table = open_table(own_tables, "bare.lrt");
    lrrt_parser *parser = new_parser(table);
    lrrt_kind word;
    const char *name;
    bool yes;
    CHECK(lrrt_table_has_lexer(table, &yes) == LRRT_OK && !yes);
    OK(lrrt_table_find_token(table, "\"word\"", &word));
    OK(lrrt_table_kind_name(table, word, &name));
    SAME(name, "WORD");
    OK(lrrt_table_display_name(table, word, &name));
    SAME(name, "\"word\"");
    CHECK(parse(parser, "word") == LRRT_PARSE_NO_LEXER);
    OK(lrrt_parser_push(parser, word, 0, 4, NULL));
    OK(lrrt_parser_finish(parser, 4, NULL));
    OK(lrrt_parser_free(parser));
    lrrt_table_close(table);
}

static void *work(void *unused) {
    lrrt_parser *parser;
    const char *name;
    (void)unused;
    bool worked = !lrrt_parser_new(calc, &parser) && !parse(parser, "f(1, 2) * 3") && !lrrt_parser_free(parser) &&
                  !lrrt_table_display_name(calc, CALC_NODE_POW, &name) && !strcmp(name, "Pow");
    return worked ? calc : NULL;
}

static void threads_share_a_table(void) {
    pthread_t threads[4];
    void *result;
    for (int index = 0; index < 4; index++) CHECK(pthread_create(&threads[index], NULL, work, NULL) == 0);
    for (int index = 0; index < 4; index++) CHECK(pthread_join(threads[index], &result) == 0 && result);
}

/* ---- Parsers and errors ---- */

static const lrrt_kind OPERANDS[] = {CALC_TOKEN_NUM, CALC_TOKEN_ID, CALC_TOKEN_LPAREN, CALC_TOKEN_MINUS};

static void an_error_has_its_details(void) {
    lrrt_parser *parser = lone_parser(tables, "calc.lrt");
    lrrt_error *syntax = refusal(parser, "1 +\n\xC3\xA9 * )", LRRT_PARSE_UNEXPECTED_TOKEN);
    lrrt_error *lexical = refusal(parser, "1 ?", LRRT_PARSE_INVALID_TOKEN);
    const lrrt_kind *expected;
    lrrt_kind found;
    size_t count;
    CHECK(lrrt_parser_parse(parser, "1\0", 2, NULL) == LRRT_PARSE_INVALID_TOKEN);
    CHECK(lrrt_parser_parse(parser, NULL, 0, NULL) == LRRT_PARSE_UNEXPECTED_TOKEN);
    OK(lrrt_parser_parse(parser, "1 +", 1, NULL));
    OK(lrrt_parser_free(parser));

    SAME(lrrt_error_message(syntax), "unexpected \")\"; expected NUM, ID, \"(\" or \"-\"");
    CHECK(is_at(syntax, 9, 10, 2, 5));
    CHECK(lrrt_error_token_number(syntax, &count) == LRRT_OK && count == 5);
    CHECK(lrrt_error_found(syntax, &found) == LRRT_OK && found == CALC_TOKEN_RPAREN);
    OK(lrrt_error_expected(syntax, &expected, &count));
    CHECK(count == 4 && memcmp(expected, OPERANDS, sizeof OPERANDS) == 0);
    CHECK(is_at(lexical, 2, 3, 1, 3));
    CHECK(lrrt_error_found(lexical, &found) == LRRT_OK && found == LRRT_NONE);
    lrrt_error_free(syntax);
    lrrt_error_free(lexical);
    SAME(lrrt_status_message(LRRT_LOAD_EMPTY), "the table is empty");
    SAME(lrrt_status_message(-1), "unknown status");
}

static void settings_last_from_parse_to_parse(void) {
    lrrt_parser *parser = lone_parser(tables, "lua.lrt");
    CHECK(parse(parser, "1 + 2") == LRRT_PARSE_UNEXPECTED_TOKEN);
    OK(lrrt_parser_set_start(parser, "exp"));
    CHECK(lrrt_parser_set_start(parser, "block") == LRRT_NOT_FOUND);
    OK(parse(parser, "1 + 2"));
    CHECK(parse(parser, "[[ text") == LRRT_PARSE_UNCLOSED);
    OK(parse(parser, "((((1))))"));
    OK(lrrt_parser_set_depth_limit(parser, 4));
    CHECK(parse(parser, "((((1))))") == LRRT_PARSE_TOO_DEEP);
    OK(parse(parser, "(1)"));
    OK(lrrt_parser_set_depth_limit(parser, 0));
    CHECK(parse(parser, "1") == LRRT_PARSE_TOO_DEEP);
    OK(lrrt_parser_free(parser));
}

static void indentation_is_checked(void) {
    lrrt_parser *parser = lone_parser(own_tables, "blocks.lrt");
    OK(parse(parser, "a:\n  b:\r\n    c = d\ne = f"));
    lrrt_error *error = refusal(parser, "a:\n    b = c\n  d = e\n", LRRT_PARSE_BAD_DEDENT);
    CHECK(is_at(error, 15, 15, 3, 3));
    lrrt_error_free(error);
    CHECK(parse(parser, "a:\n\tb = c\n        d = e\n") == LRRT_PARSE_MIXED_TABS);
    OK(parse(parser, "a = b\n"));
    OK(lrrt_parser_free(parser));
}

struct renamings {
    const lrrt_table *table;
    lrrt_kind name;
    int count;
};

static int count_renaming(void *user, lrrt_production production, size_t length, lrrt_kind node) {
    struct renamings *seen = user;
    lrrt_kind kind;
    OK(lrrt_table_renamed_kind(seen->table, production, &kind));
    CHECK(kind == LRRT_NONE || (kind == seen->name && length == 1 && node == LRRT_NONE));
    seen->count += kind != LRRT_NONE;
    return 0;
}

static void a_callback_learns_of_renamed_words(void) {
    lrrt_table *table = open_table(own_tables, "blocks.lrt");
    lrrt_parser *parser = new_parser(table);
    struct renamings seen = {.table = table};
    lrrt_kind kind;
    OK(lrrt_table_find_token(table, "ID", &seen.name));
    OK(lrrt_parser_on_reduce(parser, count_renaming, &seen));
    OK(parse(parser, "type type = a\ntype = b\n"));
    CHECK(seen.count == 2);
    CHECK(lrrt_table_renamed_kind(table, LRRT_NONE, &kind) == LRRT_OK && kind == LRRT_NONE);
    CHECK(lrrt_table_renamed_kind(NULL, 0, &kind) != LRRT_OK);
    OK(lrrt_parser_free(parser));
    lrrt_table_close(table);
}

static void tokens_can_be_pushed(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_error *error;
    lrrt_kind kinds[8] = {0};
    size_t count;
    bool yes;
    CHECK(lrrt_parser_expected(parser, NULL, 0, &count) == LRRT_OK && count == 4);
    CHECK(lrrt_parser_expected(parser, kinds, 1, &count) == LRRT_OK && count == 4);
    CHECK(kinds[0] == CALC_TOKEN_NUM && kinds[1] == 0);
    CHECK(lrrt_parser_expects(parser, LRRT_END, &yes) == LRRT_OK && !yes);
    OK(lrrt_parser_push(parser, CALC_TOKEN_NUM, 0, 1, NULL));
    CHECK(lrrt_parser_expects(parser, LRRT_END, &yes) == LRRT_OK && yes);
    CHECK(lrrt_parser_expected(parser, kinds, 8, &count) == LRRT_OK && count == 6 && kinds[5] == LRRT_END);

    INVALID(lrrt_parser_push(parser, CALC_NODE_ADD, 1, 2, NULL));
    INVALID(lrrt_parser_push(parser, CALC_TOKEN_SKIP, 1, 2, NULL));
    INVALID(lrrt_parser_push(parser, LRRT_NONE, 1, 2, NULL));
    INVALID(lrrt_parser_push(parser, CALC_TOKEN_PLUS, 2, 1, NULL));
    INVALID(lrrt_parser_expects(parser, CALC_NODE_ADD, &yes));
    OK(lrrt_parser_push(parser, CALC_TOKEN_PLUS, 1, 2, NULL));

    CHECK(lrrt_parser_finish(parser, 7, &error) == LRRT_PARSE_UNEXPECTED_TOKEN && is_at(error, 7, 7, 0, 0));
    lrrt_error_free(error);
    OK(lrrt_parser_expected(parser, kinds, 8, &count));
    CHECK(count == 4 && memcmp(kinds, OPERANDS, sizeof OPERANDS) == 0);
    CHECK(lrrt_parser_push(parser, CALC_TOKEN_NUM, 2, 3, NULL) == LRRT_PARSE_AFTER_ERROR);
    OK(lrrt_parser_reset(parser));
    for (int round = 0; round < 2; round++) {
        OK(lrrt_parser_push(parser, CALC_TOKEN_NUM, 0, 1, NULL));
        OK(round ? lrrt_parser_finish(parser, 1, NULL) : lrrt_parser_push(parser, LRRT_END, 1, 1, NULL));
    }
    OK(lrrt_parser_free(parser));
}

/* ---- Callbacks ---- */

/* Writes down what it is told, and stops the parse at call number `stop_at`. */
struct log {
    char text[512];
    int calls, stop_at;
};

static int note(struct log *log, const char *word) {
    strcat(strcat(log->text, word), " ");
    return ++log->calls == log->stop_at;
}

static int log_shift(void *user, lrrt_kind kind, size_t start, size_t end) {
    char word[64];
    sprintf(word, "%s%zu-%zu", kind == CALC_TOKEN_NUM ? "n" : kind == CALC_TOKEN_SKIP ? "_" : "t", start, end);
    return note(user, word);
}

static int log_reduce(void *user, lrrt_production production, size_t length, lrrt_kind node) {
    if (production == CALC_RULE_EXPR_ADD && length == 3 && node == CALC_NODE_ADD) return note(user, "Add");
    if (production == CALC_RULE_EXPR_NUM && length == 1 && node == CALC_NODE_NUM) return note(user, "Num");
    if (production == CALC_RULE_EXPR_BRACKET && length == 3 && node == LRRT_NONE) return note(user, "()");
    return note(user, "other");
}

static int log_classify(void *user, lrrt_kind *kind, size_t start, size_t end, const lrrt_context *context) {
    (void)start, (void)end, (void)context;
    return note(user, *kind == LRRT_END ? "$" : "?");
}

static void listen(lrrt_parser *parser, struct log *log) {
    OK(lrrt_parser_on_shift(parser, log_shift, log));
    OK(lrrt_parser_on_reduce(parser, log_reduce, log));
    OK(lrrt_parser_on_trivia(parser, log_shift, log));
    OK(lrrt_parser_on_classify(parser, log_classify, log));
}

static void callbacks_come_in_postfix_order(void) {
    lrrt_parser *parser = new_parser(calc);
    struct log log = {.stop_at = 0};
    listen(parser, &log);
    OK(parse(parser, "(1) +23"));
    SAME(log.text, "? t0-1 ? n1-2 Num ? t2-3 () _3-4 ? t4-5 ? n5-7 Num $ Add ");

    log = (struct log){.stop_at = 0};
    OK(lrrt_parser_on_reduce(parser, NULL, NULL));
    OK(lrrt_parser_push(parser, CALC_TOKEN_NUM, 4, 6, NULL));
    OK(lrrt_parser_finish(parser, 6, NULL));
    SAME(log.text, "n4-6 ");

    log = (struct log){.stop_at = 3};
    lrrt_error *error = refusal(parser, "1\n?", LRRT_PARSE_STOPPED);
    CHECK(is_at(error, 1, 2, 1, 2));
    lrrt_error_free(error);
    OK(lrrt_parser_free(parser));
}

static void every_callback_can_stop(lrrt_parser *parser, const char *text) {
    struct log log = {.stop_at = 0};
    lrrt_tree *tree;
    listen(parser, &log);
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(parse(parser, text));
    for (int stop_at = log.calls; stop_at > 0; stop_at--) {
        log = (struct log){.stop_at = stop_at};
        CHECK(parse(parser, text) == LRRT_PARSE_STOPPED && log.calls == stop_at);
        CHECK(lrrt_parser_finish(parser, 0, NULL) == LRRT_PARSE_AFTER_ERROR);
        CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
    }
    OK(parse(parser, text));
    OK(lrrt_parser_free(parser));
}

/* Where no name can come, a name stands for the kind that `user` points to. */
static int rename_operator(void *user, lrrt_kind *kind, size_t start, size_t end, const lrrt_context *context) {
    bool fits;
    (void)start, (void)end;
    NULLED(lrrt_context_expects(context, *kind, NULL));
    INVALID(lrrt_context_expects(context, CALC_NODE_ADD, &fits));
    OK(lrrt_context_expects(context, *kind, &fits));
    if (*kind == CALC_TOKEN_ID && !fits) *kind = *(lrrt_kind *)user;
    return 0;
}

static void the_hook_changes_kinds(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_kind kind = CALC_TOKEN_PLUS;
    CHECK(parse(parser, "a and b") == LRRT_PARSE_UNEXPECTED_TOKEN);
    OK(lrrt_parser_on_classify(parser, rename_operator, &kind));
    OK(parse(parser, "a and b"));
    kind = CALC_NODE_ADD;
    lrrt_error *error = refusal(parser, "a and b", LRRT_INVALID_ARGUMENT);
    CHECK(is_at(error, 2, 5, 1, 3));
    lrrt_error_free(error);
    OK(lrrt_parser_free(parser));
}

static int reenter(void *user, lrrt_kind kind, size_t start, size_t end) {
    lrrt_parser *parser = user, *other = new_parser(calc);
    lrrt_tree *tree;
    bool yes;
    BUSY(parse(parser, "1"));
    BUSY(lrrt_parser_push(parser, kind, start, end, NULL));
    BUSY(lrrt_parser_finish(parser, end, NULL));
    BUSY(lrrt_parser_reset(parser));
    BUSY(lrrt_parser_set_start(parser, "expr"));
    BUSY(lrrt_parser_set_depth_limit(parser, 1));
    BUSY(lrrt_parser_set_builds_tree(parser, true));
    BUSY(lrrt_parser_on_shift(parser, NULL, NULL));
    BUSY(lrrt_parser_on_reduce(parser, NULL, NULL));
    BUSY(lrrt_parser_on_trivia(parser, NULL, NULL));
    BUSY(lrrt_parser_on_classify(parser, NULL, NULL));
    BUSY(lrrt_parser_expects(parser, kind, &yes));
    BUSY(lrrt_parser_expected(parser, NULL, 0, &end));
    BUSY(lrrt_parser_take_tree(parser, &tree));
    BUSY(lrrt_parser_free(parser));
    OK(parse(other, "1"));
    return lrrt_parser_free(other);
}

static void a_callback_cannot_use_its_parser(void) {
    lrrt_parser *parser = new_parser(calc);
    OK(lrrt_parser_on_shift(parser, reenter, parser));
    int before = checks;
    OK(parse(parser, "1+2"));
    CHECK(checks - before > 3 * 15);
    OK(lrrt_parser_free(parser));
}

/* ---- Trees ---- */

static lrrt_tree *tree_of(const char *text) {
    lrrt_parser *parser = lone_parser(tables, "calc.lrt");
    lrrt_tree *tree;
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(parse(parser, text));
    OK(lrrt_parser_take_tree(parser, &tree));
    OK(lrrt_parser_free(parser));
    return tree;
}

static lrrt_node go(lrrt_status (*move)(const lrrt_tree *, lrrt_node, lrrt_node *), lrrt_tree *tree, lrrt_node node) {
    if (move(tree, node, &node) != LRRT_OK) CHECK(false);
    return node;
}

static bool is_node(lrrt_tree *tree, lrrt_node node, lrrt_kind kind, lrrt_field field, size_t start, size_t end) {
    size_t span[2];
    OK(lrrt_tree_span(tree, node, &span[0], &span[1]));
    return go(lrrt_tree_kind, tree, node) == kind && go(lrrt_tree_field, tree, node) == field && span[0] == start &&
           span[1] == end;
}

static void a_tree_outlives_its_parser_and_table(void) {
    lrrt_tree *tree = tree_of("(1) + x");
    lrrt_node root, count;
    size_t offset;
    OK(lrrt_tree_root(tree, &root));
    lrrt_node left = go(lrrt_tree_first_child, tree, root), plus = go(lrrt_tree_next_sibling, tree, left);
    lrrt_node right = go(lrrt_tree_next_sibling, tree, plus), name = go(lrrt_tree_first_child, tree, right);
    CHECK(is_node(tree, root, CALC_NODE_ADD, LRRT_NONE, 0, 7));
    CHECK(is_node(tree, left, CALC_NODE_NUM, CALC_FIELD_LEFT, 1, 2));
    CHECK(is_node(tree, plus, CALC_TOKEN_PLUS, LRRT_NONE, 4, 5));
    CHECK(is_node(tree, right, CALC_NODE_VAR, CALC_FIELD_RIGHT, 6, 7));
    CHECK(is_node(tree, name, CALC_TOKEN_ID, LRRT_NONE, 6, 7));
    CHECK(go(lrrt_tree_first_child, tree, plus) == LRRT_NONE && go(lrrt_tree_first_child, tree, name) == LRRT_NONE);
    CHECK(go(lrrt_tree_next_sibling, tree, right) == LRRT_NONE && go(lrrt_tree_next_sibling, tree, root) == LRRT_NONE);
    CHECK(go(lrrt_tree_parent, tree, right) == root && go(lrrt_tree_parent, tree, root) == LRRT_NONE);
    CHECK(lrrt_tree_node_count(tree, &count) == LRRT_OK && count == 6);
    INVALID(lrrt_tree_kind(tree, count, &root));
    INVALID(lrrt_tree_span(tree, count, &offset, &offset));
    INVALID(lrrt_tree_field(tree, count, &root));
    INVALID(lrrt_tree_first_child(tree, LRRT_NONE, &root));
    INVALID(lrrt_tree_next_sibling(tree, count, &root));
    INVALID(lrrt_tree_parent(tree, count, &root));
    lrrt_tree_free(tree);
}

static void a_tree_is_given_once_and_only_if_accepted(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_tree *tree;
    lrrt_node root;
    OK(parse(parser, "1"));
    CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE && tree == NULL);
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(parse(parser, "1"));
    OK(lrrt_parser_reset(parser));
    CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
    OK(parse(parser, "1"));
    OK(lrrt_parser_push(parser, CALC_TOKEN_MINUS, 10, 11, NULL));
    CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
    OK(lrrt_parser_push(parser, CALC_TOKEN_ID, 12, 15, NULL));
    OK(lrrt_parser_finish(parser, 15, NULL));
    NULLED(lrrt_parser_take_tree(parser, NULL));
    OK(lrrt_parser_take_tree(parser, &tree));
    CHECK(lrrt_tree_root(tree, &root) == LRRT_OK && is_node(tree, root, CALC_NODE_NEG, LRRT_NONE, 10, 15));
    lrrt_tree_free(tree);
    CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
#if SIZE_MAX > UINT32_MAX
    CHECK(lrrt_parser_push(parser, CALC_TOKEN_ID, 0, SIZE_MAX, NULL) == LRRT_PARSE_TOO_LARGE);
#endif
    OK(lrrt_parser_set_builds_tree(parser, false));
    OK(parse(parser, "1"));
    CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
    OK(lrrt_parser_free(parser));
}

/* Recursion would overflow the stack here, and quadratic time would not end. */
static void a_tree_can_be_deep_and_wide(void) {
    enum { SIZE = 300000 };
    char *text = malloc(3 * SIZE + 3), *end = text + SIZE;
    lrrt_node node, depth = 0, width = 0;
    memset(text, '-', SIZE);
    *end++ = 'f';
    for (int index = 0; index < SIZE; index++) *end++ = index ? ',' : '(', *end++ = '1';
    strcpy(end, ")");
    lrrt_tree *tree = tree_of(text);
    free(text);
    OK(lrrt_tree_root(tree, &node));
    for (; go(lrrt_tree_kind, tree, node) == CALC_NODE_NEG; depth++) {
        node = go(lrrt_tree_next_sibling, tree, go(lrrt_tree_first_child, tree, node));
    }
    node = go(lrrt_tree_first_child, tree, node);
    for (; node != LRRT_NONE; node = go(lrrt_tree_next_sibling, tree, node)) {
        width += go(lrrt_tree_field, tree, node) == CALC_FIELD_ARGS;
    }
    CHECK(depth == SIZE && width == SIZE);
    lrrt_tree_free(tree);
}

/* ---- Null ---- */

/* Calls a function without its handle, and then without its last result. */
#define NEEDS(function, handle, result) NULLED(function(NULL, result)), NULLED(function(handle, NULL))
#define NEEDS_WITH(function, handle, argument, result) \
    NULLED(function(NULL, argument, result)), NULLED(function(handle, argument, NULL))

static void null_is_refused(void) {
    lrrt_parser *parser = new_parser(calc), *no_parser = parser;
    lrrt_tree *tree = tree_of("1"), *no_tree = tree;
    lrrt_table *no_table = calc;
    lrrt_error *error;
    const lrrt_kind *kinds;
    const char *name;
    uint64_t fingerprint;
    uint32_t number;
    size_t size = 7;
    bool yes;

    NULLED(lrrt_table_open(NULL, &no_table, &error));
    CHECK(no_table == NULL && lrrt_error_status(error) == LRRT_NULL_ARGUMENT);
    NULLED(lrrt_table_open(path(tables, "calc.lrt"), NULL, NULL));
    NULLED(lrrt_table_from_bytes(NULL, 1, &no_table, NULL));
    NULLED(lrrt_table_from_bytes(calc_bytes, calc_length, NULL, NULL));
    INVALID(lrrt_table_from_bytes(calc_bytes, SIZE_MAX, &no_table, NULL));
    NULLED(lrrt_table_require_fingerprint(NULL, 0));
    NEEDS(lrrt_table_fingerprint, calc, &fingerprint);
    NEEDS(lrrt_table_has_lexer, calc, &yes);
    NEEDS(lrrt_table_kind_count, calc, &number);
    NEEDS(lrrt_table_field_count, calc, &number);
    NEEDS_WITH(lrrt_table_is_token, calc, 0, &yes);
    NEEDS_WITH(lrrt_table_kind_name, calc, 0, &name);
    NEEDS_WITH(lrrt_table_display_name, calc, 0, &name);
    NEEDS_WITH(lrrt_table_field_name, calc, 0, &name);
    NEEDS_WITH(lrrt_table_find_token, calc, "NUM", &number);
    NEEDS_WITH(lrrt_table_find_field, calc, "left", &number);
    NULLED(lrrt_table_find_token(calc, NULL, &number));
    NULLED(lrrt_table_find_field(calc, NULL, &number));

    NULLED(lrrt_error_status(NULL));
    SAME(lrrt_error_message(NULL), "an argument is null");
    NEEDS(lrrt_error_token_number, error, &size);
    NEEDS(lrrt_error_found, error, &number);
    NEEDS_WITH(lrrt_error_span, error, &size, &size);
    NEEDS_WITH(lrrt_error_position, error, &size, &size);
    NEEDS_WITH(lrrt_error_expected, error, &kinds, &size);
    NULLED(lrrt_error_span(error, NULL, &size));
    NULLED(lrrt_error_position(error, NULL, &size));
    NULLED(lrrt_error_expected(error, NULL, &size));

    NEEDS(lrrt_parser_new, calc, &no_parser);
    NEEDS(lrrt_parser_set_start, parser, "expr");
    NEEDS(lrrt_parser_take_tree, parser, &no_tree);
    NEEDS_WITH(lrrt_parser_expects, parser, 0, &yes);
    NULLED(lrrt_parser_reset(NULL));
    NULLED(lrrt_parser_set_depth_limit(NULL, 1));
    NULLED(lrrt_parser_set_builds_tree(NULL, true));
    NULLED(lrrt_parser_on_shift(NULL, log_shift, NULL));
    NULLED(lrrt_parser_on_reduce(NULL, log_reduce, NULL));
    NULLED(lrrt_parser_on_trivia(NULL, log_shift, NULL));
    NULLED(lrrt_parser_on_classify(NULL, log_classify, NULL));
    NULLED(parse(NULL, "1"));
    NULLED(lrrt_parser_parse(parser, NULL, 1, NULL));
    INVALID(lrrt_parser_parse(parser, "1", SIZE_MAX, NULL));
    NULLED(lrrt_parser_push(NULL, CALC_TOKEN_NUM, 0, 1, NULL));
    NULLED(lrrt_parser_finish(NULL, 0, NULL));
    NULLED(lrrt_parser_expected(NULL, &number, 1, &size));
    NULLED(lrrt_parser_expected(parser, NULL, 1, &size));
    NULLED(lrrt_parser_expected(parser, &number, 1, NULL));
    NULLED(lrrt_context_expects(NULL, 0, &yes));

    NEEDS(lrrt_tree_node_count, tree, &number);
    NEEDS(lrrt_tree_root, tree, &number);
    NEEDS_WITH(lrrt_tree_kind, tree, 0, &number);
    NEEDS_WITH(lrrt_tree_field, tree, 0, &number);
    NEEDS_WITH(lrrt_tree_first_child, tree, 0, &number);
    NEEDS_WITH(lrrt_tree_next_sibling, tree, 0, &number);
    NEEDS_WITH(lrrt_tree_parent, tree, 0, &number);
    NULLED(lrrt_tree_span(NULL, 0, &size, &size));
    NULLED(lrrt_tree_span(tree, 0, NULL, &size));
    NULLED(lrrt_tree_span(tree, 0, &size, NULL));
    CHECK(no_parser == NULL && no_tree == NULL && size == 7);

    lrrt_table_close(NULL);
    lrrt_tree_free(NULL);
    lrrt_error_free(NULL);
    OK(lrrt_parser_free(NULL));
    lrrt_tree_free(tree);
    lrrt_error_free(error);
    OK(lrrt_parser_free(parser));
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    tables = argv[1], own_tables = argv[2];
    calc = open_table(tables, "calc.lrt");
    FILE *file = fopen(path(tables, "calc.lrt"), "rb");
    CHECK(file != NULL);
    calc_length = fread(calc_bytes, 1, sizeof calc_bytes, file);
    CHECK(feof(file) && fclose(file) == 0);

    damaged_tables_are_refused();
    borrowed_bytes_need_no_alignment();
    the_table_agrees_with_the_generated_header();
    a_yacc_table_needs_tokens();
    threads_share_a_table();
    an_error_has_its_details();
    settings_last_from_parse_to_parse();
    indentation_is_checked();
    a_callback_learns_of_renamed_words();
    tokens_can_be_pushed();
    callbacks_come_in_postfix_order();
    every_callback_can_stop(new_parser(calc), " f(1, -2) ^ (3) ");
    every_callback_can_stop(lone_parser(own_tables, "peek.lrt"), "a : b  c : d ");
    the_hook_changes_kinds();
    a_callback_cannot_use_its_parser();
    a_tree_outlives_its_parser_and_table();
    a_tree_is_given_once_and_only_if_accepted();
    a_tree_can_be_deep_and_wide();
    null_is_refused();

    lrrt_table_close(calc);
    printf("%d checks passed\n", checks);
    return 0;
}
