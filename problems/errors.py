"""The errors a user can meet. Each message is one line that names the cause."""


class InputError(ValueError):
    """An instance, a file or an argument is malformed."""


class LimitError(InputError):
    """An input or a construction is larger than the limits in force."""


class InvalidCertificate(ValueError):
    """A certificate does not show that its instance is a yes-instance."""


def require_natural(value: object, what: str, *, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{what} must be an integer, not {str(value)[:40]!r}")
    if value < least:
        bound = "must not be negative" if least == 0 else f"must be at least {least}"
        raise InputError(f"{what} {bound}, but is {value}")
