"""Every exception that exactlp raises on purpose."""


class ExactLPError(Exception):
    """The base of all of exactlp's errors."""


class InputError(ExactLPError, ValueError):
    """A model, file, number or option cannot be used as given."""


class CertificateError(ExactLPError):
    """A certificate, or the guarantee of a step, is false."""


class LimitError(ExactLPError):
    """A limit on time, steps or size was reached, so nothing is claimed."""


class ExactLPWarning(UserWarning):
    """The input was read by a convention that its author may not expect."""
