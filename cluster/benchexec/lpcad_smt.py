"""BenchExec's tool-info module for lpcad-smt."""

from benchexec import result
from benchexec.tools.template import BaseTool2


class Tool(BaseTool2):  # type: ignore[misc]
    """Reports sat as true and unsat as false, as the modules of other SMT solvers do."""

    def name(self) -> str:
        return "lpcad-smt"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("lpcad-smt"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="lpcad-smt"))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        return [executable, *options, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        # A verdict is void if the solver crashed, or refused a command and solved the rest.
        if run.exit_code.signal or run.exit_code.value:
            return str(result.RESULT_ERROR)
        verdicts = {
            "sat": result.RESULT_TRUE_PROP,
            "unsat": result.RESULT_FALSE_PROP,
            "unknown": result.RESULT_UNKNOWN,
        }
        found = (verdicts[line.strip()] for line in run.output if line.strip() in verdicts)
        return str(next(found, result.RESULT_ERROR))
