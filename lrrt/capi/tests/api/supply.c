/* The hook that supplies tokens. */
#include "support.h"

/* Supplies the token that `user` points to wherever a name cannot come, so that `2 x` is a product. */
static int imply(void *user, const lrrt_token *next, lrrt_token *supplied, const lrrt_context *context) {
    bool fits;
    CHECK(supplied->kind == LRRT_NONE && supplied->start == next->start && supplied->end == next->start);
    OK(lrrt_context_expects(context, next->kind, &fits));
    if (next->kind == CALC_TOKEN_ID && !fits) *supplied = *(lrrt_token *)user;
    return 0;
}

static void a_supplied_token_is_parsed(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_token token = {CALC_TOKEN_PLUS, 1, 1};
    struct log log = {.stop_at = 0};
    OK(lrrt_parser_on_supply(parser, imply, &token));
    OK(parse(parser, "2 x"));
    OK(lrrt_parser_on_shift(parser, log_shift, &log));
    OK(lrrt_parser_on_reduce(parser, log_reduce, &log));
    OK(parse(parser, "2 x"));
    SAME(log.text, "n0-1 Num t1-1 t2-3 other Add ");
    OK(lrrt_parser_on_supply(parser, NULL, NULL));
    CHECK(parse(parser, "2 x") == LRRT_PARSE_UNEXPECTED_TOKEN);
    NULLED(lrrt_parser_on_supply(NULL, imply, NULL));
    OK(lrrt_parser_free(parser));
}

static void a_supplied_token_is_checked(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_token wrong[] = {{CALC_NODE_ADD, 1, 1}, {CALC_TOKEN_SKIP, 1, 1}, {CALC_TOKEN_PLUS, 2, 1}};
    for (int index = 0; index < 3; index++) {
        OK(lrrt_parser_on_supply(parser, imply, &wrong[index]));
        lrrt_error *error = refusal(parser, "2 x", LRRT_INVALID_ARGUMENT);
        CHECK(is_at(error, 2, 3, 1, 3));
        lrrt_error_free(error);
    }
    lrrt_token beyond_the_text = {CALC_TOKEN_NUM, 100, 200};
    OK(lrrt_parser_on_supply(parser, imply, &beyond_the_text));
    CHECK(parse(parser, "2 x") == LRRT_PARSE_UNEXPECTED_TOKEN);
    OK(lrrt_parser_free(parser));
}

void test_supply(void) {
    a_supplied_token_is_parsed();
    a_supplied_token_is_checked();
}
