# Builds the C library and tests it from C. `test` needs C and C++ compilers, nm and valgrind.
# Cargo and lrgen run in the workspace's root, so a relative CARGO_TARGET_DIR or LRGEN starts there.

CARGO ?= cargo
RUSTC ?= rustc
LRGEN ?= $(CARGO) run -q -p lrgen --
VALGRIND ?= valgrind -q --leak-check=full --error-exitcode=1
CFLAGS ?= -O1 -g

ROOT := $(abspath ../..)
TARGET := $(or $(CARGO_TARGET_DIR),target)
TARGET := $(if $(filter /%,$(TARGET)),$(TARGET),$(ROOT)/$(TARGET))
LIB := $(TARGET)/release
OUT := $(TARGET)/capi
RELEASED := ../tests/release-1
API := $(wildcard tests/api/*.c)
TABLES := $(patsubst %,$(OUT)/%.lrt,bare lines peek blocks sums empty)

WARNINGS := -Wall -Wextra -Werror -pedantic
LINK_static := $(LIB)/liblrrt_c.a -ldl
LINK_shared := -L$(LIB) -llrrt_c -Wl,-rpath,$(LIB)
COMPILE = $(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude -I$(OUT) $(filter %.c,$^) -o $@ $(LDFLAGS) $(LINK_$*) -pthread -lm

.PHONY: library size test test-header test-static test-shared test-neighbour
.DELETE_ON_ERROR:

library:
	cd $(ROOT) && $(CARGO) build -q --release -p lrrt-c --target-dir $(TARGET)

size: library | $(OUT)
	tests/size.sh $(LIB)/liblrrt_c.a $(OUT)

test: test-header test-static test-shared test-neighbour

# The header is C++ with C's linkage, declares exactly what is exported, keeps all that release 1 had,
# and has no function that the tests miss.
test-header: library | $(OUT)
	printf '#include "lrrt.h"\nint main() { return lrrt_parser_free(0); }\n' \
	    | $(CXX) -std=c++11 $(WARNINGS) -Iinclude -x c++ - -o $(OUT)/cxx $(LINK_shared)
	$(OUT)/cxx
	$(CC) -E -P include/lrrt.h | grep -o 'lrrt_[a-z0-9_]*(' | tr -d '(' | sort > $(OUT)/declared
	nm -D --defined-only $(LIB)/liblrrt_c.so | awk '{ print $$3 }' | sort | diff $(OUT)/declared -
	$(CC) -E -P $(RELEASED)/lrrt.h | grep -o 'lrrt_[a-z0-9_]*(' | tr -d '(' | sort | comm -23 - $(OUT)/declared | diff /dev/null -
	grep -howFf $(OUT)/declared $(API) | sort -u | diff $(OUT)/declared -

test-static test-shared: test-%: $(OUT)/api-% $(OUT)/calc-% $(OUT)/order-% $(TABLES)
	$(VALGRIND) $(OUT)/api-$* $(ROOT)/tables $(OUT)
	$(VALGRIND) $(OUT)/order-$* $(RELEASED)/order.lrt
	$(VALGRIND) $(OUT)/calc-$* $(ROOT)/tables/calc.lrt '-2^2 * (max(1, pi, 7) + 1)' > $(OUT)/calc-$*.txt
	for refused in '1 + * 2' '1 + x'; do \
	    ! $(VALGRIND) $(OUT)/calc-$* $(ROOT)/tables/calc.lrt "$$refused" 2>> $(OUT)/calc-$*.txt || exit 1; \
	done
	diff tests/calc.expected $(OUT)/calc-$*.txt

# A program can link another Rust library, before this one or after it.
test-neighbour: library | $(OUT)
	$(RUSTC) --edition 2024 --crate-type staticlib tests/neighbour.rs -o $(OUT)/neighbour.a
	for libraries in '$(LIB)/liblrrt_c.a $(OUT)/neighbour.a' '$(OUT)/neighbour.a $(LIB)/liblrrt_c.a'; do \
	    $(CC) $(WARNINGS) -Iinclude tests/neighbour.c $$libraries -pthread -ldl -lm -o $(OUT)/neighbour \
	        && $(OUT)/neighbour || exit 1; \
	done

$(OUT)/api-static $(OUT)/api-shared: $(OUT)/api-%: $(API) $(OUT)/calc.h library
	$(COMPILE)

$(OUT)/calc-static $(OUT)/calc-shared: $(OUT)/calc-%: example/calc.c $(OUT)/calc.h library
	$(COMPILE)

# It finds release 1's headers beside it.
$(OUT)/order-static $(OUT)/order-shared: $(OUT)/order-%: $(RELEASED)/order.c library | $(OUT)
	$(COMPILE)

# These follow the phony `library`, because only Cargo knows whether lrgen has changed.
$(OUT)/calc.h: library | $(OUT)
	cd $(ROOT) && $(LRGEN) header grammars/calc.lrg -o $@

$(OUT)/empty.lrt: | $(OUT)
	touch $@

$(OUT)/bare.lrt $(OUT)/lines.lrt: $(OUT)/%.lrt: tests/%.y library | $(OUT)
	cd $(ROOT) && $(LRGEN) build $(abspath $<) -o $@

$(OUT)/peek.lrt $(OUT)/blocks.lrt $(OUT)/sums.lrt: $(OUT)/%.lrt: tests/%.lrg library | $(OUT)
	cd $(ROOT) && $(LRGEN) build $(abspath $<) -o $@

$(OUT):
	mkdir -p $@
