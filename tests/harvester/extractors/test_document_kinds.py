"""FB2, DjVu, RTF, DOC, PPTX and text, and documents that only their link describes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.extractors.documents import read_document
from harvester.extractors.documents.contents import PART_BYTES
from harvester.extractors.documents.kinds import is_document
from harvester.extractors.documents.linked import title_in_link, unread_document, with_link_text
from harvester.extractors.page import Page
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.documents import DC, archive, compound_file, djvu, pdf

TITLE, AUTHOR = "Млини Поділля", "Олена Коваль"
TEXT = "Про водяні млини краю. " * 9
FB2 = f"""<?xml version="1.0" encoding="utf-8"?><FictionBook xmlns="urn:fb2"><description><title-info>
<author><first-name>Олена</first-name><last-name>Коваль</last-name></author><book-title>{TITLE}</book-title>
<annotation><p>Про млини.</p><p>І про греблі.</p></annotation><sequence name="Рідний край" number="4"/>
</title-info><document-info><author><nickname>scanner</nickname></author></document-info>
<publish-info><publisher>Основи</publisher><city>Київ</city><year>1998</year></publish-info>
</description><body><p>Над річкою стояв млин.</p></body></FictionBook>"""


def in_hex(text):
    return "".join(f"\\'{byte:02x}" for byte in text.encode("cp1251"))


def in_unicode(text):
    return "".join(f"\\u{ord(letter)}?" for letter in text)


def in_octal(text):
    return "".join(f"\\{byte:03o}" for byte in text.encode())


def rtf(content):
    fonts = r"{\fonttbl{\f0\fcharset0 Times;}{\f1\fcharset204 Times Cyr;}}"
    return rf"{{\rtf1\ansi\ansicpg1252{fonts}{content}}}".encode()


def pptx(core="", slide=""):
    parts = {"ppt/presentation.xml": "<p/>", "ppt/slides/slide1.xml": f'<sld xmlns="urn:p">{slide}</sld>'}
    return archive(parts | {"docProps/core.xml": f"<core {DC}>{core}</core>"})


SAMPLES = {
    "a.fb2": FB2.encode(),
    "cp1251.fb2": FB2.encode("cp1251"),
    "a.fb2.zip": archive({"book.fb2": FB2}),
    "a.rtf": rtf(rf"{{\info{{\title {in_unicode(TITLE)}}}{{\author\f1 {in_hex(AUTHOR)}}}}}"),
    "a.doc": compound_file({2: TITLE, 4: AUTHOR}),
    "a.djvu": djvu(3, f'(metadata (Title "{in_octal(TITLE)}") (author "{AUTHOR}"))'.encode()),
    "a.pptx": pptx(f"<dc:title>{TITLE}</dc:title><dc:creator>{AUTHOR}</dc:creator>"),
}


def read(body, name, limit=2**22, **headers):
    return read_document(Page(f"http://lib.example/{name}", body, name, headers), limit)


def described(body, name, link=""):
    return choose(normalise(with_link_text(read(body, name), link)), frozenset())


def values(description, element):
    return [one.value for one in description.all(element)]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_files_own_properties_come_before_its_link(name):
    found = described(SAMPLES[name], name, "Наша нова книга")
    assert (found.title, found.creators, found.review) == (TITLE, ["Коваль, Олена"], ())


def test_fb2_has_the_imprint_of_the_printed_book():
    found = described(SAMPLES["a.fb2"], "download?id=4")
    assert (found.date, [(one.value, one.place) for one in found.all("publisher")]) == (
        "1998",
        [("Основи", "Київ")],
    )
    assert (values(found, "description"), found.text) == (
        ["Про млини. І про греблі."],
        "Над річкою стояв млин.",
    )
    assert values(found, "relation") == ["Рідний край", "4"]


def test_djvu_has_its_pages_counted():
    assert "3 pages" in values(read(SAMPLES["a.djvu"], "a"), "format")


@pytest.mark.parametrize(
    "body",
    [
        rtf(rf"{{\header Сторінка\par}}\f1\fs40 {in_hex(TITLE)}\par\fs24 {in_hex(TEXT)}\par"),
        pptx(slide=f'<sp><ph type="ctrTitle"/><p><t>{TITLE}</t></p></sp><sp><p><t>{TEXT}</t></p></sp>'),
    ],
    ids=["rtf", "pptx"],
)
def test_the_largest_type_on_the_first_page_is_taken_for_the_title(body):
    assert described(body, "file").title == TITLE


def test_a_presentation_that_was_never_saved_has_only_its_templates_dates():
    dates = "<created>2006-08-16T00:00:00Z</created><modified>2011-08-01T00:00:00Z</modified>"
    assert described(pptx(f"<revision>1</revision>{dates}"), "a").date is None


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "utf-16"])
@pytest.mark.parametrize(("link", "title"), [("", "Список нових надходжень"), (TITLE, TITLE)])
def test_a_text_is_named_by_its_link_or_else_by_its_first_line(encoding, link, title):
    found = described("\r\nСписок нових надходжень\r\nКниги про історію краю".encode(encoding), "a.txt", link)
    assert (found.title, "title" in found.review) == (title, True)


@pytest.mark.parametrize("name", ["a.doc", "a.djvu", "a.rtf", "a.fb2", "a.pptx", "a.txt"])
def test_a_file_that_cannot_be_read_is_described_from_its_link_for_review(name):
    found = described(bytes(range(8)) * 250, name, f"{TITLE} (2 КБ)")
    assert (found.title, found.review, values(found, "format")[1:]) == (TITLE, ("title", "format"), ["2 kB"])


def test_a_file_that_was_not_fetched_has_the_size_that_its_server_declares():
    headers = {"content-type": "application/x-pdf", "content-length": "48000000"}
    found = unread_document(Page("http://lib.example/get", b"", "get", headers), "is over the size limit")
    assert values(found, "format") == ["application/pdf", "48.0 MB"]
    assert unread_document(Page("http://lib.example/a.mp4", b"", "a.mp4"), "is damaged") is None


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Звіт за 2019 рік (PDF, 1,2 МБ)", "Звіт за 2019 рік"),
        ("Завантажити: Звіт бібліотеки [doc]", "Звіт бібліотеки"),
        ("Annual report – DjVu 12 MB", "Annual report"),
        ("Download Annual report", "Annual report"),
        ("Open access in Ukraine", "Open access in Ukraine"),
        ("Скачать книгу в формате FB2", None),
        ("Download full text (PDF)", None),
        ("тут", None),
        ("zvit_2019.doc", None),
    ],
)
def test_what_a_link_says_of_the_work(text, title):
    assert title_in_link(text) == title


@pytest.mark.parametrize(
    ("name", "media_type", "verdict"),
    [
        ("a.DJVU", "application/octet-stream", True),
        ("get?id=4", "application/msword", True),
        ("list.txt", "text/plain; charset=windows-1251", True),
        ("cite?id=4", "text/plain", False),
        ("a.doc", "text/html", False),
        ("LICENSE.txt", "text/plain", False),
        ("thesis.pdf.txt", "text/plain", False),
        ("a.zip", "application/zip", False),
    ],
)
def test_which_addresses_promise_a_document(name, media_type, verdict):
    assert is_document(f"http://lib.example/{name}", media_type) is verdict


def test_a_citation_in_place_of_a_summary_gives_the_doi():
    found = described(pdf(info={"Subject": "Mill Studies, 4 (2020) 17. doi:10.1000/ms.17"}), "a.pdf")
    assert ("10.1000/ms.17" in values(found, "identifier"), values(found, "description")) == (True, [])


def test_only_the_start_of_a_long_file_is_parsed():
    late = rtf(" " * PART_BYTES + r"{\info{\title Mills}}")
    assert read(late, "a").title is None
    assert read(FB2.replace("<body>", "<body>" + "<p>а</p>" * PART_BYTES).encode(), "a").title == TITLE


@pytest.mark.parametrize("name", ["a.fb2.zip", "a.pptx"])
def test_a_packed_document_is_not_unpacked_past_the_limit(name):
    assert "over the size limit when it is unpacked" in read(SAMPLES[name], name, limit=100).warnings[0]


@given(st.sampled_from(list(SAMPLES)), st.integers(8, 1700), st.binary(min_size=1, max_size=8))
def test_damage_anywhere_raises_nothing(name, place, damage):
    body = SAMPLES[name]
    found = read(body[:place] + damage + body[place + len(damage) :], name)
    assert found is None or normalise(found).all("format")
