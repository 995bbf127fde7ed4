"""One native session, with the names that it has been told."""

from collections.abc import Mapping

from .. import _native
from .._errors import NoAnswer, Z3Exception
from .._syntax.node import Node
from .._syntax.reader import Reader
from .._syntax.sexpr import Sexpr, parse, word
from .._syntax.writer import Writer, script

# A symbol with such a name could not be told from what the solver says.
_REPLY_WORDS = ("error", "unknown", "unsupported", "oo", "epsilon")


class Connection:
    """Sends commands, and reads the replies. After an exception its state is unknown, so it must be dropped."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self.session = _native.Session()
        self.writer = Writer(_REPLY_WORDS)
        for name, value in options.items():
            if not self.session.set_option(name, value):
                raise Z3Exception(f"unknown option '{name}'")

    def send(self, *commands: str) -> list[Sexpr]:
        """Runs commands that `writer` has made, and returns the replies."""
        replies = parse(self.send_for_text(*commands))
        for reply in replies:
            _check(reply)
        return replies

    def send_for_text(self, *commands: str) -> str:
        """Likewise, with the replies as they are."""
        return self.session.execute(script(self.writer, commands))

    def ask(self, *commands: str) -> Sexpr:
        """The reply to the last of some commands, which must not be `unknown`."""
        reply = self.send(*commands)[-1]
        if reply == "unknown":
            raise NoAnswer(self.reason_unknown())
        return reply

    def ask_for_text(self, command: str) -> str:
        """Like `ask`, for a reply that is wanted as it is."""
        text = self.send_for_text(command)
        if text.startswith("unknown"):
            raise NoAnswer(self.reason_unknown())
        if text.startswith("(error"):
            _check(parse(text)[0])
        return text

    def reason_unknown(self) -> str:
        """Why the last query gave up."""
        reply = self.send_for_text("(get-info :reason-unknown)").strip()
        return reply.removeprefix("(:reason-unknown ").removesuffix(")").strip('"')

    def reader(self) -> Reader:
        """A reader for the replies."""
        return Reader(self.writer.symbols, self.writer.sorts)

    def assertion(self, formula: Node) -> str:
        """The command that asserts a formula."""
        return f"(assert {self.writer.term(formula)})"


def _check(reply: Sexpr) -> None:
    match reply:
        case ["error", message]:
            # The place is one in a text that the user has never seen.
            raise Z3Exception(word(message).partition(": ")[2])
        case "unsupported":
            raise Z3Exception("the solver does not support this")
