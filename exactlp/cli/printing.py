"""The flags that say how a document is laid out and where it goes."""

import argparse
from pathlib import Path

from exactlp.formats.output import write_atomically
from exactlp.present.rendering import FORMATS, render

_FORMAT_OF_SUFFIX = {".md": "markdown", ".tex": "latex", ".json": "json"}


def add_output_flag(parser: argparse.ArgumentParser) -> None:
    """Add the flag that `emit` looks at."""
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file")


def add_printing_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `show` looks at."""
    parser.add_argument(
        "--format", choices=(*FORMATS, "json"), help="by default text, or what OUT's suffix says"
    )
    parser.add_argument(
        "--json", dest="format", action="store_const", const="json", help="--format json"
    )
    parser.add_argument("--full", action="store_true", help="shorten nothing")
    add_output_flag(parser)


def chosen_format(args: argparse.Namespace) -> str:
    """The format that the flags ask for."""
    return args.format or _FORMAT_OF_SUFFIX.get(Path(args.output or "").suffix.lower(), "text")


def show(thing: object, args: argparse.Namespace, *, dictionary: bool = False) -> None:
    """Lay a thing out as the flags ask."""
    emit(render(thing, chosen_format(args), full=args.full, dictionary=dictionary) + "\n", args)


def emit(text: str, args: argparse.Namespace) -> None:
    """Write to standard output, or to the file that the flag names."""
    if args.output in (None, "-"):
        print(text, end="")
    else:
        write_atomically(args.output, text)
