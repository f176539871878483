"""Hostile input is refused by a named limit, in a process capped at 1 GB."""

import bz2
import gzip
import subprocess
import sys

import pytest

from exactlp import InputError, LimitError, parse, read
from tests.support import ROOT

MPS = "ROWS\n N cost\nCOLUMNS\n{}\nENDATA\n"
FARKAS = '{{"format": 1, "status": "infeasible", "farkas": {{{}}}}}'
CAPPED = """
import contextlib, resource, sys, exactlp
with contextlib.suppress(ValueError):  # macOS has no such cap
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
for path in sys.argv[1:]:
    try:
        print((exactlp.read_certificate if ".json" in path else exactlp.read)(path))
    except exactlp.InputError as error:
        print(error)
"""


def hostile_files():
    """Each file's name, its content and the words of its refusal."""
    spaces, many = b" " * 2**20, range(5000)
    for suffix in ("mps", "json"):
        yield f"bomb.{suffix}.gz", gzip.compress(spaces) * 2000, "decompressed size"
        yield f"bomb.{suffix}.bz2", bz2.compress(spaces) * 2000, "decompressed size"
    for suffix in ("lp", "txt"):
        yield f"exponent.{suffix}", "max 1e999999999 x", "limit of ±10,000"
        yield f"digits.{suffix}", f"max {'9' * 1_000_001} x", "limit of 1,000,000 digits"
        yield f"many.{suffix}", "max " + "+".join(f"1e9999 x{k}" for k in many), "digits in all"
        yield f"product.{suffix}", "max x" + "*1e9999" * 5000, "digits in all"
        yield f"deep.{suffix}", "max " + "(" * 10**6, "nested beyond the limit of 50"
    yield "list.lp", "max x; " + "x, " * 10**6 + "x >= 0", "limit of 100,000"
    yield "exponent.mps", MPS.format(" x cost 1e-999999999"), "limit of ±10,000"
    yield "many.mps", MPS.format("\n".join(f" x{k} cost 1e9999" for k in many)), "digits in all"
    yield "line.mps", MPS.format(" xy" * 10**7), "expected a variable"
    yield "exponent.json", FARKAS.format('"r": "1e999999999"'), "limit of ±10,000"
    yield "many.json", FARKAS.format(",".join(f'"r{k}": "1e9999"' for k in many)), "digits in all"
    yield "deep.json", "[" * 10**6, "nested beyond"


def test_limits_hold_under_a_memory_cap(tmp_path):
    expected = {}
    for name, content, words in hostile_files():
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        expected[tmp_path / name] = words
    command = [sys.executable, "-X", "utf8", "-c", CAPPED, *expected]
    printed = subprocess.check_output(command, cwd=ROOT, encoding="utf-8", timeout=120)
    for (path, words), line in zip(expected.items(), printed.splitlines(), strict=True):
        assert line.startswith(str(path))
        assert words in line
        assert len(line) < len(str(path)) + 200


def test_a_file_past_the_size_limit_is_not_opened(tmp_path):
    with open(tmp_path / "m.mps", "wb") as stream:
        stream.truncate(2**29 + 1)
    with pytest.raises(InputError, match="limit of 512 MiB"):
        read(tmp_path / "m.mps")


def test_running_out_of_memory_is_a_limit(monkeypatch):
    monkeypatch.setattr("exactlp.formats.draft.Draft.finish", lambda _: bytes(2**62))
    with pytest.raises(LimitError, match="memory"):
        parse("max x")


@pytest.mark.parametrize("format", ["txt", "lp", "mps"])
def test_no_text_is_run_as_code(format, tmp_path):
    call = f"open({str(tmp_path / 'made')!r},'w')"
    text = MPS.format(f" x cost {call}") if format == "mps" else f"max x\nx <= 1 {call} 1"
    with pytest.raises(InputError):
        parse(text, format=format)
    assert not list(tmp_path.iterdir())
