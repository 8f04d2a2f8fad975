# The test suite: CMocka programs in unit/, models in language/ and shell scripts in cli/.

HARNESS := $(call objects,tests/harness/*.c)
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(sort $(wildcard tests/unit/test_*.c)))

.PHONY: test cmocka interop

$(BUILD)/obj/tests/%.o: TEST_INCLUDES := -Itests
$(HARNESS) $(call objects,tests/unit/*.c): | cmocka

$(BUILD)/tests/harness.a: $(HARNESS)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $^

# With every object, not an archive of them, so that two functions of one name cannot link.
$(BUILD)/tests/test_%: $(BUILD)/obj/tests/unit/test_%.o $(BUILD)/tests/harness.a $(LIBRARY)
	@$(LINK) -o $@ $^ -lcmocka -lm

cmocka:
	@CC='$(CC)' tests/ensure-cmocka

test: all $(UNIT_TESTS)
	@BUILD='$(BUILD)' tests/run tests/cli/*.sh $(UNIT_TESTS)

# These need other programs, which docs/testing.md lists.
interop: all
	@BUILD='$(BUILD)' tests/run tests/interop/*.sh
