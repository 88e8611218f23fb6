"""Serves generated sites on loopback for the crawl benchmark, and prints their addresses.

A page is made from its number alone, so a site of any size takes no disk and little of the machine.
"""

import argparse
import asyncio
import random
import re
from functools import partial

FAN_OUT = 10

_WORDS = [
    "бібліотека", "історія", "місто", "видання", "рукопис", "фонд", "каталог", "дослідження", "наука",
    "культура", "архів", "часопис", "колекція", "виставка", "читач", "пам'ятка", "освіта", "мова", "земля",
    "громада", "спадщина", "книга", "мапа", "лист", "про", "для", "та", "що", "від",
]  # fmt: skip
_NAMES = ("Коваль, Олена", "Шевчук, Андрій", "Мельник, Ірина", "Бондар, Тарас", "Ткаченко, Марія")
_REQUEST = re.compile(rb"GET /(?:item/(\d+))? ")


def sentence(dice: random.Random, length: int) -> str:
    return " ".join(dice.choices(_WORDS, k=length)).capitalize()


class Template:
    """What a publishing system puts round every text: scripts, styles and menus, mostly of other sites."""

    def __init__(self, kilobytes: int) -> None:
        dice = random.Random(kilobytes)
        rules = "".join(
            f".block-{n} > a:hover {{ margin: {n}px; color: #345 }}\n" for n in range(kilobytes * 4)
        )
        code = "".join(f"window.part{n} = function (a) {{ return a + {n} }};\n" for n in range(kilobytes * 6))
        self.head = f"<style>{rules}</style><script>{code}</script>"
        self.menu = "".join(
            f'<li class="menu-item item-{n}"><div class="row"><a href="{self._menu_link(n)}">'
            f"<span>{sentence(dice, 2)}</span></a></div></li>"
            for n in range(kilobytes * 3 // 2)
        )
        self.paragraphs = [f"<p>{sentence(dice, 60)}.</p>" for _ in range(500)]
        self.length = max(1, kilobytes // 4)

    @staticmethod
    def _menu_link(number: int) -> str:
        return f"/item/{number % FAN_OUT + 1}" if number % 5 == 0 else f"https://partner.invalid/s/{number}"

    def page(self, number: int, pages: int) -> bytes:
        """Every other page has Dublin Core; the rest leave it to the fallbacks."""
        dice = random.Random(number)
        title, name = f"{sentence(dice, 5)} {number}", dice.choice(_NAMES)
        date = f"{dice.randint(1995, 2024)}-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}"
        tags = {"title": title, "creator": name, "date": date, "description": sentence(dice, 25)}
        meta = "".join(f'<meta name="DC.{key}" content="{value}">' for key, value in tags.items())
        children = range(number * FAN_OUT + 1, min(pages, (number + 1) * FAN_OUT + 1))
        return (
            f'<!doctype html><html lang="uk"><head><meta charset="utf-8"><title>{title} | Бібліотека</title>'
            f"{meta * (number % 2)}{self.head}</head><body><nav><ul>{self.menu}</ul></nav><article>"
            f'<h1>{title}</h1><p class="byline">Автор: {name}</p><time datetime="{date}">{date}</time>'
            f"{''.join(dice.sample(self.paragraphs, self.length))}</article><aside>"
            + "".join(f'<a href="/item/{child}">Далі</a>' for child in children)
            + "</aside></body></html>"
        ).encode()


async def answer(
    template: Template, pages: int, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
) -> None:
    try:
        while request := await reader.readuntil(b"\r\n\r\n"):
            found = _REQUEST.match(request)
            body = template.page(int(found[1] or 0), pages) if found else b""
            head = b"HTTP/1.1 %b\r\nContent-Type: text/html; charset=utf-8\r\nContent-Length: %d\r\n\r\n"
            writer.write(head % (b"200 OK" if found else b"404 Not Found", len(body)) + body)
    except (asyncio.IncompleteReadError, ConnectionError):
        writer.close()


async def serve(sites: int, pages: int, kilobytes: int) -> None:
    handler = partial(answer, Template(kilobytes), pages)
    servers = [await asyncio.start_server(handler, "127.0.0.1", 0) for _ in range(sites)]
    print(*(f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/" for server in servers), flush=True)
    await asyncio.Event().wait()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ("sites", "pages", "kilobytes"):
        parser.add_argument(argument, type=int)
    asyncio.run(serve(**vars(parser.parse_args())))
