# Installing and packaging. EDITION=students leaves out every reference and variant.
PREFIX ?= /usr/local
EDITION ?= full

.PHONY: install uninstall deb

install: all ## install below PREFIX (and DESTDIR); EDITION=students installs no solutions
	@BUILD='$(BUILD)' packaging/install.sh install '$(DESTDIR)$(PREFIX)' '$(EDITION)'
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/heapgrade"

uninstall: ## remove what make install put below PREFIX
	@packaging/install.sh uninstall '$(DESTDIR)$(PREFIX)'

deb: all ## build a Debian package in build/; takes EDITION too
	@scripts/install-packages.sh deb
	@BUILD='$(BUILD)' packaging/deb.sh '$(VERSION)' '$(EDITION)' '$(BUILD)'
