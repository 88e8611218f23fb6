"""Former names of what is in `pipelines.fetch`."""

from pipelines.fetch import Fetch as Visit
from pipelines.fetch import Verdict

__all__ = ["Verdict", "Visit"]
