"""Checks, models and optima."""

import copy
import itertools
import pickle
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lpcad import *

x, y = Reals("x y")
SCRIPTS = Path(__file__).parents[2] / "smt2-tests"


def solved(*formulas: BoolRef) -> ModelRef:
    solver = Solver()
    solver.add(formulas)
    assert solver.check() == sat
    return solver.model()


def test_scopes_mean_what_a_fresh_solver_would() -> None:
    choices = random.Random(1)
    solver = Solver()
    verdicts = set()
    for _ in range(400):
        action = choices.randrange(5)
        if action == 0:
            solver.push()
        elif action == 1:
            solver.pop(choices.randint(0, solver.num_scopes()))
        elif action == 2 and solver.num_scopes():
            solver.add(choices.choice([x * y > 1, x < 0, y > 0, x * x + y * y < 1, x > 0]))
        else:
            fresh = Solver()
            fresh.add(solver.assertions())
            verdicts.add(fresh.check())
            assert solver.check() == fresh.check()
    assert verdicts == {sat, unsat}


def test_a_model_has_only_what_was_checked_and_outlives_changes() -> None:
    solver = Solver()
    with solver:
        solver.add(y == 1)
        solver.check()
    solver.add(x == 2)
    solver.check()
    solver.add(x == 3)
    model = solver.model()
    assert solver.check() == unsat
    assert str(model) == "[x = 2]"
    assert str(pickle.loads(pickle.dumps(model)).eval(x + y)) == "y + 2"


def test_a_model_satisfies_formulas_about_undefined_values() -> None:
    n = Int("n")
    formulas = [y == 0, x / y == 5, n / 0 == 3, n % 0 == 4, Sqrt(y - 1) == 7, (y - 2) ** Q(3, 2) == 8, y**-1 == 9]
    model = solved(*formulas)
    assert [str(model.eval(formula)) for formula in formulas] == ["True"] * len(formulas)


def test_declared_sorts_and_functions_have_tables() -> None:
    city = DeclareSort("City")
    a, b = Consts("a b", city)
    distance = Function("distance", city, city, RealSort())
    is_far = Function("is_far", BoolSort(), RealSort(), BoolSort())
    formulas = [distance(a, b) ** 2 == 2, distance(b, a) == 3, is_far(True, distance(a, b)), Not(is_far(False, 3))]
    model = solved(*formulas, Not(is_far(True, 0)))
    assert all(is_true(model.eval(formula)) for formula in [*formulas, a != b, distance(If(a == b, a, b), a) == 3])
    assert len(model[city]) >= 2
    assert "(City!val!" in str(model[distance])


def test_a_core_has_formulas_too() -> None:
    solver = Solver()
    assert solver.check(x > 1, y > 0, x * x < 1) == unsat
    assert str(solver.unsat_core()) == "[x > 1, x*x < 1]"


def test_a_proof_is_checked_against_its_script() -> None:
    solver = Solver()
    solver.assert_and_track(x * x + y * y < 1, "disc")
    assert solver.check() == sat
    with pytest.raises(Z3Exception, match="must be unsat"):
        solver.proof()
    assert solver.check(x * y > 1) == unsat
    proof = solver.proof()
    assert proof.check()
    with pytest.raises(Z3Exception, match="not valid"):
        Proof(proof.script.replace("(> ", "(< "), proof.text).check()


def test_counts_of_formulas() -> None:
    tests = [x > 1, x > 2, x > 3]
    assert is_true(solved(AtLeast(*tests, 2), AtMost(*tests, 2)).eval(And(x > 2, x <= 3)))
    assert is_true(solved(PbEq(zip(tests, [3, -5, 1], strict=True), -2)).eval(And(x > 2, x <= 3)))


def test_a_copy_goes_its_own_way() -> None:
    solver = Solver()
    solver.add(x > 0)
    solver.check()
    for other in [copy.copy(solver), copy.deepcopy(solver), pickle.loads(pickle.dumps(solver))]:
        other.add(x < 0)
        assert (other.check(), solver.check()) == (unsat, sat)


def test_a_limit_gives_unknown_and_a_reason(endless: BoolRef) -> None:
    solver = Solver()
    solver.set(rlimit=1000)
    solver.add(endless)
    assert (solver.check(), solver.reason_unknown()) == (unknown, "max. resource limit exceeded")
    assert solver.statistics().rlimit_count >= 1000
    with pytest.raises(NoAnswer, match="timeout"):
        eliminate(endless, Real("c0__0"), timeout=20)


def test_a_refused_assertion_can_be_popped() -> None:
    solver = Solver()
    with solver:
        solver.add(x**100000 > 1)
        with pytest.raises(Z3Exception, match="degree"):
            solver.check()
    assert solver.check(x > 0) == sat


def test_nonlinear_optima_are_exact() -> None:
    optimizer = Optimize()
    optimizer.add(x * x + y * y <= 1)
    best = optimizer.maximize(x + y)
    assert optimizer.check() == sat
    assert eq(best.value(), simplify(Sqrt(2)))
    with optimizer:
        optimizer.add(x < 0)
        assert optimizer.check() == sat
        assert str(best.upper_values()) == "[0, 1, -1]"


def test_a_pareto_front_ends() -> None:
    a, b = Ints("a b")
    optimizer = Optimize()
    optimizer.set(priority="pareto")
    optimizer.add(a >= 0, b >= 0, a + b <= 2)
    handles = [optimizer.maximize(a), optimizer.maximize(b)]
    checks = itertools.takewhile(lambda _: optimizer.check() == sat, range(10))
    assert sorted([handle.value().as_long() for handle in handles] for _ in checks) == [[0, 2], [1, 1], [2, 0]]


def test_scripts_that_pass_through_python_keep_their_verdicts() -> None:
    count = 0
    for path in sorted(SCRIPTS.rglob("*.smt2")):
        text = path.read_text(errors="replace")
        replies = re.findall(r"; EXPECT: (.*)", text)
        is_plain = not re.search(r"\((set-option|push|pop|reset|check-sat-)|\(error", text)
        if text.count("(check-sat)") != 1 or replies[:1] not in (["sat"], ["unsat"]) or not is_plain:
            continue
        solver = Solver()
        try:
            solver.from_string(text[: text.index("(check-sat)")])
        except Z3Exception as error:
            assert re.search("another theory|cannot be read into Python", str(error)), path
            continue
        assert str(solver.check()) == replies[0], path
        count += 1
    assert count >= 20


def test_simplify_keeps_the_meaning_of_a_missing_root() -> None:
    solved(simplify(Not(y == RootOf(x**2 - y, x, 1))), y == -1)


def test_a_printed_script_keeps_the_names_of_its_constants() -> None:
    epsilon = Real("epsilon")
    source = Solver()
    source.add(ForAll([x], x * x >= 0), x > 0, epsilon > 0)
    for contradiction in (x < 0, epsilon < 0):
        solver = Solver()
        solver.from_string(source.to_smt2())
        assert solver.check(contradiction) == unsat


def test_fresh_constants_of_two_interpreters_differ() -> None:
    program = "import pickle, sys, lpcad; sys.stdout.buffer.write(pickle.dumps(lpcad.FreshReal()))"
    first, second = (pickle.loads(subprocess.check_output([sys.executable, "-c", program])) for _ in range(2))
    model = solved(first > 0, second < 0)
    assert float(model[first]) > 0 > float(model[second])


def test_a_sum_of_integers_is_an_integer_of_python() -> None:
    assert (Sum([1, 2, 4]) / 2, Product(2, 3) / 4, Sum([]), Product([])) == (3.5, 1.5, 0, 1)


def test_an_overloaded_name_is_refused_and_one_from_a_closed_scope_is_free() -> None:
    with pytest.raises(Z3Exception, match="'f' is declared twice"):
        parse_smt2_string("(declare-fun f (Int) Int)(declare-fun f (Real) Int)")
    (formula,) = parse_smt2_string("(push)(declare-const x Int)(pop)(declare-const x Real)(assert (> x 0))")
    assert formula.eq(x > 0)


def test_names_are_not_taken_for_replies() -> None:
    solver = Solver()
    solver.assert_and_track(x > 0, "error")
    solver.assert_and_track(x < 0, "ok")
    assert solver.check() == unsat
    assert sorted(map(str, solver.unsat_core())) == ["error", "ok"]
    assert simplify(Real("unknown") + 0).eq(Real("unknown"))


def test_a_script_that_asks_for_cores_gets_them() -> None:
    solver = Solver()
    solver.from_string("""(set-option :produce-unsat-cores true)(declare-const x Real)
        (assert (! (> x 0) :named a))(assert (! (< x 0) :named b))(assert (! (< x 5) :named c))""")
    assert solver.check() == unsat
    assert {"a", "b"} <= set(map(str, solver.unsat_core()))


def test_the_group_0_is_a_group_of_its_own() -> None:
    optimiser = Optimize()
    first = optimiser.add_soft(x > 0, 1)
    second = optimiser.add_soft(x < 0, 5, id=0)
    assert optimiser.check() == sat
    assert (first.value().as_long(), second.value().as_long()) == (0, 5)
