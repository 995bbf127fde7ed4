"""The manual and the notebook show what the package does."""

import ast
import doctest
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

PROJECT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples_give_what_the_manual_shows(page: str) -> None:
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (PROJECT / page).read_text(), re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page, page, 0))
    assert result.attempted > 0
    assert result.failed == 0


def run_cell(source: str, names: dict[str, object]) -> object:
    """Runs code as Jupyter does, and returns the value of its last line."""
    module = ast.parse(source)
    last = module.body.pop() if isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, "cell", "exec"), names)  # noqa: S102
    return eval(ast.unparse(last), names) if last else None


def test_the_notebook_gives_what_it_shows(capsys: pytest.CaptureFixture[str]) -> None:
    cells = json.loads((PROJECT / "examples/tour.ipynb").read_text())["cells"]
    names: dict[str, object] = {}
    pictures = 0
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        value = run_cell("".join(cell["source"]), names)
        shown = "".join("".join(output.get("text") or output["data"]["text/plain"]) for output in cell["outputs"])
        assert capsys.readouterr().out + ("" if value is None else repr(value)) == shown
        if hasattr(value, "_repr_svg_"):
            assert ElementTree.fromstring(value._repr_svg_()).find(".//{*}polygon") is not None
            pictures += 1
    assert pictures == 3
