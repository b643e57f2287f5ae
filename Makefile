# Each target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
# Running needs less than developing: some of the tools have no wheel for a 32-bit Pi.
RUNNABLE := .venv/runnable
READY := .venv/ready
# Only the checks need Node. Without it, `make test-browser` skips the checks of accessibility.
JS_TOOLS := node_modules/.package-lock.json
AFRESH := $(shell tools/venv-works || echo new-venv)
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: run web test test-browser test-slow lint verify test-kernel spoil mutate bench docs pi new-venv

run: $(RUNNABLE)
	$(BIN)/banco run $(RIG)

web: $(RUNNABLE)
	$(BIN)/banco web $(RIG) $(if $(LISTEN),--listen $(LISTEN))

test: $(READY)
	$(BIN)/pytest -n auto -m "not browser and not slow"

test-browser: $(READY) $(if $(shell command -v npm),$(JS_TOOLS))
	$(BIN)/pytest -n auto -m browser

test-slow: $(READY)
	$(BIN)/pytest -n auto -m slow

lint: $(READY) $(JS_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

verify: $(READY)
	$(BIN)/banco verify deac
	$(BIN)/banco verify deac pushes=manual
	$(BIN)/banco verify deac track=single
	$(BIN)/banco verify deac track=single pushes=manual --slice both-ways
	$(BIN)/banco verify key-release
	$(BIN)/banco verify key-release layout=crossover
	$(BIN)/banco verify key-release layout=hand
	$(BIN)/banco verify pbi
	$(BIN)/banco verify pbi points=yes crossings=1 rockfall=yes authorised=yes
	$(BIN)/banco verify ace
	$(BIN)/banco verify acei

test-kernel: $(READY)
	tests/kernel/run

bench: $(READY)
	$(BIN)/python -m benchmarks $(BENCH)

spoil: $(READY)
	$(BIN)/python -m tools.spoil $(ONLY)

mutate: $(READY)
	$(BIN)/python -m tools.mutation $(ONLY)

docs: $(READY)
	$(BIN)/python -m tools.reference
	$(BIN)/python -m tools.models
	$(BIN)/python tools/web_picture.py docs/browser.png ace "train 2471 offer to=ii" \
		"auto cabin on" "until home.signal clear" "auto cabin off" "wait 3s"
	$(BIN)/python tools/picture.py docs/mirror.png --size 104x33 \
		--step "auto b on" --step "train 2471 offer" --step "wait 17s" \
		--step "auto b off" --step "wait 1s" --step "set b.home stop" --step "train 2473 offer"

pi:
	tools/setup-pi

$(RUNNABLE): pyproject.toml constraints.txt $(AFRESH)
	$(INSTALL) .
	touch $@

$(READY): pyproject.toml constraints.txt $(AFRESH)
	$(INSTALL) '.[dev]'
	touch $@ $(RUNNABLE)

$(JS_TOOLS): package-lock.json
	@command -v npm >/dev/null || { echo "Checking the JavaScript needs Node: sudo apt install npm" >&2; exit 1; }
	npm ci --ignore-scripts

new-venv:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("banco needs Python 3.11 or later: make PYTHON=python3.11 …")'
	rm -rf .venv
	$(PYTHON) -m venv .venv
