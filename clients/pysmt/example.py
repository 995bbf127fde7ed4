"""Uses lpcad-smt from pySMT, through its wrapper for any SMT-LIB solver."""

from pysmt.logics import NRA, QF_NRA
from pysmt.shortcuts import Equals, Real, Solver, Symbol, get_env
from pysmt.typing import REAL


def main() -> None:
    """Refutes an assertion in a scope, and then finds a model without it."""
    get_env().factory.add_generic_solver("lpcad-smt", ["lpcad-smt"], [QF_NRA, NRA])
    x, y = Symbol("x", REAL), Symbol("y", REAL)
    with Solver(name="lpcad-smt", logic=QF_NRA) as solver:
        solver.add_assertion(Equals(x * y, Real(3)))
        solver.add_assertion(Equals(x * x * y, Real(-2)))
        solver.push()
        solver.add_assertion(x > 0)
        print(solver.solve())
        solver.pop()
        print(solver.solve(), solver.get_value(x), solver.get_value(y))


if __name__ == "__main__":
    main()
