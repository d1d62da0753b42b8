# Each target sets up .venv by itself. The package is installed there, compiled if it can be,
# and installed again when the source changes.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
INSTALL := $(PIP) install --constraint constraints.txt
PACKAGES := contramid cli study markets members gateway protocols engine
SOURCES := $(shell find $(PACKAGES) -type f -not -name '*.pyc') pyproject.toml setup.py constraints.txt

# `python -m` would put the checkout first on the path, and so run the source. This Python and its
# children find the installed package, and of the checkout only `tests`.
ON_INSTALLED := PYTHONSAFEPATH=1 PYTHONPATH="$(abspath $(VENV))/harness" $(BIN)/python

.PHONY: run venv install test test-interpreted test-lowest test-installs lint quickfix quickfix-wheel \
	test-tools bench soak swarm asan simulate kills extremes fuzz fuzz-interpreted clean

run: install ## Start the demo venue
	$(BIN)/contramid serve

venv: $(BIN)/python ## Only make the virtual environment

install: $(VENV)/.installed ## Only install

test: $(VENV)/.test ## Test the installed package
	$(BIN)/pytest $(ARGS)

test-interpreted: $(VENV)/.test ## Test the source as it stands, with nothing compiled
	PYTHONPATH="$(CURDIR)" $(BIN)/pytest $(ARGS)

# Between them, these use every library.
SMOKE := tests/cli tests/packaging tests/members/captures tests/members/testing \
	tests/members/clients/test_prompt.py tests/gateway/config tests/gateway/admin/test_routes.py \
	tests/gateway/admin/test_monitor.py tests/gateway/days/test_schedule.py \
	tests/gateway/store/test_recovery.py tests/gateway/store/test_syncs.py \
	tests/gateway/replication/test_fencing.py tests/markets \
	tests/study/test_command.py
LOWEST := $(VENV)-lowest
test-lowest: ## Test a share on the lowest versions that pyproject.toml allows
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/requirements.txt
	$(LOWEST)/bin/pip install --quiet --requirement $(LOWEST)/requirements.txt
	CONTRAMID_COMPILE=0 $(LOWEST)/bin/pip install --quiet --no-build-isolation .
	CONTRAMID_SAMPLES= PATH="$$PATH:$(abspath $(BIN))" $(LOWEST)/bin/pytest $(or $(ARGS),$(SMOKE))

test-installs: ## Trade on the last commit, installed from a wheel, an sdist, a git URL and editable
	$(PYTHON) -P tests/packaging/installs.py $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --package contramid
	$(BIN)/lint-imports

# QuickFIX has no wheels. An unoptimised build takes half as long: QUICKFIX_FLAGS="-O0 -g0".
QUICKFIX_FLAGS ?= -O2 -g0
quickfix: install quickfix-wheel ## Add the QuickFIX acceptor and client, which takes a C++ compiler and minutes
	$(INSTALL) --no-index --find-links $(VENV)/wheels quickfix

quickfix-wheel: $(VENV)/.quickfix-wheel ## Only build QuickFIX, which can go on beside another target

test-tools: $(VENV)/.test-tools $(VENV)/.compose $(VENV)/.jspurefix ## Add what the tests of NATS, the console, Compose and jspurefix need

bench: $(VENV)/.bench ## Measure speed beside the baselines
	$(ON_INSTALLED) bench $(ARGS)

soak: $(VENV)/.test ## Run a million random commands through the core and the reference book
	PYTHONMALLOC=debug $(ON_INSTALLED) -m tests.engine.soak $(ARGS)

swarm: $(VENV)/.test ## Run flows that each draw their own depth, prices and features
	PYTHONMALLOC=debug $(ON_INSTALLED) -m tests.engine.swarm $(ARGS)

# Python itself is not built with the sanitizer, so its library is preloaded and leaks are not sought.
# Python's own stray writes escape it, and are left to the debug allocator.
SANITIZED = LD_PRELOAD=$$($(CC) -print-file-name=libasan.so) ASAN_OPTIONS=detect_leaks=0 \
	PYTHONMALLOC=malloc_debug PYTHONSAFEPATH=1 \
	PYTHONPATH="$(abspath $(VENV))/asan:$(abspath $(VENV))/harness" $(BIN)/python
asan: $(VENV)/.test $(VENV)/.asan ## Run flows, fuzzers' seeds and the simulation under AddressSanitizer
	$(SANITIZED) -m tests.engine.swarm --seeds 10
	$(SANITIZED) -m tests.engine.soak --commands 21000
	$(SANITIZED) -m pytest --capture=sys tests/fuzz
	$(SANITIZED) -m tests.gateway.durability --seeds 3

simulate: $(VENV)/.test ## Crash the whole gateway on a fake clock, network and disk
	PYTHONMALLOC=debug $(ON_INSTALLED) -m tests.gateway.durability $(ARGS)

kills: $(VENV)/.test ## Kill a real venue under load, round after round
	$(ON_INSTALLED) -m tests.gateway.durability.kills $(ARGS)

extremes: $(VENV)/.test ## Send messages with extreme values to a real venue
	$(ON_INSTALLED) -m tests.extremes $(ARGS)

fuzz: $(VENV)/.test $(VENV)/.fuzz ## Fuzz each parser
	$(ON_INSTALLED) -m tests.fuzz $(ARGS)

fuzz-interpreted: $(VENV)/.test $(VENV)/.fuzz ## Fuzz the source, where atheris sees every branch
	PYTHONPATH="$(CURDIR)" $(BIN)/python -m tests.fuzz $(ARGS)

clean:
	rm -rf $(VENV) $(LOWEST) build *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(SOURCES) | $(BIN)/python
	@echo "Installing into $(VENV). Compiling takes a few minutes; CONTRAMID_COMPILE=0 skips it."
	@rm -rf build
	@$(INSTALL) .
	@mkdir -p $(VENV)/harness && ln -sfn "$(CURDIR)/tests" $(VENV)/harness/tests
	@touch $@

$(VENV)/.asan: $(SOURCES) | $(VENV)/.installed
	@rm -rf build $(VENV)/asan
	CONTRAMID_COMPILE=asan $(INSTALL) --no-deps --target $(VENV)/asan .
	@rm -rf build
	@touch $@

$(VENV)/.quickfix-wheel: constraints.txt | $(BIN)/python
	CFLAGS="$(QUICKFIX_FLAGS)" CXXFLAGS="$(QUICKFIX_FLAGS)" \
		$(PIP) wheel --constraint constraints.txt --wheel-dir $(VENV)/wheels quickfix
	@touch $@

# Debian 12's Compose is too old to read the files. Without micromamba, the tests use Docker's own.
$(VENV)/.compose: | $(BIN)/python
	@if command -v micromamba >/dev/null; then \
		micromamba create --quiet --yes --prefix "$(abspath $(VENV))/compose" \
			--override-channels --channel conda-forge docker-compose \
		&& ln -sf ../compose/bin/docker-compose $(BIN)/ && touch $@; \
	fi

# A FIX engine in another language. Without npm, its test skips.
$(VENV)/.jspurefix: tests/gateway/fix/jspurefix/package.json | $(BIN)/python
	@if command -v npm >/dev/null; then \
		mkdir -p $(VENV)/jspurefix && cp $< $(VENV)/jspurefix/ \
		&& npm install --prefix $(VENV)/jspurefix --loglevel error --no-package-lock \
			--ignore-scripts --no-audit --no-fund && touch $@; \
	fi

# The extras' own packages, read from the metadata so that the project is not built again.
EXTRA = import sys, tomllib; \
	print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"][sys.argv[1]], sep="\n")

$(addprefix $(VENV)/.,test test-tools lint bench fuzz): $(VENV)/.%: $(VENV)/.installed
	@$(BIN)/python -c '$(EXTRA)' $* > $@.txt
	@$(INSTALL) --requirement $@.txt
	@touch $@
