"""From a page's text to an incident. Every page here is invented."""

from datetime import timedelta

import pytest
from django.utils import timezone

from agencies import lookups
from agencies.models import Agency, Unit
from cad.models import ReceivedPage, UnitName
from cad.pages import taking
from hub import housekeeping
from incidents.models import Event, Incident
from paging import callouts
from tests.support.pages import Call, Gateway
from tests.support.scene import ago

FIRE = """CALL: HOUSE FIRE
PLACE: Corner Market
ADDR: 12 OAK ST
CITY: ALDER
X: ELM ST / PINE ST
ID: 26-0107
UNIT: ENG01, STA5, X44
CALLER: Market Clerk
PHONE: 209-555-0142
INFO: Smoke from the roof."""
FALL = "FALL;40 ELM ST APT 2;ALDER;Fell from a chair"


@pytest.fixture
def cad(api):
    return Gateway(api)


@pytest.fixture
def called_out(monkeypatch):
    """The incidents and agencies for which `call_out` was asked, which still does its work."""
    asked, call_out = [], callouts.call_out

    def recording(act, agency):
        asked.append((act.incident.pk, agency.code))
        call_out(act, agency)

    monkeypatch.setattr(callouts, "call_out", recording)
    return asked


@pytest.fixture
def mail(api):
    def take(text, **earlier):
        receipt = taking.take(lookups.agency("AFD"), text, sent_at=timezone.now() - timedelta(**earlier))
        api.check_feeds()
        return Call(api, receipt.model_dump())

    return take


def the_log():
    return str(list(Event.objects.values()))


def test_a_labeled_page_opens_a_call_and_a_repeat_changes_nothing(cad, called_out):
    call = cad.page(FIRE)
    assert (call.created, call.warnings, called_out) == (True, ["unknown_unit"], [])
    assert call.facts("number", "type", "nature", "address", "place_name", "cross_streets") == (
        *("26-0107", "structure_fire", "HOUSE FIRE", "12 OAK ST, ALDER", "Corner Market", "ELM ST / PINE ST"),
    )
    assert (call.units(), call.one("caller")["phone"]) == ({"AFD/E1": "dispatched"}, "209-555-0142")
    assert call.notes() == ["Smoke from the roof.\nUnits: ENG01, STA5, X44"]
    assert not Unit.objects.filter(listed=False).exists()
    assert "Clerk" not in the_log()
    before = call.get("")
    again = cad.page("Begin forwarded message:\n\n" + "".join(f"> {line}\r\n" for line in FIRE.split("\n")))
    assert (again.id, again.created, again.warnings, call.get("")) == (call.id, False, [], before)


def test_an_update_adds_only_what_is_new_and_undoes_nothing_done_on_scene(cad):
    call = cad.page(FIRE)
    call.act("dispatch", "incident.describe", address="14 Oak St", type="vehicle_fire")
    call.act("dispatch", "call.caller", phone="555-0199")
    call.act("dispatch", "unit.cancel", unit="AFD/E1")
    update = cad.page(FIRE.replace("X44", "X44, E2") + " Everyone is out.")
    assert (update.id, call.facts("address", "type")) == (call.id, ("14 Oak St", "vehicle_fire"))
    assert call.units() == {"AFD/E1": "cancelled", "AFD/E2": "dispatched"}
    assert call.one("caller")["phone"] == "555-0199"
    assert call.notes()[1] == "Everyone is out.\nUnits: ENG01, STA5, X44, E2"
    cad.page("ID: 26-0107\nINFO: Power company notified")
    cad.page("ID: 26-0107\nCALL: GAS LEAK\nADDR: 90 PINE ST")
    assert (call.notes()[2:], call.facts("address", "type")) == (
        ["Power company notified"],
        ("90 PINE ST", "hazmat"),
    )


def test_a_page_that_cannot_be_read_shows_its_text_only_in_the_notes_and_calls_people_out(cad, called_out):
    text = "Neighbor Lady at 555-0133 says\nthe mill smells odd"
    call = cad.page(text)
    assert (call.warnings, call.notes(), called_out) == (["unread_page"], [text], [(call.id, "AFD")])
    assert call.facts("type", "address") == ("other", "Address in the call notes")
    assert "Lady" not in the_log()
    other = cad.page("Something else entirely")
    assert (cad.page(text).id, other.created, other.warnings) == (call.id, True, ["unread_page"])


def test_with_no_number_the_address_finds_a_recent_call_but_not_another_apartment_town_or_emergency(cad):
    call = cad.page(FALL)
    assert cad.page("FALL;40 Elm Street;;Fell from a chair and cannot get up").id == call.id
    assert call.notes() == ["Fell from a chair", "… and cannot get up"]
    assert call.facts("address") == ("40 ELM ST APT 2, ALDER",)
    for other in (FALL.replace("APT 2", "APT 3"), FALL.replace("ALDER", "BIRCH"), "HOUSE FIRE;40 ELM ST;;"):
        assert cad.page(other).created, other


def test_another_complaint_at_one_address_is_another_patient_unless_it_is_an_update(cad):
    call = cad.page(FALL)
    assert cad.page("HEAD INJURY;40 ELM ST;ALDER;Fell from a chair. Bleeding").id == call.id
    assert cad.page("CARDIAC ARREST;40 ELM ST;ALDER;Update: CPR started").id == call.id
    assert cad.page("CHEST PAIN;40 ELM ST;ALDER;Man in the lobby").created


def test_two_calls_in_one_text_are_two_calls(cad):
    for text in (f"{FALL}\nMVA;7 MILL RD;ALDER;", f"{FIRE}\n\nCALL: GAS LEAK\nADDR: 9 ASH LN"):
        assert "another_call" in cad.page(text).warnings
        assert not cad.page(text).created
    assert cad.page(f"{FIRE}\nEarlier here:\nCALL: FALL\nADDR: 12 OAK ST").warnings == ["unknown_unit"]
    addresses = Incident.objects.order_by("pk").values_list("address", flat=True)
    assert [one.split(",")[0] for one in addresses] == [
        "40 ELM ST APT 2",
        "7 MILL RD",
        "12 OAK ST",
        "9 ASH LN",
    ]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("<html><b>CALL:</b> FALL<br><b>ADDR:</b> 20 Oak St<p>INFO: age &gt; 80", "age > 80"),
        ("CALL: FALL<br>ADDR: 20 Oak St<br/>INFO: <b>Hip</b>", "<b>Hip</b>"),
        ("CALL: FALL=0D=0AADDR: 20 Oak=\r\n St=0D=0AINFO: Caf=C3=A9", "Café"),
        ("TYPE=FALL\nADDR=20 Oak St\nINFO=45 years old", "45 years old"),
    ],
)
def test_a_mail_body_that_is_posted_as_it_came_is_decoded(cad, text, note):
    call = cad.page(text)
    assert (call.facts("nature", "address"), call.notes()) == (("FALL", "20 Oak St"), [note])


def test_a_neighbors_engine_is_not_ours_and_a_truck_is_our_ladder(cad):
    call = cad.page("CALL: HOUSE FIRE\nADDR: 12 OAK ST\nUNIT: BVFD E1 AFD E2 TRK1")
    assert (sorted(call.units()), call.notes()) == (["AFD/E2", "AFD/L1"], ["Units: BVFD E1, AFD E2, TRK1"])


def test_the_interface_keeps_the_caller_out_of_the_log(cad):
    said = {"nature": "FALL RP Ysolde Quill", "address": "1 Elm St 209-555-0177", "place_name": "Quill home"}
    for _ in range(2):
        call = cad.put("1", **said, caller_name="Ysolde Quill")
    assert call.facts("nature", "address") == ("FALL", "1 Elm St")
    assert sorted(call.notes()) == sorted(said.values())
    assert ("Quill" in the_log(), "555-0177" in the_log()) == (False, False)


def test_the_same_page_hours_later_or_after_the_close_is_a_new_call(cad, mail):
    first, second = mail(FALL, hours=3), mail(FALL, minutes=20)
    assert first.id != second.id
    second.act("dispatch", "incident.close", at=ago(minutes=15))
    assert mail(FALL, minutes=14).id == second.id, "A slow copy is still a repeat."
    assert cad.page(FALL).created


def test_a_page_joins_a_call_that_was_typed_in_and_keeps_what_was_typed(api, cad):
    typed = api.open(type="rescue", address="12 Oak Street")
    call = cad.page(FIRE)
    assert (call.id, call.created, call.units()) == (typed.id, False, {"AFD/E1": "dispatched"})
    assert call.facts("type", "address", "nature") == ("rescue", "12 Oak Street", "HOUSE FIRE")
    assert cad.page("ID: 26-0107\nINFO: Second caller").id == typed.id
    assert cad.page(FIRE.replace("0107", "0108")).created, "The CAD says that this is another call."


def test_a_number_that_the_cad_uses_again_is_a_new_call(cad, mail):
    last_year = mail(FIRE.replace("ENG01, ", ""), days=365)
    this_year = cad.page(FIRE)
    assert (this_year.created, this_year.facts("number")) == (True, last_year.facts("number"))
    assert cad.page("ID: 26-0107\nINFO: More").id == this_year.id


def test_a_number_that_starts_again_at_midnight_is_a_new_call(cad, mail):
    evening = mail("CALL: FALL\nADDR: 40 ELM ST\nID: 1", hours=4)
    evening.act("dispatch", "incident.close", at=ago(hours=3))
    assert cad.page("CALL: FALL\nADDR: 7 MILL RD\nID: 1").created
    assert cad.page("CALL: HOUSE FIRE\nADDR: 12 OAK ST\nID: 1").created


def test_a_page_that_was_overtaken_adds_its_notes_and_changes_no_newer_fact(mail):
    call = mail("CALL: HOUSE FIRE\nADDR: 14 OAK ST\nID: 7001\nINFO: Flames seen", minutes=1)
    mail("CALL: FIRE ALARM\nADDR: 12 OAK ST\nID: 7001\nBOX: 4\nINFO: Smoke detector", minutes=2)
    assert call.facts("type", "address", "district") == ("structure_fire", "14 OAK ST", "4")
    assert call.notes() == ["Flames seen", "Smoke detector"]


def test_a_closed_call_is_reopened_only_by_a_new_dispatch_and_a_merged_one_follows_the_merge(api, cad):
    call = cad.page(FIRE)
    call.act("dispatch", "incident.close", override_reason="Nothing found")
    assert cad.page(FIRE + " Owner called back.").warnings == ["incident_closed"]
    assert (call.facts("status"), call.notes()[-1]) == (("closed",), "Owner called back.")
    cad.page(FIRE.replace("X44", "E2"))
    assert (call.facts("status"), call.units()["AFD/E2"]) == (("open",), "dispatched")
    survivor = api.open()
    call.act("dispatch", "incident.merge", into=survivor.id)
    update = cad.page("ID: 26-0107\nUNIT: R1")
    assert (update.id, update.warnings, update.units()["AFD/R1"]) == (
        *(survivor.id, ["incident_merged"], "dispatched"),
    )


def test_those_who_were_paged_hear_of_the_call_and_of_its_cancellation_once(cad, pagers):
    pagers.give("engine1")
    cad.page(FIRE.replace("ENG01, ", ""))
    cad.page(FIRE)
    paged = str(pagers.take()["engine1"])
    assert ("12 OAK ST" in paged, "Clerk" in paged) == (True, False)
    for _ in range(2):
        cad.page("CALL: CANCEL\nID: 26-0107")
    [told] = pagers.take()["engine1"]
    assert "canceled or cleared" in told["body"]


def test_a_cancel_closes_only_a_call_with_nobody_on_it_and_never_opens_an_emergency(cad, called_out):
    worked, waiting = cad.page(FIRE), cad.page(FALL)
    assert cad.page("CALL: CANCEL\nID: 26-0107").warnings == ["units_assigned"]
    assert worked.facts("status", "nature") == ("open", "HOUSE FIRE")
    assert worked.notes()[-1].startswith("The dispatch center has canceled or cleared this call")
    assert cad.page("CANCELLED - FALL;40 ELM ST APT 2;ALDER;").facts("status") == ("closed",)
    stray = cad.page("CALL: CLEAR\nADDR: 5 MILL RD\nUNIT: E2")
    assert (stray.warnings, stray.facts("status"), stray.units()) == (["no_such_call"], ("closed",), {})
    assert called_out == [(waiting.id, "AFD")]


def test_s8_a_test_page_is_a_drill_and_touches_no_real_call(cad):
    real = cad.page(FIRE)
    before = real.get("")
    drill = cad.page(FIRE.replace("HOUSE FIRE", "TEST PAGE"))
    assert (drill.created, drill.facts("drill"), real.get("")) == (True, (True,), before)
    assert cad.page(FIRE + " More").id == real.id
    cad.page("DRILL - MVA;7 MILL RD;ALDER;")
    assert cad.page("MVA;7 MILL RD;ALDER;").facts("drill") == (False,)


def test_an_agency_whose_unit_is_still_on_another_call_is_called_out(cad, called_out):
    cad.page(FIRE)
    second = cad.page("CALL: MVA W/INJ\nADDR: 7 MILL RD\nUNIT: E1")
    assert (second.warnings, called_out) == (["unit_committed"], [(second.id, "AFD")])


def test_a_dispatch_centers_page_goes_to_the_agencies_that_it_names(api, called_out):
    center = Agency.objects.create(code="CTR", name="County Center", kind="dispatch")
    center.dispatches.set(Agency.objects.filter(code__in=["AEMS", "BVFD"]))
    tone = UnitName.objects.create(agency=center, word="STA5", key="STA 5", mapped=True)
    tone.calls_out.add(lookups.agency("BVFD"))
    cad = Gateway(api, "CTR")
    both = Incident.objects.get(pk=cad.page("CALL: MVA\nADDR: 7 MILL RD\nUNIT: MED1 STA5").id)
    assert (both.lead.code, [stay.unit.key for stay in both.stays.all()]) == ("AEMS", ["AEMS/M1"])
    assert (sorted(one.code for one in both.agencies.all()), called_out) == (
        *(["AEMS", "BVFD"], [(both.pk, "BVFD")]),
    )
    nobody = cad.page(FALL)
    assert (nobody.warnings, Incident.objects.get(pk=nobody.id).lead) == (["no_agency"], center)


@pytest.mark.parametrize(
    ("encoding", "declared"),
    [("utf-8-sig", ""), ("utf-16", ""), ("cp1252", ""), ("cp1252", "utf-8"), ("utf-16-be", "utf-16be"),
     ("mac-roman", "macintosh"), ("utf-8", "no-such-charset"), ("utf-8", "zlib")],
)  # fmt: skip
def test_the_route_reads_any_encoding(cad, encoding, declared):
    content = "CALL: FALL\r\nADDR: 3 CAÑON\0 RD\r\n".encode(encoding)
    answer = cad.post(content, f"text/plain; charset={declared}" if declared else "text/plain")
    assert Call(cad.api, answer.json()).facts("address") == ("3 CAÑON RD",)


def test_the_route_says_what_is_wrong_and_honors_an_idempotency_key(cad):
    wrong = [cad.post(b" \r\n\0"), cad.post(b"{}", "application/json"), cad.post(b"x" * 300_000)]
    assert [(one.status_code, one.json()["code"]) for one in wrong] == [
        *((400, "empty_page"), (415, "unsupported_media_type"), (413, "too_large"))
    ]
    assert not Incident.objects.exists()
    first, again = (cad.post(FALL.encode(), **{"Idempotency-Key": "page-1"}).json() for _ in range(2))
    assert (again, again["created"], ReceivedPage.objects.count()) == (first, True, 1)


def test_a_very_long_page_is_kept_whole_in_several_notes(cad):
    words = [f"word{number}" for number in range(5000)]
    call = cad.page(f"CALL: {'FALL ' * 60}\nADDR: 40 ELM ST\nINFO: {' '.join(words)}")
    assert " ".join(call.notes()).split() == ["CALL:", *["FALL"] * 60, *words]


def test_retention_erases_the_originals_of_closed_calls(cad, settings):
    cad.page(FIRE).act("dispatch", "incident.close", override_reason="Nothing found")
    cad.page(FALL)
    settings.MUSTER_RETAIN_IDENTITY_DAYS = 0
    housekeeping.tidy()
    assert list(ReceivedPage.objects.order_by("pk").values_list("text", flat=True)) == ["", FALL]
    assert "Clerk" not in str(list(ReceivedPage.objects.values("warnings", "call__paged_facts")))


def test_the_interface_takes_the_cads_own_words_and_notes_and_no_position_of_zero(cad):
    call = {
        "address": "7 Mill Rd", "lat": 0, "lon": 0, "cross_streets": "Elm St", "caller_phone": "555-0142",
        "units": [{"callsign": "ENG01", "dispatched_at": ago(minutes=1)}],
    }  # fmt: skip
    crash = cad.put("1", **call, nature="MVA W/INJ", notes=["Two cars", "Two cars", "Road is blocked"])
    assert (crash.warnings, crash.units()) == ([], {"AFD/E1": "dispatched"})
    assert crash.facts("type", "nature", "lat", "cross_streets") == (
        "vehicle_crash",
        "MVA W/INJ",
        None,
        "Elm St",
    )
    assert crash.one("caller")["phone"] == "555-0142"
    for _ in range(2):
        cad.put(
            "1", **call, type="CAR FIRE", notes=["Two cars", "Road is blocked both ways", "Two cars burn"]
        )
    assert crash.notes() == ["Two cars", "Road is blocked", "… both ways", "Two cars burn"]
    assert crash.facts("type") == ("vehicle_fire",)
    odd = cad.put("2", nature="SIG 44", address="1 Elm St", lat=37.7, lon=0)
    assert (odd.warnings, odd.facts("type", "nature", "lat")) == (
        ["unknown_nature"],
        ("other", "SIG 44", None),
    )
    refused = cad.api.call(cad.user, "PUT", "cad/incidents/3/", {"address": "1 Elm St"})
    assert (refused.status_code, refused.json()["fields"]) == (400, ["type", "nature"])


def test_a_page_and_the_interface_share_the_cads_number(cad):
    call, sent = cad.page(FIRE), ago(minutes=1)
    call.act("dispatch", "unit.cancel", unit="AFD/E1")
    units = [{"callsign": "E1", "dispatched_at": sent}]
    same = cad.put(
        "26-0107", nature="HOUSE FIRE", address="12 OAK ST", notes=["Smoke from the roof."], units=units
    )
    assert (same.id, len(call.notes()), call.units()) == (call.id, 1, {"AFD/E1": "cancelled"})
