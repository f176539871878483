"""A document as a whole LaTeX file, which needs only pdflatex and its base packages."""

from collections.abc import Iterable, Iterator, Sequence

from exactlp.present.document import Block, Equations, Heading, Line, Math, Paragraph, Table, pieces
from exactlp.present.tex import tex_words

PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb,graphicx}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\renewcommand{\arraystretch}{1.35}
\raggedright
% Shrink what is wider than the page.
\newsavebox{\fitted}
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>0.9\linewidth\ifdim\wd\fitted<16000pt
    \sbox{\fitted}{\resizebox{0.9\linewidth}{!}{\usebox{\fitted}}}\fi\fi\usebox{\fitted}}
\begin{document}"""
ROWS_A_PAGE = 36


def write(blocks: Iterable[Block]) -> str:
    """The blocks, between a preamble and the document's end."""
    return "\n\n".join([PREAMBLE, *(p for b in blocks for p in _block(b)), r"\end{document}"])


def _inline(line: Line) -> str:
    return "".join(_math(p) if isinstance(p, Math) else tex_words(p) for p in pieces(line))


def _math(piece: Math) -> str:
    """An operator beside a word keeps its spacing only if it has a neighbour within the formula."""
    before, after = "{}" * piece.text.startswith(" "), "{}" * piece.text.endswith(" ")
    return f"${before}{piece.latex}{after}$"


def _block(block: Block) -> Iterator[str]:
    match block:
        case Heading(words, level):
            yield rf"\{'sub' * (level - 1)}section*{{{tex_words(words)}}}"
        case Paragraph(line):
            yield _inline(line)
        case Equations(rows):
            for left, right in rows:
                line = [left, Math(" = ", "="), right]
                body = _inline(line)
                if r"\begin{array}" in body:
                    yield rf"\quad\fit{{{body}}}"
                else:
                    yield rf"\hangindent=3em\quad {body}"
        case Table():
            yield from _table(block)


def _table(block: Table) -> Iterator[str]:
    """A tabular cannot break across pages, so a long one comes in parts."""
    rows = block.rows
    for first in range(0, max(len(rows), 1), ROWS_A_PAGE):
        is_last = first + ROWS_A_PAGE >= len(rows)
        parts = [
            [block.header] if block.header else [],
            rows[first : first + ROWS_A_PAGE],
            block.footer if is_last else [],
        ]
        body = "\n\\hline\n".join("\n".join(map(_row, part)) for part in parts if part)
        yield f"\\quad\\fit{{\\begin{{tabular}}{{{block.columns}}}\n{body}\n\\end{{tabular}}}}"


def _row(cells: Sequence[Line]) -> str:
    return " & ".join(map(_inline, cells)) + r" \\"
