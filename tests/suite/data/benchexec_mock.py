"""Prints what the BenchExec module makes of some runs, with a stand-in for the little it uses of BenchExec."""

import importlib
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

result = SimpleNamespace(
    RESULT_TRUE_PROP="true", RESULT_FALSE_PROP="false", RESULT_UNKNOWN="unknown", RESULT_ERROR="ERROR"
)
base = type("BaseTool2", (), dict.fromkeys(["ToolLocator", "Task", "ResourceLimits", "Run"]))
sys.modules["benchexec"] = MagicMock(result=result)
sys.modules["benchexec.tools.template"] = MagicMock(BaseTool2=base)
tool = importlib.import_module("lpcad_smt").Tool()

for output, value, signal in [
    (["sat"], 0, None),
    (["unsat"], 0, None),
    (['(error "refused")', "sat"], 1, None),
    (["sat"], None, 6),
    ([], 0, None),
]:
    exit_code = SimpleNamespace(value=value, signal=signal)
    print(tool.determine_result(SimpleNamespace(output=output, exit_code=exit_code)))
