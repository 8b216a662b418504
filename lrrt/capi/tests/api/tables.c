/* Loading tables, and what they tell. */
#include <pthread.h>

#include "support.h"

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
    CHECK(lrrt_table_open(path(own_tables, "empty.lrt"), &table, NULL) == LRRT_LOAD_EMPTY);
    CHECK(lrrt_table_open(tables, &table, &error) == LRRT_LOAD_IO && strstr(lrrt_error_message(error), "directory"));
    lrrt_error_free(error);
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

void test_tables(void) {
    damaged_tables_are_refused();
    borrowed_bytes_need_no_alignment();
    the_table_agrees_with_the_generated_header();
    a_yacc_table_needs_tokens();
    threads_share_a_table();
}
