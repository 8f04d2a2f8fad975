# make browser: the pages, used in Chromium. ONLY="playground" chooses among tests/browser/test_*.py.

BROWSER_TESTS := $(if $(ONLY),$(ONLY:%=tests/browser/test_%.py),$(sort $(wildcard tests/browser/test_*.py)))

.PHONY: browser

browser: all $(if $(filter %playground.py,$(BROWSER_TESTS)),playground)
	@BUILD='$(BUILD)' RUNNER='python3 -B' tests/run $(BROWSER_TESTS)
