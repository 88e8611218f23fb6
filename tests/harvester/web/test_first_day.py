"""A new librarian's first day, in real Chromium and in Ukrainian, with no command but `serve`."""

import re
import threading
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser import go, new_page, press
from tests.support.web import PASSWORD, page_with, served


def test_from_an_empty_folder_to_a_delivery_for_irbis(chromium, serve):
    titles = {f"/books/{number}": f"Водяні млини, том {number}" for number in range(3)}
    titles |= {f"/{part}/{number}": f"{part} {number}" for part in ("shop", "news") for number in range(30)}
    links = "".join(f'<a href="{path}">{title}</a> ' for path, title in titles.items())
    pages = {path: page_with(f"Про це: {title}.", Title=title) for path, title in titles.items()}
    site = serve({"/": page_with(links, Title="Міська бібліотека"), **pages})
    Path("harvester.toml").write_text("[crawl]\ndelay = 0\n[web]\nallow_private_addresses = true\n", "utf-8")
    with served() as server, new_page(chromium, server.origin, "uk") as page:
        page.goto(server.link)
        page.get_by_label("Назва бібліотеки").fill("Міська бібліотека")
        page.get_by_label("Код бібліотеки").fill("UA-MB")
        page.get_by_label("Ім’я користувача").fill("олена")
        for field in page.locator("[type=password]").all():
            field.fill(PASSWORD)
        page.get_by_label("Адреса сайту").fill(site.url())
        press(page, "Зберегти й продовжити")
        press(page, "Спробувати")
        expect(page.locator("#trial")).to_contain_text("Водяні млини, том 0")
        page.get_by_role("checkbox", name="shop").uncheck()

        site.requests.clear()
        may_answer, last = threading.Event(), site.pages["/news/29"]
        site.pages["/news/29"] = lambda _: may_answer.wait(120) and last
        press(page, "Додати")
        expect(page.get_by_role("progressbar")).to_be_visible()
        press(page, "Зупинити")
        may_answer.set()
        press(page, "Зібрати зараз")
        expect(page.locator("#progress [role=status]")).to_contain_text("Завершено")
        expect(page.locator("#progress")).to_contain_text(
            re.compile("34 записи.*Наступне збирання", re.DOTALL)
        )
        assert not [path for path in site.paths() if "shop" in path]

        # A section of thirty pages is hidden for good in four actions.
        go(page, "Джерела")
        page.locator("#standings th a").click()
        page.get_by_role("checkbox", name="news").uncheck()
        press(page, "Зберегти розділи")

        go(page, "Передавання")
        page.get_by_label("Бібліотечна система").select_option("IRBIS")
        press(page, "Додати")
        press(page, "Сформувати наступний файл")
        with page.expect_download() as download:
            page.locator("a[download]").click()
        text = download.value.path().read_text("utf-8")
    assert (text.count("*****"), text.count("#200: ^AВодяні млини"), "UA-MB" in text) == (4, 3, True)
