"""Building and changing studies. Expected values: the closed form of the fixture `keys`."""

import datetime
import math
import xml.dom.minidom

import numpy as np
import pandas as pd
import pytest

import railvolt


def test_setting_a_key_gives_a_new_study(line, lowest_v):
    assert lowest_v(line.set("load.train.amps", np.int64(100))) == 758
    assert lowest_v(line.set({"load.*.at": "t@1 km", "substation.S.no_load_v": 810.0})) == 750
    assert lowest_v(line.set({"load.amps": None, "load.kw": 75.8})) == 758
    assert lowest_v(line) == 590


def test_the_verdict_is_one_of_three_words(line):
    assert line.run().verdict == "pass"
    assert line.set("load.amps", 800).run().verdict == "fail"
    assert line.set("rules", None).set("load.amps", 10).run().verdict == "incomplete"


def test_tables_and_traces_may_be_dataframes(keys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    substations = pd.DataFrame(keys["substation"]).assign(rating_a=math.nan).set_index("id")
    trace = pd.DataFrame(
        {"time_s": [0, 1], "vehicle": "007", "track": "t", "at_m": [4000, 1000.5], "amps": 500}
    )
    study = railvolt.build(
        keys, track=pd.DataFrame(keys["track"]), substation=substations, trace=trace
    )

    vehicles = study.run(series=True).table("series/vehicles")
    assert list(vehicles["voltage_v"]) == [590, 739.975]
    assert list(vehicles["vehicle"]) == ["007", "007"]
    assert not list(tmp_path.iterdir())

    study.set("trace", trace.assign(amps=100)).save("saved")
    saved = railvolt.load("saved").run(series=True)
    assert saved.table("series/vehicles")["voltage_v"][0] == 758


def test_a_result_cannot_be_mistaken_for_a_pass(line):
    with pytest.raises(TypeError, match="verdict"):
        bool(line.run())


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", object])
def test_numbered_junctions_meet_whatever_their_type(line, lowest_v, dtype):
    tracks = pd.DataFrame({"id": ["t", "u"], "from": [1, 2], "length_m": 2000})
    tracks = tracks.assign(line_ohm_per_km=0.08, rail_ohm_per_km=0.02)
    tracks["to"] = tracks["from"].shift(-1).fillna(3).astype(dtype)
    joined = line.set({"track": tracks.set_index("id", drop=False), "load.at": "u@2000"})
    assert lowest_v(joined) == 590


def test_a_duration_is_read_with_its_unit(line, lowest_v):
    assert lowest_v(line.set("load.amps", np.array(100.0))) == 758
    for duration in [pd.Timedelta(seconds=100), np.timedelta64(100, "ns")]:
        with pytest.raises(railvolt.InputError):
            line.set("load.amps", duration)
    with pytest.raises(railvolt.InputError, match="write a plain number"):
        line.set("service_hours_per_day", np.timedelta64(18, "h"))

    def trace(headway):
        period = {"from_s": 0, "to_s": 600, "headway_s": headway}
        service = {"id": "1", "route": "t", "stock": "tram", "periods": [period]}
        return line.set("service", [service]).trace()

    assert trace(np.timedelta64(2, "m")).equals(trace(120))


def test_the_periods_of_a_service_may_be_a_dataframe(line):
    periods = pd.DataFrame({"from_s": [0, 600], "to_s": [600, 900], "headway_s": [300, 100]})
    service = {"id": "1", "route": "t", "stock": "tram", "periods": periods}
    as_dicts = {**service, "periods": periods.to_dict("records")}
    assert line.set("service", [service]).trace().equals(line.set("service", [as_dicts]).trace())


def test_a_log_may_be_a_dataframe_with_time_stamps(line):
    times = pd.date_range("2026-03-03 07:00", periods=4, freq="500ms", tz="Europe/Warsaw")
    log = pd.DataFrame({"current_a": [400, math.nan, 500, 900]}, index=times)
    result = line.set("measurement", [{"id": "m", "substation": "S", "file": log}]).run()

    mean = result.table("measurements").set_index("statistic").loc["mean"]
    assert (mean["logged"], mean["calculated"]) == (600, 500)
    assert result.table("logs")["gaps_s"][0] == 0.5


def test_text_and_times_arrive_as_they_are(line, keys):
    name = 'Line "4"\n= [a] \\ żółć 🚋'
    assert line.set("name", name).name == name
    assert line.set("name", "12").name == "12"

    window = {"start_s": datetime.time(7), "end_s": datetime.timedelta(hours=7, minutes=5)}
    service = {"id": "1", "route": "t", "stock": "tram", "headway_s": 120}
    times_s = railvolt.build(keys, service=[service], traffic=window).trace()["time_s"]
    assert (times_s.min(), times_s.max()) == (25_200, 25_499)


def test_a_sweep_and_a_limit_agree_with_the_closed_form(line):
    sweep = line.sweep({"load.amps": np.arange(100, 900, 100)}).table("sweep")
    lowest = sweep[sweep["rule"] == "min-voltage"]
    assert list(lowest["value"]) == pytest.approx(list(800 - 0.42 * lowest["load.amps"]))

    limit = line.limit("load.amps", 100, 1000)
    assert (limit.last_pass, limit.first_fail, limit.rule) == (714.2, 714.3, "min-voltage")
    assert line.limit("load.amps", 100, 200).first_fail is None


def test_a_sized_study_can_be_run_at_once(networks):
    sizing = railvolt.load(networks / "podoski-6km").size()
    assert sizing.study.run().verdict == sizing.verdict == "pass"


def test_jupyter_gets_figures_as_svg_and_names_as_text(line):
    result = line.set("name", "<script>").run()
    assert result.figures
    for name in result.figures:
        svg = xml.dom.minidom.parseString(result.figure(name)._repr_svg_())
        assert svg.documentElement.tagName == "svg"
    assert "&lt;script&gt;" in result._repr_html_()
    assert "<script>" not in result.report


def test_all_that_is_public_has_a_docstring():
    for name in railvolt.__all__:
        public = getattr(railvolt, name)
        members = [own for key, own in vars(public).items() if not key.startswith("_")]
        for item in [public, *filter(callable, members)]:
            assert item.__doc__, item


def test_a_design_gives_its_study_and_its_cost():
    """Ohm's law: 1000 A from 1300 m leave 800 - 20 - 270 V, and from 1100 m under 500 V."""
    line = railvolt.build(
        name="far load",
        nominal_v=750,
        rules=["en50163"],
        track=[
            {"id": "t", "from": "a", "to": "b", "length_m": 4000}
            | {"line_ohm_per_km": 0.08, "rail_ohm_per_km": 0.02}
        ],
        load=[{"id": "train", "at": "t@4000", "amps": 1000}],
        site=pd.DataFrame({"id": ["far", "near"], "at": ["t@1100", "t@1300"], "cost": [1, 2]}),
        substation_type=[{"id": "plain", "cost": 100, "no_load_v": 800, "internal_ohm": 0.02}],
    )
    design = line.design()
    assert (design.verdict, design.cost, design.exhaustive) == ("pass", 102, True)
    assert list(design.table("design")["site"]) == ["near"]
    assert design.study.run().table("checks")["value"][0] == pytest.approx(510)

    none = line.set("load.train.amps", 2000).design()
    assert (none.verdict, none.cost, none.study) == ("fail", None, None)
