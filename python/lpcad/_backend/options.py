"""Options, by their names in z3py and in the solver."""

from collections.abc import Mapping, Sequence

from .._errors import Z3Exception
from .connection import Connection

_SYNONYMS = {"priority": "opt.priority", "max_memory": "memory", "sat.random_seed": "seed"}
# These steer z3's searches, or ask for what is always there. The solver knows those that have a module's name.
_IGNORED = ("arith.", "core.", "ematching", "logic", "macro_finder", "maxsat_engine", "mbqi", "optsmt_engine")
_IGNORED_TOO = ("phase_selection", "proof", "produce_proofs", "relevancy", "html_mode")
_LAYOUT = ("max_args", "max_depth", "max_indent", "max_lines", "max_visited", "max_width")
# These would change the form of the replies that the package reads.
_RESERVED = ("dump_models", "global_decl", "model.v2", "model_v2", "model_format", "print_success", "regular_output")


class Display:
    """How numbers are printed."""

    precision = 10
    shows_decimals = False


# The options of all solvers, below their own.
defaults: dict[str, str] = {}


def translate(pairs: Sequence[object], keywords: Mapping[str, object]) -> dict[str, str]:
    """The solver's options for the arguments of a call to `set`. Those for printing take effect here."""
    if len(pairs) % 2:
        raise Z3Exception("each option needs a value")
    options = {}
    for key, value in [*zip(pairs[::2], pairs[1::2], strict=True), *keywords.items()]:
        name = str(key).lstrip(":").lower().replace("-", "_")
        if name.startswith(_RESERVED):
            raise Z3Exception(f"the option '{key}' has no meaning in Python")
        if name in ("precision", "pp.decimal_precision"):
            if not isinstance(value, int) or value < 0:
                raise Z3Exception(f"{value!r} is no number of places")
            Display.precision = value
        elif name in ("rational_to_decimal", "pp.decimal"):
            Display.shows_decimals = _text(value) == "true"
        elif not name.startswith(_IGNORED + _IGNORED_TOO + _LAYOUT):
            options[_SYNONYMS.get(name, name)] = _text(value)
    if options:
        # A fault shows now, and not at some later query.
        Connection(options)
    return options


def connect(options: Mapping[str, str]) -> Connection:
    """A new session with these options, and the global ones."""
    return Connection(defaults | dict(options))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, (list, tuple)):
        return ",".join(map(str, value))
    return str(value)
