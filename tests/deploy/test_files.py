"""What can be known of the deployment from its files, with no Docker engine."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.deploy.tools import DEPLOY, TOP, compose_services, need


@pytest.mark.parametrize("file", ["compose.yaml", "compose.replicated.yaml"])
def test_compose_publishes_on_loopback_and_mounts_files_that_exist(file):
    for service in compose_services(file).values():
        assert {port["host_ip"] for port in service.get("ports", [])} <= {"127.0.0.1"}
        for mount in service.get("volumes", []):
            assert mount["type"] == "volume" or (
                Path(mount["source"]).is_file() and mount["read_only"]
            )


def test_the_venues_ports_are_those_that_it_listens_on_and_the_image_exposes():
    published = [str(port["target"]) for port in compose_services()["venue"]["ports"]]
    assert published == re.findall(r'"0\.0\.0\.0:(\d+)"', (DEPLOY / "contramid.toml").read_text())
    assert f"EXPOSE {' '.join(published)}\n" in (DEPLOY / "Dockerfile").read_text()


def test_all_that_the_image_copies_is_in_its_context():
    copies = re.findall(r"(?m)^COPY (?!--from)(.*) \S+$", (DEPLOY / "Dockerfile").read_text())
    sources = set(" ".join(copies).split())
    assert sources == set(re.findall(r"(?m)^!(.*?)/?$", (TOP / ".dockerignore").read_text()))
    assert [source for source in sources if not (TOP / source).exists()] == []


def test_grafana_is_pointed_at_the_dashboard_and_the_dashboard_at_prometheus():
    mounts = {each["target"] for each in compose_services()["grafana"]["volumes"]}
    [folder] = re.findall(r"path: (\S+)", (DEPLOY / "grafana/dashboards.yml").read_text())
    assert f"{folder}/contramid.json" in mounts
    panels = json.loads((DEPLOY / "grafana/contramid.json").read_text())["panels"]
    uids = re.findall(r"uid: (\S+)", (DEPLOY / "grafana/datasources.yml").read_text())
    assert {panel["datasource"]["uid"] for panel in panels} == set(uids)


def test_promtool_takes_the_configuration_and_passes_the_rules_tests(tmp_path):
    promtool, cases = need("promtool"), Path(__file__).with_name("rules_test.yml")
    shutil.copytree(DEPLOY / "prometheus", tmp_path, dirs_exist_ok=True)
    shutil.copy(DEPLOY / "admin-token", tmp_path)
    subprocess.run([promtool, "check", "config", tmp_path / "prometheus.yml"], check=True)
    subprocess.run([promtool, "test", "rules", cases], check=True)
    alerts = re.findall(r"alert: (\w+)", (DEPLOY / "prometheus/rules.yml").read_text())
    assert set(alerts) == set(re.findall(r'alertname="(\w+)"', cases.read_text()))
    assert alerts == re.findall(r"(?m)^## (\w+)$", (TOP / "docs/runbook.md").read_text())
