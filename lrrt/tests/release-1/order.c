/* A program written against release 1's headers. It must link and run with every later library.
 *
 *     order order.lrt
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "lrrt.h"
#include "order.h"

static const char TEXT[] = "for ann: 2 * (1 + 3) figs, bread";

struct amounts {
    long stack[8];
    size_t depth;
};

static int shift(void *user, lrrt_kind kind, size_t start, size_t end) {
    struct amounts *amounts = user;
    (void)end;
    if (kind == ORDER_TOKEN_NUM) amounts->stack[amounts->depth++] = strtol(TEXT + start, NULL, 10);
    return 0;
}

static int reduce(void *user, lrrt_production production, size_t length, lrrt_kind node) {
    struct amounts *amounts = user;
    long *after = amounts->stack + amounts->depth;
    if (production == ORDER_RULE_AMOUNT_TIMES) after[-2] *= after[-1];
    if (production == ORDER_RULE_AMOUNT_PLUS) after[-2] += after[-1];
    if (node == ORDER_NODE_TIMES || node == ORDER_NODE_PLUS) amounts->depth -= length - 2;
    return 0;
}

static void check_tree(lrrt_parser *parser) {
    lrrt_tree *tree;
    lrrt_node node;
    lrrt_kind kind;
    lrrt_field field;
    size_t start, end;
    assert(lrrt_parser_take_tree(parser, &tree) == LRRT_OK && lrrt_tree_root(tree, &node) == LRRT_OK);
    assert(lrrt_tree_kind(tree, node, &kind) == LRRT_OK && kind == ORDER_NODE_ORDER);
    assert(lrrt_tree_first_child(tree, node, &node) == LRRT_OK && lrrt_tree_next_sibling(tree, node, &node) == LRRT_OK);
    assert(lrrt_tree_field(tree, node, &field) == LRRT_OK && field == ORDER_FIELD_BUYER);
    assert(lrrt_tree_span(tree, node, &start, &end) == LRRT_OK && start == 4 && end == 7);
    lrrt_tree_free(tree);
}

static void check_error(lrrt_parser *parser) {
    lrrt_error *error;
    const lrrt_kind *expected;
    size_t line, column, count;
    assert(lrrt_parser_parse(parser, "for\n ann,", 9, &error) == LRRT_PARSE_UNEXPECTED_TOKEN);
    assert(lrrt_error_position(error, &line, &column) == LRRT_OK && line == 2 && column == 5);
    assert(lrrt_error_expected(error, &expected, &count) == LRRT_OK && count == 1 && *expected == ORDER_TOKEN_COLON);
    lrrt_error_free(error);
}

int main(int count, char **arguments) {
    struct amounts amounts = {{0}, 0};
    lrrt_table *table;
    lrrt_parser *parser;
    assert(count == 2 && lrrt_table_open(arguments[1], &table, NULL) == LRRT_OK);
    assert(lrrt_table_require_fingerprint(table, ORDER_FINGERPRINT) == LRRT_OK);
    assert(lrrt_parser_new(table, &parser) == LRRT_OK && lrrt_parser_set_builds_tree(parser, true) == LRRT_OK);
    assert(lrrt_parser_on_shift(parser, shift, &amounts) == LRRT_OK);
    assert(lrrt_parser_on_reduce(parser, reduce, &amounts) == LRRT_OK);
    assert(lrrt_parser_parse(parser, TEXT, strlen(TEXT), NULL) == LRRT_OK);
    assert(amounts.depth == 1 && amounts.stack[0] == 8);
    check_tree(parser);
    check_error(parser);
    lrrt_parser_free(parser);
    lrrt_table_close(table);
    return 0;
}
