"""The demand for each model: from `--models`, and from a table of plans."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import Number, as_decimal
from tsalbp_islands.readers.faults import Faults, shown
from tsalbp_islands.readers.limits import MAX_COLUMNS, MAX_PLANS, at_most
from tsalbp_islands.readers.tables.choices import is_named
from tsalbp_islands.readers.tables.headings import figure_named, is_label, plain_words, understand
from tsalbp_islands.readers.tables.quantities import Quantities, written
from tsalbp_islands.readers.tables.sheet import Row, Sheet, turned, width_of
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS, Table
from tsalbp_islands.readers.tables.vocabulary import PERIODS, PLAN, REMARKS

Demand = dict[str, Decimal]
Plans = dict[str, Demand]


def all_plans(models: str | Mapping[str, Number] | None, sheets: Sequence[Sheet]) -> Plans:
    """The mix of `--models` comes first. Every plan names every model, in the same order."""
    named = {} if models is None else _parse_models(models)
    plans = _read_plans(sheets) if sheets else {}
    if lacking := [name for name, demand in named.items() if demand is None]:
        if not plans or len(lacking) < len(named):
            raise InputError(f"--models gives no demand for {lacking[0]}; write {lacking[0]}=60")
    elif named:
        mix = {name: demand or Decimal(0) for name, demand in named.items()}
        plans = {"--models" if "mix" in plans else "mix": mix, **plans}
    spelt = {
        new: next((name for name in named if is_named(new, name)), new)
        for new in dict.fromkeys(name for plan in plans.values() for name in plan)
    }
    none = dict.fromkeys([*named, *spelt.values()], Decimal(0))
    return {title: none | {spelt[n]: d for n, d in plan.items()} for title, plan in plans.items()}


def _parse_models(models: str | Mapping[str, Number]) -> dict[str, Decimal | None]:
    items: list[tuple[str, object]]
    if isinstance(models, Mapping):
        items = list(models.items())
    elif not isinstance(models, str):
        raise InputError(f'models must be like "Sedan=60,Van=40", or a mapping, not {models!r}')
    elif "=" in models:  # a heading may hold commas, so only one after a demand separates
        parts = re.findall(r"([^=]+)(?:=([^,;]*)[,;]?|$)", models.strip())
        items = [(name, demand.strip().removesuffix("%") or None) for name, demand in parts]
    else:
        items = [(name, None) for name in models.split(",")]
    at_most(MAX_PLANS, len(items), "models")
    named: dict[str, Decimal | None] = {}
    for name, demand in ((str(name).strip(), demand) for name, demand in items):
        if not name:
            break
        if any(is_named(name, known) for known in named):
            raise InputError(f"--models names {name} twice")
        what = f"in --models, the demand for {name}"
        named[name] = None if demand is None else as_decimal(str(demand), what)
    if len(named) < max(1, len(items)):
        raise InputError(f"--models takes COLUMN=DEMAND,...; {shown(models)} is not of that form")
    return named


def _read_plans(sheets: Sequence[Sheet]) -> Plans:
    table = _find_table(sheets)
    names, models = _names_and_models(table)
    if names is not None and models and all(is_of_demand(table.headings[at]) for at in models):
        table = _by_plan(table, names, models)
        names, models = _names_and_models(table)
    rows = [row for row in table.body if not _is_aside(row, names)]
    at_most(MAX_PLANS, len(rows), "plans")
    at_most(MAX_PLANS, len(models), "models")
    if len({table.headings[at].casefold() for at in models}) < len(models):
        raise InputError(f"--plans: a model has two columns among {table.labels(models)}")
    cells = (row.cell(at).rstrip("% ") for row in rows for at in models)
    quantities = Quantities(cells, table.sheet.separator)
    plans: Plans = {}
    faults = Faults()
    for number, row in enumerate(rows, 1):
        title = str(row.cell(names) or number)
        with faults.at(f"--plans, {row.place}"):
            if title in plans:
                raise InputError(f"plan {title} is repeated")
            if table.header and any(map(_is_demand, row.cells[len(table.header.cells) :])):
                raise InputError("a number stands under no heading")
            plans[title] = {
                str(table.headings[at]): quantities.read(
                    cell if (cell := row.cell(at).rstrip("% ")).strip("-–—") else "0",
                    f"the demand for {table.headings[at]}",
                )
                for at in models
            }
            if not any(plans[title].values()):
                raise InputError(f"plan {title} has no demand for any model")
    faults.raise_any()
    return plans


def _names_and_models(table: Table) -> tuple[int | None, list[int]]:
    filled = table.filled_columns()
    names = next((at for at in filled if _holds_names(table, at, is_first=at == filled[0])), None)
    models = [at for at in range(len(table.headings)) if at != names and _is_model(table, at)]
    return names, [at for at in models if at in filled or not _is_titled(table.headings[at])]


def is_of_demand(heading: str) -> bool:
    return figure_named(heading) == "demand" or bool(plain_words(heading) & PLAN)


def _by_plan(table: Table, models: int, plans: Sequence[int]) -> Table:
    """A list of the models with their demand, as a table with a row for each plan."""
    rows = [row for row in table.body if not _is_aside(row, models)]
    header = Row("", ["", *(row.cell(models) for row in rows)])
    if nameless := [row.place for row in rows if not row.cell(models)]:
        raise InputError(f"--plans, {nameless[0]}: the model has no name")
    body = turned([Row("", table.headings), *rows], plans)
    return Table(table.sheet, header, header.cells, body)


def _find_table(sheets: Sequence[Sheet]) -> Table:
    """The header is the first row that spans the demand and has some right below it."""
    filled = [sheet for sheet in sheets if sheet.rows and not sheet.hidden] or sheets[:1]
    named = [sheet for sheet in filled if plain_words(sheet.name) & PLAN]
    named = named or [sheet for sheet in filled if is_of_demand(sheet.name)]
    if len(named or filled) > 1:
        raise InputError("--plans: the workbook has several sheets; name the right one 'Plans'")
    sheet = (named or filled)[0]
    at_most(MAX_PLANS + SEARCHED_ROWS, len(sheet.rows), "rows of plans")
    at_most(MAX_COLUMNS, width := width_of(sheet.rows), "columns")
    numbered = [row for row in sheet.rows if any(map(_is_demand, row.cells))]
    last = [at for row in numbered[-1:] for at, cell in enumerate(row.cells) if _is_demand(cell)]
    for index, row in enumerate(sheet.rows[:-1][:SEARCHED_ROWS]):
        table = Table(sheet, row, [row.cell(at) for at in range(width)], sheet.rows[index + 1 :])
        below = [each for each in table.body if not _is_aside(each, None)][:1]
        is_over_demand = any(_is_demand(cell) for each in below for cell in each.cells)
        is_wide = all(map(row.cell, last[1:] or last)) and any(map(row.cell, last))
        if is_wide and is_over_demand and any(_is_model(table, at) for at in range(width)):
            return table
    raise InputError(
        "--plans takes a table with a row for each plan, and a column of demand for each model "
        "under the model's name"
    )


def _is_aside(row: Row, names: int | None) -> bool:
    """A total, a comment, or a row of units."""
    cells = [cell for cell in row.cells if cell]
    is_units = all(re.fullmatch(r"[-%]|[(\[].*[)\]]|`+\w*", cell) for cell in cells)
    return is_units or is_label(row.cell(names), "total") or cells[0].startswith("# ")


def _is_demand(cell: str) -> bool:
    return bool(written(cell.rstrip("% ")))


def _is_model(table: Table, column: int) -> bool:
    heading = table.headings[column]
    is_remark = understand(heading).role == "name" or bool(plain_words(heading) & REMARKS)
    return bool(heading) and not is_remark and not is_label(heading, "total")


def _holds_names(table: Table, column: int, is_first: bool) -> bool:
    """Plans may be numbered, but then their column's heading says so."""
    heading = table.headings[column]
    is_text = not any(map(_is_demand, table.cells(column)))
    if is_first:
        return is_text or not heading or _is_titled(heading)
    return bool(heading) and plain_words(heading) <= PLAN and _is_titled(heading)


def _is_titled(heading: str) -> bool:
    words = plain_words(heading) & PLAN.union(*PERIODS.values()) - {"h", "an"}
    return bool(words) or (understand(heading).sure and understand(heading).role != "time")
