"""Threads, processes and signals."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lpcad import *

x = Real("x")
SHARED = Solver()


def square_root(solver: Solver, square: int) -> RatNumRef:
    with solver:
        solver.add(x * x == square, x > 0)
        assert solver.check() == sat
        return solver.model()[x]


def square_root_in_shared_solver(square: int) -> RatNumRef:
    return square_root(SHARED, square)


def test_threads_solve_side_by_side() -> None:
    with ThreadPoolExecutor(4) as pool:
        roots = pool.map(lambda n: square_root(Solver(), n * n).as_long(), range(1, 40))
    assert list(roots) == list(range(1, 40))


def test_another_thread_runs_during_a_check_and_can_end_it(endless: BoolRef) -> None:
    solver = Solver()
    with ThreadPoolExecutor(1) as pool, solver:
        solver.add(endless)
        check = pool.submit(solver.check)
        while not threading.Event().wait(0.05) and not check.done():
            solver.interrupt()
    assert (check.result(), solver.reason_unknown()) == (unknown, "interrupted")
    assert square_root(solver, 4).as_long() == 2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_get_solvers_and_return_values(method: str) -> None:
    assert SHARED.check(x > 0) == sat
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert str(pool.map(square_root_in_shared_solver, [4, 2])) == "[2, 1.4142135623?]"
        assert pool.apply(square_root, (SHARED, 9)).as_long() == 3
        assert pool.apply(Solver.check, (SHARED,)) == sat


def test_ctrl_c_raises_and_leaves_the_solver_usable(endless: BoolRef) -> None:
    solver = Solver()
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with solver:
            solver.add(endless)
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            with pytest.raises(KeyboardInterrupt):
                solver.check()
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert square_root(solver, 4).as_long() == 2


def test_the_interpreter_ends_cleanly_during_a_check(endless: BoolRef) -> None:
    solver = Solver()
    solver.add(endless)
    program = """
import sys, threading, time, lpcad
solver = lpcad.Solver()
solver.from_string(sys.stdin.read())
threading.Thread(target=solver.check, daemon=True).start()
time.sleep(0.2)
print("sympy" in sys.modules)
"""
    result = subprocess.run(
        [sys.executable, "-c", program], input=solver.sexpr(), capture_output=True, text=True, check=False
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, "False\n", "")


def test_a_combined_tactic_gives_its_limit_to_its_solver(endless: BoolRef) -> None:
    solver = Then("simplify", TryFor("smt", 20)).solver()
    solver.add(endless)
    assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")
