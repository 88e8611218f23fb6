"""Small documents of each kind."""

from io import BytesIO
from struct import pack
from zipfile import ZIP_DEFLATED, ZipFile

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'


def pdf(lines=(), info=None, xmp=None, password=None, pages=1, content=b""):
    """`lines` are pairs of a size and a text, written in Windows-1251 as older programs did."""
    writer = PdfWriter()
    first, *_ = (writer.add_blank_page(600, 800) for _ in range(pages))
    font = _dictionary(Type="/Font", Subtype="/Type1", BaseFont="/Helvetica", Encoding="/WinAnsiEncoding")
    first[NameObject("/Resources")] = _dictionary(Font=_dictionary(F1=font))
    for number, (size, text) in enumerate(lines):
        content += (
            f"BT /F1 {size} Tf 50 {750 - 30 * number} Td <{text.encode('cp1251').hex()}> Tj ET\n".encode()
        )
    stream = DecodedStreamObject()
    stream.set_data(content)
    first.replace_contents(stream.flate_encode())
    writer.add_metadata({f"/{key}": value for key, value in (info or {}).items()})
    if xmp:
        rdf = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
        writer.xmp_metadata = (
            f"<rdf:RDF {rdf} {DC}><rdf:Description>{xmp}</rdf:Description></rdf:RDF>".encode()
        )
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    writer.write(output := BytesIO())
    return output.getvalue()


def archive(parts):
    with ZipFile(output := BytesIO(), "w", ZIP_DEFLATED) as opened:
        for name, text in parts.items():
            opened.writestr(name, text, compress_type=0 if name == "mimetype" else None)
    return output.getvalue()


def docx(core="", lines=(), prologue=""):
    word = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    paragraphs = "".join(
        f'<w:p><w:r><w:rPr><w:sz w:val="{2 * size}"/></w:rPr><w:t>{text}</w:t></w:r></w:p>'
        for size, text in lines
    )
    return archive(
        {
            "docProps/core.xml": f"{prologue}<coreProperties {DC}>{core}</coreProperties>",
            "docProps/app.xml": "<Properties><Pages>7</Pages></Properties>",
            "word/document.xml": f"<w:document {word}><w:body>{paragraphs}</w:body></w:document>",
        }
    )


def odt(meta="", text="", manifest=""):
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "meta.xml": f'<meta {DC} xmlns:m="urn:m">{meta}<m:document-statistic m:page-count="3"/></meta>',
            "content.xml": f'<content xmlns="urn:t">{text}</content>',
        }
    )


def epub(metadata):
    return archive(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="book/a.opf"/></container>',
            "book/a.opf": f'<package {DC} xmlns:opf="urn:opf"><metadata>{metadata}</metadata></package>',
        }
    )


def _dictionary(**entries):
    return DictionaryObject(
        {
            NameObject(f"/{key}"): NameObject(value) if isinstance(value, str) else value
            for key, value in entries.items()
        }
    )


def compound_file(properties, code_page=1251):
    """A file of Office 97 with one stream, its summary. `properties` are texts by their numbers."""
    values = {1: pack("<IH2x", 2, code_page)}
    for number, text in properties.items():
        data = text.encode(f"cp{code_page}") + b"\0"
        values[number] = pack("<II", 30, len(data)) + data.ljust(-(-len(data) // 4) * 4, b"\0")
    index, at = b"", 8 + 8 * len(values)
    for number, value in values.items():
        index, at = index + pack("<II", number, at), at + len(value)
    summary = pack("<HH20xI16xIII", 0xFFFE, 0, 1, 48, at, len(values)) + index + b"".join(values.values())

    def entry(name, kind, child, start, size):
        encoded = f"{name}\0".encode("utf-16-le")
        return pack("<64sHBBiii36xiQ", encoded, len(encoded), kind, 1, -1, -1, child, start, size)

    # Sector 0 is the allocation table, 1 the directory, and 2 to 9 the stream.
    header = pack(
        "<8s16x5H6x5IiIiII",
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        62,
        3,
        0xFFFE,
        9,
        6,
        0,
        1,
        1,
        0,
        4096,
        -2,
        0,
        -2,
        0,
        0,
    )
    table = pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("\x05SummaryInformation", 2, -1, 2, 4096)
    return (
        header.ljust(512, b"\xff")
        + table.ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + summary.ljust(4096, b"\0")
    )


def djvu(pages, annotation=b""):
    def chunk(name, content):
        return name + len(content).to_bytes(4) + content + bytes(len(content) % 2)

    shared = chunk(b"FORM", b"DJVI" + chunk(b"ANTa", annotation))
    return b"AT&T" + chunk(
        b"FORM", b"DJVM" + shared + chunk(b"FORM", b"DJVU" + chunk(b"INFO", bytes(9))) * pages
    )
