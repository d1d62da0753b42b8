from importlib.resources import files

import pytest

from contramid.engine.terms import SelfMatch
from contramid.protocols.fix import tags
from contramid.protocols.fix.dictionary import Dictionary
from contramid.protocols.fix.dictionary_xml import dictionary_xml
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.session.validation import validate
from contramid.protocols.fix.wire import Envelope
from contramid.protocols.letters import LIQUIDITY
from tests.support.fix import encode, need_quickfix, stock_dictionary
from tests.support.fix_desk import START_NS, Desk
from tests.support.fix_orders import ORDERS, REFUSALS, break_a_trade, change, order_with
from tests.support.outbox import messages_in

pytestmark = pytest.mark.parametrize("version", ["FIX.4.2", "FIX.4.4"])


def shipped(version):
    return files("contramid.protocols.fix") / "dictionaries" / f"{version.replace('.', '')}.xml"


def every_kind_of_answer(version):
    desk = Desk(version, self_match=SelfMatch.DECREMENT)
    break_a_trade(desk)
    cases = [case for case, _, _ in ORDERS] + [c for cases in REFUSALS.values() for c in cases]
    for index, case in enumerate(cases):
        desk.send(order_with(case, f"D{index}"))
        desk.send(change(f"G{index}", f"D{index}", 400))
        desk.send(f"35=F|11=F{index}|41=G{index}")
        desk.send(f"35=F|11=F{index}|41=D{index}")
    for text in order_with("54=2|38=100", "S"), "35=D", "35=H", "35=PQ|11=P|22202=1|55=XYZ":
        desk.send(text)
    envelope = Envelope(version, b"NQPX", b"ALPHA")
    bodies = [body for entry in desk.entries.values() for body in messages_in(entry.out)]
    return [envelope.seal(body, 1, b"20240102-14:30:00.000") for body in bodies]


def test_the_shipped_dictionary_is_current(version):
    assert shipped(version).read_text() == dictionary_xml(Dictionary(version)), (
        f"write it again with: python -m protocols.fix.dictionary_xml {version}"
    )


def test_the_dictionary_has_all_that_the_venue_reads_and_writes(version):
    dictionary = Dictionary(version)
    read = {tag for name, tag in vars(tags).items() if name.isupper()}
    known = {*dictionary.fields, *Dictionary("FIX.4.4", "standard").fields}
    assert read - known <= {tags.NEW_PASSWORD, tags.RULE_80A, tags.EXEC_BROKER, tags.CLIENT_ID}
    assert set(LIQUIDITY.values()) <= set(dictionary.fields[9882].values)
    orders = [encode(order_with(case), 1, START_NS, version=version) for case, _, _ in ORDERS]
    for raw in orders + every_kind_of_answer(version):
        fault = validate(dictionary, parse(raw))
        assert fault is None, (fault.text, raw)


def test_quickfix_accepts_every_answer_under_our_dictionary(version):
    quickfix = need_quickfix()
    dictionary = quickfix.DataDictionary(str(shipped(version)))
    for raw in every_kind_of_answer(version):
        dictionary.validate(quickfix.Message(raw.decode(), dictionary, True))


def test_quickfix_accepts_every_standard_answer_under_the_stock_dictionary(version):
    quickfix = need_quickfix()
    dictionary = quickfix.DataDictionary(str(stock_dictionary(version)))
    dictionary.checkUserDefinedFields(False)
    for raw in every_kind_of_answer(version):
        if b"\x0135=PR\x01" not in raw:
            dictionary.validate(quickfix.Message(raw.decode(), dictionary, True))
