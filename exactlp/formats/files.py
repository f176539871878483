"""Read and write models. Each format's code is imported only when a file needs it."""

import re
import warnings
from importlib import import_module

from exactlp.arithmetic.rationals import excerpt
from exactlp.errors import ExactLPWarning, InputError
from exactlp.formats.decoding import PathLike, label, read_text, tidy, within_memory
from exactlp.formats.draft import Draft, Misread, Options
from exactlp.formats.output import plain_suffix, write_text
from exactlp.model.public import Model, unwrap, wrap

FORMATS = {"mps": "mps", "lp": "lp", "txt": "typed"}
"""Each format's package, with a `reader` that has `read` and a `writer` with `fits` and `lines`."""

_MPS_START = r"(?i)(?:\s++|\*[^\n]*+)*+(?:NAME|ROWS|OBJSENSE?|OBJNAME)(?!\S)"
_LP_SIGN = r"(?im)^[^\S\n]*+(?:end[^\S\n]*+$|\\(?!(?-i:[a-z[])))"  # a comment, but no LaTeX command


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
    text: str, *, format: str | None = None, relax: bool = False, keep_huge_bounds: bool = False
) -> Model:
    """Read a model from text, in typed notation unless it is MPS or `format` says otherwise.

    >>> parse("max x + 2y; x + y <= 8; 0 <= y <= 3")
    <Model: max, 1 by 2, 2 nonzeros>
    """
    if not isinstance(text, str):
        raise InputError(f"expected text, not {type(text).__name__}: exactlp.read reads a file")
    text = tidy(text)
    if format is None:
        format = "mps" if re.match(_MPS_START, text) else "txt"
    return _read(text, format, Options(relax, keep_huge_bounds), "")


def write(model: Model, path: PathLike, *, format: str | None = None) -> None:
    """Write a model so that `read` gives an equal one. `-` is standard output.

    The `format` is `mps`, `lp` or `txt`; by default the suffix tells it, and a further `.gz` or
    `.bz2` compresses. A name that the format cannot hold gets a stand-in, with a warning.
    """
    from exactlp.formats.stand_ins import disguise

    lp, target = unwrap(model), label(path)
    if format is None:
        format = "txt" if path == "-" else plain_suffix(path)
        if format not in FORMATS:
            raise InputError(
                f"cannot tell the format of {target}: end it in .mps, .lp or .txt, "
                "or give --output-format (format=)"
            )
    writer = import_module(f"exactlp.formats.{_family(format)}.writer")
    lp, notes = disguise(lp, writer.fits)
    write_text(path, writer.lines(lp, notes))
    if notes:
        warnings.warn(
            f"the {format} format cannot hold {len(notes):,} of the names, so other programs will "
            f"see stand-ins ({notes[0].partition(' ')[2][:80]}); exactlp reads the real ones back",
            ExactLPWarning,
            stacklevel=2,
        )


def _read(text: str, format: str, options: Options, source: str) -> Model:
    def located(line: int, message: str) -> str:
        place = ", ".join(filter(None, (source, f"line {line}" if line else "")))
        return f"{place}: {message}" if place else message

    reader = import_module(f"exactlp.formats.{_family(format)}.reader")
    if not text or text.isspace():
        raise InputError(located(0, "there is no model: the text is empty"))
    try:
        with within_memory(source or "the text"):
            draft: Draft = reader.read(text, options)
            lp = draft.finish()
        if " exactlp: " in text:
            from exactlp.formats.stand_ins import restore

            lp = restore(lp, text)
    except Misread as error:
        raise InputError(located(error.line, error.cause)) from None
    except InputError as error:
        raise InputError(located(0, str(error))) from None
    for line, message in draft.warnings():
        warnings.warn(located(line, message), ExactLPWarning, stacklevel=3)
    return wrap(lp)


def _family(format: object) -> str:
    if (name := str(format).lower()) not in FORMATS:
        raise InputError(f"the format must be mps, lp or txt, not {excerpt(str(format))}")
    return FORMATS[name]
