"""Exit statuses, and what goes to standard error: complaints and progress."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from exactlp.errors import CertificateError, ExactLPError, ExactLPWarning, LimitError

OK, FALSE, BAD_INPUT, LIMIT = range(4)


def exit_status(error: ExactLPError) -> int:
    """The status with which an error ends a command."""
    if isinstance(error, CertificateError):
        return FALSE
    return LIMIT if isinstance(error, LimitError) else BAD_INPUT


def complain(message: str) -> None:
    """Write one line to standard error, if it is still open."""
    with suppress(OSError):
        print(f"exactlp: {message}", file=sys.stderr)


def show_warnings() -> None:
    """From now on, print every warning as a plain line."""
    warnings.simplefilter("always", ExactLPWarning)
    warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")


@contextmanager
def progress_line() -> Iterator[Callable[[str], None] | None]:
    """A `progress` callback that keeps a spinner on the terminal, or None without a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:
        spinner: Any = None

        def show(text: str) -> None:
            nonlocal spinner
            # A short run never gets here, so it does not pay for the import.
            from rich.console import Console
            from rich.text import Text

            if spinner is None:
                spinner = stack.enter_context(Console(stderr=True).status(""))
            spinner.update(Text(text))

        yield show
