"""Proofs of `unsat`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence

from ._backend import options
from ._backend.connection import Connection
from ._errors import Z3Exception
from ._syntax.node import Node
from ._syntax.writer import script


class Proof:
    """The `text` of a proof that an SMT-LIB `script` is unsatisfiable."""

    def __init__(self, script: str, text: str) -> None:
        self.script = script
        self.text = text

    def check(self) -> bool:
        """Returns `True` if the independent checker accepts it. Otherwise the exception names the step that fails."""
        objection = Connection({}).session.objection(self.script, self.text)
        if objection is not None:
            raise Z3Exception(f"the proof is not valid: {objection}")
        return True

    def save(self, script_path: str | os.PathLike[str], proof_path: str | os.PathLike[str]) -> None:
        """Writes the two files that `lpcad-check` takes."""
        for path, text in [(script_path, self.script), (proof_path, self.text)]:
            with open(path, "w", encoding="utf-8") as file:
                file.write(text)

    def sexpr(self) -> str:
        """Its text."""
        return self.text

    __repr__ = sexpr


def refute(formulas: Sequence[Node], settings: Mapping[str, str]) -> Proof:
    """A proof that some formulas do not all hold. It has a script of its own, without scopes or earlier checks."""
    connection = options.connect({**settings, "produce-proofs": "true"})
    source = script(connection.writer, [*map(connection.assertion, formulas), "(check-sat)"])
    connection.ask(source)
    return Proof(source, connection.ask_for_text("(get-proof)"))
