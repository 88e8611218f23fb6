import json

from harvester.report import Report


def test_a_report_counts_and_gives_a_few_examples_of_each_reason():
    report, other = Report(), Report()
    report.add("new")
    for number in range(5):
        (other if number % 2 else report).add("failed", f"http://lib.example/{number}", "HTTP 500")
    other.note("Try OAI-PMH.")
    report.absorb(Report.from_json(json.loads(json.dumps(other.to_json()))))
    assert list(report.lines()) == [
        "1 new, 0 changed, 0 skipped, 5 failed",
        "  5 failed: HTTP 500",
        *(f"    http://lib.example/{number}" for number in (0, 2, 4)),
        "    and 2 more",
        "Try OAI-PMH.",
    ]


def test_endless_reasons_do_not_make_an_endless_report():
    report = Report()
    for number in range(1000):
        report.add("skipped", reason=f"reason {number}")
    assert len(report.reasons) == 101
    assert sum(reason.count for reason in report.reasons.values()) == 1000
