"""The ways in which a check can end badly."""


class NoCertificate(ValueError):
    """The data does not have the format of a certificate."""


class NotProved(ValueError):
    """A step of the proof fails. The claim may be true all the same."""


class TooMuchWork(NotProved):
    """The check was given up at its limit of work."""


def require(condition: object, failure: str) -> None:
    """A step of the proof: raise `NotProved` unless the condition holds."""
    if not condition:
        raise NotProved(failure)


def expect(condition: object, what: str) -> None:
    """A rule of the format: raise `NoCertificate` unless the condition holds."""
    if not condition:
        raise NoCertificate(f"{what} was expected")
