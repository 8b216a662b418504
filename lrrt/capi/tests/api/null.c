/* Null pointers give a status. */
#include "support.h"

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

void test_null(void) {
    null_is_refused();
}
