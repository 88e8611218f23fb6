from pathlib import Path

from mappings.marc.manual import crosswalk_page
from mappings.marc.profiles import BUILT_IN
from mappings.marc.tables import table

PAGE = Path(__file__).parents[3] / "docs" / "crosswalk.md"


def test_the_crosswalk_page_is_current():
    advice = "run: python -m mappings.marc.manual > docs/crosswalk.md"
    assert PAGE.read_text(encoding="utf-8") == crosswalk_page(), advice


def test_every_row_is_on_the_page():
    for name, section in zip(BUILT_IN, crosswalk_page().split("\n## ")[1:], strict=False):
        rows = [f"{part}.{key}" for part, keys in table(name).items() if part != "base" for key in keys]
        assert [row for row in rows if f"| {row} |" not in section] == []
