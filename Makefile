# Every target sets up what it needs in .venv, at the versions in constraints.txt.
# Each is one command, which docs/running.md lists for those who have no make.
PYTHON ?= python3
BIN := .venv/bin
LIFELIB := $(BIN)/python -m lifelib

# Options reach the recipes through the environment, so a file name is never read as a command.
OPTIONS := PAPER SEED PARAM DATA REPORT SUBMISSIONS ROSTER COLUMN OUT_OF OUT KEY ARGS
# A KEY in the environment may be some secret, which must not go into a handout.
KEY :=
$(foreach name,$(OPTIONS),$(eval override $(name) := $$(value $(name))))
export $(OPTIONS)
GIVEN := $(foreach name,$(.VARIABLES),$(if $(filter command line,$(origin $(name))),$(name)))
ifneq ($(filter-out PYTHON $(OPTIONS),$(GIVEN)),)
$(error unknown option $(filter-out PYTHON $(OPTIONS),$(GIVEN)); the options are $(OPTIONS) PYTHON)
endif
# make keeps only the last of a repeated option, so look for one in its own command line.
TYPED := tr '\0' '\n' </proc/$$PPID/cmdline || ps -ww -o args= -p $$PPID | tr ' ' '\n'
REPEATED := $(filter PYTHON $(OPTIONS),$(shell { $(TYPED); } 2>/dev/null | sed -n 's/^\([A-Z_]*\)=.*/\1/p' | sort | uniq -d))
ifneq ($(REPEATED),)
$(error $(REPEATED) is given more than once, and make would keep only the last. Write several parameters as PARAM="nu=0.7 lam=8", and repeat other flags in ARGS)
endif
flag = $(if $($(2)),--$(1)="$$$(2)")

.PHONY: help reproduce test accept fit assignments grade bench remeasure book pdf lab lint clean
.NOTPARALLEL:

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "  make %-12s %s\n", $$1, $$2}' Makefile

reproduce: .venv/has-core ## run the notebooks and check them [PAPER=name SEED=n PARAM="nu=0.7 lam=8"]
	@$(LIFELIB) reproduce $(call flag,paper,PAPER) $(call flag,seed,SEED) $(call flag,param,PARAM) $(ARGS)

test: .venv/has-dev+classroom+lab ## run the tests
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal $(ARGS)

accept: .venv/has-core ## run the notebooks and store new expectations [PAPER=name]
	$(if $(SEED)$(PARAM),$(error expectations come from the default parameters; drop SEED and PARAM))
	@$(LIFELIB) accept $(call flag,paper,PAPER) $(ARGS)

fit: .venv/has-core ## fit the models to your failure data [DATA=file REPORT=out.html ARGS="--time hours"]
	@$(LIFELIB) fit $(call flag,report,REPORT) $(ARGS) $(if $(DATA),-- "$$DATA")

assignments: .venv/has-classroom ## try the model solutions, and write the students' copies to build/assignments/ [KEY=word]
	@$(LIFELIB) assignments $(call flag,key,KEY) $(call flag,out,OUT) $(ARGS)

grade: .venv/has-classroom ## write grades and feedback to grades/ [SUBMISSIONS=zip-or-folder ROSTER=site.csv COLUMN=name OUT_OF=100 KEY=word OUT=folder]
	$(if $(SUBMISSIONS),,$(error name the zip or folder, as in make grade SUBMISSIONS=week3))
	@$(LIFELIB) grade $(call flag,roster,ROSTER) $(call flag,column,COLUMN) $(call flag,out-of,OUT_OF) $(call flag,key,KEY) $(call flag,out,OUT) $(ARGS) -- "$$SUBMISSIONS"

bench: .venv/has-classroom+bench ## measure speed beside the peers, and accuracy [ARGS=row]
	@$(BIN)/python -m benchmarks $(ARGS)

remeasure: .venv/has-classroom+bench ## run the benchmark and put its tables in docs/ [ARGS=row]
	@$(BIN)/python -m benchmarks.remeasure $(ARGS)

book: .venv/has-book ## build the site in build/book/ from the executed notebooks
	@$(LIFELIB) book

pdf: .venv/has-book ## print the whole book, and each chapter, to build/pdf/; needs Chrome, Edge or Chromium
	@$(LIFELIB) pdf

lab: .venv/has-lab ## open the introduction in JupyterLab
	@$(LIFELIB) lab -- $(ARGS)

lint: .venv/has-dev ## run ruff on everything and mypy on the source
	$(BIN)/python -m ruff check
	$(BIN)/python -m ruff format --check
	$(BIN)/python -m mypy

clean: ## remove build/, caches and .venv; results stay
	rm -rf build dist .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find . -name __pycache__ -type d -prune -exec rm -rf {} +

.venv/created:
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lifelib needs Python 3.11 or later: try make PYTHON=python3.12")'
	@"$(PYTHON)" -m venv .venv
	@touch $@

# .venv/has-dev+lab stands for the extras dev and lab, and .venv/has-core for none.
comma := ,
extras = $(if $(filter core,$*),,[$(subst +,$(comma),$*)])

# A new version, which lifelib/__init__.py holds, is installed over the old one.
# pip says nothing for minutes while it unpacks, so a loop beside it reports every ten seconds.
.venv/has-%: pyproject.toml constraints.txt lifelib/__init__.py | .venv/created
	@echo "Installing the pinned packages ($*) into .venv. The first time can take five minutes." >&2
	@echo "pip downloads them all, and then puts them in place." >&2
	@( while sleep 10 >/dev/null 2>&1 && kill -0 $$$$ 2>/dev/null; do \
	    seconds=$$((seconds + 10)); \
	    count=$$(ls -d .venv/lib/*/site-packages/*.dist-info | wc -l); \
	    echo "  $$seconds s:" $$count "packages in place"; \
	done >&2 ) & trap "kill $$!" EXIT; \
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".$(extras)" >&2
	@touch $@ $(addprefix .venv/has-,core $(subst +, ,$*))
