# make guarantees: how often claims, selection and the search are right. SEEDS=100 is quicker.

.PHONY: guarantees

$(BUILD)/tests/guarantees: $(call objects,tests/bench/guarantees.c tests/harness/made_up.c) \
		$(call folders,support stats search)
	@mkdir -p $(@D)
	$(Q)$(LINK) -o $@ $^ -lm

guarantees: $(BUILD)/tests/guarantees
	@$< $(SEEDS)
