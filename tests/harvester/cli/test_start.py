import os
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

from harvester.config.settings import Settings, load_settings
from tests.support.programs import exported, harvester, require

PROJECT = Path(__file__).parents[3]
DEMO_STORE = ("--store", "demo/harvest.db")


def test_the_demo_makes_sound_records_and_a_second_one_changes_none():
    done = harvester("demo")
    assert "Франко, Іван Якович" in done.out
    found = {record["title"]: record for record in exported(*DEMO_STORE)}
    assert len(found) == 23
    old_page, museum = found["Ілюстрована історія України"], found["Як робили папір із ганчір’я"]
    assert (old_page["creators"], old_page["date"]) == (["Грушевський, М. С."], "2003-09-05")
    assert (museum["creators"], museum["date"], museum["languages"]) == ([], "2023-10-03", ["ukr"])

    first = Path("demo/records.mrc").read_bytes()
    harvester("demo")
    assert Path("demo/records.mrc").read_bytes() == first
    for advice in re.findall(r"^  harvester (.* --store .*)$", done.err, re.MULTILINE):
        assert "Захар Беркут" in harvester(*advice.split()).out

    harvester("validate", "demo/records.mrc")
    yaz = subprocess.run([require("yaz-marcdump", "yaz"), "-n", "demo/records.mrc"], capture_output=True)
    assert (yaz.returncode, yaz.stdout, yaz.stderr) == (0, b"", b"")
    subprocess.run(
        [require("rapper", "raptor2-utils"), "-q", "-c", "-i", "turtle", "demo/records.ttl"], check=True
    )


def test_the_wheel_holds_all_that_the_demo_needs(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=PROJECT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall("installed")
    harvester("demo", env={**os.environ, "PYTHONPATH": str(tmp_path / "installed")})
    assert len(exported(*DEMO_STORE)) == 23


def test_init_starts_a_catalogue_and_keeps_what_is_there():
    harvester("init")
    assert (load_settings(), exported()) == (Settings(), [])
    Path("harvester.toml").write_text('[agency]\ncode = "UA-OUNB"')
    assert "Kept harvester.toml" in harvester("init").err
    assert load_settings().agency == replace(Settings().agency, code="UA-OUNB")


def test_every_example_in_the_starter_settings_is_valid():
    starter = (PROJECT / "harvester/config/starter.toml").read_text("utf-8")
    Path("harvester.toml").write_text(re.sub(r"(?m)^# (\w+ = |\[)", r"\1", starter), "utf-8")
    assert load_settings().for_source("https://library.example/").select == {"title": "h2.book-title"}
