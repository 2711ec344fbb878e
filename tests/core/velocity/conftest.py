import pytest

from geospline.core.progress import Progress


class Notes(list):
    """The texts that were logged through `progress`."""

    @property
    def progress(self):
        return Progress(listener=lambda message, warning: self.append(str(message)))

    def mention(self, words):
        return any(words in text for text in self)


@pytest.fixture
def notes():
    return Notes()
