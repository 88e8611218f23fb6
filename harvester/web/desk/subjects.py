"""Suggesting subjects for the whole catalogue, accepting them in bulk, and picking a UDC class."""

import logging
import threading
from dataclasses import dataclass
from pathlib import Path

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester import suggesting
from harvester.context import Catalogue, RequestStore, catalogue_of
from harvester.web.desk.bulk import EDITS_SHOWN, MOST_AT_ONCE
from harvester.web.desk.suggested import accepting, captioned
from harvester.web.language import CATALOGUING_CODES
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visitor, number_in, text_of
from mappings.classification.browsing import matching, next_below, parents_in
from mappings.errors import HarvesterError
from mappings.model import Statement
from pipelines.capture import unprocessed
from pipelines.catalogue import bulk
from pipelines.edits import EDIT
from pipelines.store import bulk_edits, records, suggestions
from pipelines.store.schemes import scheme_of

router = APIRouter(dependencies=[SIGNED_IN])
log = logging.getLogger(__name__)

_PERCENTS = (90, 80, 70, 60, 50, 30)
_USUAL_PERCENT = 80
_EXAMPLES_SHOWN = 10
_MOST_CLASSES = 100


@dataclass
class Progress:
    done: int = 0
    total: int = 0
    """0 while the model is being fetched or loaded."""
    is_running: bool = True
    fault: str = ""


_progress: dict[Path, Progress] = {}
_starting = threading.Lock()


@router.get("/subjects")
def subjects_page(visit: Visitor, store: RequestStore) -> Response:
    percent = min(number_in(visit.parameter("above"), _USUAL_PERCENT), 100)
    progress = _progress.get(store.path)
    # The page is fetched every second or two while suggestions are being made.
    found = (
        []
        if progress and progress.is_running
        else list(suggestions.above(store, min(percent, *_PERCENTS) / 100))
    )
    chosen = sorted((one for one in found if one[1].score > percent / 100), key=lambda one: one[1].score)
    return visit.page(
        "subjects.html",
        unavailable=suggesting.why_unavailable(),
        is_in_use=suggesting.is_in_use(store),
        progress=progress,
        percent=percent,
        counts={
            least: sum(one.score > least / 100 for _, one in found) for least in sorted({percent, *_PERCENTS})
        },
        at_once=min(len(chosen), MOST_AT_ONCE),
        weakest=[
            (records.by_id(store, id_), captioned(visit, store, one)) for id_, one in chosen[:_EXAMPLES_SHOWN]
        ],
        edits=bulk_edits.latest(store, EDITS_SHOWN),
    )


@router.post("/subjects/suggest")
def suggest(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    if text_of(form, "do") != "suggest":
        raise HTTPException(400)
    with _starting:
        if not (store.path in _progress and _progress[store.path].is_running):
            _progress[store.path] = progress = Progress()
            threading.Thread(
                target=_suggest_all, args=(catalogue_of(visit.request), progress), daemon=True
            ).start()
    return visit.redirect("/subjects")


@router.post("/subjects/accept")
def accept_above(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    percent = number_in(text_of(form, "above"), 100)
    best = dict(list(suggestions.above(store, percent / 100))[:MOST_AT_ONCE])
    changed = bulk.add_subjects(
        store,
        [records.number_of(store, record_id) for record_id in best],
        lambda record: [Statement("subject", best[record.id].value, EDIT, scheme=best[record.id].scheme)],
        user,
    )
    return visit.redirect(f"/subjects?above={percent}", "bulk-done" if changed else "none-chosen")


@router.get("/udc")
def pick_class(visit: Visitor, store: RequestStore) -> Response:
    """The classes next below one, or those that have the typed words. The picker shows a part of the page."""
    scheme, language = scheme_of(store, "UDC"), CATALOGUING_CODES[visit.language]
    under, typed = visit.parameter("under"), visit.parameter("q")
    return visit.page(
        "udc.html",
        typed=typed,
        path=[one for one in scheme.classes if under.startswith(one.number) and not typed],
        classes=(matching(scheme, typed, language) if typed else next_below(scheme, under))[:_MOST_CLASSES],
        parents=parents_in(scheme),
        language=language,
        accepting=accepting,
        is_picker=bool(visit.parameter("pick")),
    )


def _suggest_all(catalogue: Catalogue, progress: Progress) -> None:
    try:
        with catalogue.open() as store:
            for progress.done, progress.total in suggesting.suggest_all(store, catalogue.settings):
                pass
    except HarvesterError as error:
        progress.fault = str(error)
    except Exception as error:
        log.exception("suggesting subjects failed")
        progress.fault = unprocessed(error)
    finally:
        progress.is_running = False
