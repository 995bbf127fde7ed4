"""Programs in z3py's manner. Each ends with what z3py 5.5 prints for it, once its import is changed."""

import importlib.util
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAMS = sorted((Path(__file__).parent / "programs").glob("*.py"))
MARK = "# PRINTS: "
each_program = pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)


def expected(program: Path) -> list[str]:
    return [line.removeprefix(MARK) for line in program.read_text().splitlines() if line.startswith(MARK)]


def test_the_programs_are_found() -> None:
    assert len(PROGRAMS) >= 20


@each_program
def test_we_print_what_z3py_does(program: Path, capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(program))
    assert capsys.readouterr().out.splitlines() == expected(program)


@pytest.mark.skipif(importlib.util.find_spec("z3") is None, reason="z3-solver is not installed")
@each_program
def test_z3py_prints_what_is_recorded(program: Path) -> None:
    source = program.read_text().replace("from lpcad import", "from z3 import")
    output = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, check=True).stdout
    assert output.splitlines() == expected(program)
