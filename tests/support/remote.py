"""The API of a real server."""

import json
import shutil
import socket
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import httpx
from websockets.sync.client import connect

from tests.support.county import county as plain_county
from tests.support.scene import Api, Scene
from tests.support.servers import Server
from tests.support.waiting import PATIENCE_S

PASSWORD = "a password for tests"


def county_with_a_password():
    directory = plain_county()
    directory["people"][1]["password"] = PASSWORD
    return directory


class RemoteApi(Api):
    def __init__(self, server, tokens, **options):
        super().__init__(tokens)
        self.server = server
        # No connection is kept, because these tests kill the other end.
        self.http = httpx.Client(
            timeout=PATIENCE_S, trust_env=False, headers={"Connection": "close"}, **options
        )

    def send(self, method, path, content, headers):
        return self.http.request(method, self.server.url + path, content=content, headers=headers)

    def socket(self, user, path, **options):
        headers = {"Authorization": f"Bearer {self.tokens.get(user, user)}"} if user else {}
        url = f"{self.server.url.replace('http', 'ws')}/ws/v1/{path}"
        return connect(
            url, **{"additional_headers": headers, "proxy": None, "open_timeout": PATIENCE_S} | options
        )

    def deaf_socket(self, user, path):
        """A websocket that is opened, and never read."""
        connection = socket.socket()
        connection.settimeout(PATIENCE_S)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        connection.connect(("127.0.0.1", urlsplit(self.server.url).port))
        headers = {
            "Host": "127.0.0.1", "Authorization": f"Bearer {self.tokens[user]}", "Connection": "Upgrade",
            "Upgrade": "websocket", "Sec-WebSocket-Version": 13, "Sec-WebSocket-Key": "A" * 22 + "==",
        }  # fmt: skip
        head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        connection.sendall(f"GET /ws/v1/{path} HTTP/1.1\r\n{head}\r\n".encode())
        return connection

    def load(self, county):
        file = self.server.data / "county.json"
        file.write_text(json.dumps(county))
        loaded = self.server.run("load", file, "--tokens")
        assert loaded.returncode == 0, loaded.stderr
        self.tokens |= json.loads(loaded.stdout)["tokens"]


def serve(template, data, exits, county=None, **env):
    """A server on a copy of the template's database, which saves migrating."""
    folder, tokens = template
    shutil.copytree(folder, data)
    api = RemoteApi(Server(data, **env), dict(tokens))
    if county:
        api.load(county)
    exits.enter_context(api.server)
    exits.enter_context(api.http)
    return api


def start_over(template, server):
    """Puts the template's rows back under a running server, which saves starting another."""
    folder, tokens = template
    with closing(sqlite3.connect(server.data / "muster.sqlite3", timeout=PATIENCE_S)) as database, database:
        database.execute("ATTACH ? AS template", [str(folder / "muster.sqlite3")])
        database.execute("BEGIN IMMEDIATE")
        # sqlite_sequence stays, so a task that is still under way can never meet a new row with its id.
        tables = "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'sqlite_sequence'"
        for (table,) in database.execute(tables).fetchall():
            database.execute(f'DELETE FROM main."{table}"')
            database.execute(f'INSERT INTO main."{table}" SELECT * FROM template."{table}"')
    for files in filter(Path.is_dir, server.data.iterdir()):  # Such as photos.
        shutil.rmtree(files)
    return RemoteApi(server, dict(tokens))


def frame(connection):
    return json.loads(connection.recv(PATIENCE_S))


def events_until(connection, done):
    events = []
    for _ in range(2000):
        received = frame(connection)
        events += received["events"]
        if any(map(done, received["events"])):
            return events
    raise AssertionError("The event never came.")


def close_everything(api):
    for summary in api.get("dispatch", "incidents/")["incidents"]:
        scene = Scene(api, summary["id"])
        if summary["status"] == "closed":
            continue
        holder = next((command["holder"] for command in scene.all("command", id="incident")), None)
        for mayday in scene.all("mayday", resolved_at=None):
            scene.act("dispatch", "mayday.resolve", id=mayday["id"], by=holder)
        if holder:
            scene.act("dispatch", "command.terminate", function="incident", override_reason="Over", by=holder)
        else:
            scene.act("dispatch", "incident.close", override_reason="Over")
