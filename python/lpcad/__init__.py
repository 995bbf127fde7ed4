"""Nonlinear real arithmetic with z3py's names: exact models, optima, quantifier elimination and solution sets.

>>> from lpcad import *
>>> x, b, c = Reals("x b c")
>>> eliminate(ForAll([x], x**2 + b*x + c > 0))
b**2 - 4*c < 0
"""

# `__all__` chooses among these.
from fractions import Fraction

from ._constructors import *
from ._errors import *
from ._kinds import *
from ._model import *
from ._optimize import *
from ._parsing import *
from ._proof import *
from ._sets import *
from ._shortcuts import *
from ._solver import *
from ._tactics import *
from ._terms import *

__version__ = get_version_string()

__all__ = [  # noqa: RUF022
    "Fraction",
    # _constructors
    "main_ctx", "BoolSort", "IntSort", "RealSort", "DeclareSort", "Const", "Consts", "FreshConst", "Real", "Reals",
    "RealVector", "FreshReal", "Int", "Ints", "IntVector", "FreshInt", "Bool", "Bools", "BoolVector", "FreshBool",
    "Function", "BoolVal", "IntVal", "RealVal", "RatVal", "Q", "And", "Or", "Not", "Implies", "Xor", "If", "Distinct",
    "Sum", "Product", "Abs", "Sqrt", "Cbrt", "RootOf", "ToReal", "ToInt", "IsInt", "ForAll", "Exists", "MultiPattern",
    "AtMost", "AtLeast", "PbLe", "PbGe", "PbEq", "substitute",
    # _errors
    "Z3Exception", "NoAnswer",
    # _kinds
    "Z3_OP_TRUE", "Z3_OP_FALSE", "Z3_OP_EQ", "Z3_OP_DISTINCT", "Z3_OP_ITE", "Z3_OP_AND", "Z3_OP_OR", "Z3_OP_XOR",
    "Z3_OP_NOT", "Z3_OP_IMPLIES", "Z3_OP_ANUM", "Z3_OP_AGNUM", "Z3_OP_LE", "Z3_OP_GE", "Z3_OP_LT", "Z3_OP_GT",
    "Z3_OP_ADD", "Z3_OP_SUB", "Z3_OP_UMINUS", "Z3_OP_MUL", "Z3_OP_DIV", "Z3_OP_IDIV", "Z3_OP_MOD", "Z3_OP_TO_REAL",
    "Z3_OP_TO_INT", "Z3_OP_IS_INT", "Z3_OP_POWER", "Z3_OP_UNINTERPRETED", "eq", "is_app", "is_app_of", "is_const",
    "is_ast", "is_sort", "is_func_decl", "is_expr", "is_quantifier", "is_int_value", "is_rational_value",
    "is_algebraic_value", "is_bool", "is_int", "is_real", "is_arith", "is_var", "is_true", "is_false", "is_and",
    "is_or", "is_not", "is_implies", "is_eq", "is_distinct", "is_add", "is_sub", "is_mul", "is_div", "is_idiv",
    "is_mod", "is_le", "is_lt", "is_ge", "is_gt", "is_is_int", "is_to_real", "is_to_int",
    # _model
    "FuncEntry", "FuncInterp", "ModelRef",
    # _optimize
    "Optimize", "OptimizeObjective",
    # _parsing
    "parse_smt2_file", "parse_smt2_string",
    # _proof
    "Proof",
    # _sets
    "Estimate", "Picture", "SolutionSet", "solution_set",
    # _shortcuts
    "set_option", "set_param", "reset_params", "get_version_string", "simplify", "eliminate", "solve", "solve_using",
    "prove",
    # _solver
    "CheckSatResult", "sat", "unsat", "unknown", "Statistics", "Solver", "SolverFor", "SimpleSolver",
    # _tactics
    "Goal", "ApplyResult", "Tactic", "Then", "AndThen", "OrElse", "TryFor", "With", "Repeat",
    # _terms
    "Context", "AstRef", "SortRef", "FuncDeclRef", "ExprRef", "BoolRef", "QuantifierRef", "ArithRef", "IntNumRef",
    "RatNumRef", "AlgebraicNumRef",
]  # fmt: skip
