"""The real sentence model, for the tests of suggestions."""

import os

import pytest

from harvester.config.subjects import SubjectSettings
from pipelines.subjects import model


def require_model():
    """Tests download nothing. A missing model fails the test in CI, and skips it elsewhere."""
    if model.missing_extra() or not model.folder_of(SubjectSettings().model).exists():
        message = "the language model is missing: run make model"
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
