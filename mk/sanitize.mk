# make sanitize  runs the tests on a build with AddressSanitizer and UBSan; ONLY picks some by name

SANITIZED := $(BUILD)/sanitized
# Linked statically, or gcc's UBSan would ignore the log_path that tests/sanitized.sh gives it.
SANITIZE_CFLAGS := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined \
    -fno-sanitize-recover=all -static-libasan -static-libubsan

.PHONY: sanitize

sanitize:
	@$(MAKE) --no-print-directory BUILD=$(SANITIZED) CFLAGS='$(SANITIZE_CFLAGS)' test-programs
	@sh tests/sanitized.sh $(SANITIZED) '$(ONLY)'
