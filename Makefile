# Every target installs what is missing first.

CARGO ?= cargo
PROJECT ?= out/house.corbel
# Cargo's options, such as `--features bundled` or `--no-default-features`.
OPTIONS ?=
# The profile that `make dist` builds in.
PROFILE ?= release
# The crates that must compile for the browser.
WASM_CRATES ?= kernel model scene elements
# The commit whose public API is promised.
RELEASE ?= 39f0042
CORBEL = $(CARGO) run --quiet --locked $(OPTIONS) --

PYTHON ?= python3
TARGET = $(abspath $(or $(CARGO_TARGET_DIR),target))
VENV = $(TARGET)/python/venv
PACKAGE = $(TARGET)/python/path/corbel
LIBRARY = libcorbel_python.$(if $(filter Darwin,$(shell uname)),dylib,so)
export PYTHONDONTWRITEBYTECODE = 1

.PHONY: run test test-python lint-python check-headless check-wasm check-api dist wheel venv setup

run: setup
	$(CARGO) build --locked $(OPTIONS)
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

# Without `--tests`, Cargo would also link each example. Clippy checks those.
test: setup
	$(CARGO) test --locked --workspace --tests $(OPTIONS)
	$(CARGO) test --locked --workspace --exclude corbel-python --doc $(OPTIONS)
	@$(MAKE) --no-print-directory test-python

# The tests use the workspace's own build of the library, so that nothing is compiled twice.
test-python: venv
	$(CARGO) build --locked --workspace $(OPTIONS)
	@rm -rf "$(PACKAGE)" && mkdir -p "$(PACKAGE)" && cp tools/python/corbel/*.* "$(PACKAGE)"
	@ln -s "$(TARGET)/debug/$(LIBRARY)" "$(PACKAGE)/_native.abi3.so"
	CORBEL="$(TARGET)/debug/corbel" PYTHONPATH="$(dir $(PACKAGE))" \
		"$(VENV)/bin/pytest" -q -p no:cacheprovider tools/python/tests

lint-python: venv
	"$(VENV)/bin/ruff" check --no-cache .
	"$(VENV)/bin/ruff" format --no-cache --check --exclude '*.md' .
	"$(VENV)/bin/mypy" --strict --cache-dir "$(TARGET)/python/mypy" tools/python/corbel examples/*.py

check-headless: setup
	$(CARGO) check --locked -p corbel --no-default-features

check-wasm: setup
	CARGO="$(CARGO)" sh tools/check-wasm $(addprefix -p corbel-,$(WASM_CRATES))

check-api: setup
	CARGO="$(CARGO)" sh tools/check-api $(RELEASE)

dist: PACKAGES = dpkg-dev patchelf
dist: setup
	$(CARGO) build --locked --profile $(PROFILE) $(OPTIONS)
	CARGO="$(CARGO)" sh tools/package "$(TARGET)/$(PROFILE:dev=debug)/corbel" out $(OPTIONS)

# Builds the wheel, with OpenCascade in it, and tries it in an environment that has nothing else.
wheel: venv
	@rm -f out/corbel-*.whl
	PATH="$(VENV)/bin:$$PATH" maturin build --release --locked $(OPTIONS) -m tools/python/Cargo.toml -o out
	$(PYTHON) -m venv --clear "$(TARGET)/python/clean"
	"$(TARGET)/python/clean/bin/pip" install -q --disable-pip-version-check out/corbel-*.whl
	"$(TARGET)/python/clean/bin/python" examples/room.py

venv: setup
	@cmp -s tools/python/requirements.txt "$(VENV)/requirements.txt" || { \
		echo "Installing the Python tools in $(VENV)" && $(PYTHON) -m venv --clear "$(VENV)" && \
		"$(VENV)/bin/pip" install -q --disable-pip-version-check -r tools/python/requirements.txt && \
		cp tools/python/requirements.txt "$(VENV)"; }

setup:
	@CARGO="$(CARGO)" BUNDLED="$(findstring bundled,$(OPTIONS))" sh tools/install-packages $(PACKAGES)
