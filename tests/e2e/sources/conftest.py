import pytest

from support.sources import Values


@pytest.fixture
def values(folder):
    with Values(folder) as started:
        yield started
