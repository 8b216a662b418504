/* Parsers, their settings and their errors. */
#include "support.h"

static const lrrt_kind OPERANDS[] = {CALC_TOKEN_NUM, CALC_TOKEN_ID, CALC_TOKEN_LPAREN, CALC_TOKEN_MINUS};

static void an_error_has_its_landmarks(void) {
    lrrt_parser *parser = lone_parser(tables, "json.lrt");
    OK(lrrt_parser_find_openers(parser));
    lrrt_error *open = refusal(parser, "\n [1", LRRT_PARSE_UNEXPECTED_TOKEN);
    lrrt_error *escape = refusal(parser, "[\"a\\q\"]", LRRT_PARSE_INVALID_TOKEN);
    lrrt_landmark found;
    CHECK(lrrt_error_opener(open, &found) == LRRT_OK && found.token.start == 2 && found.line == 2 && found.column == 2);
    CHECK(lrrt_error_unfinished(open, &found) == LRRT_OK && found.token.kind == LRRT_NONE);
    CHECK(lrrt_error_unfinished(escape, &found) == LRRT_OK && found.token.start == 1 && is_at(escape, 3, 5, 1, 4));
    NULLED(lrrt_error_opener(NULL, &found));
    NULLED(lrrt_error_unfinished(open, NULL));
    lrrt_error_free(open);
    lrrt_error_free(escape);
    OK(lrrt_parser_free(parser));
}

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
    SAME(lrrt_status_message(LRRT_OK), "success");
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

void test_parsers(void) {
    an_error_has_its_details();
    an_error_has_its_landmarks();
    settings_last_from_parse_to_parse();
    indentation_is_checked();
    a_callback_learns_of_renamed_words();
    tokens_can_be_pushed();
}
