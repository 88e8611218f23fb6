"""Reading the Accept and Accept-Language headers."""

import re
from collections.abc import Sequence

_WEIGHT = re.compile(r";\s*q\s*=\s*([01](?:\.\d*)?|\.\d+)", re.ASCII)


def ranked(header: str) -> list[str]:
    """The values that the client takes, the most wanted first."""
    weights = _weights(header)
    return sorted(filter(weights.__getitem__, weights), key=weights.__getitem__, reverse=True)


def best_media_type(header: str, offered: Sequence[str]) -> str | None:
    """Among equals a type that is named wins over a wildcard, and then the first offered."""
    weights = _weights(header) or {"*/*": 1.0}

    def merit(media_type: str) -> tuple[float, bool]:
        patterns = (media_type, f"{media_type.partition('/')[0]}/*", "*/*")
        return next((weights[p] for p in patterns if p in weights), 0.0), media_type in weights

    best = max(offered, key=merit)
    return best if merit(best)[0] else None


def _weights(header: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in header.lower().split(","):
        if value := item.partition(";")[0].strip():
            weight = _WEIGHT.search(item)
            weights.setdefault(value, float(weight[1]) if weight else 1.0)
    return weights
