# make install    installs the program, its man page, bash completion and the manual
# make uninstall  removes them; give it the same PREFIX and DESTDIR
# make dist       writes the source archive into $(BUILD)
# make deb        writes a Debian package into $(BUILD)

PREFIX ?= /usr/local
prefix = $(PREFIX)
exec_prefix = $(prefix)
bindir = $(exec_prefix)/bin
datarootdir = $(prefix)/share
mandir = $(datarootdir)/man
man1dir = $(mandir)/man1
docdir = $(datarootdir)/doc/ordeal
completionsdir = $(datarootdir)/bash-completion/completions

DEB_MAINTAINER ?= The Ordeal project <ordeal@ordeal.invalid>
CC_FOR_BUILD ?= cc

VERSION := $(shell sed -n 's/^.define ORDEAL_VERSION "\(.*\)"$$/\1/p' cli/cli.h)
# That of the last commit, which every file of an unpacked archive has too.
SOURCE_DATE = $(or $(SOURCE_DATE_EPOCH),$(shell [ -e .git ] && git log -1 --format=%ct 2>/dev/null || \
    stat -c %Y Makefile))

SCRIPTS += packaging/ordeal.bash

.PHONY: install uninstall dist deb

# The man page is made from --help. A cross build cannot be run, so a plain one is made to ask.
ifeq ($(CROSS),)
HELP_PROGRAM := $(BUILD)/ordeal
all: $(BUILD)/ordeal.1
else
HELP_PROGRAM := $(BUILD)/native/ordeal
$(HELP_PROGRAM): $(BUILD)/ordeal
	@echo "building for this machine too, with $(CC_FOR_BUILD), to make the man page"
	@$(MAKE) CC='$(CC_FOR_BUILD)' BUILD=$(@D) CFLAGS=-O0 CPPFLAGS= LDFLAGS= LDLIBS='-ldl -lm' \
	    PKG_CONFIG=false WITHOUT='hwloc jansson numa papi' $@
endif

$(BUILD)/ordeal.1: $(HELP_PROGRAM) tools/man-page.sh packaging/ordeal.1.in
	@sh tools/man-page.sh $< $(SOURCE_DATE) >$@

quoted = '$(subst ','\'',$1)'
PLACES = $(foreach name,BUILD DESTDIR bindir man1dir docdir completionsdir,$(name)=$(call quoted,$($(name))))

install: $(BUILD)/ordeal $(BUILD)/ordeal.1
	@$(PLACES) sh tools/install.sh add
	@echo installed $(call quoted,$(DESTDIR)$(bindir)/ordeal)

uninstall:
	@$(PLACES) sh tools/install.sh remove

dist:
	@sh tools/dist.sh $(BUILD) ordeal-$(VERSION) $(SOURCE_DATE)

# A package has Debian's places, whatever the command line says.
DEB_STAGE := $(BUILD)/deb

deb: $(BUILD)/ordeal $(BUILD)/ordeal.1
	@sh tools/require.sh dpkg-deb:dpkg dpkg-shlibdeps:dpkg-dev
	@rm -rf $(DEB_STAGE)
	@BUILD=$(BUILD) DESTDIR=$(DEB_STAGE)/debian/ordeal bindir=/usr/bin man1dir=/usr/share/man/man1 \
	    docdir=/usr/share/doc/ordeal completionsdir=/usr/share/bash-completion/completions \
	    sh tools/install.sh add
	@CC='$(CC)' DEB_MAINTAINER=$(call quoted,$(DEB_MAINTAINER)) SOURCE_DATE_EPOCH=$(SOURCE_DATE) \
	    sh tools/deb.sh $(DEB_STAGE) $(BUILD) $(VERSION)
	@rm -rf $(DEB_STAGE)
