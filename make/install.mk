# Installing and packaging. EDITION=students leaves out every reference and variant.
PREFIX ?= /usr/local
# sh leaves the ~ of PREFIX=~/.local as it is.
override PREFIX := $(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(patsubst ~%,$(HOME)%,$(PREFIX)),$(PREFIX))
EDITION ?= full

.PHONY: installable install uninstall deb

installable: packages
	@$(MAKE) -j$(CORES) programs

install: installable ## install below PREFIX (and DESTDIR); EDITION=students installs no solutions
	@BUILD='$(BUILD)' packaging/install.sh install '$(DESTDIR)$(PREFIX)' '$(EDITION)'
	@[ -n '$(DESTDIR)' ] || (umask 022 && '$(PREFIX)/bin/heapgrade' prepare)
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/heapgrade"

uninstall: ## remove what make install put below PREFIX
	@packaging/install.sh uninstall '$(DESTDIR)$(PREFIX)'

deb: installable ## build a Debian package in build/; takes EDITION too
	@scripts/install-packages.sh deb
	@BUILD='$(BUILD)' packaging/deb.sh '$(VERSION)' '$(EDITION)' '$(BUILD)'
