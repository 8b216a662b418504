/* Going on after errors. */
#include "support.h"

static lrrt_repairs *recover(lrrt_parser *parser, const char *text, size_t wanted) {
    lrrt_repairs *repairs;
    size_t count;
    OK(lrrt_parser_recover(parser, text, strlen(text), &repairs, NULL));
    CHECK(lrrt_repairs_count(repairs, &count) == LRRT_OK && count == wanted);
    return repairs;
}

static bool is_one_edit(const lrrt_repairs *repairs, size_t index, lrrt_edit wanted) {
    const lrrt_edit *edit;
    size_t count;
    OK(lrrt_repairs_edits(repairs, index, &edit, &count));
    return count == 1 && edit->action == wanted.action && edit->token.kind == wanted.token.kind &&
           edit->token.start == wanted.token.start && edit->token.end == wanted.token.end;
}

static void repairs_outlive_their_parser_and_table(void) {
    lrrt_parser *parser = lone_parser(tables, "calc.lrt");
    lrrt_repairs_free(recover(parser, "1 + 2", 0));
    lrrt_repairs *repairs = recover(parser, "(? 1 + 2 + 3 +\n4", 2);
    const lrrt_error *error;
    const lrrt_edit *edits;
    const char *text;
    size_t count;
    OK(lrrt_parser_free(parser));

    OK(lrrt_repairs_error(repairs, 0, &error));
    CHECK(lrrt_error_status(error) == LRRT_PARSE_INVALID_TOKEN && is_at(error, 1, 2, 1, 2));
    CHECK(is_one_edit(repairs, 0, (lrrt_edit){LRRT_EDIT_DELETE, {LRRT_END, 1, 2}}));
    OK(lrrt_repairs_error(repairs, 1, &error));
    CHECK(lrrt_error_status(error) == LRRT_PARSE_UNEXPECTED_TOKEN && is_at(error, 16, 16, 2, 2));
    CHECK(is_one_edit(repairs, 1, (lrrt_edit){LRRT_EDIT_INSERT, {CALC_TOKEN_RPAREN, 16, 16}}));
    OK(lrrt_repairs_text(repairs, 1, &text));
    SAME(text, "insert `)`");

    INVALID(lrrt_repairs_error(repairs, 2, &error));
    INVALID(lrrt_repairs_text(repairs, 2, &text));
    INVALID(lrrt_repairs_edits(repairs, 2, &edits, &count));
    NEEDS(lrrt_repairs_count, repairs, &count);
    NEEDS_WITH(lrrt_repairs_error, repairs, 0, &error);
    NEEDS_WITH(lrrt_repairs_text, repairs, 0, &text);
    NULLED(lrrt_repairs_edits(repairs, 0, NULL, &count));
    lrrt_repairs_free(repairs);
    lrrt_repairs_free(NULL);
}

/* Lists the nodes that are missing or skipped. */
static void check_marks(const char *text, size_t errors, const char *wanted) {
    lrrt_parser *parser = new_parser(calc);
    struct log log = {.stop_at = 0};
    lrrt_tree *tree;
    lrrt_node count;
    bool missing, skipped;
    OK(lrrt_parser_set_builds_tree(parser, true));
    lrrt_repairs_free(recover(parser, text, errors));
    OK(lrrt_parser_take_tree(parser, &tree));
    OK(lrrt_tree_node_count(tree, &count));
    for (lrrt_node node = 0; node < count; node++) {
        char word[64];
        size_t start, end;
        OK(lrrt_tree_is_missing(tree, node, &missing));
        OK(lrrt_tree_is_skipped(tree, node, &skipped));
        OK(lrrt_tree_span(tree, node, &start, &end));
        sprintf(word, "%s%zu-%zu", missing ? "+" : "-", start, end);
        if (missing || skipped) note(&log, word);
    }
    SAME(log.text, wanted);
    INVALID(lrrt_tree_is_missing(tree, count, &missing));
    INVALID(lrrt_tree_is_skipped(tree, count, &skipped));
    NEEDS_WITH(lrrt_tree_is_missing, tree, 0, &missing);
    NEEDS_WITH(lrrt_tree_is_skipped, tree, 0, &skipped);
    lrrt_tree_free(tree);
    OK(lrrt_parser_free(parser));
}

static int log_missing(void *user, lrrt_kind kind, size_t start, size_t end) {
    return note(user, kind == CALC_TOKEN_RPAREN && start == end ? "missing)" : "missing");
}

static int log_skipped(void *user, lrrt_kind kind, size_t start, size_t end) {
    return note(user, kind == LRRT_END && end == start + 1 ? "skipped?" : "skipped");
}

static int log_discard(void *user, size_t count) {
    return note(user, count == 1 ? "discard1" : "discard");
}

static void callbacks_hear_of_edits(void) {
    lrrt_parser *parser = new_parser(calc);
    struct log log = {.stop_at = 0};
    OK(lrrt_parser_on_shift(parser, log_shift, &log));
    lrrt_repairs_free(recover(parser, "(1", 1));
    SAME(log.text, "t0-1 n1-2 t2-2 ");

    log = (struct log){.stop_at = 0};
    OK(lrrt_parser_on_missing(parser, log_missing, &log));
    OK(lrrt_parser_on_skipped(parser, log_skipped, &log));
    lrrt_repairs_free(recover(parser, "(?1", 1));
    SAME(log.text, "t0-1 skipped? n2-3 missing) ");
    OK(lrrt_parser_free(parser));
}

static void every_callback_can_stop_recovery(void) {
    const char *text = " f(1 2, ?) ^ ^ (3 ";
    lrrt_parser *parser = new_parser(calc);
    struct log log = {.stop_at = 0};
    lrrt_repairs *repairs;
    lrrt_tree *tree;
    log_all(parser, &log);
    OK(lrrt_parser_on_missing(parser, log_missing, &log));
    OK(lrrt_parser_on_skipped(parser, log_skipped, &log));
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(lrrt_parser_recover(parser, text, strlen(text), &repairs, NULL));
    lrrt_repairs_free(repairs);
    for (int stop_at = log.calls; stop_at > 0; stop_at--) {
        log = (struct log){.stop_at = stop_at};
        CHECK(lrrt_parser_recover(parser, text, strlen(text), &repairs, NULL) == LRRT_PARSE_STOPPED);
        CHECK(log.calls == stop_at && repairs == NULL);
        CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
    }
    OK(lrrt_parser_free(parser));
}

static void a_limit_is_not_repaired(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_repairs *repairs;
    lrrt_error *error;
    OK(lrrt_parser_set_depth_limit(parser, 2));
    CHECK(lrrt_parser_recover(parser, "((((1", 5, &repairs, &error) == LRRT_PARSE_TOO_DEEP);
    CHECK(repairs == NULL && lrrt_error_status(error) == LRRT_PARSE_TOO_DEEP);
    lrrt_error_free(error);
    NULLED(lrrt_parser_recover(NULL, "1", 1, &repairs, NULL));
    NULLED(lrrt_parser_recover(parser, NULL, 1, &repairs, NULL));
    NULLED(lrrt_parser_recover(parser, "1", 1, NULL, NULL));
    OK(lrrt_parser_free(parser));
}

static void yacc_recovers_from_tokens(void) {
    lrrt_table *table = open_table(own_tables, "lines.lrt");
    lrrt_parser *parser = new_parser(table);
    struct log log = {.stop_at = 0};
    lrrt_repairs *repairs;
    const lrrt_edit *edits;
    lrrt_kind word, end;
    size_t count;
    OK(lrrt_table_find_token(table, "WORD", &word));
    OK(lrrt_table_find_token(table, "END", &end));
    lrrt_token tokens[] = {{word, 0, 1}, {end, 1, 2}, {word, 2, 3}, {word, 3, 4}, {end, 4, 5}, {word, 6, 5}};
    OK(lrrt_parser_on_discard(parser, log_discard, &log));
    OK(lrrt_parser_recover_tokens(parser, tokens, 5, &repairs, NULL));
    CHECK(lrrt_repairs_count(repairs, &count) == LRRT_OK && count == 1);
    SAME(log.text, "discard1 ");
    lrrt_repairs_free(repairs);

    OK(lrrt_parser_recover_tokens(parser, tokens, 1, &repairs, NULL));
    OK(lrrt_repairs_edits(repairs, 0, &edits, &count));
    CHECK(count > 0 && edits[count - 1].action == LRRT_EDIT_GIVE_UP && edits[count - 1].token.kind == LRRT_NONE);
    lrrt_repairs_free(repairs);

    log = (struct log){.stop_at = 1};
    CHECK(lrrt_parser_recover_tokens(parser, tokens, 5, &repairs, NULL) == LRRT_PARSE_STOPPED && log.calls == 1);
    INVALID(lrrt_parser_recover_tokens(parser, tokens, 6, &repairs, NULL));
    INVALID(lrrt_parser_recover_tokens(parser, tokens, SIZE_MAX / 2, &repairs, NULL));
    NULLED(lrrt_parser_recover_tokens(parser, NULL, 1, &repairs, NULL));
    CHECK(lrrt_parser_recover(parser, "a", 1, &repairs, NULL) == LRRT_PARSE_NO_LEXER);
    OK(lrrt_parser_free(parser));
    lrrt_table_close(table);
}

void test_recovery(void) {
    repairs_outlive_their_parser_and_table();
    check_marks("f(1)", 0, "");
    check_marks("f(1", 1, "+3-3 ");
    check_marks("1 + 2) + 3", 1, "-5-6 ");
    callbacks_hear_of_edits();
    every_callback_can_stop_recovery();
    a_limit_is_not_repaired();
    yacc_recovers_from_tokens();
}
