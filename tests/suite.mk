# The test suite: CMocka programs in unit/, models in language/ and shell scripts in cli/.

HARNESS := $(call objects,tests/harness/*.c)
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(sort $(wildcard tests/unit/test_*.c)))

# Those that run generated models.
PROPERTY_TESTS = $(patsubst tests/unit/%.c,$(BUILD)/checked/tests/%,$(shell \
	grep -lE 'SOL_PROPERTY_RUNS|harness/(naive|script|random_source)\.h' tests/unit/test_*.c))

.PHONY: test unit-tests property cmocka interop

$(BUILD)/obj/tests/%.o: TEST_INCLUDES := -Itests
$(HARNESS) $(call objects,tests/unit/*.c): | cmocka

$(BUILD)/tests/harness.a: $(HARNESS)
	@mkdir -p $(@D)
	@rm -f $@
	$(Q)$(AR) rcs $@ $^

# With every object, not an archive of them, so that two functions of one name cannot link.
$(BUILD)/tests/test_%: $(BUILD)/obj/tests/unit/test_%.o $(BUILD)/tests/harness.a $(LIBRARY)
	$(Q)$(LINK) -o $@ $^ -lcmocka -lm

cmocka:
	@CC='$(CC)' tests/ensure-cmocka

unit-tests: $(UNIT_TESTS)
	@:

test: all $(call if_files_are_goals,unit-tests)
	@$(MAKE) $(IN_PARALLEL) unit-tests
	@BUILD='$(BUILD)' tests/run tests/cli/*.sh $(UNIT_TESTS)

property:
	@$(MAKE) -s $(IN_PARALLEL) CHECKED=1 BUILD=$(BUILD)/checked $(PROPERTY_TESTS)
	@SOL_PROPERTY_RUNS=$(or $(SOL_PROPERTY_RUNS),50000) BUILD='$(BUILD)/checked' tests/run $(PROPERTY_TESTS)

# These need other programs, which docs/testing.md lists.
interop: all
	@BUILD='$(BUILD)' tests/run tests/interop/*.sh
