# `make run` and `make test` install what is missing first.

CARGO ?= cargo
PROJECT ?= out/house.corbel
CORBEL = $(CARGO) run --quiet --locked --

.PHONY: run test setup

run: setup
	$(CARGO) build --locked
	@mkdir -p "$(dir $(PROJECT))"
	@test -e "$(PROJECT)" || $(CORBEL) new "$(PROJECT)" --sample
ifneq ($(DISPLAY)$(filter Darwin,$(shell uname)),)
	$(CORBEL) "$(PROJECT)"
else
	@$(CORBEL) report "$(PROJECT)"
	@$(CORBEL) export "$(PROJECT)" "$(basename $(PROJECT)).obj"
	@echo "There is no display, so no window was opened."
	@echo "The model is $(PROJECT), and its meshes are in $(basename $(PROJECT)).obj."
endif

test: setup
	$(CARGO) test --locked --workspace

setup:
	@sh tools/install-packages
