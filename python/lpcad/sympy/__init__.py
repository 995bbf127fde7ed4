"""Systems of equations and inequalities in several real variables, as SymPy objects.

Symbols are real, and assumptions such as `positive=True` and `integer=True` count. A relation is false where one of
its sides is undefined or has a part that is not real, as `1/x` at 0 and `sqrt(x)` below it.
"""

from ._objects import Exists, ForAll, RealRoot
from ._queries import Optimum, eliminate, maximize, minimize, region, satisfiable, solution_set

__all__ = [
    "Exists",
    "ForAll",
    "Optimum",
    "RealRoot",
    "eliminate",
    "maximize",
    "minimize",
    "region",
    "satisfiable",
    "solution_set",
]
