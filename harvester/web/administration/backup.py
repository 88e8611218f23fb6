"""A copy of the store, and of the settings, to take away. The store has the hashes of passwords."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response, StreamingResponse

from harvester.context import RequestStore, catalogue_of
from harvester.explaining import explain
from harvester.web.downloads import attachment
from harvester.web.visit import ADMINISTRATOR, Posted, Visitor
from mappings.errors import HarvesterError

router = APIRouter(dependencies=[ADMINISTRATOR])

_CHUNK_BYTES = 2**20
_LAST_BACKUP = "backup downloaded"


@router.get("/backup")
def show_backup(visit: Visitor, store: RequestStore) -> Response:
    last, path = store.fact(_LAST_BACKUP), catalogue_of(visit.request).settings_path
    return visit.page(
        "administration/backup.html",
        last=last and datetime.fromisoformat(last),
        megabytes=-(-store.path.stat().st_size // 2**20),
        store_name=store.path.name,
        has_settings=bool(path and path.exists()),
    )


@router.post("/backup")
def download_backup(store: RequestStore, _: Posted) -> Response:
    try:
        # Beside the store, since the system's folder for such files is often small.
        folder = TemporaryDirectory(prefix=".backup-", dir=store.path.parent)
    except OSError as error:
        raise HarvesterError(explain(error)) from None
    copy = Path(folder.name, store.path.name)
    store.copy_to(copy)
    store.set_fact(_LAST_BACKUP, store.now())

    def chunks() -> Iterator[bytes]:
        with folder, copy.open("rb") as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk

    name = f"{store.path.stem}-{store.clock().astimezone():%Y%m%d-%H%M%S}{store.path.suffix}"
    headers = attachment(name) | {"Content-Length": str(copy.stat().st_size)}
    return StreamingResponse(chunks(), headers=headers, media_type="application/vnd.sqlite3")


@router.get("/backup/settings")
def download_settings(visit: Visitor) -> Response:
    path = catalogue_of(visit.request).settings_path
    if not (path and path.exists()):
        raise HTTPException(404)
    return Response(path.read_bytes(), headers=attachment(path.name), media_type="application/toml")
