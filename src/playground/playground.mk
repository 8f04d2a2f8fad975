# make playground: both commands as WebAssembly, and a page around them, in one file.

# As much stack as other systems give, and memory as the model needs it.
WASM_LDFLAGS := -sTOTAL_STACK=8388608 -sALLOW_MEMORY_GROWTH -sEXIT_RUNTIME
FOR_WORKER := -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=loadCommand -sINVOKE_RUN=0 \
	-sDYNAMIC_EXECUTION=0 -sEXPORTED_RUNTIME_METHODS=FS,callMain
# Debian's tools look for their modules there, and a Node.js from elsewhere does not.
WITH_NODE_MODULES := NODE_PATH="$${NODE_PATH:+$$NODE_PATH:}/usr/share/nodejs"

.PHONY: playground

playground:
	@command -v emcc >/dev/null || \
		{ echo 'make playground needs emcc; on Debian, install emscripten.' >&2; exit 1; }
	@$(WITH_NODE_MODULES) $(MAKE) $(IN_PARALLEL) CC=emcc PORTABLE=1 EXE=.js BUILD=$(BUILD)/wasm \
		LDFLAGS='$(WASM_LDFLAGS) $(FOR_WORKER)' commands
	$(Q)src/playground/assemble $(BUILD)/wasm >$(BUILD)/wasm/playground.html
	@mv $(BUILD)/wasm/playground.html $(BUILD)
	@echo 'Open $(BUILD)/playground.html in a browser.'
