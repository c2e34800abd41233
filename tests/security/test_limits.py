import json
from itertools import product

import pytest
from django.apps import apps
from django.db import transaction
from django.db.models import CharField
from django.db.models.functions import Length

from hub.security import limits
from incidents.pipeline import ACTIONS
from tests.support.county import ROOT
from tests.support.world import NAMES_SOMETHING, furnished_world


@pytest.fixture
def exhausted(scene, settings, monkeypatch):
    """Engine 1 has used up its allowance, and no time passes."""
    scene.led()
    settings.MUSTER_RATE_LIMIT = 1
    monkeypatch.setattr(limits, "allowances", limits.Allowances())
    monkeypatch.setattr(limits, "monotonic", lambda: 0)
    statuses = [scene.api.call("engine1", "GET", "neris-types/").status_code for _ in range(41)]
    assert statuses == [200] * 40 + [429]
    return scene


def test_a_caller_over_the_rate_is_told_how_long_to_wait_and_hinders_nobody(exhausted, monkeypatch):
    refusal = exhausted.post("engine1", "log.note", {"text": "Late"}, key="k")
    assert (refusal.status_code, refusal.json()["code"], refusal["Retry-After"]) == (
        429,
        "too_many_requests",
        "1",
    )
    exhausted.act("engine2", "log.note", text="Unhindered")
    monkeypatch.setattr(limits, "monotonic", lambda: 1)
    assert exhausted.post("engine1", "log.note", {"text": "Late"}, key="k").status_code == 200


def test_p2_no_rate_limit_stops_a_mayday_an_evacuation_a_triage_or_a_transport(exhausted):
    exhausted.act("engine1", "mayday.declare")
    exhausted.act("engine1", "mayday.acknowledge", id=exhausted.one("mayday")["id"])
    exhausted.act("engine1", "evacuation.order")
    exhausted.triage("1", user="engine1")
    exhausted.act("engine1", "patient.transport", tag="1", hospital="MERCY")
    assert exhausted.post("engine1", "par.start").status_code == 429


def test_a_report_costs_twenty_requests(exhausted):
    path = f"incidents/{exhausted.id}/reports/units.csv"
    assert [exhausted.api.call("engine2", "GET", path).status_code for _ in range(3)] == [200, 200, 429]


@pytest.mark.parametrize(("depth", "code"), [(16, "invalid"), (17, "too_deep")])
def test_nesting(scene, depth, code):
    body = ('{"text":' * depth + "1" + "}" * depth).encode()
    assert (
        scene.api.call("dispatch", "POST", f"incidents/{scene.id}/actions/log.note/", body).json()["code"]
        == code
    )


def test_text_length(scene):
    scene.act("dispatch", "log.note", text="x" * 2000)
    assert scene.refused("dispatch", "log.note", text="x" * 2001) == "400 invalid"
    assert "2000 characters or fewer" in scene.detail


def test_only_the_listed_hosts_are_answered_but_a_probe_may_name_any(api, client, settings):
    settings.ALLOWED_HOSTS = ["muster.example"]
    statuses = [client.get(path, headers={"Host": "10.0.0.7"}).status_code for path in ("/", "/livez")]
    assert statuses == [400, 200]


def overlong():
    return [
        f"{model.__name__}.{field.name}"
        for model in apps.get_models()
        for field in model._meta.fields
        if isinstance(field, CharField)
        and model._default_manager.alias(chars=Length(field.name)).filter(chars__gt=field.max_length).exists()
    ]


def test_the_longest_text_fits_every_column_that_it_reaches(api):
    """SQLite keeps what is too long. PostgreSQL would refuse it, at once or in a restore."""
    county = json.loads((ROOT / "hub/demo/county.json").read_text())
    for entry in county["agencies"] + county["hospitals"] + county["people"]:
        entry["name"] = entry["name"].ljust(120, "x")
    api.load(county)
    world, sent = furnished_world(api), 0
    world.scene.act("engine1", "incident.describe", address="x" * 120)
    api.check_feeds = lambda: None
    # Once with a new tag, and once with a patient who is there.
    for (name, action), spared in product(ACTIONS.items(), ("", "tag")):
        longest = {
            field: "w" * option["maxLength"]
            for field, shape in action.fields.model_json_schema()["properties"].items()
            for option in shape.get("anyOf", [shape])
            if "maxLength" in option and field not in (spared, *NAMES_SOMETHING)
        }
        if spared and spared not in action.fields.model_fields:
            continue
        with transaction.atomic():
            for user in ("engine1", "medic1", "dispatch", "mercy"):
                status = world.scene.post(user, name, world.body(action) | longest).status_code
                assert status < 500, name
                if status == 200:
                    sent += 1
                    break
            transaction.set_rollback(not longest or name in ("command.terminate", "incident.close"))
    assert (overlong(), sent > 70) == ([], True)
