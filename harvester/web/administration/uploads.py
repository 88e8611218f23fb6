"""Loading a list of sources, an authority file, or the library's own MARC records."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import PureWindowsPath
from typing import NamedTuple

from fastapi import APIRouter, Depends, Request
from fastapi.responses import Response
from starlette.datastructures import UploadFile

from harvester.context import RequestSettings, RequestStore
from harvester.web.gate import BODY_LIMIT, MEGABYTE
from harvester.web.sources.form import must_be_public
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, text_of
from mappings.errors import HarvesterError
from mappings.vocabulary.text import one_line
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])

# For the other fields and the framing that come with a file.
_FORM_BYTES = 16 * 1024


class Loaded(NamedTuple):
    counts: Mapping[str, int]
    """By the keys of the label table `loaded`."""
    faults: list[str]
    notes: list[str]


async def allow_upload(request: Request, settings: RequestSettings) -> None:
    request.scope[BODY_LIMIT] = settings.web.upload_megabytes * MEGABYTE + _FORM_BYTES


@router.get("/uploads")
def show_uploads(visit: Visitor) -> Response:
    return visit.page("administration/uploads.html", kind="", loaded=None, fault="")


@router.post("/uploads", dependencies=[Depends(allow_upload)])
def upload(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    kind, file = text_of(form, "kind"), form.get("file")
    try:
        if not (kind in _LOADERS and isinstance(file, UploadFile) and file.filename):
            raise HarvesterError("no file was chosen; choose one first")
        name = one_line(PureWindowsPath(file.filename).name)
        loaded = _LOADERS[kind](visit, store, file.file.read(), name)
    except HarvesterError as error:
        return visit.page("administration/uploads.html", 400, kind=kind, loaded=None, fault=str(error))
    return visit.page("administration/uploads.html", kind=kind, loaded=loaded, fault="")


def _sources(visit: Visit, store: Store, data: bytes, name: str) -> Loaded:
    from harvester.sources.importing import import_sheet
    from harvester.sources.sheet import parse_sheet

    sheet = parse_sheet(data, name)
    imported = import_sheet(store, sheet, partial(must_be_public, visit.settings))
    faults = [f"row {row}: {cause}" for row, cause in imported.refused.items()]
    return Loaded(imported.counts, faults, list(sheet.notes))


def _authorities(_: Visit, store: Store, data: bytes, name: str) -> Loaded:
    from pipelines.catalogue.authorities.importing import load

    loaded = load(store, data, name)
    return Loaded(
        {str(outcome): count for outcome, count in loaded.counts.items()}, loaded.faults, loaded.notes
    )


def _records(visit: Visit, store: Store, data: bytes, name: str) -> Loaded:
    from harvester.files.importing import import_marc

    report = import_marc(store, data, name, visit.settings)
    faults = [
        f"{', '.join(reason.examples)}{' …' * (reason.count > len(reason.examples))}: {text}"
        for (_, text), reason in report.reasons.items()
    ]
    return Loaded({str(outcome): count for outcome, count in report.counts.items()}, faults, report.notes)


_LOADERS: dict[str, Callable[[Visit, Store, bytes, str], Loaded]] = {
    "sources": _sources,
    "authorities": _authorities,
    "records": _records,
}
