"""Whom the server answers, and which files it reaches."""

import asyncio
import json
import socket
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest
from browsing import served
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from plantopt.workbench.actions.files import SHIPPED

CASE = SHIPPED["starter"].read_text(encoding="utf-8")
SECRET = "Date,Flow (MGD),BOD\n2024-01-13,1.2345,200\n"


@pytest.fixture(scope="module")
def outer(tmp_path_factory):
    outer = tmp_path_factory.mktemp("outer")
    (outer / "work").mkdir()
    (outer / "secret.csv").write_text(SECRET)
    (outer / "secret.yaml").write_text("extends: ten_states\n")
    (outer / "work" / "link.csv").symlink_to(outer / "secret.csv")
    (outer / "work" / "rules.yaml").write_text("extends: ../secret.yaml\n")
    (outer / "work" / "pickle.py").write_text("raise SystemExit('a file of the folder was run')")
    return outer


@pytest.fixture(scope="module")
def server(outer):
    with served(outer / "work") as running:
        yield running


def fetched(server, path="/", token=None, data=None, **headers):
    address = urlsplit(server.address)
    query = address.query if token is None else f"token={token}"
    url = f"http://{address.netloc}{path}{'&' if '?' in path else '?'}{query}"
    try:
        with build_opener(ProxyHandler({})).open(Request(url, data, headers)) as answer:
            return answer.status, answer.read()
    except HTTPError as error:
        return error.code, error.read()


def asked(server, *actions, until="", **headers):
    """The page's text after these actions, once it holds `until`."""

    async def talk():
        url = server.address.replace("http", "ws").replace("/?", "/socket?")
        line, regions, heard = await websocket_connect(HTTPRequest(url, headers=headers)), {}, 0
        for number, action in enumerate(actions, 1):
            await line.write_message(json.dumps([number, *action]))
        while heard < len(actions) or until not in "".join(regions.values()):
            message = json.loads(await line.read_message())
            heard, regions = message["heard"], regions | message["regions"]
        line.close()
        return "".join(regions.values())

    return asyncio.run(asyncio.wait_for(talk(), 100))


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.parametrize("path", ["/", "/static/page.js", "/download?name=a", "/socket", "/other"])
def test_everything_needs_the_token_the_host_and_the_origin(server, path):
    port = urlsplit(server.address).port
    assert fetched(server, path)[0] != 403
    assert fetched(server, path, Host=f"localhost:{port}")[0] != 403
    assert {fetched(server, path, token)[0] for token in ("", "wrong", "%C3%A9")} == {403}
    assert fetched(server, path, Host=f"example.org:{port}")[0] == 403
    for origin in ("http://example.org", "null", f"http://127.0.0.1:{port + 1}"):
        assert fetched(server, path, Origin=origin)[0] == 403


def test_another_origin_gets_no_socket(server):
    with pytest.raises(HTTPClientError, match="403"):
        asked(server, Origin="http://example.org")


@pytest.mark.parametrize("name", ["../up.csv", "..%5Cup.csv", ".hidden.csv", "run.py", "link.csv"])
def test_an_upload_stays_in_the_folder_and_is_no_program(server, outer, name):
    before = sorted(outer.rglob("*"))
    assert json.loads(fetched(server, f"/upload?name={name}", data=b"x")[1]) == {"name": None}
    assert sorted(outer.rglob("*")) == before and (outer / "secret.csv").read_text() == SECRET


def test_only_its_own_static_files_are_served(server):
    assert {fetched(server, f"/static/{n}")[0] for n in ("..", "..%2Fserver.py", "a.js")} == {404}


@pytest.mark.parametrize("name", ["../secret.yaml", "../secret.csv", "link.csv"])
def test_a_page_opens_nothing_outside(server, name):
    assert "is outside the workbench" in asked(server, ["dropped", {"names": name}])


@pytest.mark.parametrize(
    "text",
    [
        CASE.replace("flow: 10000 m3/d", "records: ../secret.csv"),
        CASE.replace("flow: 10000 m3/d", "records: {file: [link.csv]}"),
        CASE.replace("ten_states ", "../secret.yaml "),
        CASE.replace("ten_states ", "rules.yaml "),
        SHIPPED["brief"].read_text() + "design: {superstructure: ../secret.yaml}",
    ],
    ids=["records", "link", "standard", "extends", "superstructure"],
)
def test_nor_does_a_case(server, text):
    fresh = [["blank", {}], ["answer", {"answer": "Discard them"}], ["page", {"name": "yaml"}]]
    shown = asked(server, *fresh, ["retype", {"value": text}], until="card bad")
    assert "is outside the workbench" in shown


@pytest.mark.parametrize(
    "action",
    [["close", {}], [["x"], {}], ["run", {"name": "sweep", "solver": "sh"}], ["set", {"path": 1}]],
)
def test_what_is_not_an_action_is_refused(server, action):
    assert "not known; reload it" in asked(server, action)


def test_a_bad_start_is_explained(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert 'did you mean "clark-mle"' in cli("serve", "clarkmle").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--port", taken.getsockname()[1])
    assert run.status == 2 and "give another" in run.err
