"""The languages of a resource, and of its single values."""

from collections.abc import Sequence

from mappings.model import Statement
from mappings.normal.detection import is_in_script_of, phrase_language
from mappings.normal.languages import language_code
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank_lists
from pipelines.choose.trust import by_origin, distinct, is_bibliographic, is_of_item


def languages(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("language")
    lists = by_origin(one for one in found if one.scheme)
    told = next((codes[0].value for codes in lists if codes[0].origin == "text"), None)
    of_item = {one.value for codes in lists for one in codes if _is_stated(one)}
    titles = [one.value for one in evidence.own("title") if is_bibliographic(one)]

    if (
        len(of_titles := set(map(phrase_language, titles))) == 1
        and (code := of_titles.pop())
        and code != told
    ):
        lists.append([Statement("language", code, "text", scheme="ISO639-2", tag="title")])

    def signs(codes: Sequence[Statement]) -> Signs:
        first, values = codes[0], [one.value for one in codes]
        is_contradicted = told is not None and told not in values
        return {
            "names_several": len(codes) > 1 and is_bibliographic(first),
            "fits_text": told in values and first.origin != "text",
            "contradicts_text": is_contradicted and not _is_stated(first) and first.tag != "title",
            "contradicts_item": bool(of_item) and of_item.isdisjoint(values),
            "fits_no_title": bool(titles)
            and not any(may_be_in(one, code) for one in titles for code in values),
        }

    def key(codes: Sequence[Statement]) -> str | None:
        code = told if any(one.value == told for one in codes) else codes[0].value
        return "nor" if code in ("nob", "nno") else code

    chosen = evidence.take(rank_lists("language", lists, signs, key))
    words = [one for one in found if not one.scheme and is_bibliographic(one)]
    return distinct([*chosen, *words], lambda one: one.value)


def _is_stated(found: Statement) -> bool:
    """Whether it is said of the item, and not of the interface."""
    return is_of_item(found) or found.origin == "rows"


def work_language(evidence: Evidence) -> str | None:
    return next((one.value for one in evidence.chosen["language"] if one.scheme), None)


def may_be_in(text: str, code: str) -> bool:
    """Whether neither the script of a few words nor the commonest of them speak against a language."""
    return is_in_script_of(text, code) and phrase_language(text) in (None, code)


def language_of(found: Statement) -> str | None:
    """A repository marks every value with its own language, so the words themselves go first."""
    marked = found.lang and language_code(found.lang)
    return marked if marked and may_be_in(found.value, marked) else phrase_language(found.value)
