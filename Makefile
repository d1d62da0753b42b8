# Each target sets up .venv by itself. The package is installed there, compiled if it can be,
# and installed again when the source changes.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
INSTALL := $(PIP) install --constraint constraints.txt
PACKAGES := contramid cli study markets members gateway protocols engine
SOURCES := $(shell find $(PACKAGES) -type f -not -name '*.pyc') pyproject.toml setup.py constraints.txt

.PHONY: run install test test-interpreted lint quickfix test-tools bench soak simulate kills fuzz clean

run: install ## Start the demo venue
	$(BIN)/contramid serve

install: $(VENV)/.installed ## Only install

test: $(VENV)/.test ## Test the installed package
	$(BIN)/pytest $(ARGS)

test-interpreted: $(VENV)/.test ## Test the source as it stands, with nothing compiled
	PYTHONPATH=$(CURDIR) $(BIN)/pytest $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --package contramid
	$(BIN)/lint-imports

# QuickFIX has no wheels. An unoptimised build takes half as long: QUICKFIX_FLAGS="-O0 -g0".
QUICKFIX_FLAGS ?= -O2 -g0
quickfix: install ## Add the QuickFIX acceptor and client, which takes a C++ compiler and minutes
	CFLAGS="$(QUICKFIX_FLAGS)" CXXFLAGS="$(QUICKFIX_FLAGS)" $(INSTALL) quickfix

test-tools: $(VENV)/.test-tools ## Add what the tests of NATS, the console and Compose need

bench: $(VENV)/.bench ## Measure speed beside the baselines
	$(BIN)/python bench $(ARGS)

soak: $(VENV)/.test ## Run a million random commands through the core and the reference book
	$(BIN)/python -m tests.engine.soak $(ARGS)

simulate: $(VENV)/.test ## Crash the whole gateway on a fake clock, network and disk
	$(BIN)/python -m tests.gateway.durability $(ARGS)

kills: $(VENV)/.test ## Kill a real venue under load, round after round
	$(BIN)/python -m tests.gateway.durability.kills $(ARGS)

fuzz: $(VENV)/.test $(VENV)/.fuzz ## Fuzz each parser
	$(BIN)/python -m tests.fuzz $(ARGS)

clean:
	rm -rf $(VENV) build *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(SOURCES) | $(BIN)/python
	@echo "Installing into $(VENV). Compiling takes a few minutes; CONTRAMID_COMPILE=0 skips it."
	@rm -rf build
	@$(INSTALL) .
	@touch $@

# The extras' own packages, read from the metadata so that the project is not built again.
EXTRA = import sys, tomllib; \
	print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"][sys.argv[1]], sep="\n")

$(addprefix $(VENV)/.,test test-tools lint bench fuzz): $(VENV)/.%: $(VENV)/.installed
	@$(BIN)/python -c '$(EXTRA)' $* > $@.txt
	@$(INSTALL) --requirement $@.txt
	@touch $@
