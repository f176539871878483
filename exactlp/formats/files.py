"""Read and write models. Each format's code is imported only when a file needs it."""

import re
import warnings

from exactlp.arithmetic.rationals import excerpt
from exactlp.errors import ExactLPWarning, InputError
from exactlp.formats.decoding import PathLike, label, read_text, tidy
from exactlp.formats.draft import Draft, Misread, Options
from exactlp.formats.output import plain_suffix
from exactlp.model.public import Model, wrap

FORMATS = ("mps", "lp", "txt")

_MPS_START = r"(?i)(?:\s++|\*[^\n]*+)*+(?:NAME|ROWS|OBJSENSE?|OBJNAME)(?!\S)"
_LP_SIGN = r"(?im)^[^\S\n]*+(?:end[^\S\n]*+$|\\(?! exactlp))"


def read(
    path: PathLike,
    *,
    format: str | None = None,
    encoding: str | None = None,
    relax: bool = False,
    keep_huge_bounds: bool = False,
) -> Model:
    """Read a model from a file, or from standard input for `-`.

    The `format` is `mps`, `lp` or `txt` (typed notation); by default the suffix tells it, or else
    the content. `relax` reads integer variables as continuous. `keep_huge_bounds` keeps a bound
    such as 1e30 finite.
    """
    text = read_text(path, encoding)
    if format is None:
        format = plain_suffix(path)
        if format != "mps" and re.match(_MPS_START, text):
            format = "mps"
        elif format not in FORMATS:
            format = "lp" if re.search(_LP_SIGN, text) else "txt"
    return _read(text, format, Options(relax, keep_huge_bounds), label(path))


def parse(
    text: str, *, format: str = "txt", relax: bool = False, keep_huge_bounds: bool = False
) -> Model:
    """Read a model from text, in typed notation unless `format` is `mps` or `lp`.

    >>> parse("max x + 2y; x + y <= 8; 0 <= y <= 3")
    <Model: max, 1 by 2, 2 nonzeros>
    """
    if not isinstance(text, str):
        raise InputError(f"expected text, not {type(text).__name__}: exactlp.read reads a file")
    return _read(tidy(text), format, Options(relax, keep_huge_bounds), "")


def _read(text: str, format: str, options: Options, source: str) -> Model:
    def located(line: int, message: str) -> str:
        place = ", ".join(filter(None, (source, f"line {line}" if line else "")))
        return f"{place}: {message}" if place else message

    format = _checked(format)
    if not text or text.isspace():
        raise InputError(located(0, "there is no model: the text is empty"))
    try:
        draft = _draft(text, format, options)
    except Misread as error:
        raise InputError(located(error.line, error.cause)) from None
    lp = draft.finish()
    for line, message in draft.warnings():
        warnings.warn(located(line, message), ExactLPWarning, stacklevel=3)
    return wrap(lp)


def _draft(text: str, format: str, options: Options) -> Draft:
    if format == "mps":
        from exactlp.formats.mps_reader import read_mps

        return read_mps(text, options)
    if format == "lp":
        from exactlp.formats.lp_reader import read_lp

        return read_lp(text, options)
    from exactlp.formats.typed_reader import read_typed

    return read_typed(text, options)


def _checked(format: object) -> str:
    if (name := str(format).lower()) not in FORMATS:
        raise InputError(f"the format must be mps, lp or txt, not {excerpt(str(format))}")
    return name
