"""The package's exceptions."""


class Z3Exception(Exception):
    """Bad input, or a call at the wrong time. It has z3py's name, so that handlers keep working."""

    __module__ = "lpcad"

    @property
    def value(self) -> str:
        """The message."""
        return str(self)


class NoAnswer(Z3Exception):
    """A query that cannot return `unknown` has reached a limit, or is beyond the solver."""

    __module__ = "lpcad"

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return f"no answer: {self.reason}"
