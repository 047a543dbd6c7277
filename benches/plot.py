"""The plot of time against size, as an SVG with two logarithmic axes."""

import math
from collections.abc import Callable

from runs import Run

WIDTH, HEIGHT = 780, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 550, 44, 366
COLOURS = {"Native": "#0072b2", "Chromium": "#009e73", "HiGHS": "#d55e00"}
MILESTONES: list[tuple[str, str, Callable[[Run], float | None]]] = [
    ("first plan", "none", lambda run: run.first_plan_s),
    ("pool count proved", "6 4", lambda run: run.pools_proved_s),
]


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def line(points: list[tuple[float, float]], colour: str, dashes: str = "none", width: int = 2) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"/>'


def plot(runs: dict[str, dict[int, Run]]) -> str:
    """`runs` holds each solver's run at each number of RUs."""
    sizes = sorted({size for by_size in runs.values() for size in by_size})
    times = [
        time
        for by_size in runs.values()
        for run in by_size.values()
        for *_, of in MILESTONES
        if (time := of(run))
    ]
    lowest = math.floor(math.log10(min(times, default=1)))
    highest = max(lowest + 1, math.ceil(math.log10(max(times, default=1))))

    def across(size: int) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(size / sizes[0] * 1.2) / math.log(sizes[-1] / sizes[0] * 1.44)

    def down(seconds: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (math.log10(seconds) - lowest) / (highest - lowest)

    parts = [
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        text(LEFT, 24, "Time against size, on generated meshes", "start"),
        text((LEFT + RIGHT) / 2, BOTTOM + 42, "RUs"),
        *(text(across(size), BOTTOM + 20, f"{size:,}") for size in sizes),
    ]
    for seconds in (10.0**power for power in range(lowest, highest + 1)):
        parts.append(line([(LEFT, down(seconds)), (RIGHT, down(seconds))], "#ddd", width=1))
        parts.append(text(LEFT - 8, down(seconds) + 4, f"{seconds:g} s", "end"))
    key = TOP
    for solver, by_size in runs.items():
        for milestone, dashes, of in MILESTONES:
            points = [
                (across(size), down(time)) for size, run in sorted(by_size.items()) if (time := of(run))
            ]
            parts.append(line(points, COLOURS[solver], dashes))
            parts += [
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{COLOURS[solver]}"/>' for x, y in points
            ]
            parts.append(line([(RIGHT + 12, key), (RIGHT + 36, key)], COLOURS[solver], dashes))
            parts.append(text(RIGHT + 42, key + 4, f"{solver}, {milestone}", "start"))
            key += 22
    parts.append(text(RIGHT + 12, key + 12, "No point: not within the limit", "start"))
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
        'aria-label="Time against size" font-family="sans-serif" font-size="12" fill="#222">'
    )
    return "\n".join([opening, *parts, "</svg>\n"])
