import re
import subprocess
from fractions import Fraction as F

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp import ExactLPWarning, InputError, Model, parse, read, solve, write
from tests.formats.helpers import quietly
from tests.support import EXAMPLES, models, program

FORMATS = ["mps", "lp", "txt"]
AWKWARD = "end st bounds free inf inflow nan e e1 d x_1 x1 x₁ 1 ~r_1 obj RHS BND NAME 'MARKER' r1"
NAMES = st.one_of(
    st.sampled_from(
        [*AWKWARD.split(), " ", "a b", "*", "$x", "x/3", "x,y", "a:b", "s.t", "é" * 300]
    ),
    st.text(min_size=1, max_size=4),
    st.text("xe1(),.[]{}_'/*#;-", min_size=1, max_size=6),
)
NUMBERS = st.sampled_from(
    [0, 1, -1, F(1, 3), F(-5, 2), 10**20, -(10**30), F(1, 10**40), F(7, 2**70), F(10**5000, 3)]
)


@st.composite
def odd_models(draw):
    """Any names, any sizes including none, and bounds that may cross."""
    names, row_names = (draw(st.lists(NAMES, unique=True, max_size=4)) for _ in range(2))
    side = st.none() | NUMBERS
    return Model(
        [draw(NUMBERS) for _ in names],
        [[draw(st.just(0) | NUMBERS) for _ in names] for _ in row_names],
        row_lower=[draw(side) for _ in row_names],
        row_upper=[draw(side) for _ in row_names],
        bounds=[(draw(side), draw(side)) for _ in names],
        sense=draw(st.sampled_from(["min", "max"])),
        constant=draw(NUMBERS),
        names=names,
        row_names=row_names,
        name=draw(NAMES),
    )


@pytest.mark.parametrize("suffix", [*FORMATS, "mps.gz", "LP.bz2"])
@given(model=odd_models() | models(scaled=True))
def test_writing_then_reading_gives_an_equal_model(suffix, model, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / f"round-trip.{suffix}"
    with quietly():
        write(model, path)
        assert read(path) == model


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("name", ["boeing2", "forplan", "e226"])
def test_netlib_round_trip(name, suffix, data, tmp_path):
    model = read(data / "netlib" / f"{name}.mps.gz")
    with quietly():
        write(model, tmp_path / f"m.{suffix}")
        assert read(tmp_path / f"m.{suffix}") == model


def test_decimals_stay_decimals(capsys):
    write(parse("min 0.125x + y/3 - 0.00000000000025z; x + y <= 1000000000000"), "-", format="lp")
    text = capsys.readouterr().out
    assert " obj: 0.125 x + 1/3 y - 2.5e-13 z\n" in text
    assert " r1: x + y <= 1e+12\n" in text


def test_stand_ins_are_announced_and_never_take_a_real_name(tmp_path):
    model = Model([1, 2], names=["a b", "a_b"])
    with pytest.warns(ExactLPWarning, match='1 of the names.*a_b_1 is "a b"'):
        write(model, tmp_path / "m.mps")
    assert read(tmp_path / "m.mps") == model


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().objective_function_value


def by_glpk(path):
    flag = "--lp" if path.suffix == ".lp" else "--freemps"
    report = path.with_suffix(".out")
    subprocess.run([program("glpsol"), flag, path, "-o", report], check=True, capture_output=True)
    return float(re.search(r"Objective: .* = (\S+)", report.read_text())[1])


def by_clp(path):
    output = subprocess.run([program("clp"), path, "-solve"], capture_output=True, text=True).stdout
    return float(re.search(r"Optimal objective (\S+)", output)[1])


@pytest.mark.parametrize("other", [by_highs, by_glpk, by_clp])
@pytest.mark.parametrize("suffix", ["mps", "lp"])
@pytest.mark.parametrize("names", [["a", "b", "c", "d"], ["in flow", "end", "1", "a" * 40]])
def test_other_solvers_read_our_files(other, suffix, names, tmp_path):
    model = Model(
        [1, -2.5, 0, -1],
        [[1, 1, 0, 0], [1, 0, 0, -1], [0, 0, 0, 0], [1, 2, 0, 3]],
        row_lower=[-3, -20, -1, None],
        row_upper=[2.25, None, None, None],
        bounds=[(None, None), (-1, 7), (0, None), (None, -0.5)],
        names=names,
    )
    with quietly():
        write(model, tmp_path / f"m.{suffix}")
    assert other(tmp_path / f"m.{suffix}") == pytest.approx(float(solve(model).objective))


def test_a_refused_write_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match="cannot tell the format"):
        write(parse("max x"), tmp_path / "m.csv")
    with pytest.raises(InputError, match="cannot write"):
        write(parse("max x"), tmp_path / "missing" / "m.lp")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("form", "sign"), [("standard", -1), ("canonical", -1), ("dual", 1)])
def test_convert_to_a_form_keeps_the_optimum(form, sign, cli, tmp_path):
    status, _, err = cli("convert", EXAMPLES / "bakery.lp", tmp_path / "m.mps", "--form", form)
    assert (status, "negative" in err) == (0, sign < 0)
    original, written = read(EXAMPLES / "bakery.lp"), read(tmp_path / "m.mps")
    assert written != original
    assert solve(written).objective == sign * solve(original).objective


def test_convert_to_standard_output(cli):
    for format in FORMATS:
        _, out, _ = cli("convert", EXAMPLES / "blend.mps", "-", "--output-format", format)
        assert parse(out, format=format) == read(EXAMPLES / "blend.mps")


@pytest.mark.parametrize(("side", "noted"), [("1/3", True), ("1/40", False)])
def test_convert_points_out_what_only_exact_solvers_read(side, noted, cli, tmp_path):
    (tmp_path / "m.txt").write_text(f"max x; x <= {side}")
    assert ("p/q" in cli("convert", tmp_path / "m.txt", tmp_path / "m.mps")[2]) == noted
