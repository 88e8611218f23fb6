"""The words of texts as TF-IDF rows. They tell apart what the sentence model blurs, within one language."""

import re
import zlib
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from sklearn.preprocessing import normalize

WIDTH = 2**20

_WORD = re.compile(r"[^\W\d_]{3,}")
# The first letters of a word stand for it in any inflection, in every language alike.
_SHORT_STEM, _LONG_STEM = 5, 9
_MOST_POSTINGS = 4000


def terms_of(text: str) -> np.ndarray:
    """Hashes, one an occurrence. The first sentence, which is the title, counts twice."""
    words = _WORD.findall(f"{text.partition('. ')[0]} {text}".lower().replace("ё", "е"))
    stems = [word[:_SHORT_STEM] for word in words] + [w[:_LONG_STEM] for w in words if len(w) > _SHORT_STEM]
    return np.array([zlib.crc32(stem.encode()) % WIDTH for stem in stems], "<u4")


def counted(texts: Sequence[np.ndarray]) -> csr_array:
    ends = np.cumsum([0, *map(len, texts)]).astype(np.int32)
    columns = np.concatenate([np.empty(0, np.int32), *texts], dtype=np.int32, casting="unsafe")
    counts = csr_array((np.ones(len(columns), np.float32), columns, ends), shape=(len(texts), WIDTH))
    counts.sum_duplicates()
    return counts


def rarities(counts: csr_array) -> np.ndarray:
    """Inverse document frequencies."""
    return np.asarray(1 + np.log((1 + counts.shape[0]) / (1 + _frequencies(counts))), np.float32)


def weighted(counts: csr_array, rarity: np.ndarray) -> csr_array:
    """Rows of length 1."""
    values = np.log(counts.data)
    values += 1
    values *= rarity[counts.indices]
    rows = csr_array((values, counts.indices, counts.indptr), shape=counts.shape)
    return normalize(rows, copy=False) if rows.shape[0] else rows


def postings(counts: csr_array, rarity: np.ndarray) -> csr_array:
    """A row for each term, but for the commonest: they cost most of a comparison and tell little."""
    rows = weighted(counts, rarity)
    rows.data[(_frequencies(counts) > _MOST_POSTINGS)[rows.indices]] = 0
    by_term = rows.T.tocsr()
    by_term.eliminate_zeros()
    return by_term


def _frequencies(counts: csr_array) -> np.ndarray:
    """In how many texts each term is."""
    texts = np.zeros(WIDTH, np.int32)
    np.add.at(texts, counts.indices, 1)
    return texts
