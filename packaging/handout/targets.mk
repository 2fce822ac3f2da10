
# `make check` runs the public tests. `make submit` packs your work and checks its form.
.PHONY: check submit
check:
	@! command -v heapgrade >/dev/null || echo "For more tests and a fuller report, run: heapgrade check @ID@ ."
	@$(MAKE) --no-print-directory test

submit:
	@bash .handout/submit.sh '$(ID)'
