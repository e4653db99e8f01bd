# The targets and settings are described in doc/development.md.
# Written for GNU make 3.81. Paths are relative, so that the checkout's own may hold spaces.

PREFIX ?= /usr/local
EDIM_CONFIG ?= bin/config
CARGO_TARGET_DIR ?= target
export PREFIX DESTDIR EDIM_CONFIG CARGO_TARGET_DIR

GAParch := $(shell [ -f "$(EDIM_CONFIG)" ] && . "./$(EDIM_CONFIG)" && echo "$$GAParch")
SOURCES := Cargo.toml Cargo.lock $(wildcard build.rs include/*.h) $(shell find src -type f ! -path 'src/bin/*')
COMMAND_SOURCES := $(SOURCES) $(shell find src/bin -type f)
WITH_MPI := $(filter 1,$(MPI))
COMMAND := target/command/$(if $(WITH_MPI),mpi/)edim
C_TESTS := $(patsubst tst/c/%.c,target/c-tests/%,$(wildcard tst/c/*.c))
RUN_GAP = dev/gap -q -A -r --quitonbreak </dev/null

ifeq ($(shell uname),Darwin)
CARGO_OUTPUT = libedim.dylib
LIBRARY = target/lib/libedim.2.dylib
NAME_LIBRARY = -Wl,-headerpad_max_install_names,-install_name,@rpath/$(notdir $(LIBRARY))
else
CARGO_OUTPUT = libedim.so
LIBRARY = target/lib/libedim.so.2
NAME_LIBRARY = -Wl,-soname,$(notdir $(LIBRARY))
endif

.PHONY: all any-gap command example test test-rust test-c test-command test-gap test-arm doc header \
  lint mutants bench dist install clean
# The kernel module and libedim leave cargo under one name.
.NOTPARALLEL:

# The file $(1) of cargo. Renames into place, since a running program may have the old file mapped.
define take_from_cargo
@mkdir -p $(@D)
cp "$(CARGO_TARGET_DIR)/$(1)" $@.new && mv $@.new $@
endef

ifeq ($(GAParch),)
all:
	./configure
	@$(MAKE) --no-print-directory all
else
all: bin/$(GAParch)/ediv.so

bin/$(GAParch)/ediv.so: $(SOURCES) $(EDIM_CONFIG)
	. "./$(EDIM_CONFIG)" && export EDIM_GAP_CFLAGS && \
	  dev/cargo build --release --locked --no-default-features --features gap
	$(call take_from_cargo,release/$(CARGO_OUTPUT))
endif

$(LIBRARY): $(SOURCES)
	dev/cargo rustc --release --locked --no-default-features --lib -- -C link-arg=$(NAME_LIBRARY)
	$(call take_from_cargo,release/$(CARGO_OUTPUT))

command: $(COMMAND)

$(COMMAND): $(COMMAND_SOURCES)
	dev/cargo build --release --locked --bin edim $(if $(WITH_MPI),--features mpi)
	$(call take_from_cargo,release/edim)

# Like all, but fetches a private GAP where there is none.
any-gap:
	@dev/cargo --version >/dev/null
	@dev/configure-any
	@$(MAKE) --no-print-directory all

example: any-gap
	@$(RUN_GAP) dev/example.g

# Side by side, since the GAP tests keep only one core busy. Unlike `&`, a pipe lets Ctrl-C through.
test:
	@mkdir -p target && rm -f target/test-gap.passed
	@{ $(MAKE) test-gap >target/test-gap.log 2>&1 && touch target/test-gap.passed; } | \
	  $(MAKE) --no-print-directory test-rust test-c test-command </dev/null; \
	  status=$$?; cat target/test-gap.log; [ $$status = 0 ] && [ -f target/test-gap.passed ]

test-rust:
	dev/cargo test --locked --lib
	dev/cargo test --locked --doc --profile dev

# This library also checks for overflow.
target/c-tests/$(CARGO_OUTPUT): $(SOURCES)
	dev/cargo build --locked
	$(call take_from_cargo,debug/$(CARGO_OUTPUT))

target/c-tests/%: tst/c/%.c $(wildcard tst/c/*.h) target/c-tests/$(CARGO_OUTPUT)
	$(CC) -g -O1 -Wall -Wextra $(if $(filter 1,$(EDIM_WERROR)),-Werror) -Iinclude -pthread -o $@ $< \
	  -L$(@D) -ledim -Wl,-rpath,"$$PWD/$(@D)"

test-c: $(C_TESTS)
	for test in $(C_TESTS); do $$test || exit; done

test-command:
	dev/cargo build --locked
	python3 tst/command/run.py "$(CARGO_TARGET_DIR)/debug/edim"

test-gap: any-gap
	$(RUN_GAP) tst/testall.g
	python3 tst/process/run.py "$$PWD/dev/gap"
	$(RUN_GAP) dev/test-manual.g
	dev/test-original

test-arm:
	dev/test-arm

doc:
	$(RUN_GAP) makedoc.g

header:
	tools=$$(dev/fetch cbindgen) && "$$tools/bin/cbindgen" --quiet --config cbindgen.toml --output include/edim.h

lint:
	dev/lint

mutants:
	tools=$$(dev/fetch mutants) && PATH="$$tools/bin:$$PATH" CARGO_TARGET_DIR=target \
	  dev/cargo mutants --config dev/mutants.toml --gitignore true --output target $(MUTANTS)

bench:
	@python3 -B bench/run.py

dist: doc
	dev/dist

install: $(LIBRARY) $(COMMAND)
	dev/install $(LIBRARY) $(COMMAND)

# Keeps the modules of other GAPs, the configuration, and what was fetched or measured.
clean:
	rm -rf $(if $(GAParch),bin/$(GAParch)) target/release target/debug target/lib target/command target/mpi target/c-tests
