
# `make check` runs the public tests. `make submit` packs your work and checks its form.
.PHONY: check submit
check:
	@! heapgrade list @ID@ >/dev/null 2>&1 || echo "For more tests and a fuller report, run: heapgrade check @ID@ ."
	@$(MAKE) --no-print-directory test

submit:
	@bash .handout/submit.sh '$(ID)'
