"""Whatever sites, repositories and cataloguers do, in any order, the store keeps its promises."""

import random
from dataclasses import replace

import pytest

from pipelines.catalogue import editing, intake, settling
from pipelines.store import records
from tests.support.records import capture, next_day, statement, stored

URLS = [f"http://lib.example/{name}" for name in "abcd"]
TITLES = ["Мапи річок", "Ноти хору"]


def read(store, chance):
    url, named = chance.choice(URLS), chance.choice(URLS)
    channel = chance.choice(["page", "page", "oai", "document"])
    more = [statement("identifier.fullText", named, scheme="URL")] if chance.random() < 0.3 else []
    made = capture(chance.choice([url, url, named]), *more, title=chance.choice(TITLES))
    if channel == "oai":
        made = replace(made, key=f"oai:{chance.randrange(3)}")
    else:
        found = replace(made.candidates, source=chance.choice([url, named]))
        made = replace(made, key=url, candidates=found, digest=str(chance.randrange(6)))
    intake.save(store, replace(made, channel=channel))


def move(store, chance):
    intake.move(store, *chance.sample(URLS, 2))


def check_link(store, chance):
    intake.set_link_status(store, chance.choice(URLS), chance.choice(["live", "unreachable", "withdrawn"]))


def retract(store, chance):
    intake.retract(store, chance.choice([*URLS, "oai:0"]))


def settle(store, _):
    settling.settle(store)
    next_day(store)


def correct(store, chance, corrections):
    if shown := stored(store):
        record, value = chance.choice(shown), f"Виправлено {chance.random()}"
        seen = editing.last_edit(store, record.id)
        editing.edit(store, record.id, {"rights": [statement("rights", value, "edit")]}, "olena", seen)
        corrections[record.id] = value


@pytest.mark.parametrize("seed", range(12))
def test_no_correction_is_stranded_and_no_published_record_vanishes(store, seed):
    chance, corrections, published = random.Random(seed), {}, set()
    for step in chance.choices([read, move, check_link, retract, settle, correct], [8, 2, 4, 1, 2, 1], k=60):
        step(store, chance, *([corrections] if step is correct else []))
        held = {record.id: record for record in stored(store, with_deleted=True)}
        assert len(held) == sum(records.count_by_status(store).values())
        assert published <= held.keys()
        published = set(held) if step is settle else published
        for record_id, value in corrections.items():
            assert held[record_id].description.first("rights").value == value
            assert not records.is_merged_away(store, record_id)
