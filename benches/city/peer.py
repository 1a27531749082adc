"""Times power-grid-model on the easy form of the city, in batch mode on one thread.

Usage: peer.py FOLDER. It prints JSON with the seconds a slice by each method, and the voltage of
each row of the trace's first slices. A symmetric AC network with no reactance is the DC network.
"""

import csv
import itertools
import json
import sys
import time
import tomllib
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from power_grid_model import CalculationMethod, PowerGridModel, initialize_array

PIECE_M = 250
CHECKED_SLICES = 20

Place = tuple[str, int]


def table(component: Any, first_id: int, count: int, **columns: Any) -> Any:
    dataset: Any = "input"
    rows = initialize_array(dataset, component, count)
    rows["id"] = first_id + np.arange(count)
    for name, values in columns.items():
        rows[name] = values
    return rows


def number_nodes(study: dict[str, Any]) -> dict[Place, int]:
    numbers: dict[str | Place, int] = {}
    nodes: dict[Place, int] = {}
    for track in study["track"]:
        ends = {0: track["from"], track["length_m"]: track["to"]}
        for at_m in range(0, track["length_m"] + 1, PIECE_M):
            place = (track["id"], at_m)
            nodes[place] = numbers.setdefault(ends.get(at_m, place), len(numbers))
    return nodes


def network(study: dict[str, Any], nodes: dict[Place, int]) -> dict[Any, Any]:
    lines = [
        (nodes[t["id"], m], nodes[t["id"], m + PIECE_M], t["line_ohm_per_km"] * PIECE_M / 1000)
        for t in study["track"]
        for m in range(0, t["length_m"], PIECE_M)
    ] + [
        (nodes[tie["tracks"][0], m], nodes[tie["tracks"][1], m], tie["ohm"])
        for tie in study["tie"]
        for m in range(tie["from_m"], tie["to_m"] + 1, tie["every_m"])
    ]
    start, end, ohm = zip(*lines)
    volts, count, sources = study["nominal_v"], max(nodes.values()) + 1, study["substation"]
    sites = [source["at"].split("@") for source in sources]
    closed = {"from_status": 1, "to_status": 1, "x1": 0, "c1": 0, "tan1": 0}
    return {
        "node": table("node", 0, count, u_rated=volts),
        "line": table("line", 10**6, len(lines), from_node=start, to_node=end, r1=ohm, **closed),
        "source": table(
            "source",
            2 * 10**6,
            len(sources),
            node=[nodes[track, int(at_m)] for track, at_m in sites],
            status=1,
            u_ref=[source["no_load_v"] / volts for source in sources],
            sk=[volts**2 / source["internal_ohm"] for source in sources],
            rx_ratio=1e9,
        ),
        "sym_load": table(
            "sym_load", 3 * 10**6, count, node=np.arange(count), status=1, type=0, q_specified=0
        ),
    }


def main() -> None:
    folder = Path(sys.argv[1])
    study = tomllib.loads((folder / "study.toml").read_text())
    nodes = number_nodes(study)
    with (folder / "trace.csv").open() as file:
        rows = [
            (int(row["time_s"]), nodes[row["track"], int(float(row["at_m"]))], float(row["kw"]))
            for row in csv.DictReader(file)
        ]
    data = network(study, nodes)
    watts = np.zeros((rows[-1][0] + 1, len(data["node"])))
    for time_s, node, kw in rows:
        watts[time_s, node] += 1000 * kw
    data["sym_load"]["p_specified"] = 0
    model = PowerGridModel(data)
    # Columns in and one column out is its cheapest interface. Only the call itself is timed.
    times, loaded = np.nonzero(watts)
    changed = {"id": data["sym_load"]["id"][loaded], "p_specified": watts[times, loaded]}
    starts = np.searchsorted(times, np.arange(len(watts) + 1))
    updates: dict[str, Any] = {
        "every load": {"p_specified": watts},
        "loaded nodes": {"indptr": starts, "data": changed},
    }
    load: Any = "sym_load"
    wanted: Any = {"node": ["u"]}
    seconds: dict[str, float] = {}
    methods = [CalculationMethod.newton_raphson] + [CalculationMethod.iterative_current] * 2
    for method, update in itertools.product(methods, updates.values()):
        started = time.perf_counter()
        result: Any = model.calculate_power_flow(
            update_data={load: update},
            calculation_method=method,
            output_component_types=wanted,
            threading=-1,
            max_iterations=100,
            error_tolerance=1e-6,
        )
        each = (time.perf_counter() - started) / len(watts)
        seconds[method.name] = min(each, seconds.get(method.name, each))
    volts = [result["node"]["u"][t, node] for t, node, _ in rows if t < CHECKED_SLICES]
    print(json.dumps({"version": version("power-grid-model"), "seconds": seconds, "volts": volts}))


if __name__ == "__main__":
    main()
