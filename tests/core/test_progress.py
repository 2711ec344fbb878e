import threading

import pytest

from geospline.core.errors import CancelledError, InputError
from geospline.core.messages import Message, listed
from geospline.core.parallel import ordered_map
from geospline.core.progress import Progress


def test_parts_report_on_the_scale_of_the_whole():
    seen = []
    chunks = list(Progress(seen.append).part(0.5, 1).part(0, 0.5).chunks(5, 3))
    assert chunks == [slice(0, 3), slice(3, 5)]
    assert seen == [0.5, 0.625, 0.75]


def test_a_true_answer_cancels():
    with pytest.raises(CancelledError):
        Progress(lambda fraction: True).check()


def test_templates_are_translated_and_values_are_not():
    message = Message("a {x} {y}", x="{user}", y=InputError("b"))
    assert message.render(lambda text: text.replace("a", "A").replace("b", "B")) == "A {user} B"


def test_a_translation_groups_thousands_without_a_comma():
    message = Message("{count:,} of {names}", count=20000, names="a, b")
    assert str(message) == "20,000 of a, b"
    german = {message.template: "{count:,} von {names}", "0.5": "0,5"}
    assert message.render(german.get) == "20\u202f000 von a, b"
    assert message.render({**german, "0.5": "0.5"}.get) == "20,000 von a, b"


def test_long_lists_are_cut():
    assert listed(range(3), most=3) == "0, 1, 2"
    assert listed(range(4), most=3) == "0, 1, 2, …"


@pytest.mark.parametrize("threads", [1, 3])
def test_tasks_keep_their_order_and_are_read_just_ahead(threads):
    readers = []

    def items():
        for item in range(50):
            readers.append(threading.get_ident())
            yield item

    results = ordered_map(lambda item: item**2, items(), threads)
    assert next(results) == 0
    assert len(readers) <= threads + 1
    assert list(results) == [item**2 for item in range(1, 50)]
    assert set(readers) == {threading.get_ident()}
