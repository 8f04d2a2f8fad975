# make fuzz: a quick seeded pass. make fuzz DURATION=600 ONLY="source json": that long for each.

FUZZERS := $(patsubst tests/fuzz/%.c,%,$(sort $(wildcard tests/fuzz/*.c)))

.PHONY: fuzz

$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/obj/tests/harness/trial.o $(LIBRARY)
	$(Q)$(LINK) -fsanitize=fuzzer -o $@ $^ -lm

# A long run is worth a build of its own, which also learns from comparisons.
FUZZ_BUILD := $(BUILD)/$(if $(DURATION),fuzz,sanitized)

fuzz: all
	@$(MAKE) $(IN_PARALLEL) CC=clang CHECKED=1 BUILD=$(FUZZ_BUILD) \
		CFLAGS='$(strip $(SANITIZED) $(if $(DURATION),-fsanitize=fuzzer-no-link))' $(FUZZERS:%=$(FUZZ_BUILD)/fuzz-%)
	@BUILD='$(BUILD)' FUZZ_BUILD='$(FUZZ_BUILD)' DURATION='$(DURATION)' tests/fuzz/run $(or $(ONLY),$(FUZZERS))
