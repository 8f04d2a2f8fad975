# Other builds and tools that look over the same code; docs/testing.md explains them.

# The counters cost little, and let the short pass of the fuzzers use the same objects.
SANITIZED := -O1 -gline-tables-only -fno-omit-frame-pointer -fno-sanitize-recover=all \
	-fsanitize=address,undefined,float-cast-overflow -fsanitize-coverage=inline-8bit-counters,pc-table
C_SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c tests/*/*.c tests/bench/baselines/*.c))
C_FILES := $(sort $(wildcard include/*/*/*.h src/*/*.[ch] src/*/*/*.[ch] \
	tests/*/*.[ch] tests/*/*/*.[ch]))

.PHONY: sanitize valgrind portability lint

# A finding gets a status of its own, so that no test mistakes it for the failure it expects.
sanitize:
	@ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99 \
		$(MAKE) --no-print-directory CC=clang CHECKED=1 BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZED)' test

valgrind:
	@RUNNER='valgrind -q --error-exitcode=99 --leak-check=full' $(MAKE) --no-print-directory test

portability: all
	@$(WITH_NODE_MODULES) WASM_LDFLAGS='$(WASM_LDFLAGS)' MAKE='$(MAKE)' BUILD='$(BUILD)' \
		tests/portability $(ONLY)

TYPE_CHECKS := lint-gcc-default lint-gcc-portable lint-clang-default lint-clang-portable
TIDY_CHECKS := $(C_SOURCES:%=lint-%)
LINT_FLAGS := -std=c99 -Iinclude -Isrc -Itests

.PHONY: lint-layers lint-format lint-python lint-scripts $(TYPE_CHECKS) $(TIDY_CHECKS)

lint: lint-layers lint-format lint-python lint-scripts $(TYPE_CHECKS) $(TIDY_CHECKS)
	@echo "lint: no findings in $(words $(C_FILES)) files"

lint-layers:
	@tests/check-layers

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-python:
	@mypy --strict --ignore-missing-imports --scripts-are-modules --cache-dir $(BUILD)/mypy \
		tests/bench/run tests/*/*.py tests/*/*/*.py

lint-scripts:
	@for project in $(wildcard src/*/tsconfig*.json src/*/*/tsconfig*.json); do tsc -p $$project || exit; done
	@$(WITH_NODE_MODULES) eslint --format unix src/playground

# Each compiler, and each setting of SOL_PORTABLE, is seen once with assertions and once without.
lint-gcc-default: TYPE_CHECK := gcc -DNDEBUG
lint-gcc-portable: TYPE_CHECK := gcc -DSOL_PORTABLE
lint-clang-default: TYPE_CHECK := clang
lint-clang-portable: TYPE_CHECK := clang -DSOL_PORTABLE -DNDEBUG
$(TYPE_CHECKS): | cmocka
	$(Q)$(TYPE_CHECK) $(LINT_FLAGS) $(WARNINGS) -Werror -fsyntax-only $(C_SOURCES)

# One clang-tidy for each file: given several, version 14 takes va_start for missing.
$(TIDY_CHECKS): lint-%: | cmocka
	@findings=$$(clang-tidy --quiet $* -- $(LINT_FLAGS) 2>&1) || { echo "$$findings"; exit 1; }
