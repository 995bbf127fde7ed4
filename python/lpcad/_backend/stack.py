"""A stack of statements, and the native session that mirrors it."""

from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Iterator, Sequence
from typing import Any

from .._errors import NoAnswer, Z3Exception
from .._syntax.node import Node, symbols
from .._syntax.scripts import Statement
from .._syntax.sexpr import items, parse, word
from .connection import Connection
from .interpretation import Interpretation
from .options import defaults


class Stack:
    """The statements are the truth, and the session is made from them when it is needed.

    So a stack can be copied, pickled and used after a fork, and a session that Ctrl-C has cut short is just dropped.
    """

    def __init__(self) -> None:
        self.statements: list[Statement] = []
        # The number of statements below each scope.
        self.scopes: list[int] = []
        self.options: dict[str, str] = {}
        self._forget()

    def _forget(self) -> None:
        self._mirror: _Mirror | None = None
        self._lock = threading.RLock()
        self._process = os.getpid()
        # What the last check has answered, and what it had to satisfy.
        self.verdict: str | None = None
        self.reason = ""
        self.assumptions: list[Node] = []
        self.checked: list[Statement] = []

    def __getstate__(self) -> dict[str, Any]:
        return {"statements": list(self.statements), "scopes": list(self.scopes), "options": dict(self.options)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._forget()

    def push(self) -> None:
        """Opens a scope."""
        self.scopes.append(len(self.statements))

    def pop(self, count: int) -> None:
        """Closes some scopes."""
        if not 0 <= count <= len(self.scopes):
            raise Z3Exception(f"cannot pop {count} scopes, with {len(self.scopes)} open")
        for _ in range(count):
            del self.statements[self.scopes.pop() :]

    def check(self, assumptions: Sequence[Node]) -> str:
        """`sat`, `unsat` or `unknown`."""
        with self._exclusive():
            self.verdict = None
            self.checked = list(self.statements)
            self.assumptions = list(dict.fromkeys(assumptions))
            return self._check()

    def interrupt(self) -> None:
        """Ends the check that another thread is in."""
        mirror = self._mirror
        if mirror is not None:
            mirror.connection.session.interrupt()

    @contextlib.contextmanager
    def after_check(self) -> Iterator[Connection]:
        """The session as the last check left it, even if the statements have changed since."""
        with self._exclusive():
            if self.verdict is None:
                raise Z3Exception("there has been no check")
            if self._mirror is None:
                self._check()
            assert self._mirror is not None
            yield self._mirror.connection

    def model(self) -> Interpretation | None:
        """That of the last check. After `unknown` there may be one too."""
        with self.after_check() as connection:
            reply = connection.send_for_text("(get-model)")
            if reply.startswith("(error"):
                return None
            if reply.startswith("unknown"):
                raise NoAnswer(connection.reason_unknown())
            model = Interpretation()
            wanted = symbols([statement.term for statement in self.checked] + self.assumptions)
            model.read(parse(reply)[0], connection.reader(), set(wanted))
            return model

    def core(self) -> list[Node]:
        """After `unsat`, some assumptions that are enough for it."""
        with self.after_check() as connection:
            names = set(map(word, items(connection.ask("(get-unsat-assumptions)"))))
            assert self._mirror is not None
            return [node for node in self.assumptions if word(self._mirror.names[node]) in names]

    def _check(self) -> str:
        options = defaults | self.options
        if self._mirror is None or not self._mirror.can_become(self.checked, options):
            self._mirror = _Mirror(options)
        commands = self._mirror.become(self.checked, self.scopes)
        check = self._mirror.check_command(self.assumptions)
        self.verdict = word(self._mirror.connection.send(*commands, *check)[-1])
        self.reason = self._mirror.connection.reason_unknown() if self.verdict == "unknown" else ""
        return self.verdict

    @contextlib.contextmanager
    def _exclusive(self) -> Iterator[None]:
        if self._process != os.getpid():
            self._process = os.getpid()
            self._lock = threading.RLock()
            self._mirror = None
        with self._lock:
            try:
                yield
            except BaseException:
                self._mirror = None
                raise


class _Mirror:
    """A session, with a record of what it holds."""

    def __init__(self, options: dict[str, str]) -> None:
        self.options = options
        self.connection = Connection(options | {"global-declarations": "true"})
        self.statements: list[Statement] = []
        self.scopes: list[int] = []
        self.names: dict[Node, str] = {}

    def can_become(self, statements: list[Statement], options: dict[str, str]) -> bool:
        """Whether pops can take back all that is not among the statements."""
        base = self.scopes[0] if self.scopes else len(self.statements)
        return options == self.options and self.statements[:base] == statements[:base]

    def become(self, statements: list[Statement], scopes: list[int]) -> list[str]:
        """The commands that lead to these statements. They count as sent."""
        commands = []
        while self.statements != statements[: len(self.statements)]:
            del self.statements[self.scopes.pop() :]
            commands.append("(pop 1)")
        starts = set(scopes)
        for place in range(len(self.statements), len(statements)):
            if place in starts:
                self.scopes.append(place)
                commands.append("(push 1)")
            self.statements.append(statements[place])
            commands.append(statements[place].command(self.connection.writer))
        return commands

    def check_command(self, assumptions: list[Node]) -> list[str]:
        """The commands for a check. Each assumption gets a name, by which a core reports it."""
        writer = self.connection.writer
        commands = []
        for node in assumptions:
            if node.is_constant:
                self.names[node] = writer.symbol(node.detail)
            elif node not in self.names:
                self.names[node] = writer.fresh_name("$assumption")
                commands.append(f"(define-fun {self.names[node]} () Bool {writer.term(node)})")
        if not assumptions:
            return ["(check-sat)"]
        return [*commands, f"(check-sat-assuming ({' '.join(self.names[node] for node in assumptions)}))"]
