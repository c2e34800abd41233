"""Every administrative route, with every kind of caller. A route that the table lacks fails in test_sweep."""

import re

import pytest
from django.db import transaction

from agencies import tokens
from agencies.models import AuditEntry, Person
from office.api.base import GuardedView, OfficeView
from tests.support.office import administrator, unlock
from tests.support.office_routes import GUARDED, NOT_LOGGED, OWN, PREFIX, rows_of_alder_fire
from tests.support.sweep import ANYONE, STRANGERS, routes
from tests.support.world import furnished_world


@pytest.fixture
def world(api, mailbox):
    built = furnished_world(api)
    built.ids = rows_of_alder_fire(administrator(api, username="own_admin"))
    administrator(api, "BVFD", username="neighbors_admin")
    administrator(api, "MERCY", "hospitals", username="hospital_admin")
    api.tokens["locked_admin"] = tokens.issue(Person.objects.get(username="own_admin"))
    for name in ("operator", "locked_operator"):
        api.tokens[name] = tokens.issue(Person.objects.create_superuser(name))
    unlock(api, "operator")
    api.check_feeds = api.snapshots.clear  # Each attempt is taken back, so a later incident may reuse an id.
    return built


def attempt(world, user, entry, body, prefix=""):
    """The answer's status and code, and whether the audit log grew. Whatever it changed is taken back."""
    method, route = entry.split(" ")
    ids = world.ids | world.ids.get(route.partition("/")[0], {})  # A route may have rows of its own.
    path = prefix + re.sub(r"<\w+:(\w+)>", lambda found: str(ids[found[1]]), route)
    with transaction.atomic():
        before = AuditEntry.objects.count()
        sent = body(ids) if callable(body) else body
        response = world.api.call(world.users.get(user, user), method, path, sent)
        logged = AuditEntry.objects.count() > before
        transaction.set_rollback(True)
    status = response.status_code
    return "ok" if status < 300 else f"{status} {response.json()['code']}", logged


def refusals(world):
    """What everyone who administers nothing is told, and those who have not given their second factor."""
    told = {role: "401" if role in STRANGERS else "403" for role in ANYONE}
    return told | dict.fromkeys(("locked_admin", "locked_operator"), "403 second_factor_required")


def test_every_route_of_an_office_has_the_guard_by_its_class():
    views = {route.removeprefix("api/v1/"): view for route, view in routes() if route.startswith("api/v1/")}
    for route, view in views.items():
        assert issubclass(view.view_class, OfficeView) == route.startswith(PREFIX), route
        guarded = route.startswith(PREFIX) or route in {entry.split()[1] for entry in GUARDED}
        assert issubclass(view.view_class, GuardedView) == guarded, route


def test_an_office_opens_only_to_its_own_administrator_and_the_operator_and_logs_every_change(world):
    expected = refusals(world) | dict.fromkeys(("neighbors_admin", "hospital_admin"), "404 not_found")
    expected |= dict.fromkeys(("own_admin", "operator"), "ok")
    faults = []
    for entry, body in OWN.items():
        changes = not entry.startswith("GET") and entry not in NOT_LOGGED
        for_members = {"operator": "409 not_a_member"} if entry == "POST practice-call/" else {}
        for user, wanted in (expected | for_members).items():
            answer, logged = attempt(world, user, entry, body, "office/agencies/AFD/")
            if not answer.startswith(wanted) or logged != (changes and wanted == "ok"):
                faults.append(f"{entry} gave {user} {answer}, and {'logged' if logged else 'did not log'} it")
    assert faults == []


@pytest.mark.parametrize(
    ("user", "own_office"),
    [("neighbors_admin", "office/agencies/BVFD/"), ("hospital_admin", "office/hospitals/MERCY/")],
)
def test_no_administrator_reaches_another_offices_row_through_their_own_office(world, user, own_office):
    about_a_row = {entry: body for entry, body in OWN.items() if "<" in entry}
    answers = {entry: attempt(world, user, entry, body, own_office) for entry, body in about_a_row.items()}
    assert answers == dict.fromkeys(about_a_row, ("404 not_found", False))


def test_no_route_fails_in_an_office_of_the_other_kind(world):
    for entry, body in OWN.items():
        answer, _ = attempt(world, "hospital_admin", entry, body, "office/hospitals/MERCY/")
        assert re.match("ok|4", answer), entry


@pytest.mark.same_on_any_database
def test_each_other_administrative_route_opens_only_to_those_listed(world):
    administrators = ("own_admin", "neighbors_admin", "hospital_admin", "operator")
    for entry, (allowed, body) in GUARDED.items():
        expected = refusals(world) | {
            user: "ok" if user in {*allowed, "operator"} else "40" for user in administrators
        }
        for user, wanted in expected.items():
            assert attempt(world, user, entry, body)[0].startswith(wanted), (entry, user)
