PYTHON ?= python3
PIP = .venv/bin/python -m pip install --quiet --constraint constraints.txt $(PIP_OPTIONS)

.PHONY: run test lint wheel

# make run ARGS="model=trigram seed=1,2"
run: .venv/installed
	.venv/bin/spellbench run $(ARGS)

test: .venv/installed-dev
	HF_HUB_OFFLINE=1 .venv/bin/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal $(ARGS)

lint: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

wheel: .venv/installed-dev
	.ci/check-wheel

.venv/created:
	@scripts/make-venv "$(PYTHON)"
	@touch $@

.venv/installed: pyproject.toml constraints.txt | .venv/created
	@echo "Installing spellbench into .venv; this takes a few minutes, once."
	@scripts/install-torch $(PIP_OPTIONS)
	$(PIP) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | .venv/created
	@echo "Installing spellbench and its test tools into .venv; this takes a few minutes, once."
	@scripts/install-torch $(PIP_OPTIONS)
	$(PIP) --editable ".[dev]"
	@$(PIP) kenlm 2>/dev/null || echo "KenLM did not build, as it needs a C++ compiler; its tests will be skipped."
	@touch $@ .venv/installed
