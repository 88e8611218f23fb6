"""The English phrases in the source that a web page can come to show, with {} for each value."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
# These speak only to a terminal, to programs or in records.
_UNSEEN = re.compile(
    r"harvester/(cli|demo|portals|server|terminal|output|web/(gate|messages|editor/choices)|cluster/broker"
    r"|sources/(display|upkeep)|crawl/(commands|links)|files/(inputs|warc|containers)|net/(heads|framing))"
    r"|pipelines/store/(connection|authorities/(checking|exporting))"
    r"|mappings/(marc/(manual|validation|profiles|patterns)|classification/files|exports/(citations|html_meta))"
)
_PHRASE = re.compile(r"(?:^|[ \"])(?:[a-z]{2,}|[A-Z][a-z]+|\{\})[,:;]? (?:\{\} |[A-Z][\w-]* |a )?[a-z]{2,}\b")
_CODE = re.compile(
    r"\b(SELECT|INSERT|UPDATE|DELETE|WHERE|FROM|JOIN|AND|ORDER|PRAGMA|CREATE|NOT|OR)\b"
    r"|\\|\(\?|\[\^|\n|<\w"
    r"|^[\w{}]+(?:, \w+){2,}$"
)
_NOT_FOR_PAGES = {
    "say", "show", "gettext", "ngettext", "pgettext", "Field", "compile", "xpath", "XPath", "mark",
    "fact", "set_fact",
    "debug", "info", "warning", "exception", "progress", "update", "on_progress", "counted", "split",
}  # fmt: skip


def phrases():
    """Each with the file that has it."""
    found = {}
    for package in ("harvester", "pipelines", "mappings"):
        for path in sorted((ROOT / package).rglob("*.py")):
            name = path.relative_to(ROOT).as_posix()
            if not _UNSEEN.match(name):
                texts = _texts(ast.parse(path.read_text("utf-8")))
                found |= {
                    text.strip(" ;"): name
                    for text in texts
                    if _PHRASE.search(text) and not _CODE.search(text)
                }
    return found


def _texts(node):
    match node:
        case ast.Expr(ast.Constant()) | ast.Assert() | ast.Compare():
            return
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)) if name in _NOT_FOR_PAGES:
            return
        case ast.Constant(str(text)):
            yield re.sub(r"\{[\w!:,]*\}", "{}", text)
        case ast.JoinedStr(parts):
            yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in parts)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _texts(child)
