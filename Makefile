# make rom     build roms/NAME.rom and .elf, print their budgets, read an example in the emulator
# make test    run the tests; ARGS goes to pytest
# make record  record each ROM's cycles, RAM and errors for the tests, and its nets as released
# make figures measure the built ROMs, and rewrite the manual's tables; ARGS=--help says more
# make lint    check the Python's style and types, and the C's style and warnings
# make fuzz    fuzz the C and the ink readers, for INKROM_FUZZ_SECONDS each
# make train   remake the weights from the corpus at INKROM_CORPUS; ROMS=print for one ROM
# make cores   print size and speed on Cortex-M0+, Cortex-M4 and RV32IMC; ARGS names ink files
# make wheel   build dist/inkrom-*.whl, for this computer
# make wheels  the same for Linux, macOS and Windows; ARGS names platforms
# make clean   remove what was built, but not .venv

PYTHON ?= python3
ROMS ?= $(basename $(notdir $(wildcard roms/*.toml)))
# Each net after those that it starts from or learns from. large's run also makes full's frame net.
TRAINING_ORDER = $(filter print tiny,$(sort $(ROMS))) \
	$(if $(filter large full,$(ROMS)),first/large first/full large full) \
	$(filter-out print tiny large full,$(ROMS))
INKROM_FUZZ_SECONDS ?= 1800
BIN := .venv/bin
C_FILES = $(shell find host target tests toolchain -name '*.[ch]' -not -path '*/_built/*')

.PHONY: rom images code wasm test record figures lint fuzz train cores wheel wheels clean

rom: images
	$(BIN)/inkrom recognize --backend arm610 examples/hello.json

images: code wasm
	for name in $(ROMS); do $(BIN)/inkrom rom build --languages all roms/$$name.toml || exit; done

# Both builds know for themselves what is out of date.
code: .venv/.build
	$(BIN)/python -m toolchain.native
	$(BIN)/python -m toolchain.arm610

wasm: .venv/.build
	$(BIN)/python -m toolchain.wasm

test: images .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 8 --dist loadfile $(ARGS)

record: images
	$(BIN)/python -m toolchain.record $(ARGS)

figures: images .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m toolchain.manual $(ARGS)

lint: code .venv/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)

fuzz: images .venv/.dev
	INKROM_FUZZ_SECONDS=$(INKROM_FUZZ_SECONDS) $(BIN)/python -m pytest -s -k fuzz \
		tests/target/test_fuzz.py tests/ink/test_ink_properties.py

train: code
	for name in $(TRAINING_ORDER); do $(BIN)/inkrom train roms/$$name.toml || exit; done

cores: images
	$(BIN)/python -m toolchain.cores $(ARGS)

wheel: .venv/.build
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir dist .

wheels: images
	$(BIN)/python -m toolchain.wheels $(ARGS)

clean:
	rm -rf build dist host/inkrom/_built roms/*.rom roms/*.elf roms/*.language

.venv/.build: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[build]'
	touch $@

# For the tests of the Arduino and ESP-IDF exports. These pin libraries that .venv has too.
build/packaging:
	$(PYTHON) -m venv --clear $@ && $@/bin/python -m pip install --quiet --no-compile \
		--disable-pip-version-check 'platformio>=6,<7' 'idf-component-manager>=3,<4' || \
		{ rm -rf $@; exit 1; }

.venv/.dev: .venv/.build
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
