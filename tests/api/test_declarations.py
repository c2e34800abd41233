import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction

from incidents import declarations, late, who
from incidents.pipeline import ACTIONS, Fields, action
from tests.support.world import furnished_world

TERMS = {
    "who": who.anyone(),
    "behalf": "named",
    "offline": False,
    "late": late.ADDS,
    "priority": "routine",
    "undo": None,
}


@pytest.fixture
def registry(monkeypatch):
    monkeypatch.setattr(declarations, "ACTIONS", {})
    return declarations.ACTIONS


def wave(act, fields):
    """Waves."""


@pytest.mark.parametrize("term", TERMS)
def test_an_action_that_leaves_out_a_term_fails_at_start_up(registry, term):
    with pytest.raises(ImproperlyConfigured, match=f"crew.wave does not declare {term}"):
        action("crew.wave", Fields, **{name: TERMS[name] for name in TERMS if name != term})(wave)


def test_so_does_one_of_musters_own_with_no_terms_or_with_no_such_undoer(registry):
    with pytest.raises(ImproperlyConfigured, match="who, behalf, offline, late, priority and undo"):
        declarations.action("crew.wave", Fields)
    action("crew.wave", Fields, **TERMS | {"undo": "unwave"})(wave)
    with pytest.raises(ImproperlyConfigured, match="unwave"):
        declarations.check_undoers()


def test_another_projects_action_from_the_first_release_still_registers(registry):
    with pytest.deprecated_call():
        action("crew.wave", Fields, roles=("guest",), after_close=True)(wave)
    assert (registry["crew.wave"].who.roles, registry["crew.wave"].after_close) == (("guest",), True)


def test_a_device_is_told_how_to_send_each_action(api):
    told = api.get("engine1", "session/")["actions"]
    assert (told.keys(), told["mayday.declare"], told["command.accept"]["offline"]) == (
        ACTIONS.keys(),
        {"offline": True, "priority": "emergency"},
        False,
    )


def grant_for(grants, state, fields):
    """What a screen does with its permissions."""

    def holds(condition):
        value = fields.get(condition["field"])
        if value and condition["kind"]:
            entity = state[condition["kind"]].get(value)
            return entity is None or entity[condition["attribute"]] in condition["values"]
        return value in condition["values"]

    return next((grant for grant in grants if all(map(holds, grant["when"]))), None)


# These also check something that only the request's other fields can settle.
CHECKED_FURTHER = {
    "log.undo",
    "crew.leave",
    "crew.check_in",
    "crew.move",
    "unit.add",
    "unit.dispatch",
    "log.correct_time",
}


@pytest.mark.parametrize("user", ["rescue1", "engine2", "medic2", "medic1", "dispatch", "mercy"])
def test_a_reader_is_offered_exactly_the_actions_that_do_not_answer_403(api, user):
    """Rescue 1 is command's aide, Engine 2 leads a division, and Medic 2 is the aide of EMS Command."""
    world = furnished_world(api)
    scene = world.scene.arrive("rescue1", "medic2")
    scene.position("Aide", "rescue1", kind="staff", duty="aide")
    scene.position("EMS aide", "medic2", "medic1", kind="staff", duty="aide")
    offered, state = scene.get("permissions/", user)["actions"], scene.state()
    api.check_feeds, wrong = api.snapshots.clear, []
    for name in ACTIONS.keys() - CHECKED_FURTHER:
        body = world.body(ACTIONS[name])
        grant = grant_for(offered.get(name, []), state, body)
        with transaction.atomic():
            response = scene.post(user, name, body | {"by": grant and grant["by"]})
            transaction.set_rollback(True)
        if (response.status_code == 403) == bool(grant):
            wrong.append((name, grant, response.json()))
    assert wrong == []
    assert len(offered) > 5
