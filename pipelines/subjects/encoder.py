"""Texts as vectors of a multilingual sentence model, in which like subjects lie close in any language."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from onnxruntime import InferenceSession, SessionOptions
from tokenizers import Tokenizer

GRAPH = "encoder.onnx"
WORDS = "words.npy"
TOKENIZER = "tokenizer.json"

# Time grows with the tokens, and a title with its first sentence says what a work is about.
_MOST_TOKENS = 48
_MOST_CHARACTERS = 500


class Encoder:
    """`folder` is what `conversion.convert` wrote."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        tokenizer = Tokenizer.from_file(str(folder / TOKENIZER))
        tokenizer.padding = tokenizer.truncation = None
        self._tokenizer = tokenizer.compile()
        words = np.load(folder / WORDS, mmap_mode="r")
        self._first_word, self._width = words.offset, words.shape[1]
        options = SessionOptions()
        # One core is left to the catalogue's readers, and a second thread mostly spins.
        options.intra_op_num_threads = 1
        self._session = InferenceSession(folder / GRAPH, options, ["CPUExecutionProvider"])

    def encode(self, text: str) -> np.ndarray:
        """Of length 1, in float16. Texts go singly, so that none is padded or depends on its neighbours."""
        ids = self._tokenizer.encode(text[:_MOST_CHARACTERS].encode(errors="replace").decode()).ids
        ids = [*ids[:-1][: _MOST_TOKENS - 1], ids[-1]]
        inputs = {"words": self._word_vectors(ids)[None], "positions": np.arange(len(ids))[None]}
        vector: np.ndarray = self._session.run(None, inputs)[0][0].mean(axis=0)
        return np.asarray(vector / np.linalg.norm(vector), "<f2")

    def encode_cached(self, texts: Sequence[str], digest: str) -> np.ndarray:
        """A row for each text. They are kept beside the model, under a hash of them all."""
        path = self._folder / f"phrases-{digest}.npy"
        if not path.exists():
            draft = path.with_name(f"{os.getpid()}-{path.name}")
            np.save(draft, np.array(list(map(self.encode, texts))).reshape(-1, self._width))
            draft.replace(path)
        return np.asarray(np.load(path), np.float32)

    def _word_vectors(self, ids: Sequence[int]) -> np.ndarray:
        """Read, since a mapped file would come to stand in memory whole."""
        rows = np.empty((len(ids), self._width), "<f2")
        with (self._folder / WORDS).open("rb", buffering=0) as file:
            for row, word in zip(rows, ids, strict=True):
                file.seek(self._first_word + word * row.nbytes)
                file.readinto(row)
        return rows.astype(np.float32)
