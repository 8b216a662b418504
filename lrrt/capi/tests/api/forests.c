/* General parsers and their forests. */
#include "support.h"

/* Its table is closed before it is used. */
static lrrt_parser *general_parser(const char *folder, const char *name) {
    lrrt_table *table = open_table(folder, name);
    lrrt_parser *parser;
    OK(lrrt_parser_new_general(table, &parser));
    lrrt_table_close(table);
    OK(lrrt_parser_set_builds_forest(parser, true));
    return parser;
}

/* Takes the forest, and gives its count of trees and its ambiguities. */
static const char *summary(lrrt_parser *parser) {
    static char text[512];
    lrrt_forest *forest;
    lrrt_ambiguity ambiguity;
    const char *trees;
    size_t count;
    OK(lrrt_parser_take_forest(parser, &forest));
    OK(lrrt_forest_tree_count(forest, &trees));
    OK(lrrt_forest_ambiguity_count(forest, &count));
    strcpy(text, trees);
    for (size_t index = 0; index < count; index++) {
        OK(lrrt_forest_ambiguity(forest, index, &ambiguity));
        sprintf(text + strlen(text), " %s@%zu-%zu", ambiguity.rule, ambiguity.start, ambiguity.end);
    }
    INVALID(lrrt_forest_ambiguity(forest, count, &ambiguity));
    lrrt_forest_free(forest);
    return text;
}

#define SUMMARY(parser, wanted) has_summary(parser, wanted, __LINE__)

static void has_summary(lrrt_parser *parser, const char *wanted, int line) {
    const char *found = summary(parser);
    check(strcmp(found, wanted) == 0, __FILE__, line, found);
}

static void a_plain_parser_stops_at_a_conflict(void) {
    lrrt_table *table = open_table(own_tables, "sums.lrt");
    lrrt_parser *parser = new_parser(table);
    bool is_general;
    OK(lrrt_table_is_general(table, &is_general));
    CHECK(is_general);
    OK(lrrt_table_is_general(calc, &is_general));
    CHECK(!is_general);
    OK(parse(parser, "n+n"));
    lrrt_error *error = refusal(parser, "n+n+n", LRRT_PARSE_NEEDS_GENERAL);
    CHECK(is_at(error, 3, 4, 1, 4));
    lrrt_error_free(error);
    OK(lrrt_parser_free(parser));
    lrrt_table_close(table);
}

static void the_tree_is_the_first(void) {
    lrrt_parser *parser = general_parser(own_tables, "sums.lrt");
    OK(lrrt_parser_set_builds_tree(parser, true));
    for (int builds_forest = 0; builds_forest < 2; builds_forest++) {
        lrrt_tree *tree;
        lrrt_node node;
        size_t start, end;
        OK(lrrt_parser_set_builds_forest(parser, builds_forest));
        OK(parse(parser, "n+n+n"));
        OK(lrrt_parser_take_tree(parser, &tree));
        OK(lrrt_tree_root(tree, &node));
        OK(lrrt_tree_first_child(tree, node, &node));
        OK(lrrt_tree_span(tree, node, &start, &end));
        CHECK(start == 0 && end == 3);
        lrrt_tree_free(tree);
    }
    SUMMARY(parser, "2 e@0-5");
    OK(lrrt_parser_free(parser));
}

static void a_forest_is_given_once(void) {
    lrrt_parser *parser = general_parser(own_tables, "sums.lrt");
    lrrt_forest *forest;
    CHECK(lrrt_parser_take_forest(parser, &forest) == LRRT_NO_TREE && forest == NULL);
    OK(parse(parser, "n+n+n+n"));
    SUMMARY(parser, "5 e@0-7 e@0-5 e@2-7");
    CHECK(lrrt_parser_take_forest(parser, &forest) == LRRT_NO_TREE);
    OK(parse(parser, "n"));
    SUMMARY(parser, "1");
    OK(parse(parser, "(x)"));
    SUMMARY(parser, "infinite loop@1-2");
    CHECK(parse(parser, "n n") == LRRT_PARSE_UNEXPECTED_TOKEN);
    CHECK(lrrt_parser_take_forest(parser, &forest) == LRRT_NO_TREE);
    OK(lrrt_parser_free(parser));
}

static void streams_and_recovery_give_forests(void) {
    lrrt_parser *parser = general_parser(own_tables, "sums.lrt");
    lrrt_repairs *repairs;
    for (const char *text = "n + n + n"; *text; text++) OK(lrrt_parser_feed(parser, text, 1, NULL));
    OK(lrrt_parser_end_feed(parser, NULL));
    SUMMARY(parser, "2 e@0-9");
    OK(lrrt_parser_recover(parser, "n+n+n+", 6, &repairs, NULL));
    lrrt_repairs_free(repairs);
    SUMMARY(parser, "5 e@0-6 e@0-5 e@2-6");
    OK(lrrt_parser_free(parser));
}

static void counts_and_limits(void) {
    lrrt_parser *parser = general_parser(own_tables, "sums.lrt");
    lrrt_forest *forest;
    const char *trees;
    char text[128] = "n";
    for (int operand = 1; operand < 41; operand++) strcat(text, "+n");
    OK(parse(parser, text));
    OK(lrrt_parser_take_forest(parser, &forest));
    OK(lrrt_parser_set_forest_limit(parser, 1000));
    CHECK(parse(parser, text) == LRRT_PARSE_TOO_AMBIGUOUS);
    OK(lrrt_parser_free(parser));
    /* The fortieth Catalan number, from a forest that has outlived its table and parser. */
    OK(lrrt_forest_tree_count(forest, &trees));
    SAME(trees, "2622127042276492108820");
    lrrt_forest_free(forest);
}

static void any_table_will_do(void) {
    lrrt_parser *parser = general_parser(tables, "calc.lrt");
    OK(parse(parser, "1 + 2 + 3"));
    SUMMARY(parser, "1");
    OK(lrrt_parser_free(parser));
}

static void a_table_may_have_no_lexer(void) {
    lrrt_parser *parser = general_parser(tables, "tasks.lrt");
    lrrt_repairs *repairs;
    OK(parse(parser, "task a { run /* b */ 1; }"));
    SUMMARY(parser, "1");
    CHECK(parse(parser, "task a { run 1 }") == LRRT_PARSE_UNEXPECTED_TOKEN);
    OK(lrrt_parser_recover(parser, "task a { run 1 }", 16, &repairs, NULL));
    lrrt_repairs_free(repairs);
    CHECK(lrrt_parser_feed(parser, "task", 4, NULL) == LRRT_PARSE_NEEDS_WHOLE_TEXT);
    OK(lrrt_parser_free(parser));
}

static void null_is_refused(void) {
    lrrt_parser *parser = general_parser(tables, "calc.lrt"), *no_parser;
    lrrt_forest *forest, *no_forest;
    lrrt_ambiguity ambiguity;
    const char *text;
    size_t count;
    bool yes;
    OK(parse(parser, "1"));
    NEEDS(lrrt_parser_take_forest, parser, &no_forest);
    OK(lrrt_parser_take_forest(parser, &forest));
    NEEDS(lrrt_table_is_general, calc, &yes);
    NEEDS(lrrt_parser_new_general, calc, &no_parser);
    NULLED(lrrt_parser_set_builds_forest(NULL, true));
    NULLED(lrrt_parser_set_forest_limit(NULL, 1));
    NEEDS(lrrt_forest_tree_count, forest, &text);
    NEEDS(lrrt_forest_ambiguity_count, forest, &count);
    NEEDS_WITH(lrrt_forest_ambiguity, forest, 0, &ambiguity);
    lrrt_forest_free(NULL);
    lrrt_forest_free(forest);
    OK(lrrt_parser_free(parser));
}

void test_forests(void) {
    a_plain_parser_stops_at_a_conflict();
    the_tree_is_the_first();
    a_forest_is_given_once();
    streams_and_recovery_give_forests();
    counts_and_limits();
    any_table_will_do();
    a_table_may_have_no_lexer();
    null_is_refused();
}
