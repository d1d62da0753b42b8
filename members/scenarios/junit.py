"""Outcomes as JUnit XML, for a CI server."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from .play import Outcome, Verdict

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(outcomes: list[Outcome]) -> bytes:
    verdicts = [outcome.verdict for outcome in outcomes]
    suites = Element("testsuites")
    suite = SubElement(
        suites,
        "testsuite",
        name="contramid scenarios",
        tests=str(len(outcomes)),
        failures=str(verdicts.count(Verdict.FAILED)),
        errors="0",
        skipped=str(verdicts.count(Verdict.SKIPPED)),
        time=f"{sum(outcome.duration_s for outcome in outcomes):.3f}",
    )
    for outcome in outcomes:
        names = {"classname": outcome.script.path.stem, "name": outcome.protocol}
        case = SubElement(suite, "testcase", names, time=f"{outcome.duration_s:.3f}")
        if outcome.verdict is not Verdict.PASSED:
            tag = "failure" if outcome.verdict is Verdict.FAILED else "skipped"
            SubElement(case, tag, message=outcome.lines[0]).text = "\n".join(outcome.lines)
    indent(suites)
    text = _NOT_IN_XML.sub("\ufffd", tostring(suites, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()
