# make fuzz: a quick seeded pass. make fuzz DURATION=600 ONLY="source json": that long for each.

FUZZERS := $(patsubst tests/fuzz/%.c,%,$(sort $(wildcard tests/fuzz/*.c)))

.PHONY: fuzz

$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/obj/tests/harness/trial.o $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ -lm

fuzz: all
	@$(MAKE) --no-print-directory CC=clang BUILD=$(BUILD)/fuzz \
		CFLAGS='$(SANITIZED) -fsanitize=fuzzer-no-link' $(FUZZERS:%=$(BUILD)/fuzz/fuzz-%)
	@BUILD='$(BUILD)' DURATION='$(DURATION)' tests/fuzz/run $(or $(ONLY),$(FUZZERS))
