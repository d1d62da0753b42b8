"""Compose's services as plain processes: their own commands and files, on free loopback ports."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress
from functools import partial
from http.client import HTTPConnection
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.deploy.tools import DEPLOY, compose_services, need
from tests.support.nats import IS_INSTALLED, NOT_INSTALLED, NatsCluster
from tests.support.ports import free_ports

PATIENCE_S = 120
PACKAGES = str(Path(find_spec("contramid").origin).parents[1])  # installed, or the source


class Stack:
    def __init__(self, folder, cleanup, file="compose.yaml"):
        self.folder = folder
        self.services = compose_services(file)
        self.processes = {}
        self.nats_urls = []
        self._cleanup = cleanup
        ports = [port for service in self.services.values() for port in service.get("ports", [])]
        targets = [int(port["published"]) for port in ports]
        self.ports = dict(zip(targets, free_ports(len(targets)), strict=True))
        (folder / "contramid").write_text(
            f'#!/bin/sh\nexec "{sys.executable}" -P -m contramid "$@"\n'
        )
        (folder / "contramid").chmod(0o755)

    def local(self, text, name="venue"):
        """`name` is the service whose text it is. The second venue's ports are 100 higher."""

        def address(found):
            host = name if found[1] == "0.0.0.0" else found[1]
            return f"127.0.0.1:{self.ports[int(found[2]) + 100 * (host == 'venue-b')]}"

        text = re.sub(r"(venue(?:-[ab])?|0\.0\.0\.0|127\.0\.0\.1):(\d+)", address, text)
        return re.sub(r"(?m)^nats = .*", f"nats = {json.dumps(self.nats_urls)}", text)

    def start(self, name, entrypoint, *more):
        service, root = self.services[name], self.folder / name
        root.mkdir()
        for mount in service["volumes"]:
            target = root / mount["target"].lstrip("/")
            target.parent.mkdir(parents=True, exist_ok=True)
            if mount["source"] == "token" and name != "token":  # each mounts its own files in it
                shutil.copytree(self.folder / "volumes/token", target)
            elif mount["type"] == "volume":
                (self.folder / "volumes" / mount["source"]).mkdir(parents=True, exist_ok=True)
                target.symlink_to(self.folder / "volumes" / mount["source"])
            else:
                text = self.local(Path(mount["source"]).read_text(), name)
                target.write_text(text.replace("_interval: 5s", "_interval: 250ms"))
                target.chmod(0o600)

        def rooted(word):
            return self.local(re.sub(r"(^|=)/", lambda found: f"{found[1]}{root}/", word))

        words = (service.get("entrypoint") or []) + (service.get("command") or [])
        command = list(map(rooted, words))
        if find_spec("quickfix") is None and "--quickfix" in command:
            command.remove("--quickfix")
        variables = {key: rooted(value) for key, value in service.get("environment", {}).items()}
        variables["PATH"] = f"{self.folder}{os.pathsep}{os.environ['PATH']}"
        variables["PYTHONPATH"] = PACKAGES
        process = self.processes[name] = subprocess.Popen(
            [*entrypoint, *command, *more], cwd=root, env=os.environ | variables, process_group=0
        )
        self._cleanup.callback(process.wait)
        self._cleanup.callback(end_group, process)

    def is_healthy(self):
        [check] = re.findall(r"(?m)^ +CMD (\[.*\])$", (DEPLOY / "Dockerfile").read_text())
        command = [sys.executable, *json.loads(self.local(check))[1:]]
        return subprocess.run(command, capture_output=True).returncode == 0

    def get(self, port, path):
        headers = {"Authorization": f"Bearer {(DEPLOY / 'admin-token').read_text().strip()}"}
        request = Request(f"http://127.0.0.1:{self.ports[port]}{path}", headers=headers)
        with build_opener(ProxyHandler({})).open(request, timeout=30) as response:
            return json.load(response)

    def status_without_token(self, port, path):
        with closing(HTTPConnection("127.0.0.1", self.ports[port], timeout=30)) as connection:
            connection.request("GET", path)
            return connection.getresponse().status

    def has_data(self, query):
        with suppress(OSError):
            answer = self.get(9090, "/api/v1/query?" + urlencode({"query": query}))
            return any(each["value"][1] != "NaN" for each in answer["data"]["result"])
        return False

    def wait_for(self, condition, what):
        deadline_s = time.monotonic() + PATIENCE_S
        while not condition():
            assert [name for name, each in self.processes.items() if each.poll() is not None] == []
            assert time.monotonic() < deadline_s, what
            time.sleep(0.2)


def end_group(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with ExitStack() as cleanup:
        stack = Stack(tmp_path_factory.mktemp("compose"), cleanup)
        assert not stack.is_healthy()
        stack.start("token", [])
        assert stack.processes.pop("token").wait() == 0
        stack.start("venue", ["contramid"])
        stack.wait_for(stack.is_healthy, "the health check passes")
        for name in stack.services:
            if name.startswith("member-"):
                stack.start(name, [])
        yield stack


def test_a_token_file_of_mode_600_reaches_the_venue_and_prometheus_as_one_they_can_read(stack):
    assert (stack.folder / "volumes/token/admin-token").stat().st_mode & 0o777 == 0o444
    holders = {
        name: service.get("depends_on", {}).get("token", {}).get("condition")
        for name, service in stack.services.items()
        if any("token" in Path(mount["source"]).name for mount in service["volumes"])
    }
    copied = "service_completed_successfully"
    assert holders == {"token": None, "venue": copied, "prometheus": copied}


def test_a_member_on_each_protocol_trades_with_no_reject_or_alert(stack):
    def answered():
        """The first two messages may be only the day's opening and a greeting."""
        logins = stack.get(15080, "/api/logins")
        return {each["protocol"] for each in logins if each["connections"] and each["next_out"] > 3}

    protocols = {"ouch42", "ouch50", "rash", "fix42", "fix44"}
    stack.wait_for(lambda: answered() == protocols, "every member has had reports")
    assert stack.get(15080, "/api/rejects") == stack.get(15080, "/api/alerts") == []


def test_prometheus_has_data_for_every_query_of_the_dashboard_and_every_rule(stack):
    stack.start(
        "prometheus", [need("prometheus")], stack.local("--web.listen-address=0.0.0.0:9090")
    )
    stack.wait_for(lambda: stack.has_data("up == 1"), "the venue is scraped")
    assert stack.status_without_token(15080, "/metrics") == 401
    client = [
        stack.folder / "contramid",
        "client",
        "ALPHA",
        "--address",
        stack.local("venue:15001"),
    ]
    variables = os.environ | {"PYTHONPATH": PACKAGES}
    subprocess.run(client, input=b"buy 100 NOPE 10\n", env=variables, check=True)  # and logs out

    panels = json.loads((DEPLOY / "grafana/contramid.json").read_text())["panels"]
    queries = [target["expr"] for panel in panels for target in panel["targets"]]
    queries += re.findall(r"contramid_\w+", (DEPLOY / "prometheus/rules.yml").read_text())
    queries.remove("contramid_store_full")  # which only a replicated venue has
    for query in queries:
        stack.wait_for(partial(stack.has_data, query.replace("$__rate_interval", "5m")), query)
    [group] = stack.get(9090, "/api/v1/rules")["data"]["groups"]
    assert [rule["name"] for rule in group["rules"] if rule["health"] == "err"] == []


@pytest.mark.skipif(not IS_INSTALLED, reason=NOT_INSTALLED)
def test_prometheus_scrapes_both_replicated_venues_and_no_stranger_does(tmp_path):
    with ExitStack() as cleanup:
        stack = Stack(tmp_path, cleanup, "compose.replicated.yaml")
        (tmp_path / "nats").mkdir()
        stack.nats_urls = cleanup.enter_context(NatsCluster(tmp_path / "nats", 1)).urls
        stack.start("token", [])
        assert stack.processes.pop("token").wait() == 0
        stack.start("venue-a", ["contramid"])
        stack.start("venue-b", ["contramid"])
        listen = stack.local("--web.listen-address=0.0.0.0:9090")
        stack.start("prometheus", [need("prometheus")], listen)
        for query in ("count(contramid_store_full == 0) == 2", "sum(contramid_leader) == 1"):
            stack.wait_for(partial(stack.has_data, query), query)
        for port in (15080, 15180):
            assert stack.status_without_token(port, "/metrics") == 401
            assert stack.status_without_token(port, "/healthz") == 200
