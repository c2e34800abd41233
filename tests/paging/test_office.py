"""What an administrator sets and sees."""

import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from agencies.models import Person
from hub.backups import archive, backup, restore
from hub.housekeeping import tidy
from incidents.models import Receipt
from paging import own_tests
from paging.models import Delivery, Device, Gateway, Page, PushKey
from tests.support.office import administrator
from tests.support.push import TWILIO, crowd, make_reachable, page, people
from tests.support.receivers import Webhook


@pytest.fixture
def office(api):
    return administrator(api)


def test_a_gateways_secret_is_never_shown_or_logged(office):
    for gateway in (
        TWILIO,
        {"provider": "apprise", "url": f"json://{TWILIO['secret']}@sms.invalid/{{number}}"},
    ):
        answer = office.call("POST", "paging/gateway/", gateway, key=gateway["provider"]).json()
        kept = list(Receipt.objects.values_list("body", flat=True))
        everything = json.dumps([answer, kept, office.get("paging/gateway/"), office.get("audit-log/")])
        assert TWILIO["secret"] in Gateway.objects.get().url
        assert "Set the service for text pages." in everything
        assert [name for name in ("secret", "account") if TWILIO[name] in everything] == []
    office.delete("paging/gateway/")
    assert office.get("paging/gateway/")["provider"] is None


@pytest.mark.parametrize(
    ("fault", "field"),
    [
        ({"account": TWILIO["secret"]}, "account"),
        ({"secret": f"{TWILIO['secret']}@x/"}, "secret"),
        ({"sender": "555-0100"}, "sender"),
        ({"provider": "apprise", "url": f"json://{TWILIO['secret']}@sms.invalid/"}, "url"),
        ({"provider": "apprise", "url": "{number}"}, "url"),
    ],
)
def test_a_gateway_that_cannot_work_is_refused_without_being_quoted(office, fault, field):
    answer = office.call("POST", "paging/gateway/", TWILIO | fault)
    assert (answer.status_code, answer.json()["fields"]) == (400, [field])
    assert TWILIO["secret"] not in answer.text


def test_those_in_trouble_come_first_each_with_the_cause(api, scene, office):
    ready, untested, away, silent, refused, gone, landline = names = crowd(7)
    api.load({"people": [{"username": away, "role": "responder", "agency": "AFD"}]})
    office.post("paging/gateway/", **TWILIO)
    Person.objects.filter(username=landline).update(phone="555-0143")
    with Webhook() as working, Webhook(403) as refusing:
        make_reachable(ready, untested, away, silent, gone, service=working.address)
        make_reachable(refused, service=refusing.address)
        for person in people(ready, silent, refused):
            own_tests.send(person)
        api.wait(180)
    Delivery.objects.filter(person__username=ready).update(shown_at=timezone.now())
    Device.objects.filter(person__username=gone).update(gone_at=timezone.now())
    api.call(away, "POST", "paging/", {"off_duty": True})
    listed = office.get("paging/people/?q=MEMBER")["people"]
    no_push, no_number = "No device has push turned on.", "There is no phone number."
    assert len(listed) == len(names)
    assert [(one["name"], one["standing"], one["problems"]) for one in listed] == [
        (refused, "unreachable", ["The last page by push failed: the push service refused it (HTTP 403)."]),
        (gone, "unreachable", ["Push has stopped working on every device.", no_number]),
        (landline, "unreachable", [no_push, "555-0143 has no area code, so it cannot get texts."]),
        (silent, "doubtful", ["Phone has not confirmed that it showed the last page."]),
        (away, "off_duty", []),
        (untested, "untested", []),
        (ready, "ready", []),
    ]


def test_a_large_agency_gets_one_page_of_its_own_people_for_the_same_queries(scene, office, pagers):
    def listing():
        with CaptureQueriesContext(connection) as queries:
            return office.get("paging/people/"), len(queries)

    pagers.give("engine1", "medic1")
    page(scene, "engine1", "medic1")
    small, few = listing()
    pagers.give(*(names := crowd(300)))
    page(scene, *names)
    large, many = listing()
    assert (len(large["people"]), large["total"], many) == (50, small["total"] + 300, few)
    assert large["standings"] == {"unreachable": small["total"] - 1, "untested": 301}
    assert large["people"][0]["standing"] == "unreachable"


def test_old_pages_are_cleared_away_and_a_test_is_still_remembered(office, pagers):
    pagers.give("engine1")
    own_tests.send(*people("engine1"))
    Page.objects.update(created_at=timezone.now() - Page.KEPT_FOR)
    tidy()
    assert not Delivery.objects.exists()
    assert office.get("paging/people/?q=engine 1 officer")["people"][0]["standing"] == "ready"


@pytest.mark.same_on_any_database
def test_phones_still_get_pages_after_a_restore(api, scene, push_service, tmp_path):
    phone = push_service.subscribe(api, "engine1")
    page(scene, "engine1")
    backup.write(tmp_path / "backup", None)
    for model in (Page, Device, PushKey):
        model.objects.all().delete()
    with archive.opened(tmp_path / "backup") as source:
        restore.restore(source)
    api.work()
    assert len(phone.pages) == 1
