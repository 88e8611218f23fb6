"""Whole pages as the software of Ukrainian and Russian libraries makes them."""

from mappings.model import Host
from tests.support.pages import RUSSIAN, UKRAINIAN, describe, metas, page, read, values


def summary(found):
    return found.title, found.creators, found.date, found.languages


DSPACE_BODY = f"""
<header class="navbar"><a href="/">Головна</a><a href="/browse?type=author">Автори</a></header>
<main><ol class="breadcrumb"><li><a href="/">Репозитарій СУ</a></li></ol><table class="itemDisplayTable">
<tr><td class="metadataFieldLabel">Назва:&nbsp;</td><td>Мапи Поділля: джерела і датування</td></tr>
<tr><td class="metadataFieldLabel">Автори:&nbsp;</td><td><a class="author" href="/browse?value=1">Коваль,
  Олена Миколаївна</a><br><a class="author" href="/browse?value=2">Шевчук, Ігор</a></td></tr>
<tr><td class="metadataFieldLabel">Ключові слова:&nbsp;</td><td>картографія; Поділля</td></tr>
<tr><td class="metadataFieldLabel">Дата публікації:&nbsp;</td><td>2014</td></tr>
<tr><td class="metadataFieldLabel">Видавництво:&nbsp;</td><td>Степовий університет</td></tr>
<tr><td class="metadataFieldLabel">Короткий огляд (реферат):&nbsp;</td><td>{UKRAINIAN}</td></tr>
</table></main><footer>DSpace Software Copyright © 2002-2013</footer>"""
DSPACE_TITLE = "Репозитарій СУ: Мапи Поділля: джерела і датування"
DSPACE_URL = "https://dspace.example/jspui/handle/123456789/77"
DSPACE_SUMMARY = (
    "Мапи Поділля: джерела і датування", ["Коваль, Олена Миколаївна", "Шевчук, Ігор"], "2014", ["ukr"],
)  # fmt: skip


def test_dspace_item():
    tags = metas(
        ("Generator", "DSpace 6.3"),
        ("DC.creator", "Коваль, Олена Миколаївна"),
        ("DC.creator", "Шевчук, Ігор"),
        ("DCTERMS.dateAccepted", "2019-03-01T09:00:00Z"),
        ("DCTERMS.issued", "2014"),
        ("DC.identifier", "http://localhost:8080/jspui/handle/123456789/77"),
        ("DC.language", "uk_UA"),
        ("DC.subject", "картографія"),
        ("DC.title", "Мапи Поділля: джерела і датування"),
        ("DC.type", "Article"),
        ("citation_title", "Мапи Поділля: джерела і датування"),
        ("citation_author", "Коваль, Олена Миколаївна"),
        ("citation_author", "Шевчук, Ігор"),
        ("citation_keywords", "Картографія; Поділля"),
        ("citation_date", "2014"),
        ("citation_pdf_url", "http://localhost:8080/jspui/bitstream/123456789/77/1/mapy.pdf"),
    )
    html = page(tags, DSPACE_BODY, DSPACE_TITLE, "en")
    found = describe(html, DSPACE_URL)
    assert summary(found) == DSPACE_SUMMARY
    assert values(found, "subject") == ["картографія", "Поділля"]
    assert values(found, "identifier") == [DSPACE_URL]
    assert not any(one.guess for one in found.statements)
    assert read(html, DSPACE_URL).oai_endpoint == "https://dspace.example/oai/request"


def test_dspace_item_without_its_tags():
    found = describe(page("", DSPACE_BODY, DSPACE_TITLE), DSPACE_URL)
    assert summary(found) == DSPACE_SUMMARY
    assert values(found, "publisher") == ["Степовий університет"]
    assert values(found, "subject") == ["картографія", "Поділля"]
    assert values(found, "description")[0].startswith("У відділі краєзнавства")


def test_ojs_article():
    tags = metas(
        ("generator", "Open Journal Systems 3.3.0.8"),
        ("DC.Creator.PersonalName", "Олена Коваль"),
        ("DC.Date.created", "2021-06-30"),
        ("DC.Date.dateSubmitted", "2021-02-11"),
        ("DC.Date.issued", "2021-06-30"),
        ("DC.Format", "application/pdf"),
        ("DC.Identifier.pageNumber", "45-52"),
        ("DC.Identifier.DOI", "10.5555/kv.2021.45"),
        ("DC.Language", "uk"),
        ("DC.Rights", "Авторське право (c) 2021 Олена Коваль"),
        ("DC.Rights", "https://licence.example/by/4.0"),
        ("DC.Source", "Краєзнавчий вісник"),
        ("DC.Source.ISSN", "0378-5955"),
        ("DC.Source.Issue", "3"),
        ("DC.Source.URI", "https://ojs.example/index.php/kv"),
        ("DC.Title", "Землеміри Поділля"),
        ("DC.Title.Alternative", "The surveyors of Podillia"),
        ("DC.Type", "Text.Serial.Journal"),
        ("DC.Type.articleType", "Статті"),
        ("citation_journal_title", "Краєзнавчий вісник"),
        ("citation_author", "Олена Коваль"),
        ("citation_author_institution", "Степовий університет"),
        ("citation_title", "Землеміри Поділля"),
        ("citation_date", "2021/06/30"),
    )
    url = "https://ojs.example/index.php/kv/article/view/45"
    html = page(tags, f"<h1>Землеміри Поділля</h1><p>УДК 528(091)</p>{UKRAINIAN}", "Землеміри Поділля | КВ")
    found = describe(html, url)
    assert summary(found) == ("Землеміри Поділля", ["Коваль, Олена"], "2021-06-30", ["ukr"])
    assert found.host == Host("Краєзнавчий вісник", "0378-5955", None, None, "3", "45-52")
    assert values(found, "title.alternative") == ["The surveyors of Podillia"]
    assert values(found, "subject") == ["528(091)"]
    assert values(found, "type") == ["Text.Article"]
    assert values(found, "date.created") == []
    assert values(found, "format") == ["text/html", "application/pdf"]
    assert values(found, "source") == []
    assert len(found.all("rights")) == 2
    assert read(html, url).oai_endpoint == "https://ojs.example/index.php/kv/oai"


def test_joomla_article():
    body = f"""
    <div id="header"><h1><a href="/">Степова обласна бібліотека</a></h1>
    <span>Неділя, 20 грудня 2026</span></div>
    <div class="moduletable"><h3>Останні новини</h3><p>12.12.2026</p></div>
    <div class="item-page"><h2><a href="/novyny/41-mapy">Виставка старих мап</a></h2>
    <dl class="article-info"><dd class="category-name">Категорія: <a href="/novyny">Новини</a></dd>
    <dd class="published">Опубліковано: Середа, 14 жовтня 2015, 11:20</dd>
    <dd class="createdby">Автор: Ірина Мельник</dd><dd class="hits">Перегляди: 2015</dd></dl>
    {UKRAINIAN}</div>"""
    head = metas(("author", "Super User"), ("generator", "Joomla! - Open Source Content Management"))
    found = describe(page(head, body, "Степова обласна бібліотека - Виставка старих мап", "en-gb"))
    assert summary(found) == ("Виставка старих мап", ["Мельник, Ірина"], "2015-10-14", ["ukr"])


def test_wordpress_post():
    body = f"""
    <header><h1 class="site-title">Блог районной библиотеки</h1></header><div class="content has-sidebar">
    <article class="post tag-comments"><h2 class="entry-title">Карты нашего уезда</h2>{RUSSIAN}
    <footer class="entry-meta">Опубликовано <time class="entry-date">3 марта, 2018</time>
    <span class="author vcard"><a href="/author/anna/">Анна Петрова</a></span></footer></article>
    <ol class="commentlist"><li><cite class="fn">Иван Сидоров</cite> <time>5 марта, 2018</time></ol></div>"""
    found = describe(page("", body, "Карты нашего уезда &#8212; Блог районной библиотеки", "ru-RU"))
    assert summary(found) == ("Карты нашего уезда", ["Петрова, Анна"], "2018-03-03", ["rus"])


def test_hand_made_page_in_windows_1251():
    html = f"""<HTML><HEAD><TITLE>Нова сторінка 1</TITLE></HEAD><BODY><TABLE><TR>
    <TD><A HREF="index.htm">На головну</A><BR><A HREF="fond.htm">Фонди</A></TD>
    <TD><P>УДК 912.43(477.43)<P ALIGN=right><I>Мельник І. В.</I>
    <P ALIGN=center><FONT SIZE=5><B>Плани повітових міст</B></FONT>{UKRAINIAN * 2}
    <HR><FONT SIZE=1>Дата створення: 05.02.2003</FONT></TABLE>"""
    found = describe(html.encode("cp1251"))
    assert summary(found) == ("Плани повітових міст", ["Мельник, І. В."], "2003-02-05", ["ukr"])
    assert values(found, "subject") == ["912.43(477.43)"]


def test_an_institutions_name_as_first_heading_is_no_title():
    body = f"<h1>Степова обласна універсальна наукова бібліотека</h1><h2>Правила користування</h2>{UKRAINIAN}"
    for title in ("Правила користування", "СОУНБ :: Правила користування"):
        assert describe(page("", body, title)).title == "Правила користування"


def test_home_page_is_the_site_as_a_whole():
    body = f"<h2>Виставка старих мап</h2><p class=date>14.10.2015</p><p>Автор: Ірина Мельник</p>{UKRAINIAN}"
    found = describe(page("", body, "Головна - Степова обласна бібліотека"), "https://lib.example/index.php")
    assert summary(found) == ("Степова обласна бібліотека", [], None, ["ukr"])
    assert values(found, "type") == ["Text.Homepage"]
    assert not found.main_title.guess
