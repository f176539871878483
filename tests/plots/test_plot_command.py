"""Files, flags, names and refusals."""

import pickle
import sys
from xml.etree import ElementTree

import matplotlib
import pytest

from exactlp import ExactLPWarning, InputError, LimitError, Model, parse, plot, read, trace
from tests.plots.looking import faults, texts
from tests.support import EXAMPLES

AFFINE = EXAMPLES / "affine.txt"


def svg_texts(path):
    return {node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")}


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_each_format_is_written_alike_every_time(cli, tmp_path, name, start):
    assert cli("plot", AFFINE, "-o", tmp_path / name) == (0, "", "")
    first = (tmp_path / name).read_bytes()
    assert first.startswith(start)
    plot(read(AFFINE), tmp_path / name)
    assert (tmp_path / name).read_bytes() == first


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--method simplex,affine --steps 4", {"simplex: 1 step", "affine: 4 steps"}),
        ("--method affine --method simplex --steps 1", {"simplex: 1 step", "affine: 1 step"}),
        ("--method none --window -1,3,6,9 --title Corner", {"Corner", "(0, 8)"}),
    ],
)
def test_flags(cli, tmp_path, flags, expected):
    assert cli("plot", AFFINE, "-o", tmp_path / "a.svg", *flags.split()) == (0, "", "")
    assert expected <= svg_texts(tmp_path / "a.svg")


@pytest.mark.parametrize(
    ("file", "flags", "cause"),
    [
        ("beale", "", "at most 3 dimensions, but this model has 4 variables"),
        ("affine", "--kind triangle", "Karmarkar's form with 3 variables"),
        ("diet", "--kind triangle --steps 1", "Karmarkar's form with 3 variables"),
        ("affine", "--kind potential --method affine", "and not for affine"),
        ("affine", "--kind scaled --method affine,affine", "at most 1"),
        ("affine", "--kind gap --method none", "needs a method"),
        ("affine", "--method simplex,dikin", "unknown method 'dikin'"),
        ("affine", "--alpha 1/2", "(simplex) has the option 'alpha'"),
        ("affine", "--method affine --start 8,8", "the start is infeasible"),
        ("affine", "--window 0,1", "2 ends, but 4 are needed"),
        ("affine", "--window 0,1,1,1", "a low and a higher end"),
        ("affine", "--window 0,1,0,wide", "'wide' is not a number"),
        ("affine", "--view 30,20", "three dimensions"),
        ("diet", "--view 30", "an azimuth and an elevation"),
        ("affine", "--kind gap --window 0,1,0,1", "for the region picture"),
        ("affine", "-o a.jpg", "must end in .png, .svg or .pdf"),
        ("affine", "-o missing/a.png", "cannot write missing/a.png"),
    ],
)
def test_refusals(cli, tmp_path, monkeypatch, file, flags, cause):
    monkeypatch.chdir(tmp_path)
    status, _, err = cli("plot", EXAMPLES / f"{file}.txt", "-o", "a.png", *flags.split())
    assert status == 2
    assert cause in err
    assert not list(tmp_path.iterdir())


def test_a_limit_still_gives_the_picture(cli, tmp_path):
    flags = ["--method", "affine", "--start", "2,2", "--rounding", "none", "--max-bits", "200"]
    status, _, err = cli("plot", AFFINE, "-o", tmp_path / "a.svg", *flags)
    assert status == 3
    assert "affine is drawn up to step 4" in err
    assert "affine: 4 steps" in svg_texts(tmp_path / "a.svg")


def test_without_matplotlib(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = cli("plot", AFFINE, "-o", tmp_path / "a.png")
    assert status == 2
    assert "pip install 'exactlp[plot]'" in err


def test_refusals_in_python():
    model = read(AFFINE)
    run, other = trace(model), trace(parse("max x; x <= 1"))
    for arguments, options, cause in [
        (["max x"], {}, "expected a Model"),
        ([[]], {}, "expected a Model"),
        ([run, other], {}, "several traces go in one list"),
        ([[run, other]], {}, "of one model"),
        ([run], {"steps": 2}, "already been run"),
        ([[run] * 8], {}, "at most 7"),
        ([model], {"kind": "pie"}, "unknown kind"),
        ([parse("max x; x >= 1")], {"kind": "gap", "method": "simplex"}, "is unbounded"),
    ]:
        with pytest.raises(InputError, match=cause):
            plot(*arguments, **options)
    with pytest.raises(LimitError, match="502 sides"):
        plot(Model([1, 1], [[1, k] for k in range(500)], row_upper=[1] * 500))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["region", "scaled", "bits"])
def test_names_are_never_markup(tmp_path, kind):
    names = ["$a_^$", "\\x{%&<b>"]
    model = Model([1, 2], [[1, 1]], row_upper=[8], sense="max", names=names, row_names=["_$\x1b$"])
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        figure = plot(model, tmp_path / "a.svg", kind=kind, steps=1)
        assert matplotlib.rcParams["font.size"] == 30
    assert "max z = $a_^$ + 2 \\x{%&<b>" in svg_texts(tmp_path / "a.svg")
    assert not faults(figure)


def test_long_names_and_titles_stay_on_the_page():
    model = Model([1, 2], [[1, 1]], row_upper=[8], names=["W" * 500 + "1", "W" * 500 + "2"])
    figure = plot(model, title="A long $title$. " * 12 + "M" * 90)
    assert not faults(figure)
    assert figure.axes[0].get_xlabel() != figure.axes[0].get_ylabel()


def test_other_fonts_fill_in_and_missing_characters_are_reported(recwarn):
    figure = plot(Model([1], [[1]], row_upper=[8], names=["\N{MATHEMATICAL SCRIPT CAPITAL A}"]))
    assert len(figure.axes[0].xaxis.label.get_fontfamily()) == 3
    assert not recwarn.list
    with pytest.warns(ExactLPWarning, match="no installed font") as caught:
        plot(Model([1], [[1]], row_upper=[8], names=["\N{ANATOLIAN HIEROGLYPH A383A}"]))
    assert len(caught) == 1


def test_the_figure_is_an_ordinary_one():
    figure = plot(read(AFFINE))
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert texts(pickle.loads(pickle.dumps(figure))) == texts(figure)
