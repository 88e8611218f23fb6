"""Getting the sentence model, and keeping its converted form in the user's cache."""

import hashlib
import shutil
from importlib.util import find_spec
from pathlib import Path

from mappings.errors import HarvesterError

_FILES = ("config.json", "tokenizer.json", "model.safetensors")
_PACKAGES = ("huggingface_hub", "onnx", "onnxruntime", "safetensors", "sklearn", "tokenizers")
# Raise it when `conversion` writes something else.
_LAYOUT = 1


def missing_extra() -> str | None:
    if all(map(find_spec, _PACKAGES)):
        return None
    return 'suggestions need the extra "subjects"; in the project\'s folder run: pip install ".[subjects]"'


def folder_of(model: str) -> Path:
    """Where the converted model is, or will be."""
    from platformdirs import user_cache_path

    mark = hashlib.sha256(f"{_LAYOUT} {model}".encode()).hexdigest()[:12]
    return user_cache_path("dc-harvester", appauthor=False) / f"model-{mark}"


def prepare(model: str) -> Path:
    """Converts the model the first time. `model` is a folder, or a name at huggingface.co."""
    if reason := missing_extra():
        raise HarvesterError(reason)
    if (folder := folder_of(model)).exists():
        return folder
    from filelock import FileLock

    from pipelines.subjects.conversion import convert

    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            source, draft = _fetched(model), folder.with_suffix(".part")
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            convert(source, draft)
            draft.rename(folder)
    return folder


def _fetched(model: str) -> Path:
    folder = Path(model)
    if not folder.is_absolute():
        from huggingface_hub import snapshot_download

        try:
            folder = Path(snapshot_download(model, allow_patterns=list(_FILES)))
        except Exception as error:  # The hub's client passes on those of its HTTP library too.
            raise HarvesterError(
                f"the model {model} could not be downloaded from huggingface.co ({type(error).__name__});"
                f" put its {', '.join(_FILES)} in a folder, and name that as [subjects] model"
            ) from error
    if missing := [name for name in _FILES if not (folder / name).is_file()]:
        raise HarvesterError(f"the model {model} lacks {', '.join(missing)}; see [subjects] model")
    return folder
