"""The benchmark's scenarios: the paper's rows, and variations of them."""

import copy
import json
from collections import Counter
from collections.abc import Iterator

from runs import ROOT, Json

PAPER = ROOT / "tests/cases/paper"

LOW_LATENCY = {
    "du_load": 2,
    "cu_load": 0.5,
    "fronthaul": {
        "limit_us": 60,
        "priority": 4,
        "up": {"gbps": 2.4, "frames": 13},
        "down": {"gbps": 2.8, "frames": 15},
    },
    "backhaul": {"limit_us": 500, "priority": 2},
}
HEAVY = {"du_load": 7, "cu_load": 1.5, "midhaul": {"down": {"gbps": 3.3, "frames": 18}}}


def paper_rows() -> dict[str, Json]:
    """In the order of the paper's Table 4."""
    names = json.loads((PAPER / "expected.json").read_text())
    return {name: json.loads((PAPER / f"{name}.json").read_text()) for name in names}


def nodes_of(scenario: Json, kind: str) -> list[Json]:
    return [node for node in scenario["nodes"] if node["kind"] == kind]


def with_three_profiles(scenario: Json) -> Json:
    """RUs take the low-latency, the paper's and the heavy profile by turns."""
    mixed = copy.deepcopy(scenario) | {"profiles": {"low-latency": LOW_LATENCY, "heavy": HEAVY}}
    for index, ru in enumerate(nodes_of(mixed, "ru")):
        ru["profile"] = ("low-latency", "default", "heavy")[index % 3]
    return mixed


def with_exploding_bundles(scenario: Json) -> Json:
    """One RU a cluster and ten times the fronthaul limit, so that nearly any set can share a pool."""
    wide = copy.deepcopy(scenario) | {"profiles": {"default": {"fronthaul": {"limit_us": 1000}}}}
    for ru in nodes_of(wide, "ru"):
        ru["cluster"] = ru["id"]
    return wide


def edits(scenario: Json, plan: Json) -> Iterator[Json]:
    """The scenario after each of four edits, all near the plan's busiest pool."""
    ((busiest, _),) = Counter(row["du"] for row in plan["placement"]).most_common(1)
    switch = next(link["b"] for link in scenario["links"] if link["a"] == busiest)
    nodes, links = scenario["nodes"], scenario["links"]

    new_link = {"a": "new", "b": switch, "km": 0.3, "gbps": 25}
    yield scenario | {"nodes": [*nodes, {"id": "new", "kind": "ru"}], "links": [*links, new_link]}

    switches = {node["id"] for node in nodes_of(scenario, "switch")}
    trunk = next(
        link for link in links if switch in (link["a"], link["b"]) and {link["a"], link["b"]} <= switches
    )
    longer = [link | {"km": 3 * link["km"]} if link is trunk else link for link in links]
    yield scenario | {"links": longer}
    yield scenario | {"links": [link for link in links if link is not trunk]}

    forbidden = [node | {"forbidden": True} if node["id"] == busiest else node for node in nodes]
    yield scenario | {"nodes": forbidden}
