"""Names the kinds of text that hold a line for another program, and that no flag makes a table."""

import re

_SIGNS = {
    "AMPL or MathProg data": r"^[ \t]*(set|param)\b[^\n;]{0,200}:=|^[ \t]*(data|param \w+);",
    "a Graphviz drawing": r"(^|\*/)[ \t]*(strict )?(di)?graph\b[^\n{]{0,80}\s{0,9}\{",
    "a graph in GML": r"^[ \t]*graph\s{0,9}\[",
    "a Mermaid or PlantUML drawing": r"^[ \t]*((graph|flowchart) (td|tb|lr|rl|bt)\b|@startuml)",
    "a GAMS model": r"^[ \t]*(sets?|parameters?|scalars?)\s[^/,;\t]{1,200}/[^/]{1,2000}/\s{0,9};",
    "a mathematical programme": r"^[ \t]*(subject to|s\.t\.|endata)\s",
    "XML or HTML": r"\A\s{0,99}<(\?xml|!doctype|[\w:]+[\s>])",
    "a result of this program": r'"assignment" ?:',
    "program code, or data for MiniZinc or OPL": (
        r"^[ \t]*(import \w+$|from [\w.]+ import |def \w+\(|#include)"
        r"|^[ \t]*\w+ ?(=|<-) ?(\[|\{|c\(|\d+;$)"
    ),
    "JSON with a comment or a fence around it": r'\A\s{0,99}(//|/\*|#|```).*\n[\[{\s]{1,99}"',
    "YAML": r"^[ \t]*\w+:\n[ \t]*- \{?\w+: ",
    "a project schedule in the format of PSPLIB": r"^precedence relations:\njobnr",
}


def foreign_kind(text: str) -> str:
    """Asked only of a file that has been refused, so a table is never taken for one of these."""
    return next((kind for kind, sign in _SIGNS.items() if re.search(f"(?im){sign}", text)), "")
