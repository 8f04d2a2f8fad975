# make bench, or make bench ONLY="peers growth" for some of its parts. docs/performance.md has more.

.PHONY: bench

bench: all
	@CC='$(CC)' BUILD='$(BUILD)' tests/bench/run $(ONLY)
