# make bench, or make bench ONLY="peers growth" for some of its parts.

.PHONY: bench

bench: all
	@CC='$(CC)' BUILD='$(BUILD)' tests/bench/run $(ONLY)
