# Other builds and tools that look over the same code; docs/testing.md explains them.

SANITIZED := -O1 -g -fno-omit-frame-pointer -fno-sanitize-recover=all \
	-fsanitize=address,undefined,float-cast-overflow
C_SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c tests/*/*.c tests/bench/baselines/*.c))
C_FILES := $(sort $(wildcard include/*/*/*.h src/*/*.[ch] src/*/*/*.[ch] \
	tests/*/*.[ch] tests/*/*/*.[ch]))

.PHONY: sanitize valgrind portability lint

# A finding gets a status of its own, so that no test mistakes it for the failure it expects.
sanitize:
	@ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99 \
		$(MAKE) --no-print-directory CC=clang BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZED)' test

valgrind:
	@RUNNER='valgrind -q --error-exitcode=99 --leak-check=full' $(MAKE) --no-print-directory test

portability: all
	@MAKE='$(MAKE)' BUILD='$(BUILD)' tests/portability $(ONLY)

# One clang-tidy for each file: given several, version 14 takes va_start for missing.
lint: | cmocka
	@echo layers
	@tests/check-layers
	@echo clang-format
	@clang-format --dry-run --Werror $(C_FILES)
	@for compiler in gcc clang; do for variant in -USOL_PORTABLE -DSOL_PORTABLE; do \
		echo "$$compiler -std=c99 $(WARNINGS) -Werror $$variant"; \
		$$compiler -std=c99 $(WARNINGS) -Werror $$variant -Iinclude -Isrc -Itests -fsyntax-only \
			$(C_SOURCES) || exit 1; done; done
	@echo clang-tidy
	@printf '%s\n' $(C_SOURCES) | xargs -I FILE -P "$$(getconf _NPROCESSORS_ONLN)" \
		clang-tidy --quiet FILE -- -std=c99 -Iinclude -Isrc -Itests
	@echo mypy
	@mypy --strict --ignore-missing-imports --scripts-are-modules --cache-dir $(BUILD)/mypy \
		tests/bench/run tests/*/*.py tests/*/*/*.py
