import pytest
from browser import Browser
from outside import program


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    browser = Browser(program("chromium"), tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def browser(chromium):
    """The tab, which must end the test with nothing on its console."""
    yield chromium
    chromium.settle()
    assert chromium.errors == []
