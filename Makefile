# The targets and settings are described in doc/development.md.
# Written for GNU make 3.81. All paths are relative, so the checkout's path may hold spaces.

EDIM_CONFIG ?= bin/config
export EDIM_CONFIG
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR

GAParch := $(shell [ -f "$(EDIM_CONFIG)" ] && . "./$(EDIM_CONFIG)" && echo "$$GAParch")
DYLIB := $(if $(filter Darwin,$(shell uname)),dylib,so)
MODULE = bin/$(GAParch)/ediv.so
SOURCES := Cargo.toml Cargo.lock $(wildcard build.rs include/*.h) $(shell find src -type f)

.PHONY: all clean
# Both libraries come out of cargo under one name.
.NOTPARALLEL:

# Renames into place, since a running GAP may have the old file mapped.
define take_library
mkdir -p $(@D)
cp "$(CARGO_TARGET_DIR)/release/libedim.$(DYLIB)" $@.new
mv $@.new $@
endef

ifeq ($(GAParch),)
all:
	./configure
	$(MAKE) all
else
all: $(MODULE)

$(MODULE): $(SOURCES) $(EDIM_CONFIG)
	. "./$(EDIM_CONFIG)" && export EDIM_GAP_CFLAGS && dev/cargo build --release --features gap
	$(take_library)
endif

clean:
	$(if $(GAParch),rm -rf bin/$(GAParch))
