"""Asking for a list page by page: again when a token has expired, and round a page that always fails."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from lxml import etree

from harvester.net.failures import FetchError
from harvester.oai.choosing import SIMPLEST, formats_on_offer
from harvester.oai.position import Position
from harvester.oai.replies import Reply, identifier_of, is_deleted
from harvester.oai.repository import Repository, is_fault_of_request
from mappings.errors import HarvesterError

MOST_FRUITLESS_PAGES = 100

_MOST_RESTARTS = 2
# A page that times out may only have met a busy server, so it is gone round after so many harvests.
_FAILURES_BEFORE_GOING_ROUND = 2
_MOST_FAILING_RECORDS = 10
_RECORDS_A_STEP = 50
_DAY = len("2026-12-20")


class Step(NamedTuple):
    """Some of a list's records, and the position after them."""

    position: Position
    reply: Reply
    records: list[etree._Element]
    """Each has a header, or is one."""
    failed: Mapping[str, str] = {}
    """Why each of these records could not be had."""
    is_last: bool = False


class Pager:
    def __init__(self, repository: Repository, selection: Mapping[str, str], position: Position) -> None:
        self.position = position
        """That after the last step, or the one to keep after a failure."""
        self._repository = repository
        self._selection = selection
        self._progress = _Progress()
        self._is_token_foreign = position.token is not None
        self._is_token_borrowed = False
        self._restarts = 0
        self._seen: set[int] = set()

    def steps(self) -> Iterator[Step]:
        """Raises HarvesterError when the repository fails."""
        while True:
            reply = self._next_reply()
            if reply.is_of_identifiers:
                yield from self._one_by_one(reply)
            self._seen.update(hash(identifier_of(record)) for record in reply.records)
            fault = self._progress.fault(reply)
            self.position = self.position.after(
                reply.token, len(reply.headers), reply.declared_size, reply.time
            )
            if self._progress.is_looping:
                self.position = self.position.at_rest()
            yield Step(self.position, reply, reply.records, is_last=not (reply.token or fault))
            if fault:
                raise HarvesterError(f"{self._repository.url}: {fault}; the records so far are kept")
            if not reply.token:
                return

    def _next_reply(self) -> Reply:
        while not (reply := self._ask_or_go_round()):
            self._restarts += 1
            if self._restarts > _MOST_RESTARTS:
                reason = "it keeps refusing its own resumption tokens; harvest one set at a time"
                raise HarvesterError(f"{self._repository.url}: {reason}")
            self._restart(by_identifiers=self.position.by_identifiers)
        self._is_token_foreign = False
        self._is_token_borrowed = reply.is_of_identifiers and not self.position.by_identifiers
        self._check(reply)
        return reply

    def _restart(self, *, by_identifiers: bool) -> None:
        self.position = self.position.restarted(by_identifiers=by_identifiers)
        self._progress = _Progress()

    def _ask_or_go_round(self) -> Reply | None:
        """None when the token has expired."""
        if self.position.by_identifiers:
            return self._ask("ListIdentifiers")
        try:
            reply = self._ask("ListRecords")
        except FetchError as error:
            is_lasting = is_fault_of_request(error) or self.position.failures >= _FAILURES_BEFORE_GOING_ROUND
            if is_lasting and (headers := self._headers_instead()):
                return headers
            # A server may answer an expired token with any error at all.
            if self._is_token_foreign and (
                is_fault_of_request(error) or not (error.transient or error.refused)
            ):
                return None
            self.position = replace(self.position, failures=self.position.failures + 1)
            raise
        return self._headers_instead() if not reply and self._is_token_borrowed else reply

    def _ask(self, verb: str) -> Reply | None:
        if token := self.position.token:
            reply = self._repository.ask({"verb": verb, "resumptionToken": token})
            is_expired = reply.error == "badResumptionToken" or (self._is_token_foreign and reply.is_refusal)
            return None if is_expired else reply
        arguments, start = self._arguments(verb), self.position.start
        if not start:
            return self._repository.ask(arguments)
        is_exact = len(start) > _DAY and self._repository.identity.counts_seconds
        # A repository may promise seconds and then refuse them.
        exact = self._repository.try_asking(arguments | {"from": start}) if is_exact else None
        return exact or self._repository.ask(arguments | {"from": start[:_DAY]})

    def _arguments(self, verb: str) -> dict[str, str]:
        return {"verb": verb, "metadataPrefix": self.position.format or SIMPLEST, **self._selection}

    def _headers_instead(self) -> Reply | None:
        """Most servers take a token for either verb. With any other, the identifiers are listed afresh."""
        if token := self.position.token:
            reply = self._repository.try_asking({"verb": "ListIdentifiers", "resumptionToken": token})
            if reply and reply.is_of_identifiers:
                return reply
            if self._is_token_foreign and not self.position.failures:
                return None
        start = {"from": self.position.start[:_DAY]} if self.position.start else {}
        reply = self._repository.try_asking(self._arguments("ListIdentifiers") | start)
        if not (reply and reply.is_of_identifiers):
            return None
        self._restart(by_identifiers=True)
        return reply

    def _one_by_one(self, listing: Reply) -> Iterator[Step]:
        headers = [header for header in listing.headers if hash(identifier_of(header)) not in self._seen]
        in_a_row = 0
        for start in range(0, len(headers), _RECORDS_A_STEP):
            records, failed = [], {}
            for header in headers[start : start + _RECORDS_A_STEP]:
                found = header if is_deleted(header) else self._record(identifier_of(header))
                in_a_row = in_a_row + 1 if isinstance(found, str) else 0
                if not isinstance(found, str):
                    records.append(found)
                elif in_a_row < _MOST_FAILING_RECORDS:
                    failed[identifier_of(header)] = found
                else:
                    yield Step(self.position, listing, records, failed)
                    raise HarvesterError(
                        f"{self._repository.url}: neither its list nor its records can be had: {found}"
                    )
            yield Step(self.position, listing, records, failed)

    def _record(self, identifier: str) -> etree._Element | str:
        """Or why there is none. It may be only the richer format that the server cannot make."""
        reason = ""
        for prefix in dict.fromkeys((self.position.format or SIMPLEST, SIMPLEST)):
            try:
                reply = self._repository.ask(
                    {"verb": "GetRecord", "metadataPrefix": prefix, "identifier": identifier}
                )
            except FetchError as error:
                if error.transient and not is_fault_of_request(error):
                    raise
                reason = error.reason
                continue
            if reply.records:
                return reply.records[0]
            reason = f"the repository answers {reply.error or 'with no record'}"
        return reason

    def _check(self, reply: Reply) -> None:
        url = self._repository.url
        if reply.is_refusal:
            raise HarvesterError(f"{url}: the repository answers {reply.error}: {self._advice(reply)}")
        if not (reply.error or reply.is_list or reply.is_of_identifiers or reply.records):
            raise HarvesterError(f"{url}: the reply holds no list of records; check the address")

    def _advice(self, reply: Reply) -> str:
        if reply.error == "cannotDisseminateFormat":
            others = ", ".join(
                prefix for prefix in formats_on_offer(self._repository) if prefix != self.position.format
            )
            return f"it does not offer {self.position.format}" + (
                f"; try the format {others}" if others else ""
            )
        if reply.error == "noSetHierarchy":
            return "it has no sets; leave the set out"
        return reply.error_text or "check the address and the set"


class _Progress:
    """Notices a list that would never end."""

    def __init__(self) -> None:
        self.is_looping = False
        self._steps: set[int] = set()
        self._contents = {hash(())}
        self._fruitless = 0

    def fault(self, reply: Reply) -> str | None:
        content = hash(tuple(map(identifier_of, reply.headers)))
        # The token alone tells nothing: a server that keeps the cursor itself sends one token throughout.
        self.is_looping = hash((reply.token, content)) in self._steps
        self._fruitless = self._fruitless + 1 if content in self._contents else 0
        self._steps.add(hash((reply.token, content)))
        self._contents.add(content)
        if self.is_looping:
            return "its resumption tokens go round in a loop, so the list may be incomplete"
        if reply.token and self._fruitless >= MOST_FRUITLESS_PAGES:
            return f"{MOST_FRUITLESS_PAGES} replies in a row brought nothing new"
        return None
