"""Licences: the standard address of each, and its name in words."""

import re

from mappings.normal.tables import table

_ADDRESS = re.compile(
    r"(?i)creativecommons\.org/(?:licenses|publicdomain|l|p)/(by(?:-n[cd]|-sa){0,2}|zero|mark)/(\d\.\d)"
    r"(?:/((?!deed|legal)[a-z]{2}|igo)(?![\w.-]))?"
)
_SIGN = re.compile(r"(?i)\bcc[ _-]?(?:by\b|by_|0\b|zero\b)|creative ?commons|^attribution[ -]")
_VERSION = re.compile(r"(?<![\d.])([1-4]\.[05])(?!\.?\d)")
_LONGEST_NAME = 110
_PUBLIC_DOMAIN = {"zero": "CC0", "mark": "Public Domain Mark"}


def creative_commons(text: str) -> str | None:
    """The standard address of the licence that a text links to, or names with its version."""
    if found := _ADDRESS.search(text):
        return _address(found[1].lower(), found[2], (found[3] or "").lower())
    if not (sign := _SIGN.search(text)):
        return None
    name = text[sign.start() : sign.start() + _LONGEST_NAME].lower()
    if re.search(r"cc[ _-]?0\b|\bzero\b", name):
        return _address("zero", "1.0")
    if not (version := _VERSION.search(name)):
        return None
    terms = table("licences")["terms"].items()
    codes = [code for code, words in terms if re.search(rf"(?<![a-z])(?:{'|'.join(words)})", name)]
    return _address("-".join(codes), version[1]) if "by" in codes else None


def licence_name(url: str) -> str | None:
    """`CC BY-NC 4.0` for that licence's address; None for an address that is not known."""
    if found := _ADDRESS.search(url):
        code = found[1].lower()
        name = _PUBLIC_DOMAIN.get(code) or f"CC {code.upper()}"
        return f"{name} {found[2]} {(found[3] or '').upper()}".strip()
    known = table("licences")["names"].items()
    return next((str(name) for part, name in known if part in url.lower()), None)


def _address(code: str, version: str, port: str = "") -> str:
    family = "publicdomain" if code in _PUBLIC_DOMAIN else "licenses"
    return f"https://creativecommons.org/{family}/{code}/{version}/{port and f'{port}/'}"
