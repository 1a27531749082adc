"""Errors are exceptions with a file, a line and a remedy."""

import pickle

import pandas as pd
import pytest

import railvolt


def test_a_slip_in_a_file_names_its_line(networks):
    path = networks / "tramway/study.toml"
    lines = path.read_text(encoding="utf-8").splitlines()
    row = lines.index("internal_ohm = 0.04")
    lines[row] = "internal_om = 0.04"
    path.write_text("\n".join(lines), encoding="utf-8")

    with pytest.raises(railvolt.InputError) as raised:
        railvolt.load(path)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (error.file, error.line) == (str(path), row + 1)
        assert "internal_om" in error.cause
        assert "internal_ohm" in error.remedy


def test_a_slip_in_a_dict_or_a_dataframe_says_where_it_is(keys):
    keys["track"][0]["length_m"] = -1
    with pytest.raises(railvolt.InputError, match=r"track\[0\]\.length_m"):
        railvolt.build(keys)
    with pytest.raises(railvolt.InputError, match=r"dataframe-track-\w+\.csv:2"):
        railvolt.build(keys, track=pd.DataFrame(keys["track"]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda study: study.set("track.t.lenght_m", 1), "length_m"),
        (lambda study: study.set("load.amps", float("nan")), "amps"),
        (lambda study: study.set("load.amps", 1j), "complex"),
        (lambda study: study.scenario("wet"), "wet"),
        (lambda study: study.sweep({"load.amps": []}), "no values"),
        (lambda study: study.run().table("series/vehicles"), "series"),
        (lambda study: study.run().figure("none"), "no figure"),
        (lambda study: study.calibrate("substation.no_load_v"), "no logs"),
    ],
)
def test_a_call_that_is_refused_is_a_value_error(line, call, words):
    with pytest.raises(ValueError, match=words) as raised:
        call(line)
    assert raised.value.remedy


def test_no_solution_and_no_room_have_exceptions_of_their_own(line, tmp_path):
    with pytest.raises(railvolt.NoSolutionError):
        line.set("load.amps", 3000).run()

    (tmp_path / "file").touch()
    with pytest.raises(railvolt.OutputError):
        line.run().write(tmp_path / "file" / "out")
