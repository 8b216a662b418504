/* The callbacks of a plain parse. */
#include "support.h"

static void callbacks_come_in_postfix_order(void) {
    lrrt_parser *parser = new_parser(calc);
    struct log log = {.stop_at = 0};
    log_all(parser, &log);
    OK(parse(parser, "(1) +23"));
    SAME(log.text, "? t0-1 ? n1-2 Num ? t2-3 () _3-4 ? t4-5 ? n5-7 Num $ Add ");

    log = (struct log){.stop_at = 0};
    OK(lrrt_parser_on_reduce(parser, NULL, NULL));
    OK(lrrt_parser_push(parser, CALC_TOKEN_NUM, 4, 6, NULL));
    OK(lrrt_parser_finish(parser, 6, NULL));
    SAME(log.text, "n4-6 ");

    log = (struct log){.stop_at = 4};
    lrrt_error *error = refusal(parser, "1\n?", LRRT_PARSE_STOPPED);
    CHECK(is_at(error, 1, 2, 1, 2));
    lrrt_error_free(error);
    OK(lrrt_parser_free(parser));
}

static void every_callback_can_stop(lrrt_parser *parser, const char *text) {
    struct log log = {.stop_at = 0};
    lrrt_tree *tree;
    log_all(parser, &log);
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

void test_callbacks(void) {
    callbacks_come_in_postfix_order();
    every_callback_can_stop(new_parser(calc), " f(1, -2) ^ (3) ");
    every_callback_can_stop(lone_parser(own_tables, "peek.lrt"), "a : b  c : d ");
    the_hook_changes_kinds();
    a_callback_cannot_use_its_parser();
}
