"""What a harvest did, whichever way its pages came in."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

Outcome = Literal[
    "new", "changed", "unchanged", "merged", "withdrawn", "restored", "skipped", "blocked", "failed"
]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
Line = tuple[Outcome, str, str]
"""What `Report.add` takes: an outcome, and for one that needs explaining the address and the reason."""

_ALWAYS_SHOWN = ("new", "changed", "skipped", "failed")
_MOST_EXAMPLES = 3
_MOST_REASONS = 100
_OTHER_REASONS = "other reasons"


@dataclass
class Reason:
    count: int = 0
    examples: list[str] = field(default_factory=list)


@dataclass
class Report:
    """Stays small however long the harvest: it counts pages, and keeps a few examples of each reason."""

    counts: Counter[Outcome] = field(default_factory=Counter)
    reasons: dict[tuple[Outcome, str], Reason] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    """Why the harvest as a whole failed, such as a host that does not answer."""
    interrupted: bool = False
    left: int | None = None
    """While a crawl runs, how many of the addresses that it knows are still due."""

    def add(self, outcome: Outcome, address: str = "", reason: str = "") -> None:
        self.counts[outcome] += 1
        if reason:
            self._explain(outcome, reason, Reason(1, [address] if address else []))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def absorb(self, other: "Report") -> None:
        self.counts.update(other.counts)
        for (outcome, text), reason in other.reasons.items():
            self._explain(outcome, text, reason)
        for note in other.notes:
            self.note(note)
        self.error = self.error or other.error
        self.interrupted |= other.interrupted
        self.left = self.left if other.left is None else other.left

    def summary(self) -> str:
        shown = (outcome for outcome in OUTCOMES if self.counts[outcome] or outcome in _ALWAYS_SHOWN)
        return ", ".join(f"{self.counts[outcome]:,} {outcome}" for outcome in shown)

    def lines(self) -> Iterator[str]:
        yield self.summary()
        ordered = sorted(self.reasons.items(), key=lambda item: (OUTCOMES.index(item[0][0]), -item[1].count))
        for (outcome, text), reason in ordered:
            yield f"  {reason.count:,} {outcome}: {text}"
            yield from (f"    {example}" for example in reason.examples)
            if reason.examples and (more := reason.count - len(reason.examples)):
                yield f"    and {more:,} more"
        yield from self.notes

    def to_json(self) -> dict[str, Any]:
        return {
            "counts": {outcome: self.counts[outcome] for outcome in OUTCOMES},
            "reasons": [
                {"outcome": outcome, "reason": text, "count": reason.count, "examples": reason.examples}
                for (outcome, text), reason in self.reasons.items()
            ],
            "notes": self.notes,
            "error": self.error,
            "interrupted": self.interrupted,
            "left": self.left,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Report":
        reasons = {
            (item["outcome"], item["reason"]): Reason(item["count"], list(item["examples"]))
            for item in data["reasons"]
        }
        rest = data["error"], data["interrupted"], data.get("left")
        return cls(+Counter(data["counts"]), reasons, list(data["notes"]), *rest)

    def _explain(self, outcome: Outcome, text: str, more: Reason) -> None:
        if (outcome, text) not in self.reasons and len(self.reasons) >= _MOST_REASONS:
            text = _OTHER_REASONS
        reason = self.reasons.setdefault((outcome, text), Reason())
        reason.count += more.count
        reason.examples += more.examples[: _MOST_EXAMPLES - len(reason.examples)]
