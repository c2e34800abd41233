"""Every route, action and report, with every role.

A route that is not listed here fails. So does an action or a report that admits a guest or a hospital.
"""

import re

import pypdfium2
import pytest
from django.db import transaction
from django.test import Client

from agencies.models import Person
from hospitals.models import Pairing
from hub.pages import CLIENT_PATHS
from incidents.models import Event
from incidents.pipeline import ACTIONS
from office import password_links
from reports.catalog import REPORTS
from tests.support import displays, office_routes, photos, push
from tests.support.office import unlock
from tests.support.push_service import subscription
from tests.support.sweep import (
    ANY_AGENCY,
    ANYONE,
    FIELD,
    HOSPITALS,
    IN_CHARGE,
    INSIDERS,
    KNOW_NAMES,
    SIGNED_IN,
    STRANGERS,
    TOKEN_OPTIONAL,
    routes,
)
from tests.support.world import PATIENT_NAME, furnished_world

CALL = {"type": "alarm", "address": "1 Oak St"}
ALL_HOSPITALS = {*HOSPITALS, "other_hospital"}
# A hospital belongs to no county, and may phone any dispatch center.
DEVICES = {"tablet", "display"}
HAVE_ACCOUNTS = (ANY_AGENCY | ALL_HOSPITALS) - DEVICES
PAGED = HAVE_ACCOUNTS | {"tablet"}
ITS_STAFF = {"receiving_hospital", "display"}
OWN_AGENCY = {"dispatcher", "commander", "tablet"}
SPEAK_FOR_IT = {*ITS_STAFF, "dispatcher", "other_dispatcher"}
# For each route and method: who gets past the door, and what is sent.
API = {
    "GET session/": (TOKEN_OPTIONAL, None),
    "POST session/": (TOKEN_OPTIONAL, {"username": "dispatch", "password": "the sweep's password"}),
    "DELETE session/": (TOKEN_OPTIONAL - DEVICES, None),
    "POST session/demo/": (set(), {"username": "dispatch"}),
    "GET account/": (HAVE_ACCOUNTS, None),
    "POST account/": (HAVE_ACCOUNTS, {"phone": "555-0100"}),
    "GET paging/": (PAGED, None),
    "POST paging/": (PAGED, {"off_duty": True}),
    "POST paging/tests/": (PAGED, None),
    "POST paging/devices/": (PAGED, subscription("http://127.0.0.1:9/unused")),
    "DELETE paging/devices/<int:device>/": (PAGED, None),
    "POST paging/devices/check/": (SIGNED_IN, {}),
    "GET paging/devices/renewal/": (set(), None),  # These two need a device's cookie.
    "POST paging/devices/renewal/": (set(), {}),
    "POST paging/receipts/": (ANYONE, {"id": "0" * 32}),
    "POST password/": (ANYONE, {"secret": "", "password": "ladder hose hydrant"}),
    "POST password/link/": (ANYONE, {"secret": ""}),
    "GET password/forgotten/": (ANYONE, None),
    "POST password/forgotten/": (ANYONE, {"who": "dispatch"}),
    "POST first-run/": (set(), {"key": "guess", "name": "A", "username": "a", "password": "a"}),
    "POST first-run/link/": (set(), {"key": "guess"}),
    "GET second-factor/": (set(), None),
    "POST second-factor/": (set(), {"demo": True}),
    "DELETE second-factor/": (set(), None),
    "POST second-factor/key/": (set(), {}),
    "POST second-factor/new-phone/": (set(), {"code": "123456"}),
    "POST second-factor/recovery-codes/": (set(), {}),
    "GET sign-on/": (TOKEN_OPTIONAL, None),
    "GET sign-on/own/": (SIGNED_IN, None),
    "DELETE sign-on/own/": (SIGNED_IN, None),
    # These name an agency that has no provider. tests/office/sign_on tries those that have one.
    "POST sign-on/<str:kind>/<str:code>/start/": (set(), {}),
    "POST sign-on/<str:kind>/<str:code>/link/": (set(), {}),
    "POST sign-on/<str:kind>/<str:code>/finish/": (set(), {}),
    "GET schema/": (TOKEN_OPTIONAL, None),
    "POST join/": (ANYONE, {"callsign": "T9", "agency": "Cedar", "count": 1}),
    "GET directory/": (ANY_AGENCY, None),
    "GET directory/nearby/": (ANY_AGENCY, None),
    "GET directory/agencies/": (ANY_AGENCY, None),
    "GET directory/people/": (ANY_AGENCY, None),
    "GET directory/units/": (ANY_AGENCY, None),
    "POST units/service/": (OWN_AGENCY, {"unit": "AFD/L1", "in_service": False}),
    "GET riding/": (ANY_AGENCY, None),
    "GET riding/<str:code>/": (ANY_AGENCY - {"other_dispatcher"}, None),
    "POST riding/<str:code>/": (OWN_AGENCY, {"moves": [{"person": "engine2"}]}),
    "GET station/": (ANY_AGENCY - {"dispatcher", "other_dispatcher"}, None),
    "GET rules/": (ANY_AGENCY, None),
    "GET rulebook/": (ANY_AGENCY, None),
    "GET rulebooks/": (ANY_AGENCY, None),
    "GET drills/": (ANY_AGENCY, None),
    "GET drills/records/": (ANY_AGENCY, None),
    "POST drills/": (ANY_AGENCY, {"scenario": "county-chiefs"}),
    "POST incidents/<int:id>/start-again/": (set(), {}),
    "GET triage/": (SIGNED_IN, None),
    "POST triage/": (SIGNED_IN, {"protocol": "start", "findings": {}}),
    "POST patients/search/": (set(), {"query": PATIENT_NAME}),
    "GET alerts/": (ANY_AGENCY, None),
    "POST alerts/": (OWN_AGENCY, {"kind": "stemi", "hospital": "UNIV", "unit": "AFD/L1"}),
    "POST mci-alerts/": (ALL_HOSPITALS, {}),
    "GET tags.pdf": (SIGNED_IN, None),
    "PUT cad/incidents/<str:number>/": ({"cad"}, CALL),
    "POST cad/pages/": ({"cad"}, b"ALARM;2 Elm St;;"),
    "GET neris-types/": (SIGNED_IN, None),
    "GET past-incidents/": (ANY_AGENCY, None),
    "GET hospitals/": (ANY_AGENCY | ALL_HOSPITALS, None),
    "GET directory/hospitals/": (ANY_AGENCY | ALL_HOSPITALS, None),
    "POST hospitals/<str:code>/diversions/": (SPEAK_FOR_IT, {"service": "ed", "minutes": 5}),
    "POST hospitals/<str:code>/beds/": (SPEAK_FOR_IT, {"red": 1, "yellow": 1, "green": 1}),
    "POST hospitals/<str:code>/disaster-plan/": (SPEAK_FOR_IT, {"active": True}),
    "POST hospitals/<str:code>/settings/": (ITS_STAFF, {"offload_target_minutes": 20}),
    "GET hospitals/<str:code>/log/": (SPEAK_FOR_IT, None),
    "GET hospitals/<str:code>/teams/": (ITS_STAFF, None),
    "POST pairings/": (ANYONE, {"token": "a" * 64}),
    "GET hospitals/<str:code>/displays/": ({"receiving_hospital"}, None),
    "POST hospitals/<str:code>/displays/": ({"receiving_hospital"}, {"code": "ABC234", "name": "Bay"}),
    "POST hospitals/<str:code>/displays/<int:display>/": ({"receiving_hospital"}, {"name": "Bay"}),
    "DELETE hospitals/<str:code>/displays/<int:display>/": ({"receiving_hospital"}, None),
    "GET hospitals/<str:code>/report/": (SPEAK_FOR_IT, None),
    "GET hospitals/<str:code>/report.csv": (SPEAK_FOR_IT, None),
    "GET incidents/": (SIGNED_IN, None),
    "POST incidents/": (OWN_AGENCY, CALL | {"agency": "AFD"}),
    "GET incidents/<int:id>/": (INSIDERS, None),
    "GET incidents/<int:id>/events/": (INSIDERS, None),
    "GET incidents/<int:id>/permissions/": (INSIDERS, None),
    "GET incidents/<int:id>/command/": (FIELD, None),
    "GET incidents/<int:id>/advice/": (FIELD, None),
    "GET incidents/<int:id>/pass/": (IN_CHARGE, None),
    "GET incidents/<int:id>/review/": (FIELD, None),
    "GET incidents/<int:id>/tray/": (FIELD, None),
    "GET incidents/<int:id>/tray/units/": (FIELD, None),
    "GET incidents/<int:id>/aid-sources/": (FIELD, None),
    "GET incidents/<int:id>/run-card/": (FIELD, None),
    "GET incidents/<int:id>/reports/<str:name>": (set(), None),  # An unknown one. The rest are below.
    "PUT incidents/<int:id>/uploads/<str:key>/": ({"medic"}, {"tag": "1", "label": "ecg", "size": 1000}),
    "PATCH incidents/<int:id>/uploads/<str:key>/": ({"medic"}, "the first bytes"),
    "DELETE incidents/<int:id>/uploads/<str:key>/": ({"medic"}, None),
    "GET incidents/<int:id>/photos/<int:photo>/": (KNOW_NAMES, None),
    "GET incidents/<int:id>/photos/<int:photo>/thumbnail/": (KNOW_NAMES, None),
    "POST incidents/<int:id>/actions/<str:name>/": (set(), {}),
}
QUERIES = {
    "incidents/<int:id>/advice/": "?tag=2",
    "tags.pdf": "?count=1",
    "incidents/<int:id>/uploads/<str:key>/": "?offset=0",
}
READERS = {
    **dict.fromkeys(("patients.pdf", "patients.csv", "cap.xml", "have.xml"), FIELD | HOSPITALS - {"display"}),
    **dict.fromkeys(("units.pdf", "units.csv"), FIELD | {"guest"}),
}
# No page knows who is asking, so each has one status for all.
PAGES = {
    "api/docs/": ("api/docs/", 200),
    "admin": ("admin", 302),
    "sw.js": ("sw.js", 200),
    "livez": ("livez", 200),
    "healthz": ("healthz", 200),
    "readyz": ("readyz", 200),
    "metrics": ("metrics", 401),
    "setup/<str:key>/": ("setup/guess/", 404),
    "n/<str:token>/": ("n/guess/", 410),
    "t/<str:token>/": ("t/guess/", 410),
    f"^(?:{'|'.join(CLIENT_PATHS)})$": ("incidents/1", 200),
}
# Who is refused for anything other than lacking authority, on units and patients that are not their own.
ACTORS = {
    "commander": """
        dispatch.update dispatch.request position.create organization.template position.rename position.move
        position.remove position.assign position.relieve command.mode command.post command.vest log.undo
        incident.stabilize incident.under_control incident.escalate marker.place marker.move marker.remove
        objective.add objective.mark plan.revise resources.declare media.release agency.coordinate
        command.terminate unified.seat unified.spokesperson command.settle command.offer par.close clock.heard
        crew.move mayday.acknowledge mayday.check mayday.resolve unit.release unit.release_many unit.sign_off
        unit.recall evacuation.end strategy.declare unit.assign rescue.report landing_zone.update
        worksheet.tick unified.leave place.add place.remove unit.relieve unit.role benchmark.mark par.clock
        mayday.deploy held.apply held.dismiss task_force.form task_force.disband unified.seat_police""",
    "dispatcher": "dispatch.acknowledge dispatch.complete unit.reassign",
    "commander dispatcher": """
        channel.assign unit.dispatch unit.add unit.respond unit.arrive unit.channel unit.cancel unit.continue
        notice.telephoned aid.request aid.cancel par.start par.answer crew.add unit.count crew.split
        crew.rejoin crew.heard crew.leave pass.issue pass.revoke guest.admit guest.dismiss
        unit.confirm_release unit.return evacuation.acknowledge unit.air fire_report.answer incident.describe
        patient.move patient.disposition patient.merge patient.unmerge patient.redirect search.record
        helicopter.request drill.stand_in drill.stop discrepancy.check incident.alarm
        call.note call.caller""",
    # P2: what a crew has seen or done is always recorded. A request for aid is to the released unit's agency.
    "commander dispatcher released": """
        evacuation.order patient.update patient.transport patient.load aid.answer patient.alert
        patient.change_alert patient.cancel_alert patient.called_in patient.eta patient.hand_over
        patient.vitals patient.strike_vitals patient.key_facts""",
    # A hospital is told that it has no such patient, as it would be of a tag that nobody has.
    "commander dispatcher released told_hospital receiving_hospital": "patient.arrive patient.reply",
    "told_hospital receiving_hospital": "mci.raise mci.call_off patient.bed patient.outcome notice.displayed",
    "commander dispatcher released guest": "mayday.declare mayday.update hazard.report patient.triage",
    "commander dispatcher released guest told_hospital receiving_hospital": "log.note",
    "commander dispatcher receiving_hospital": """
        hospital.capacity hospital.divert hospital.disaster_plan patient.receive""",
    "receiving_hospital told_hospital": """
        team.page team.page_again team.answer team.stand_down team.called_off""",
    "medic": "photo.remove",
    "receiving_hospital": "notice.acknowledge hospital.message",
    # These are EMS Command's, a position holder's, or for when nobody has command.
    "": "casualties.estimate hospital.message_read position.read_back position.delegate incident.close",
}
# A wall display may do what its hospital's staff may. A rig's tablet may do what a released agency may,
# except answer for that agency, and these, which anyone who is still assigned may.
TABLET_ALSO = """
    incident.describe patient.merge patient.unmerge patient.redirect patient.move patient.disposition
    search.record helicopter.request fire_report.answer drill.stand_in drill.stop call.note
    call.caller""".split()  # noqa: SIM905
# A rule about the caller's own place refuses these, which is a 409.
NEEDS_A_PLACE = """
    command.establish command.pass command.contest command.met command.request command.accept command.decline
    command.withdraw command.takeover crew.check_in crew.report_to_post""".split()  # noqa: SIM905


def text_of(response):
    if response.get("Content-Type") == "application/pdf":
        return "".join(
            page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(response.content)
        )
    return response.content.decode(
        errors="replace" if response.get("Content-Type") == "image/jpeg" else "strict"
    )


@pytest.fixture
def world(api):
    built = furnished_world(api)
    dispatcher = Person.objects.get(username="dispatch")
    dispatcher.set_password("the sweep's password")
    dispatcher.save()
    built.browser = Client()
    return built


def attempt(world, role, method, path, body=None):
    """The response, and whether any log grew. Whatever it changed is taken back."""
    token = world.api.tokens.get(world.users[role], world.users[role])
    content_type = "text/plain" if isinstance(body, bytes) else "application/json"
    world.browser.cookies.clear()
    with transaction.atomic():
        before = Event.objects.count()
        response = getattr(world.browser, method.lower())(
            path,
            **({} if body is None else {"data": body, "content_type": content_type}),
            headers={"Authorization": f"Bearer {token}"} if token else {},
        )
        logged = Event.objects.count() != before
        transaction.set_rollback(True)
    return response, logged


def faults(world, method, path, allowed, body=None):
    for role in sorted(ANYONE):
        response, logged = attempt(world, role, method, f"/api/v1/{path}", body)
        refusals = (
            (401, 404) if role in STRANGERS and not allowed else (401,) if role in STRANGERS else (403, 404)
        )
        if not (
            response.status_code < 300 if role in allowed else response.status_code in refusals and not logged
        ):
            yield f"{method} {path} gave {role} {response.status_code}"
        if PATIENT_NAME in text_of(response) and role not in KNOW_NAMES:
            yield f"{method} {path} told {role} the patient's name"
        if "393 Front St" in text_of(response) and role == "other_dispatcher":
            yield f"{method} {path} told {role} the address"
        if '"label":"medications"' in text_of(response) and role not in KNOW_NAMES:
            yield f"{method} {path} told {role} what a photo shows"


def test_every_route_has_an_entry_and_every_entry_names_something():
    found = {
        f"{method.upper()} {route.removeprefix('api/v1/')}"
        for route, view in routes()
        for method in ("get", "post", "put", "patch", "delete")
        if route.startswith("api/v1/") and hasattr(view.view_class, method)
    }
    office = {entry.replace(" ", f" {office_routes.PREFIX}") for entry in office_routes.OWN}
    office |= office_routes.GUARDED.keys()
    assert found == API.keys() | office | {f"POST incidents/<int:id>/actions/{name}/" for name in ACTIONS}
    assert {*" ".join(ACTORS.values()).split(), *NEEDS_A_PLACE} <= ACTIONS.keys()
    assert READERS.keys() <= REPORTS.keys()
    assert {route for route, _ in routes() if not route.startswith(("api/v1/", "admin/"))} == PAGES.keys()


def requests(world):
    """Each route and report as (method, path, who is allowed, body), with something real to ask for."""
    _, secret = password_links.make(Person.objects.get(username="kids"), None, by_email=False)
    photo = photos.add(world.scene, "1", label="medications")
    photos.begin(world.scene, "1", 1000, key="other")
    display = displays.pair(world.api, "mercy", "MERCY")
    displays.show_code(world.api, "b" * 64)
    Pairing.objects.update(code="ABC234")
    push.make_reachable(*Person.objects.values_list("username", flat=True))
    for entry, (allowed, body) in API.items():
        method, route = entry.split()
        path = route.replace("hospitals/<str:code>", "hospitals/MERCY")
        path = path.replace("riding/<str:code>", "riding/AFD")
        path = re.sub(r"<str:\w+>", "other", path.replace("<int:id>", str(world.scene.id)))
        path = path.replace("<int:photo>", str(photo)).replace("<int:display>", str(display["id"]))
        path = path.replace("<int:device>", "0")
        body = body | {"code": world.code} if route == "join/" else body
        body = body | {"secret": secret} if route in ("password/", "password/link/") else body
        yield method, path + QUERIES.get(route, ""), allowed, body
    for name in REPORTS:
        yield "GET", f"incidents/{world.scene.id}/reports/{name}", READERS.get(name, FIELD), None


def test_each_route_and_report_admits_those_listed_and_tells_nobody_else_a_name(world, mailbox):
    found = [fault for request in requests(world) for fault in faults(world, *request)]
    assert found == []
    for role in KNOW_NAMES:
        for path in ("", "events/", "reports/patients.csv", "reports/patients.pdf"):
            assert PATIENT_NAME in text_of(
                attempt(world, role, "GET", f"/api/v1/incidents/{world.scene.id}/{path}")[0]
            )


@pytest.mark.same_on_any_database
def test_each_action_is_refused_to_all_but_those_listed(world):
    actors = {name: roles.split() for roles, names in ACTORS.items() for name in names.split()}
    for name, roles in actors.items():
        roles += ["display"] * ("receiving_hospital" in roles)
        roles += ["tablet"] * (("released" in roles and name != "aid.answer") or name in TABLET_ALSO)
    found = []
    for name, action in ACTIONS.items():
        path = f"/api/v1/incidents/{world.scene.id}/actions/{name}/"
        for role in sorted(ANYONE - {"medic"}):
            response, logged = attempt(world, role, "POST", path, world.body(action))
            if role not in INSIDERS:
                expected = [401 if role in STRANGERS else 404]
            elif name in NEEDS_A_PLACE:
                expected = [200, 400, 409] if role == "commander" else [400, 409] if role in FIELD else [403]
            elif name not in actors:  # Its own test says which responders may do it.
                expected = [200, 400, 403, 409] if role in FIELD else [403]
            else:
                expected = [200, 400, 409] if role in actors[name] else [403]
            # Another hospital's notice is not known to exist.
            expected = [400] if (name, role) == ("notice.acknowledge", "told_hospital") else expected
            invalid = response.json().get("code") == "invalid"
            if response.status_code not in expected or invalid or (logged and response.status_code != 200):
                found.append(f"{name} gave {role} {response.status_code} {response.json().get('detail')}")
    assert found == []


@pytest.mark.same_on_any_database
@pytest.mark.parametrize("username", ["rescue1", "patrol1"], ids=["the lead agency's", "another agency's"])
def test_an_administrator_gets_nothing_more_than_a_member_outside_the_office(world, mailbox, username):
    asked = [(method, path, body) for method, path, _, body in requests(world) if "second-factor" not in path]
    asked = [one for one in asked if "/reports/" not in one[1] or "patients" in one[1]]
    asked += [
        ("POST", f"incidents/{world.scene.id}/actions/{name}/", world.body(action))
        for name, action in ACTIONS.items()
    ]
    world.users = world.users | {"member": username}

    def answers():
        responses = {
            (method, path): attempt(world, "member", method, f"/api/v1/{path}", body)[0]
            for method, path, body in asked
        }
        return {
            request: (one.status_code, PATIENT_NAME in text_of(one)) for request, one in responses.items()
        }

    as_a_member = answers()
    Person.objects.filter(username=username).update(administers=True)
    unlock(world.api, username)
    assert answers() == as_a_member


def test_no_page_opens_for_a_token_and_each_has_the_policy(world):
    for path, status in PAGES.values():
        for role in ANYONE:
            response, _ = attempt(world, role, "GET", f"/{path}")
            assert (path, response.status_code) == (path, status)
            assert "default-src 'self';" in response["Content-Security-Policy"]
            assert "unsafe" not in response["Content-Security-Policy"]


@pytest.mark.parametrize("who", [None, "dispatch", "admin"])
def test_no_admin_page_opens_without_both_steps(api, admin_user, who):
    browser = Client()
    if who:
        browser.force_login(Person.objects.get(username=who))
    open_to_all = ("admin/login/", "admin/import/")  # The second only leads to the office.
    pages = [route for route, _ in routes() if route.startswith("admin/") and route not in open_to_all]
    assert len(pages) > 50
    for route in pages:
        path = re.sub(r"\(\?P<app_label>.*?\)", "agencies", route)
        path = re.sub(r"\(\?P<\w+>.*?\)|<[\w:]+>", "1", path).replace("^", "").replace("$", "")
        for response in (browser.get(f"/{path}"), browser.post(f"/{path}")):
            assert (route, response.get("Location", "").partition("?")[0]) in [
                (route, "/admin/login/"),
                (route, "/admin/"),
            ]
