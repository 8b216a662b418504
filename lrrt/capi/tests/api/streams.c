/* Text that comes in chunks. */
#include "support.h"

/* Each chunk is freed at once, so that valgrind sees any later use. */
static lrrt_status feed(lrrt_parser *parser, const char *text, size_t size, lrrt_error **error) {
    lrrt_status status = LRRT_OK;
    for (size_t left = strlen(text); left > 0 && status == LRRT_OK; left -= size, text += size) {
        if (size > left) size = left;
        char *chunk = memcpy(malloc(size), text, size);
        status = lrrt_parser_feed(parser, chunk, size, error);
        free(chunk);
    }
    return status;
}

static lrrt_status feed_all(lrrt_parser *parser, const char *text, size_t size, lrrt_error **error) {
    lrrt_status status = feed(parser, text, size, error);
    return status == LRRT_OK ? lrrt_parser_end_feed(parser, error) : status;
}

static int32_t progress_of(const lrrt_parser *parser) {
    int32_t progress;
    OK(lrrt_parser_progress(parser, &progress));
    return progress;
}

static void chunks_give_the_events_of_the_whole(lrrt_parser *parser, const char *text) {
    struct log log = {.stop_at = 0};
    lrrt_tree *tree;
    lrrt_node count, wanted;
    log_all(parser, &log);
    OK(lrrt_parser_set_builds_tree(parser, true));
    OK(parse(parser, text));
    OK(lrrt_parser_take_tree(parser, &tree));
    OK(lrrt_tree_node_count(tree, &wanted));
    lrrt_tree_free(tree);
    const struct log whole = log;
    for (size_t size = 1; size <= strlen(text); size++) {
        log = (struct log){.stop_at = 0};
        OK(feed(parser, text, size, NULL));
        CHECK(lrrt_parser_take_tree(parser, &tree) == LRRT_NO_TREE);
        OK(lrrt_parser_end_feed(parser, NULL));
        SAME(log.text, whole.text);
        OK(lrrt_parser_take_tree(parser, &tree));
        CHECK(lrrt_tree_node_count(tree, &count) == LRRT_OK && count == wanted);
        lrrt_tree_free(tree);
    }
    for (int stop_at = whole.calls; stop_at > 0; stop_at--) {
        log = (struct log){.stop_at = stop_at};
        OK(lrrt_parser_reset(parser));
        CHECK(feed_all(parser, text, 2, NULL) == LRRT_PARSE_STOPPED && log.calls == stop_at);
        CHECK(feed(parser, "a", 1, NULL) == LRRT_PARSE_AFTER_ERROR && log.calls == stop_at);
        CHECK(progress_of(parser) == LRRT_WRONG);
    }
    OK(lrrt_parser_free(parser));
}

struct reader {
    lrrt_parser *parser;
    const char *whole;
    size_t bytes;
};

static int read_token(void *user, lrrt_kind kind, size_t start, size_t end) {
    struct reader *reader = user;
    const char *text;
    (void)kind;
    OK(lrrt_parser_text(reader->parser, start, end, &text));
    CHECK(memcmp(text, reader->whole + start, end - start) == 0);
    reader->bytes += end - start;
    return 0;
}

static int read_classified(void *user, lrrt_kind *kind, size_t start, size_t end, const lrrt_context *context) {
    (void)context;
    return read_token(user, *kind, start, end);
}

static int read_next(void *user, const lrrt_token *next, lrrt_token *supplied, const lrrt_context *context) {
    (void)supplied, (void)context;
    return read_token(user, next->kind, next->start, next->end);
}

/* The text is long enough for the parser to warm up and to drop what it has finished. */
static void callbacks_can_read_their_tokens(void) {
    enum { TERMS = 6000, TERM = 10, LENGTH = TERMS * TERM + 1 };
    char *whole = malloc(LENGTH + 1);
    for (int term = 0; term < TERMS; term++) sprintf(whole + term * TERM, "x%06d + ", term);
    strcat(whole, "1");
    struct reader reader = {new_parser(calc), whole, 0};
    const size_t blanks = 2 * TERMS, sizes[] = {7, 4096};
    const char *text;
    OK(lrrt_parser_on_shift(reader.parser, read_token, &reader));
    OK(lrrt_parser_on_trivia(reader.parser, read_token, &reader));
    OK(lrrt_parser_on_classify(reader.parser, read_classified, &reader));
    OK(lrrt_parser_on_supply(reader.parser, read_next, &reader));
    for (int way = 0; way < 3; way++) {
        reader.bytes = 0;
        OK(way < 2 ? feed_all(reader.parser, whole, sizes[way], NULL) : parse(reader.parser, whole));
        CHECK(reader.bytes == 3 * (LENGTH - blanks) + blanks);
    }
    INVALID(lrrt_parser_text(reader.parser, 0, 1, &text));
    NULLED(lrrt_parser_text(NULL, 0, 1, &text));
    NULLED(lrrt_parser_text(reader.parser, 0, 1, NULL));
    OK(lrrt_parser_free(reader.parser));
    free(whole);
}

static int overreach(void *parser, lrrt_kind kind, size_t start, size_t end) {
    const char *text;
    int32_t progress;
    (void)kind;
    INVALID(lrrt_parser_text(parser, start, end + 1, &text));
    INVALID(lrrt_parser_text(parser, end, start, &text));
    BUSY(lrrt_parser_feed(parser, "1", 1, NULL));
    BUSY(lrrt_parser_end_feed(parser, NULL));
    BUSY(lrrt_parser_progress(parser, &progress));
    BUSY(lrrt_parser_recent(parser, &start, &text, &end));
    return 1;
}

static void a_callback_gets_only_its_token(void) {
    lrrt_parser *parser = new_parser(calc);
    OK(lrrt_parser_on_shift(parser, overreach, parser));
    CHECK(feed(parser, "12 + 3", 6, NULL) == LRRT_PARSE_STOPPED);
    OK(lrrt_parser_free(parser));
}

static void an_error_has_its_place_in_the_stream(void) {
    lrrt_parser *parser = new_parser(calc);
    lrrt_error *error;
    const char *text;
    size_t start, length;
    for (int line = 0; line < 1000; line++) OK(feed(parser, "1 +\n", 3, NULL));
    CHECK(progress_of(parser) == LRRT_INCOMPLETE);
    OK(feed(parser, "2", 1, NULL));
    CHECK(progress_of(parser) == LRRT_COMPLETE);
    CHECK(feed(parser, " ) ", 3, &error) == LRRT_PARSE_UNEXPECTED_TOKEN && is_at(error, 4002, 4003, 1001, 3));
    lrrt_error_free(error);
    CHECK(progress_of(parser) == LRRT_WRONG);
    OK(lrrt_parser_recent(parser, &start, &text, &length));
    CHECK(start > 0 && start + length == 4004 && text[4002 - start] == ')');
    CHECK(lrrt_parser_end_feed(parser, NULL) == LRRT_PARSE_AFTER_ERROR);

    OK(lrrt_parser_reset(parser));
    OK(lrrt_parser_set_token_limit(parser, 8));
    OK(feed_all(parser, "1234 + 1234 + 1234", 5, NULL));
    CHECK(feed(parser, "1 + 12345678901234567890", 5, NULL) == LRRT_PARSE_TOKEN_TOO_LONG);

    NULLED(lrrt_parser_feed(NULL, "1", 1, NULL));
    NULLED(lrrt_parser_feed(parser, NULL, 1, NULL));
    NULLED(lrrt_parser_end_feed(NULL, NULL));
    NULLED(lrrt_parser_set_token_limit(NULL, 1));
    NULLED(lrrt_parser_progress(parser, NULL));
    NULLED(lrrt_parser_recent(parser, &start, NULL, &length));
    OK(lrrt_parser_free(parser));
}

void test_streams(void) {
    chunks_give_the_events_of_the_whole(new_parser(calc), " max(12, -2.5) ^ (3) ");
    chunks_give_the_events_of_the_whole(lone_parser(own_tables, "peek.lrt"), "ab : b  c : d ");
    chunks_give_the_events_of_the_whole(lone_parser(own_tables, "blocks.lrt"), "a:\n  type b = c\nd = e");
    callbacks_can_read_their_tokens();
    a_callback_gets_only_its_token();
    an_error_has_its_place_in_the_stream();
}
