"""z3py's functions that tell what kind a term is."""

from collections.abc import Callable

from ._syntax.node import BOOL, INT, REAL
from ._terms import AlgebraicNumRef, AstRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef, SortRef

# The values of `term.decl().kind()`.
Z3_OP_TRUE = "true"
Z3_OP_FALSE = "false"
Z3_OP_EQ = "="
Z3_OP_DISTINCT = "distinct"
Z3_OP_ITE = "ite"
Z3_OP_AND = "and"
Z3_OP_OR = "or"
Z3_OP_XOR = "xor"
Z3_OP_NOT = "not"
Z3_OP_IMPLIES = "=>"
Z3_OP_ANUM = "number"
Z3_OP_AGNUM = "algebraic"
Z3_OP_LE = "<="
Z3_OP_GE = ">="
Z3_OP_LT = "<"
Z3_OP_GT = ">"
Z3_OP_ADD = "+"
Z3_OP_SUB = "-"
Z3_OP_UMINUS = "negation"
Z3_OP_MUL = "*"
Z3_OP_DIV = "/"
Z3_OP_IDIV = "div"
Z3_OP_MOD = "mod"
Z3_OP_TO_REAL = "to_real"
Z3_OP_TO_INT = "to_int"
Z3_OP_IS_INT = "is_int"
Z3_OP_POWER = "^"
Z3_OP_UNINTERPRETED = "apply"


def eq(a: AstRef, b: AstRef) -> bool:
    """Whether the two are built in the same way."""
    return a.eq(b)


def is_app(a: object) -> bool:
    """Whether it is a term, but no quantifier and no bound variable."""
    return isinstance(a, ExprRef) and not is_quantifier(a) and not is_var(a)


def is_app_of(a: object, k: str) -> bool:
    """Whether it is a term of this kind."""
    return isinstance(a, ExprRef) and a.decl().kind() == k


def is_const(a: object) -> bool:
    """Whether it is a constant or a value."""
    return isinstance(a, ExprRef) and is_app(a) and a.num_args() == 0


def _of_class(kind: type) -> Callable[[object], bool]:
    return lambda a: isinstance(a, kind)


def _of_sort(*sorts: object) -> Callable[[object], bool]:
    return lambda a: isinstance(a, ExprRef) and a._node.sort in sorts


def _of_kind(kind: str) -> Callable[[object], bool]:
    return lambda a: is_app_of(a, kind)


is_ast = _of_class(AstRef)
is_sort = _of_class(SortRef)
is_func_decl = _of_class(FuncDeclRef)
is_expr = _of_class(ExprRef)
is_quantifier = _of_class(QuantifierRef)
is_int_value = _of_class(IntNumRef)
is_rational_value = _of_class(RatNumRef)
is_algebraic_value = _of_class(AlgebraicNumRef)

is_bool = _of_sort(BOOL)
is_int = _of_sort(INT)
is_real = _of_sort(REAL)
is_arith = _of_sort(INT, REAL)

is_var = _of_kind("variable")
is_true = _of_kind(Z3_OP_TRUE)
is_false = _of_kind(Z3_OP_FALSE)
is_and = _of_kind(Z3_OP_AND)
is_or = _of_kind(Z3_OP_OR)
is_not = _of_kind(Z3_OP_NOT)
is_implies = _of_kind(Z3_OP_IMPLIES)
is_eq = _of_kind(Z3_OP_EQ)
is_distinct = _of_kind(Z3_OP_DISTINCT)
is_add = _of_kind(Z3_OP_ADD)
is_sub = _of_kind(Z3_OP_SUB)
is_mul = _of_kind(Z3_OP_MUL)
is_div = _of_kind(Z3_OP_DIV)
is_idiv = _of_kind(Z3_OP_IDIV)
is_mod = _of_kind(Z3_OP_MOD)
is_le = _of_kind(Z3_OP_LE)
is_lt = _of_kind(Z3_OP_LT)
is_ge = _of_kind(Z3_OP_GE)
is_gt = _of_kind(Z3_OP_GT)
is_is_int = _of_kind(Z3_OP_IS_INT)
is_to_real = _of_kind(Z3_OP_TO_REAL)
is_to_int = _of_kind(Z3_OP_TO_INT)
