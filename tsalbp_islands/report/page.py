"""`report.html`: one file, with its styles, scripts and data inside it."""

import re
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from tsalbp_islands.model.result import IslandSummary, Result
from tsalbp_islands.report import charts, figures, findings, text
from tsalbp_islands.report.lines import Assessment
from tsalbp_islands.report.page_data import MAX_PRINTED_LINES, page_data
from tsalbp_islands.report.plant import describe_plant
from tsalbp_islands.report.progress import progress_of
from tsalbp_islands.report.savings import savings

STYLES = ("page.css", "charts.css", "print.css")
# Each script comes after those that it imports.
SCRIPTS = (
    "dom.js",
    "axes.js",
    "stations.js",
    "front-marks.js",
    "front-chart.js",
    "front-map.js",
    "station-charts.js",
    "task-lists.js",
    "views.js",
    "graph.js",
    "changes.js",
    "line-view.js",
    "progress-charts.js",
    "main.js",
)
MAX_LISTED_ISLANDS = 16


def render_page(result: Result, lines: Sequence[Assessment]) -> bytes:
    moments = progress_of(result)
    listed, folded = _split_islands(result.islands)
    page = _environment().get_template("report.html.jinja")
    return page.render(
        result=result,
        instance=result.instance,
        lines=lines,
        start=next((line for line in lines if line.kind == "start"), None),
        findings=findings,
        plant=describe_plant(result.instance),
        savings=savings(result, lines),
        form=charts.form_of(result),
        panels=charts.bars_of(result, lines) if charts.form_of(result) == "bars" else {},
        columns=_columns(result),
        tiles=_tiles(result),
        proofs=list(figures.proofs(result)),
        moments=moments,
        printed_rows=MAX_PRINTED_LINES,
        listed_islands=listed,
        folded_islands=folded,
        data=page_data(result, lines, moments),
        styles=Markup("\n".join(map(_asset, STYLES))),
        scripts=Markup(_bundle(SCRIPTS)),
    ).encode(errors="replace")


def _columns(result: Result) -> list[figures.Figure]:
    """Of the front's table, whose first column names the stations."""
    _, *sizes = figures.sizes(result)
    moves, proofs = figures.moves(result), figures.proofs(result)
    plant = figures.of_the_plant(result)
    return [*sizes, figures.EFFICIENCY, *plant, *moves, *proofs, figures.status_of(result)]


def _tiles(result: Result) -> list[figures.Figure]:
    tiles = [*figures.sizes(result, with_bounds=False), figures.EFFICIENCY, figures.IDLE_TIME]
    longest = [figures.LONGEST_STATION] if result.held_cycle_time else []
    return [
        *tiles,
        figures.SMOOTHNESS,
        *longest,
        *figures.of_the_plant(result),
        *figures.moves(result),
    ]


def _environment() -> Environment:
    environment = Environment(
        loader=FunctionLoader(_asset),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for show in (text.exact, text.takt, text.rounded, text.percent, text.counted, text.duration):
        environment.filters[show.__name__] = show
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def _asset(name: str) -> str:
    return (files("tsalbp_islands.report") / "assets" / name).read_text(encoding="utf-8")


def _bundle(names: Sequence[str]) -> str:
    """The modules as one. They then share a scope, so their imports of each other are dropped."""
    return re.sub(r"^import [^;]*;\n", "", "\n".join(map(_asset, names)), flags=re.MULTILINE)


def _split_islands(
    islands: Sequence[IslandSummary],
) -> tuple[Sequence[IslandSummary], Sequence[IslandSummary]]:
    """The islands to list, and those to fold away because there are many and they gave least."""
    if len(islands) <= MAX_LISTED_ISLANDS:
        return islands, []
    ranked = sorted(islands, key=lambda island: (-island.front_points, -island.improvements))
    return ranked[:MAX_LISTED_ISLANDS], ranked[MAX_LISTED_ISLANDS:]
