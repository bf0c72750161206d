"""What a program can rely on. Releases 1 to 3 are commits 21472a9, 7c1eede and 7eb5820."""

import importlib
from pathlib import Path

import pytest
from release_surface import (
    COMMANDS,
    PAPERS,
    RECORDS,
    command_options,
    outputs,
    python_names,
    recorded,
    returned_names,
)

DATA = Path(__file__).parent.parent / "data"
# In release 3 the cohesive criterion led by default. That was unsafe, so the lowest load now leads: here, coupled's.
BY_DEFAULT = "strength brittle-lap.toml --model sandwich --json --out strength-lowest"
CORRECTED = {f"{BY_DEFAULT}: .criterion is 'cohesive'", f"{BY_DEFAULT}: .mode is 'cohesive failure'"}
RECORD = recorded(RECORDS) - CORRECTED


def test_every_name_parameter_and_option_is_still_there():
    promised = {line for line in RECORD if ": " not in line}
    assert len(promised) > 2000
    assert promised - {*python_names(), *returned_names(), *command_options()} == set()


@pytest.mark.parametrize("command", COMMANDS + PAPERS)
@pytest.mark.slow
def test_every_key_file_and_column_is_still_written(command):
    promised = {line for line in RECORD if line.startswith(f"{command}: ")}
    assert promised
    assert promised - set(outputs(command)) == set()


def test_every_released_module_still_imports():
    for name in (DATA / "released-modules.txt").read_text(encoding="utf-8").split():
        importlib.import_module(name)
