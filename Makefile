PYTHON ?= python3
VENV ?= .venv
OUT ?= out/delale
BIN := $(VENV)/bin
GMSH_LIBRARIES := libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libfontconfig1 \
	libxinerama1 libx11-6 libgomp1

.PHONY: demo test test-slow benchmarks lint docs figures package gmsh-libraries

demo: gmsh-libraries
	$(BIN)/bondline reproduce delale --out "$(OUT)"

test: $(VENV)/.test gmsh-libraries
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m "not slow"

test-slow: $(VENV)/.test gmsh-libraries
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m slow

# All of them take hours. To choose: make benchmarks ONLY="speed estimates.linear"
benchmarks: $(VENV)/.test gmsh-libraries
	$(BIN)/python -m benchmarks $(ONLY)

# mypy, import-linter and the Python reference must see the folders as one package, or they can pass having read nothing.
package:
	rm -rf build/package/bondline && mkdir -p build/package
	cp -Rp api build/package/bondline
	cp -Rp analytic cli comparisons explorer fem joints meshes reports build/package/bondline

docs: $(VENV)/.docs package
	$(BIN)/mkdocs build --strict

lint: $(VENV)/.dev package
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd build/package && "$(abspath $(BIN))/mypy" --config-file ../../pyproject.toml --strict -p bondline
	cd build/package && "$(abspath $(BIN))/lint-imports" --config ../../pyproject.toml --no-cache

figures: demo $(VENV)/.test
	$(BIN)/python docs/images/explorer.py
	$(BIN)/python docs/images/gallery.py
	$(BIN)/python docs/site/coverage_table.py
	$(BIN)/python tests/run_snippets.py --figures $$(grep -rl images/runs docs --include=*.md)
	$(BIN)/bondline reproduce tests --out out/tests
	$(BIN)/bondline study --joints 100 --out out/study
	$(BIN)/bondline converge stiffened-tension --model layerwise --out out/ladder
	$(BIN)/bondline solve angle-ply-coupon --model fem-3d --out out/solid
	$(BIN)/bondline sweep narrow-lap --vary width=1.6,5,16,25,50,100,200,400,1600 --reference fem-3d --model fem --out out/widths
	$(BIN)/bondline sweep angle-ply-coupon --vary ply_angle=0:90:7 --reference fem-3d --out out/angles \
		--model fem --model delale --model sandwich --model goland-reissner
	cp out/widths/errors.png docs/images/width-errors.png
	cp out/angles/errors.png docs/images/coupon-ply-angle-errors.png
	cp out/tests/bond-thickness.png out/solid/surface.png "$(OUT)/figure-4.png" out/ladder/ladder.png out/study/lap-overlap-errors.png out/study/lap-ply-angle-errors.png \
		out/study/lap-both-map-delale.png out/study/lap-both-map-goland-reissner.png \
		out/study/plate-both-map-delale.png out/study/lap-delamination-errors.png docs/images/

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.dev $(VENV)/.docs: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@

gmsh-libraries: $(VENV)/.installed
	@if $(BIN)/python -c "import gmsh" 2>/dev/null; then exit 0; fi; \
	if [ "$$(id -u)" = 0 ]; then root=""; else root="sudo -n"; fi; \
	if command -v apt-get >/dev/null && $$root true 2>/dev/null; then \
		echo "Installing the system libraries that gmsh needs: $(GMSH_LIBRARIES)"; \
		$$root apt-get update -qq && $$root apt-get install -y -qq $(GMSH_LIBRARIES) && exit 0; \
	fi; \
	echo "gmsh cannot load, and its libraries could not be installed. On Debian or Ubuntu, run:"; \
	echo "  sudo apt-get install $(GMSH_LIBRARIES)"
