"""Stands between a connection and aiohttp, whose parser refuses much that old servers send."""

import asyncio
import re
from collections.abc import Callable
from typing import Any

import aiohttp
from aiohttp.connector import Connection

from harvester.net.heads import tidy_head

LONGEST_HEAD = 256 * 1024

_START = re.compile(rb"HTTP/", re.IGNORECASE)
_END = re.compile(rb"\n\r?\n")
_LINE_END = re.compile(rb"\n")
_CHUNK_SIZE = re.compile(rb"\s*(?:0[xX])?([0-9a-fA-F]{1,12})\b")
# What a script printed after its last response may come before the next one.
_LONGEST_JUNK = 1024
_NO_HTTP = b"no HTTP\r\n\r\n"


class LenientConnector(aiohttp.TCPConnector):
    async def connect(self, *arguments: Any, **options: Any) -> Connection:
        connection = await super().connect(*arguments, **options)
        if connection.transport is not None and connection.protocol is not None:
            connection.transport.set_protocol(Framing(connection.protocol, connection.protocol.force_close))
        return connection


class Framing(asyncio.Protocol):
    """Passes on one response with a tidy head and tidy chunks, and nothing of what follows it."""

    def __init__(self, inner: asyncio.Protocol, on_surplus: Callable[[], None]) -> None:
        self._inner = inner
        self._on_surplus = on_surplus
        self._buffer = memoryview(b"")
        """A view, since copying a page costs more than all else that is done here."""
        self._out: list[bytes | memoryview] = []
        self._step: Callable[[], bool] = self._head
        self._left = 0
        self._is_chunked = False

    def data_received(self, data: bytes) -> None:
        self._buffer = memoryview(b"".join([self._buffer, data]) if self._buffer else data)
        try:
            while self._buffer and self._step():
                pass
        except ValueError:
            self._out.append(_NO_HTTP)
            self._take(len(self._buffer))
            self._step = self._surplus
        if self._out:
            out, self._out = b"".join(self._out), []
            self._inner.data_received(out)

    def eof_received(self) -> bool | None:
        if self._step == self._head and self._buffer:
            self._inner.data_received(_NO_HTTP)
        return self._inner.eof_received()

    def connection_lost(self, exc: Exception | None) -> None:
        self._inner.connection_lost(exc)

    def pause_writing(self) -> None:
        self._inner.pause_writing()

    def resume_writing(self) -> None:
        self._inner.resume_writing()

    def _head(self) -> bool:
        start = _START.search(self._buffer, 0, _LONGEST_JUNK)
        end = start and _END.search(self._buffer, start.end())
        if not start or not end:
            if len(self._buffer) > (LONGEST_HEAD if start else _LONGEST_JUNK):
                raise ValueError("no head")
            return False
        head = tidy_head(bytes(self._take(end.end())[start.start() :]))
        if head.status >= 200:
            self._out.append(head.text)
            self._is_chunked, self._left = head.is_chunked, 2**62 if head.length is None else head.length
            self._step = self._chunk_size if head.is_chunked else self._body
        return True

    def _body(self) -> bool:
        data = self._take(self._left)
        self._left -= len(data)
        self._out += [b"%x\r\n" % len(data), data, b"\r\n"] if self._is_chunked else [data]
        if not self._left:
            self._step = self._chunk_size if self._is_chunked else self._surplus
        return True

    def _chunk_size(self) -> bool:
        if not (end := _LINE_END.search(self._buffer, 0, _LONGEST_JUNK)):
            if len(self._buffer) >= _LONGEST_JUNK:
                raise ValueError("no chunk")
            return False
        if line := bytes(self._take(end.end())).strip():
            if not (size := _CHUNK_SIZE.match(line)):
                raise ValueError("no chunk")
            self._left = int(size[1], 16)
            self._step = self._body if self._left else self._surplus
            if not self._left:
                self._out.append(b"0\r\n\r\n")
        return True

    def _surplus(self) -> bool:
        if bytes(self._take(len(self._buffer))).strip():
            self._on_surplus()
        return False

    def _take(self, count: int) -> memoryview:
        taken, self._buffer = self._buffer[:count], self._buffer[count:]
        return taken
