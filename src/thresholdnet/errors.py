"""The two ways in which a request can end without a result."""


class InputError(ValueError):
    """The input is malformed, breaks a hypothesis, or is past a stated limit (exit code 2)."""


class NoResult(ArithmeticError):
    """The input is fine, but nothing could be found or certified (exit code 1)."""
