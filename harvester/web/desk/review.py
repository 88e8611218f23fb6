"""The review queue, and approval in bulk."""

from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.desk.offers import latest_offer
from harvester.web.paging import paging_of
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, text_of, texts_of
from mappings.model import Record
from pipelines.catalogue import editing
from pipelines.store import records, review
from pipelines.store.connection import Store
from pipelines.store.review import ANY_CONCERN, Concern

router = APIRouter(dependencies=[SIGNED_IN])

_QUEUES = {
    "all": ANY_CONCERN,
    "conflict": Concern.CONFLICT,
    "guess": Concern.GUESS,
    "warning": Concern.WARNING,
    "name": Concern.UNKNOWN_NAME,
    "link": Concern.DEAD_LINK,
}
_UNAPPROVED = "unapproved"
_PAGE_SIZE = 50
# Approval writes each record anew, and a request should end within seconds.
_MOST_AT_ONCE = 1000


@router.get("/review")
def queue(visit: Visitor, store: RequestStore, user: UserName) -> Response:
    lengths = {name: review.queue_length(store, concerns) for name, concerns in _QUEUES.items()}
    if visit.settings.web.approved_only:
        lengths = {_UNAPPROVED: review.unapproved_count(store), **lengths}
    name = visit.parameter("queue") or next(iter(lengths))
    if name not in lengths:
        raise HTTPException(404)
    paging = paging_of(visit, _PAGE_SIZE, lengths[name])
    waiting = waiting_in(store, name, paging.size, paging.offset)
    at_once = min(paging.total, _MOST_AT_ONCE)
    return visit.page(
        "review.html",
        queue=name,
        lengths=lengths,
        records=waiting,
        paging=paging,
        at_once=at_once,
        offer=latest_offer(store, user),
    )


@router.post("/review")
def decide(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    name, verb = text_of(form, "queue"), text_of(form, "do")
    if verb == "approve-first":
        chosen = [record.id for record in waiting_in(store, name, _MOST_AT_ONCE)]
    else:
        chosen = [one for one in texts_of(form, "id")[:_MOST_AT_ONCE] if records.by_id(store, one)]
    act = editing.set_hidden if verb == "hide" else editing.set_approved
    for record_id in chosen:
        act(store, record_id, True, user)
    notice = "none-chosen" if not chosen else "hidden-chosen" if verb == "hide" else "approved-chosen"
    return visit.redirect(f"/review?{urlencode({'queue': name, 'page': text_of(form, 'page')})}", notice)


def onward(
    visit: Visit,
    store: Store,
    queue: str,
    record: Record | None,
    notice: str | None = None,
    *,
    stay: bool = False,
) -> Response:
    """To the next record of the queue. With `stay`, to the same one if it is still waiting."""
    after = records.number_of(store, record.id) - stay if record else 0
    following = next(iter(waiting_in(store, queue, 1, after=after)), None)
    if following is None:
        return visit.redirect(f"/review?{urlencode({'queue': queue})}", notice)
    query = {"queue": queue} | ({"after": record.id} if record and record.id != following.id else {})
    return visit.redirect(f"/records/{following.id}/review?{urlencode(query)}", notice)


def length_of(store: Store, name: str) -> int:
    return (
        review.unapproved_count(store) if name == _UNAPPROVED else review.queue_length(store, _concerns(name))
    )


def waiting_in(store: Store, name: str, limit: int, offset: int = 0, after: int = 0) -> list[Record]:
    if name == _UNAPPROVED:
        return review.unapproved(store, limit=limit, offset=offset, after=after)
    return review.queue(store, _concerns(name), limit=limit, offset=offset, after=after)


def _concerns(name: str) -> Concern:
    if name not in _QUEUES:
        raise HTTPException(404)
    return _QUEUES[name]
