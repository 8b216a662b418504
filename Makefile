CARGO ?= cargo
# These targets mostly build once, and saving work for a next time costs a fifth more.
export CARGO_INCREMENTAL ?= 0
GRAMMARS := $(wildcard grammars/*.lrg grammars/*.sdf)
TOOLS := benches benches/code-size fuzz lrrt/python
SCRIPTS := $(wildcard grammars/checks/*.py) lrrt/python/lrrt lrrt/python/tests benches/python_peers.py
LINTERS := target/linters
SUITE := $(CARGO) test --workspace --test suite --locked -- --ignored

.PHONY: test test-git test-bison test-c test-browser test-corpus code-size lint lint-tools lint-python tables corpus peers bench

# Needs only Rust.
test:
	$(CARGO) test --workspace --locked

# Needs bison with its examples, flex, and C and C++ compilers.
test-bison:
	$(SUITE) bison

# Needs gcc, a C++ compiler and valgrind.
test-c:
	$(MAKE) -C lrrt/capi test
	$(CARGO) test -p c-typedefs --test gnu --locked -- --ignored

# Needs git.
test-git:
	$(SUITE) git_

# Needs chromium.
test-browser:
	$(SUITE) browser

# Needs Debian's package archive, lua5.4, sqlite3 and Python 3.11 or later.
test-corpus: corpus
	$(SUITE) corpus
	$(CARGO) test -p c-typedefs --test forest --locked -- --ignored
	grammars/checks/sql_verdicts.py
	grammars/checks/python_verdicts.py

# Needs binutils and a C compiler.
code-size:
	benches/code-size/measure.sh
	$(MAKE) -C lrrt/capi size

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy -p lrgen -p lrrt --no-default-features --locked -- -D warnings
	$(CARGO) check --workspace --locked
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

# The crates outside the workspace.
lint-tools: peers
	$(foreach crate,$(TOOLS),$(CARGO) fmt --all --check --manifest-path $(crate)/Cargo.toml &&) true
	$(foreach crate,$(TOOLS),$(CARGO) clippy --workspace --all-targets --locked --manifest-path $(crate)/Cargo.toml -- -D warnings &&) true

# Needs python3 with venv, and installs the linters, and what the scripts import, from PyPI under target.
lint-python: $(LINTERS)/installed
	$(LINTERS)/bin/ruff format --check $(SCRIPTS)
	$(LINTERS)/bin/ruff check $(SCRIPTS)
	$(LINTERS)/bin/mypy --strict --cache-dir target/mypy $(SCRIPTS)

$(LINTERS)/installed: lrrt/python/requirements-dev.txt
	python3 -m venv $(LINTERS)
	$(LINTERS)/bin/pip install --quiet --requirement $<
	touch $@

.PHONY: wheel test-python bench-python

# These need Python 3.11 or later with venv, and PyPI.
wheel: $(LINTERS)/installed
	rm -rf target/wheels
	$(LINTERS)/bin/maturin build --release --locked --manifest-path lrrt/python/Cargo.toml --out target/wheels

test-python: wheel
	lrrt/python/with-wheel.sh pytest mypy -- -m pytest -q -p no:cacheprovider "$(CURDIR)/lrrt/python/tests"

bench-python: wheel corpus
	lrrt/python/with-wheel.sh lark tree-sitter tree-sitter-json -- "$(CURDIR)/benches/python_peers.py"

tables:
	$(foreach grammar,$(GRAMMARS),$(CARGO) run -q -p lrgen -- build $(grammar) -o tables/$(basename $(notdir $(grammar))).lrt &&) true

.PHONY: release install uninstall test-install

PREFIX ?= /usr/local
TARGET := $(or $(CARGO_TARGET_DIR),target)
SONAME := liblrrt_c.so.0
# Set this to install a command that is built already.
LRGEN_BINARY ?=
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)
INSTALLER = LRGEN_BINARY='$(or $(LRGEN_BINARY),$(TARGET)/release/lrgen)' LIBRARIES='$(TARGET)/install/release' \
    SONAME=$(SONAME) lrrt/capi/install/install.sh

# The library is built apart. Beside lrgen it would get `std`, and with a SONAME it cannot be used where it is built.
release:
	$(if $(LRGEN_BINARY),,$(CARGO) build --release --locked -p lrgen)
	$(CARGO) rustc --release --locked -p lrrt-c --target-dir '$(TARGET)/install' -- -C link-arg=-Wl,-soname,$(SONAME)

install: release
	$(INSTALLER) install

uninstall:
	$(INSTALLER) uninstall

# Needs a C compiler, binutils, pkg-config and cmake.
test-install:
	$(CARGO) build --locked -p lrgen
	MAKE='$(MAKE)' LRGEN_BINARY='$(TARGET)/debug/lrgen' lrrt/capi/tests/install.sh

# Real input, from Debian's packages.
corpus:
	benches/prepare.sh
	benches/corpus.sh

# The tools and the rules that the benchmarks' peers are generated from, and the released runtime.
peers:
	benches/prepare.sh
	benches/rules.sh
	benches/released.sh

.PHONY: bench-tables instructions

# The tables for speed and for size that the benchmarks time.
bench-tables: peers corpus
	$(CARGO) run --release --manifest-path benches/Cargo.toml --bin tables

# BENCH_ROUNDS=1 only checks each contender. BENCH_CRITERION=1 adds Criterion's measurements.
bench: bench-tables
	$(CARGO) bench --manifest-path benches/Cargo.toml

# Needs valgrind.
instructions: bench-tables
	$(CARGO) bench --manifest-path benches/Cargo.toml --bench instructions
