"""The `[subjects]` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SubjectSettings:
    scheme: str = ""
    """That of the suggested classes. Without one it is UDC, or DDC if the records learnt mostly have that."""
    model: str = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
    """A sentence model's name at huggingface.co, or its folder."""
    after_harvest: bool = True
    """Whether a harvest ends by suggesting for its records, in a store where suggestions are in use."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "scheme", scheme_name(self.scheme))
        if not self.model.strip():
            raise ValueError("the model is empty; name its folder or remove the line")


def scheme_name(typed: str) -> str:
    name = typed.strip().upper()
    return {"УДК": "UDC", "ДДК": "DDC", "ББК": "BBK"}.get(name, name)
