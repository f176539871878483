"""A coverage-guided run over one reader, by hand. It needs `pip install atheris`.

python -m tests.formats.guided_fuzz mps|lp|txt|json CORPUS_FOLDER -max_total_time=120
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    import exactlp.formats.lp.reader
    import exactlp.formats.mps.reader
    import exactlp.formats.typed.reader
    from exactlp.formats.stored import parse_certificate

from tests.formats.test_fuzz import KEPT, SAMPLES


def main():
    format, corpus = sys.argv.pop(1), Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for k, seed in enumerate(SAMPLES.get(format) or map(Path.read_text, KEPT.glob("*.json"))):
        (corpus / f"seed-{k}").write_text(seed, encoding="utf-8")
    path = Path(tempfile.mkdtemp()) / f"model.{format}"
    certified = exactlp.read(KEPT / "optimal.txt")

    def certificate(data):
        with suppress(exactlp.ExactLPError):
            exactlp.verify(certified, parse_certificate(data.decode(errors="ignore")))

    def model(data):
        try:
            found = exactlp.parse(data.decode(errors="ignore"), format=format, relax=True)
        except exactlp.InputError:
            return
        exactlp.write(found, path)
        assert exactlp.read(path) == found

    warnings.simplefilter("ignore", exactlp.ExactLPWarning)
    atheris.Setup(sys.argv, certificate if format == "json" else model)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
