/* Calls every function of lrrt.h. The arguments are the folder of the project's tables, and that of the tests' own. */
#include "support.h"

int main(int argc, char **argv) {
    CHECK(argc == 3);
    tables = argv[1], own_tables = argv[2];
    calc = open_table(tables, "calc.lrt");
    FILE *file = fopen(path(tables, "calc.lrt"), "rb");
    CHECK(file != NULL);
    calc_length = fread(calc_bytes, 1, sizeof calc_bytes, file);
    CHECK(feof(file) && fclose(file) == 0);

    test_tables();
    test_parsers();
    test_callbacks();
    test_supply();
    test_trees();
    test_recovery();
    test_streams();
    test_forests();
    test_null();

    lrrt_table_close(calc);
    printf("%d checks passed\n", checks);
    return 0;
}
