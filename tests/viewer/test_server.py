import json
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from plotroom import InputError
from plotroom.devices import load_profile
from plotroom.display import Page, Strokes
from plotroom.viewer import Viewer, server


@pytest.fixture
def viewer(monkeypatch):
    monkeypatch.setattr(server, "_FAREWELL_SECONDS", 0)
    with Viewer(load_profile("hp7475a")) as serving:
        yield serving


def get(viewer, path, **headers):
    with closing(HTTPConnection(urlsplit(viewer.url).netloc, timeout=30)) as connection:
        connection.request("GET", path, headers=headers)
        reply = connection.getresponse()
        return reply.status, reply.read()


def news(viewer, version):
    return json.loads(get(viewer, f"/pages?after={version}")[1])


def page(lines):
    return Page((100, 100), [Strokes.of([[(0, y), (9, y)] for y in range(lines)])])


def test_the_page_is_served_on_loopback(viewer):
    assert viewer._server.socket.getsockname()[0] == urlsplit(viewer.url).hostname == "127.0.0.1"
    status, body = get(viewer, "/")
    assert (status, b'"live":true' in body) == (200, True)


def test_only_pages_that_have_changed_are_sent_again(viewer):
    viewer.show([page(1), page(2)])
    first = news(viewer, 0)
    assert [reel["count"] for reel in first["pages"]] == [2, 4]
    viewer.show([page(1), page(2)])
    assert news(viewer, first["version"]) == first | {"first": 2, "pages": []}
    viewer.show([page(1), page(3)])
    later = news(viewer, first["version"])
    assert (later["first"], [reel["count"] for reel in later["pages"]]) == (1, [6])
    viewer.show([page(1)])
    assert news(viewer, later["version"])["version"] > later["version"]


@pytest.mark.parametrize("path", ["/server.py", "/../pyproject.toml", "/pages", "/pages?after=x"])
def test_nothing_else_is_served(viewer, path):
    assert get(viewer, path)[0] == 404


@pytest.mark.parametrize(
    ("host", "status"), [("localhost:80", 200), ("localhost.example", 403), ("", 403)]
)
def test_only_a_loopback_host_header_is_answered(viewer, host, status):
    assert get(viewer, "/", Host=host)[0] == get(viewer, "/pages?after=0", Host=host)[0] == status


def test_a_port_in_use_is_refused_clearly(viewer):
    with pytest.raises(InputError, match="cannot serve on port"):
        Viewer(load_profile("hp7475a"), urlsplit(viewer.url).port)


def test_the_port_is_given_up_at_the_end():
    with Viewer(load_profile("tek4014")) as viewer:
        assert get(viewer, "/")[0] == 200
    assert viewer._server.socket.fileno() == -1
