#include "support.h"

int checks;
const char *tables, *own_tables;
lrrt_table *calc;
unsigned char calc_bytes[1 << 16];
size_t calc_length;

void check(bool holds, const char *file, int line, const char *claim) {
    checks++;
    if (holds) return;
    fprintf(stderr, "%s:%d: false: %s\n", file, line, claim);
    exit(1);
}

const char *path(const char *folder, const char *name) {
    static char joined[4096];
    snprintf(joined, sizeof joined, "%s/%s", folder, name);
    return joined;
}

lrrt_table *open_table(const char *folder, const char *name) {
    lrrt_table *table;
    OK(lrrt_table_open(path(folder, name), &table, NULL));
    return table;
}

lrrt_parser *new_parser(const lrrt_table *table) {
    lrrt_parser *parser;
    OK(lrrt_parser_new(table, &parser));
    return parser;
}

lrrt_parser *lone_parser(const char *folder, const char *name) {
    lrrt_table *table = open_table(folder, name);
    lrrt_parser *parser = new_parser(table);
    lrrt_table_close(table);
    return parser;
}

lrrt_status parse(lrrt_parser *parser, const char *text) {
    return lrrt_parser_parse(parser, text, strlen(text), NULL);
}

lrrt_error *refusal(lrrt_parser *parser, const char *text, lrrt_status status) {
    lrrt_error *error;
    CHECK(lrrt_parser_parse(parser, text, strlen(text), &error) == status);
    CHECK(lrrt_error_status(error) == status);
    return error;
}

bool is_at(const lrrt_error *error, size_t start, size_t end, size_t line, size_t column) {
    size_t found[4];
    OK(lrrt_error_span(error, &found[0], &found[1]));
    OK(lrrt_error_position(error, &found[2], &found[3]));
    return found[0] == start && found[1] == end && found[2] == line && found[3] == column;
}

lrrt_tree *tree_of(const char *text) {
    lrrt_parser *parser = lone_parser(tables, "calc.lrt");
    lrrt_tree *tree;
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(parse(parser, text));
    OK(lrrt_parser_take_tree(parser, &tree));
    OK(lrrt_parser_free(parser));
    return tree;
}

int note(struct log *log, const char *word) {
    strcat(strcat(log->text, word), " ");
    return ++log->calls == log->stop_at;
}

int log_shift(void *user, lrrt_kind kind, size_t start, size_t end) {
    char word[64];
    sprintf(word, "%s%zu-%zu", kind == CALC_TOKEN_NUM ? "n" : kind == CALC_TOKEN_SKIP ? "_" : "t", start, end);
    return note(user, word);
}

int log_reduce(void *user, lrrt_production production, size_t length, lrrt_kind node) {
    if (production == CALC_RULE_EXPR_ADD && length == 3 && node == CALC_NODE_ADD) return note(user, "Add");
    if (production == CALC_RULE_EXPR_NUM && length == 1 && node == CALC_NODE_NUM) return note(user, "Num");
    if (production == CALC_RULE_EXPR_BRACKET && length == 3 && node == LRRT_NONE) return note(user, "()");
    return note(user, "other");
}

int log_classify(void *user, lrrt_kind *kind, size_t start, size_t end, const lrrt_context *context) {
    (void)start, (void)end, (void)context;
    return note(user, *kind == LRRT_END ? "$" : "?");
}

static int log_supply(void *user, const lrrt_token *next, lrrt_token *supplied, const lrrt_context *context) {
    struct log *log = user;
    (void)next, (void)supplied, (void)context;
    return ++log->calls == log->stop_at;
}

void log_all(lrrt_parser *parser, struct log *log) {
    OK(lrrt_parser_on_shift(parser, log_shift, log));
    OK(lrrt_parser_on_reduce(parser, log_reduce, log));
    OK(lrrt_parser_on_trivia(parser, log_shift, log));
    OK(lrrt_parser_on_classify(parser, log_classify, log));
    OK(lrrt_parser_on_supply(parser, log_supply, log));
}
