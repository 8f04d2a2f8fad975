# make            build/solc and build/solvm, optimised
# make run        build them and run the example
# make test       the test suite; installs CMocka if it is missing
# make install    under PREFIX, and DESTDIR if given; `make uninstall` takes it away
# docs/testing.md describes bench, fuzz, portability, sanitize, valgrind, lint and dist.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2

# Fused multiply-add and x87 registers would make results depend on the machine.
EXACT_FLAGS := -ffp-contract=off -fno-math-errno
ifneq ($(shell $(CC) $(CFLAGS) -dM -E - </dev/null | grep -c __i386__),0)
EXACT_FLAGS += -msse2 -mfpmath=sse
endif
WARNINGS := -pedantic -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
COMPILE := $(CC) -std=c99 -Iinclude $(WARNINGS) $(EXACT_FLAGS) \
	$(if $(filter 1,$(PORTABLE)),-DSOL_PORTABLE) $(CPPFLAGS) $(CFLAGS)
LINK := $(CC) $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))
COMMON := $(call objects,src/support/*.c src/bytecode/*.c)
COMPILER := $(call objects,src/lexer/*.c src/parser/*.c src/codegen/*.c)
MACHINE := $(call objects,src/vm/*.c src/stats/*.c src/report/*.c)
SOLC := $(call objects,src/cli/solc*.c)
OPTIONS := $(call objects,src/cli/arguments.c)
SOLVM := $(filter-out $(SOLC) $(OPTIONS),$(call objects,src/cli/*.c))
LIBRARY := $(COMMON) $(COMPILER) $(MACHINE) $(OPTIONS) $(filter-out %/solvm.o,$(SOLVM))

.PHONY: all run clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/solc $(BUILD)/solvm

$(BUILD)/solc: $(SOLC) $(OPTIONS) $(COMPILER) $(COMMON)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ -lm

$(BUILD)/solvm: $(SOLVM) $(OPTIONS) $(MACHINE) $(COMMON)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ -lm

$(BUILD)/libsol.a: $(LIBRARY)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(TEST_INCLUDES) -MMD -MP -c -o $@ $<

# Changes only when the flags do, so that `make PORTABLE=1` after `make` rebuilds everything.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS)' | cmp -s - $@ || echo '$(COMPILE) $(LDFLAGS)' >$@

run: all
	$(BUILD)/solc examples/terminals.sol -o $(BUILD)/terminals.sqb
	$(BUILD)/solvm $(BUILD)/terminals.sqb --quiet

clean:
	rm -rf $(BUILD)

include $(sort $(wildcard tests/*.mk tests/*/*.mk))
-include $(wildcard $(BUILD)/obj/*/*/*.d)
