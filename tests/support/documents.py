"""Small PDF, EPUB, DOCX and ODT files."""

from io import BytesIO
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
