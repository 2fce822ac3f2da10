# The main job.
ASSIGNMENT ?= cs2106

.PHONY: grade
grade: all ## grade an example class, or ASSIGNMENT=ID SUBMISSIONS=PATH [OUT=DIR]
ifdef SUBMISSIONS
	@$(BUILD)/heapgrade grade '$(ASSIGNMENT)' '$(SUBMISSIONS)' $(if $(OUT),--out '$(OUT)')
else
	@scripts/example-class.sh $(BUILD)/example/class
	@echo "Grading the example class in $(BUILD)/example/class"
	@$(BUILD)/heapgrade grade cs2106 $(BUILD)/example/class --out '$(or $(OUT),$(BUILD)/example/results)'
endif
