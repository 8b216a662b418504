/* Taking and walking trees. */
#include "support.h"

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

void test_trees(void) {
    a_tree_outlives_its_parser_and_table();
    a_tree_is_given_once_and_only_if_accepted();
    a_tree_can_be_deep_and_wide();
}
