import asyncio
import json
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack

import httpx
import pytest
from websockets.asyncio.client import connect

from tests.support import migrated
from tests.support.county import ROOT
from tests.support.region import COMPOSE, Region, example_settings, needs_region
from tests.support.remote import PASSWORD, county_with_a_password
from tests.support.scene import Scene
from tests.support.servers import muster
from tests.support.waiting import PATIENCE_S, eventually
from tests.support.world import PATIENT_NAME, World

UNITS = sorted((ROOT / "deploy/systemd").iterdir())


@pytest.fixture(scope="module")
def region(tmp_path_factory):
    with ExitStack() as exits:
        services = ["redis", "web1", "worker1", "beat", "proxy"]
        yield Region(tmp_path_factory.mktemp("region"), exits, services)


@pytest.fixture(scope="module")
def api(region):
    return region.api(county_with_a_password())


@needs_region
def test_the_migration_step_leads_to_the_administrator_and_django_finds_nothing_unsafe(region):
    assert f"{region.url}/setup/" in region.migrated.stdout
    check = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = muster(region.data, command=check, **region.settings("web1"))
    assert (checked.stdout, checked.stderr) == ("System check identified no issues (0 silenced).\n", "")


@needs_region
def test_each_health_check_passes_for_a_running_service_and_fails_for_a_stopped_one(region):
    for service in ("web1", "worker1", "beat"):
        eventually(lambda service=service: region.healthy(service), f"{service} to be healthy")
    assert [region.healthy(service) for service in ("web2", "worker2")] == [False, False]
    ready = {"status": "ok", "database": True, "redis": True, "outbox": True}
    url = f"{region.direct('web1')}/readyz"
    eventually(
        lambda: httpx.get(url, trust_env=False, timeout=PATIENCE_S).json() == ready, "every part to be ready"
    )


@needs_region
def test_the_proxy_reloads_as_its_systemd_unit_asks_and_opens_no_port_for_that(region):
    proxy = region["proxy"]
    reload = ["caddy", "reload", "--config", ROOT / "deploy/Caddyfile", "--force"]
    reloaded = subprocess.run(reload, capture_output=True, text=True, **proxy.options)
    assert reloaded.returncode == 0, reloaded.stderr
    eventually(proxy.answers, "the proxy to answer again")
    ports = {one.laddr.port for one in proxy.usage.net_connections("tcp") if one.status == "LISTEN"}
    assert ports == {region.ports["proxy"], int(proxy.options["env"]["MUSTER_HTTP_PORT"])}


@needs_region
def test_a_browser_signs_in_and_watches_through_the_proxy_and_the_metrics_show_it(region, api):
    scene = api.open()
    with httpx.Client(
        base_url=region.url, verify=region.trust, trust_env=False, timeout=PATIENCE_S
    ) as browser:
        assert "max-age=31536000" in browser.get("/").headers["Strict-Transport-Security"]
        assert browser.get("/metrics").status_code == 404
        headers = {"X-CSRFToken": browser.cookies["csrftoken"], "Origin": region.url}
        credentials = {"username": "engine1", "password": PASSWORD}
        assert browser.post("/api/v1/session/", json=credentials, headers=headers).is_success
        assert all(cookie.secure for cookie in browser.cookies.jar)
        cookie = {"Cookie": f"sessionid={browser.cookies['sessionid']}"}

    async def watch():
        url = f"{region.url.replace('https', 'wss')}/ws/v1/incidents/{scene.id}/?after=1"
        options = {"additional_headers": cookie, "origin": region.url, "ssl": region.trust, "proxy": None}
        async with connect(url, **options) as socket:
            await socket.recv()
            scene.act("dispatch", "log.note", text="Through the proxy")
            async for frame in socket:
                if events := json.loads(frame)["events"]:
                    return events[0]["text"], region.metrics("web1")
        return None

    before = region.metrics("web1")
    text, metrics = asyncio.run(watch())
    assert "Through the proxy" in text
    lags = metrics["muster_feed_lag_seconds_count"] - before["muster_feed_lag_seconds_count"]
    assert (metrics['muster_sockets{kind="incident"}'], lags, metrics["muster_failing_jobs"]) == (1, 1, 0)
    eventually(lambda: region.metrics("web1")["muster_redis_up"], "Redis to be seen")
    eventually(lambda: region.metrics("web1")["muster_outbox_age_seconds"] < 10, "the outbox to be fresh")


@needs_region
def test_a_backup_of_a_running_sqlite_restores_into_a_running_postgresql(region, api, serve, tmp_path):
    vehicle = serve()
    world = World(vehicle).furnish()
    eventually(lambda: not world.scene.all("notice", status="pending", agency=None), "the notices")
    vehicle.server.freeze_worker()  # So that the two can be compared.
    assert vehicle.server.run("backup", tmp_path / "backup.zip").stdout.startswith("Backed up 1 incident")

    assert "--replace" in region.run("restore", tmp_path / "backup.zip").stderr
    restored = region.run("restore", tmp_path / "backup.zip", "--replace")
    assert restored.returncode == 0, restored.stderr
    api.tokens |= vehicle.tokens
    moved, events = Scene(api, world.scene.id), world.scene.events("medic1")
    assert moved.events("medic1")[: len(events)] == events
    assert moved.one("patient", "mercy")["name"] == PATIENT_NAME
    assert moved.act(world.users["guest"], "log.note", text="Still here")["seq"] > len(events)
    assert api.open(address="1 Oak St").id == world.scene.id + 1
    assert region.run("verify").returncode == 0

    [safety] = re.findall(r"kept in (\S+)\.", restored.stdout)
    assert muster(migrated.fill(tmp_path / "back"), "restore", safety).stdout.startswith("Restored")
    assert muster(tmp_path / "back", "verify").returncode == 0


def test_no_secret_has_a_default_and_nothing_of_ours_runs_as_root():
    secrets = {name: value for name, value in example_settings().items() if re.search("KEY|TOKEN|PASS", name)}
    assert (len(secrets), set(secrets.values())) == (4, {""})
    uses = re.findall(r"\$\{(\w+)(.?.?)", (ROOT / "docker-compose.yml").read_text())
    assert {how for name, how in uses if name in secrets} == {":?"}
    assert re.findall(r"^USER (.*)", (ROOT / "deploy/Dockerfile").read_text(), re.MULTILINE) == ["10001"]
    assert [unit.name for unit in UNITS if "\nUser=muster\n" not in unit.read_text()] == ["muster.target"]
    assert [name for name, service in COMPOSE.items() if "healthcheck" not in service] == ["migrate"]


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed.")
def test_systemd_accepts_the_units(tmp_path):
    for unit in UNITS:
        (tmp_path / unit.name).write_text(unit.read_text().replace("/opt/muster", sys.prefix))
    verified = subprocess.run(
        ["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True, text=True, cwd=tmp_path
    )
    assert (verified.returncode, "muster" in verified.stderr) == (0, False), verified.stderr
