"""`front.png`: the front with its bounds, for a slide or a paper."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from tsalbp_islands.model.result import Result
from tsalbp_islands.report import charts
from tsalbp_islands.report.findings import outcome, pace, question, unfinished
from tsalbp_islands.report.lines import Assessment
from tsalbp_islands.report.objectives import STATIONS, minimised
from tsalbp_islands.report.plotting import matplotlib_with
from tsalbp_islands.report.text import exact, takt

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, ORANGE, GREY, RED, INK = "#1f5f8b", "#c2610c", "#66727e", "#b3261e", "#1c2630"
COLOURS = {"floor": GREY, "limit": RED, "stated": INK, "start": ORANGE}
DASHES = {"floor": "--", "limit": ":", "stated": "-."}
MAX_LABELLED_POINTS = 15
MAX_SEPARATE_POINTS = 50  # beyond this, full-size marks run into each other
STYLE = {
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e8ec",
    "legend.frameon": False,
    "legend.fontsize": 9,
}


def render_picture(result: Result, lines: Sequence[Assessment]) -> bytes:
    content = io.BytesIO()
    with matplotlib_with(STYLE):
        # Without pyplot there is no window system to start and no figure to leak.
        from matplotlib.figure import Figure

        figure = Figure(figsize=(8, 5), dpi=150)
        figure.text(0.03, 0.965, _title(result), size=13, weight="bold", va="top")
        summary = " ".join([*outcome(result), *pace(result), *unfinished(result)])
        rows = textwrap.wrap(summary, 112)
        figure.text(0.03, 0.91, "\n".join(rows), size=9, color=GREY, va="top")
        top = 0.87 - 0.032 * max(2, len(rows))
        if lines and charts.form_of(result) == "bars":
            _draw_bars(figure, top, charts.bars_of(result, lines))
        elif lines:
            _draw_front(figure.add_axes((0.12, 0.21, 0.84, top - 0.21)), result, lines)
            figure.legend(loc="lower center", ncols=3)
        figure.savefig(content, format="png")
    return content.getvalue()


def _title(result: Result) -> str:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    name, held = " ".join(result.instance.name.split()), result.held_cycle_time
    subject = f"cycle time {takt(held)}" if held else question(result)
    glyphs = get_font(findfont(FontProperties(weight="bold"))).get_charmap()
    if not name or any(ord(character) not in glyphs for character in name):
        return subject.capitalize()  # better no name than a row of empty boxes
    room = 62 - len(subject)
    return f"{name if len(name) <= room else name[: room - 1] + '…'}, {subject}"


def _draw_front(axes: Axes, result: Result, lines: Sequence[Assessment]) -> None:
    across, upwards, *shading = charts.axes_of(result, lines)
    size = 7 if len(lines) <= MAX_SEPARATE_POINTS else 3.5
    if shading:
        _draw_cells(axes, result, charts.cells_of(result, across, upwards), shading[0])
        _draw_points(axes, result, lines, 5 if size > 5 else 3 if len(lines) < 400 else 1.5, INK)
    else:
        front = [line for line in lines if line.kind == "front"]
        axes.step(*_points(result, front), where="post", color=BLUE, linewidth=1, alpha=0.4)
        _draw_points(axes, result, lines, size, BLUE)
        _draw_bounds(axes, result, lines, size)
        axes.grid()
    for x, y in sorted(set(zip(*_points(result, lines), strict=True))):
        if len(lines) <= MAX_LABELLED_POINTS and not shading:
            sizes = zip(minimised(result), (x, y), strict=True)
            text = "; ".join(exact(each.shown(at)) for each, at in sizes if each is not STATIONS)
            axes.annotate(text, (x, y), (7, 6), textcoords="offset points", size=9)
    for name, axis, draw in (("x", across, axes.axvline), ("y", upwards, axes.axhline)):
        scale = "log" if axis.is_logarithmic else "linear"
        axes.set(**{f"{name}scale": scale, f"{name}label": axis.title})
        axes.set(**{f"{name}lim": (axis.low, axis.high)})
        _number(getattr(axes, f"{name}axis"), axis)
        for role, label, value in axis.rules:
            draw(value, color=COLOURS[role], ls=DASHES[role], lw=1.2, label=label)


def _number(ruler: Any, axis: charts.Axis) -> None:
    from matplotlib.ticker import LogLocator, MaxNLocator

    if axis.is_logarithmic:
        ruler.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ruler.set_major_formatter("{x:,.12g}")
        ruler.set_minor_formatter("")
    elif axis.name == STATIONS.name:
        ruler.set_major_locator(MaxNLocator(14, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def _draw_points(
    axes: Axes, result: Result, lines: Sequence[Assessment], size: float, colour: str
) -> None:
    front = [line for line in lines if line.kind == "front"]
    nearest = [line for line in lines if line.kind == "nearest"]
    for label, chosen, marker, edge, face in (
        ("Proven optimal", [line for line in front if line.solution.optimal], "o", colour, colour),
        ("Best found", [line for line in front if not line.solution.optimal], "o", colour, "white"),
        ("Outside the limits", nearest, "s", GREY, "white"),
    ):
        if chosen:
            look: dict[str, Any] = {"ms": size, "mec": edge, "mew": min(1, size / 5), "mfc": face}
            axes.plot(*_points(result, chosen), marker, label=label, zorder=3, **look)
    if (start := lines[-1]).kind == "start":
        label = "Starting line (not feasible)" if start.violations else "Starting line"
        look = {"ms": 10, "mec": ORANGE, "mfc": "none", "mew": 1.6}
        axes.plot(*_points(result, [start]), "D", label=label, **look)


def _draw_bounds(axes: Axes, result: Result, lines: Sequence[Assessment], size: float) -> None:
    for side, objective in enumerate(minimised(result)):
        chosen = [line for line in lines if charts.open_bound(result, objective, line)]
        if not chosen:
            continue
        points, ends = _points(result, chosen), _points(result, chosen)
        ends[side] = [objective.bound(result, line.solution) for line in chosen]
        if len(lines) <= MAX_SEPARATE_POINTS:
            axes.plot([points[0], ends[0]], [points[1], ends[1]], color=GREY, lw=0.5)
        label = f"Lower bound on {objective.noun}"
        axes.plot(*ends, "|_"[side], ms=1.5 * size, color=GREY, label=label)


def _points(result: Result, lines: Sequence[Assessment]) -> list[list[float]]:
    return [[each.of(line.solution) for line in lines] for each in minimised(result)[:2]]


def _draw_cells(
    axes: Axes, result: Result, cells: Sequence[charts.Cell], shading: charts.Axis
) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize

    patches = PolyCollection(
        [[(x0, y0), (x1, y0), (x1, y1), (x0, y1)] for _, x0, x1, y0, y1 in cells],
        array=[result.front[cell.line].area for cell in cells],
        cmap=LinearSegmentedColormap.from_list("areas", charts.SHADES),
        norm=(LogNorm if shading.is_logarithmic else Normalize)(shading.low, shading.high),
        edgecolors="white" if len(cells) <= 4 * MAX_SEPARATE_POINTS else "face",
        linewidths=0.4,
    )
    axes.add_collection(patches)
    scale = axes.figure.colorbar(patches, ax=axes, label=shading.title, fraction=0.07, pad=0.03)
    _number(scale.ax.yaxis, shading)


def _draw_bars(figure: Figure, top: float, panels: dict[str, list[charts.Bar]]) -> None:
    grid = figure.add_gridspec(
        len(panels),
        height_ratios=[len(bars) for bars in panels.values()],
        left=0.27,
        right=0.95,
        bottom=max(0.04, top - 0.12 * sum(map(len, panels.values()))),
        top=top - 0.03,
        hspace=0.45,
    )
    for place, (title, bars) in enumerate(panels.items()):
        axes = figure.add_subplot(grid[place])
        roles, labels, values = zip(*bars, strict=True)
        colours = [COLOURS.get(role, BLUE) for role in roles]
        drawn = axes.barh(range(len(bars)), values, 0.65, color=colours, tick_label=labels)
        for role, bar in zip(roles, drawn, strict=True):
            if role in DASHES:  # only a line is solid
                bar.set(fill=False, edgecolor=COLOURS[role], linestyle=DASHES[role], lw=1.2)
        axes.bar_label(drawn, list(map(exact, values)), padding=4, size=9)
        axes.set_title(title, size=10, weight="bold", loc="left", pad=3)
        axes.set(xticks=[], xmargin=0.12)
        axes.tick_params(labelsize=9, length=0)
        axes.spines.bottom.set_visible(False)
        axes.invert_yaxis()
