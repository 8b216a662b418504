/* What the tests of lrrt.h share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "calc.h"
#include "lrrt.h"

void check(bool holds, const char *file, int line, const char *claim);

#define CHECK(claim) check((claim), __FILE__, __LINE__, #claim)
#define OK(call) CHECK((call) == LRRT_OK)
#define NULLED(call) CHECK((call) == LRRT_NULL_ARGUMENT)
#define INVALID(call) CHECK((call) == LRRT_INVALID_ARGUMENT)
#define BUSY(call) CHECK((call) == LRRT_BUSY)
#define SAME(found, wanted) check(strcmp((found), (wanted)) == 0, __FILE__, __LINE__, (found))

/* Calls a function without its handle, and then without its last result. */
#define NEEDS(function, handle, result) NULLED(function(NULL, result)), NULLED(function(handle, NULL))
#define NEEDS_WITH(function, handle, argument, result) \
    NULLED(function(NULL, argument, result)), NULLED(function(handle, argument, NULL))

extern int checks;
/* The folder of the project's tables, and that of the tests' own. */
extern const char *tables, *own_tables;
extern lrrt_table *calc;
extern unsigned char calc_bytes[1 << 16];
extern size_t calc_length;

const char *path(const char *folder, const char *name);
lrrt_table *open_table(const char *folder, const char *name);
lrrt_parser *new_parser(const lrrt_table *table);
/* The parser's table is closed before it is used. */
lrrt_parser *lone_parser(const char *folder, const char *name);
lrrt_status parse(lrrt_parser *parser, const char *text);
lrrt_error *refusal(lrrt_parser *parser, const char *text, lrrt_status status);
bool is_at(const lrrt_error *error, size_t start, size_t end, size_t line, size_t column);
lrrt_tree *tree_of(const char *text);

/* Writes down what it is told, and stops the parse at call number `stop_at`. */
struct log {
    char text[512];
    int calls, stop_at;
};

int note(struct log *log, const char *word);
int log_shift(void *user, lrrt_kind kind, size_t start, size_t end);
int log_reduce(void *user, lrrt_production production, size_t length, lrrt_kind node);
int log_classify(void *user, lrrt_kind *kind, size_t start, size_t end, const lrrt_context *context);
/* Sets these callbacks, log_shift for trivia too, and a hook that supplies nothing and is only counted. */
void log_all(lrrt_parser *parser, struct log *log);

void test_tables(void);
void test_parsers(void);
void test_callbacks(void);
void test_supply(void);
void test_trees(void);
void test_recovery(void);
void test_streams(void);
void test_forests(void);
void test_null(void);

#endif
