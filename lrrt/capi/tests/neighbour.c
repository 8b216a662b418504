/* Uses lrrt and another static library that is written in Rust. */
#include "lrrt.h"

int32_t neighbour_catches_a_panic(void);

int main(void) {
    lrrt_table *table;
    lrrt_error *error;
    lrrt_status status = lrrt_table_from_bytes("", 0, &table, &error);
    lrrt_error_free(error);
    return !(status == LRRT_LOAD_EMPTY && neighbour_catches_a_panic());
}
