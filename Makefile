# make            build/solc and build/solvm, optimised
# make run        build them and run a small experiment
# make test       the test suite; installs CMocka if it is missing
# make playground build/playground.html, in which models run in a browser; needs emscripten
# make install    under PREFIX, and DESTDIR if given; `make uninstall` takes it away
# make dist       the source tarball, in build/
# make CHECKED=1  with assertions
# make V=1        show each command
# docs/testing.md describes property, interop, lint, sanitize, valgrind, fuzz, portability and bench.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2

WARNINGS := -pedantic -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# Fused multiply-add and x87 registers would make results depend on the machine.
EXACT_FLAGS := -ffp-contract=off -fno-math-errno
TARGET := $(shell $(CC) $(CFLAGS) -dM -E - </dev/null | grep -Eow '__i386__|_WIN32')
ifneq ($(filter __i386__,$(TARGET)),)
EXACT_FLAGS += -msse2 -mfpmath=sse
endif
# Windows gets MinGW's printf and strtod, which are C99's, and as much stack as other systems give.
# Its isnan and isfinite warn of a conversion in a branch that they do not take.
ifneq ($(filter _WIN32,$(TARGET)),)
EXE := .exe
WARNINGS += -Wno-float-conversion
EXACT_FLAGS += -D__USE_MINGW_ANSI_STDIO=1
SYSTEM_LDFLAGS := -static -Wl,--stack,8388608
endif
# gcc's pairing of stores would put dead vector moves into every handler of the interpreter.
TUNING := -fno-tree-slp-vectorize
# A switch without a default must name every case, so that a forgotten opcode cannot compile.
COMPILE := $(CC) -std=c99 -Iinclude -Isrc $(WARNINGS) -Werror=switch $(EXACT_FLAGS) $(TUNING) \
	$(if $(filter 1,$(PORTABLE)),-DSOL_PORTABLE) $(if $(filter 1,$(CHECKED)),,-DNDEBUG) $(CPPFLAGS) $(CFLAGS)
LINK := $(CC) $(CFLAGS) $(SYSTEM_LDFLAGS) $(LDFLAGS)

Q := $(if $(filter 1,$(V)),,@)

# Compiling is left to a second make, which runs JOBS at a time unless the first was given -j. Only
# a recipe can tell that in every GNU make since 3.81, so these two are expanded late.
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
HAS_JOBS = $(filter -j% --jobserver%,$(MFLAGS))$(findstring j,$(filter-out --%,$(firstword $(MFLAGS))))
IN_PARALLEL = --no-print-directory $(if $(HAS_JOBS),,-j$(JOBS))
# If files are among the goals, the first make builds everything, so that the two cannot race.
if_files_are_goals = $(if $(filter $(BUILD)/%,$(MAKECMDGOALS)),$(1))

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))
folders = $(call objects,$(foreach folder,$(1),src/$(folder)/*.c src/$(folder)/*/*.c))
COMMON := $(call folders,support bytecode)
COMPILER := $(call folders,lexer tree parser checker codegen)
MACHINE := $(call folders,random tabular stats search vm report experiment)
SOLC := $(call objects,src/cli/solc*.c)
OPTIONS := $(call objects,src/cli/arguments.c)
MACHINE += $(patsubst %,$(BUILD)/obj/%.o,$(sort $(wildcard src/report/*/*.css src/report/*/*.js)))
SOLVM := $(filter-out $(SOLC) $(OPTIONS),$(call objects,src/cli/*.c src/cli/*/*.c))
LIBRARY := $(COMMON) $(COMPILER) $(MACHINE) $(OPTIONS) $(filter-out %/solvm.o,$(SOLVM))

.PHONY: all commands run install uninstall dist clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(call if_files_are_goals,commands)
	@$(MAKE) $(IN_PARALLEL) commands

commands: $(BUILD)/solc$(EXE) $(BUILD)/solvm$(EXE)
	@:

$(BUILD)/solc$(EXE): $(SOLC) $(OPTIONS) $(COMPILER) $(COMMON)
	$(Q)$(LINK) -o $@ $^ -lm

$(BUILD)/solvm$(EXE): $(SOLVM) $(OPTIONS) $(MACHINE) $(COMMON)
	$(Q)$(LINK) -o $@ $^ -lm

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(Q)$(COMPILE) $(TEST_INCLUDES) -MMD -MP -c -o $@ $<

# A page's style sheet or script, such as page.css, becomes page_css: its lines, up to a null.
$(BUILD)/obj/%.o: % $(BUILD)/flags
	@mkdir -p $(@D)
	$(Q){ echo 'const char *const $(subst .,_,$(<F))[] = {' && \
		sed -e 's/[\\"?]/\\&/g' -e 's/.*/"&",/' $< && echo '0};'; } >$(@:.o=.c)
	$(Q)$(COMPILE) -c -o $@ $(@:.o=.c)

# Changes only when the flags do, so that `make PORTABLE=1` after `make` rebuilds everything.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS)' | cmp -s - $@ || \
		{ echo 'Compiling into $(BUILD) ...'; echo '$(COMPILE) $(LDFLAGS)' >$@; }

run: all
	@printf '\nHow many tellers does the bank in examples/bank.sol need?\n\n'
	$(BUILD)/solc examples/bank.sol -o $(BUILD)/bank.sqb
	$(BUILD)/solvm $(BUILD)/bank.sqb --until 8h --replications 100 --sweep TELLERS=5:7:1
	@printf '%s\n' '' 'Next:' \
		'  - add --format html --report bank.html to that command, for charts;' \
		'  - follow docs/tutorial.md;' \
		'  - try another model in examples/, whose first lines say how to run it.'

# Each as source:destination.
INSTALLED := $(foreach name,solc solvm,$(BUILD)/$(name)$(EXE):bin/$(name)$(EXE) \
		docs/man/$(name).1:share/man/man1/$(name).1 \
		docs/bash/completion.bash:share/bash-completion/completions/$(name)) \
	$(foreach kind,syntax ftdetect,docs/vim/$(kind)/sol.vim:share/vim/vimfiles/$(kind)/sol.vim)

install: all
	@set -e; for pair in $(INSTALLED); do \
		file="$(DESTDIR)$(PREFIX)/$${pair#*:}"; echo "INSTALL $$file"; \
		case $${pair#*:} in bin/*) mode=755 ;; *) mode=644 ;; esac; \
		(umask 022 && mkdir -p "$${file%/*}"); install -m $$mode "$${pair%:*}" "$$file"; done

uninstall:
	@set -e; for pair in $(INSTALLED); do rm -f "$(DESTDIR)$(PREFIX)/$${pair#*:}"; done

RELEASE := sol-$(shell sed -n 's/.*SOL_VERSION "\(.*\)"/\1/p' include/sol/support/status.h)

dist:
	@rm -rf $(BUILD)/$(RELEASE) && mkdir -p $(BUILD)/$(RELEASE)
	@cp -R Makefile README.md LICENSE .ci .clang-* .gitattributes .gitignore \
		include src examples tests docs $(BUILD)/$(RELEASE)
	@rm -f $(BUILD)/$(RELEASE)/examples/*.sqb
	tar -C $(BUILD) -czf $(BUILD)/$(RELEASE).tar.gz $(RELEASE)
	@rm -rf $(BUILD)/$(RELEASE)

clean:
	rm -rf $(BUILD)

include src/playground/playground.mk
include $(sort $(wildcard tests/*.mk tests/*/*.mk))
-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
