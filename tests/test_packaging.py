import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PROJECT = Path(__file__).parents[1]


def test_each_lower_bound_is_the_version_that_is_tested():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (lines for name, lines in project["optional-dependencies"].items() if name != "test")
    needed = [Requirement(line) for lines in (project["dependencies"], *extras) for line in lines]
    pins = (line.split("==") for line in (PROJECT / "constraints.txt").read_text("utf-8").split())
    tested = {canonicalize_name(name): version for name, version in pins}
    bounds = {
        one.name: [limit.version for limit in one.specifier if limit.operator == ">="] for one in needed
    }
    assert bounds == {one.name: [tested[canonicalize_name(one.name)]] for one in needed}
