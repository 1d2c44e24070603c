import pytest

from catalogue.web import limits
from tests.support.browsing import visiting


@pytest.fixture(autouse=True)
def _room_for_the_tests(monkeypatch):
    """These servers run within the tests' own process, which is far larger than a real one."""
    monkeypatch.setattr(limits, "TOTAL_BYTES", 2**40)


@pytest.fixture(scope="session")
def file_site(file_db):
    with visiting(file_db) as visitor:
        yield visitor


@pytest.fixture(scope="session")
def server_site(server_db):
    with visiting(server_db) as visitor:
        yield visitor


@pytest.fixture
def site(engine, request):
    """The pages of `db`, on each engine."""
    return request.getfixturevalue("file_site" if engine == "sqlite" else "server_site")
