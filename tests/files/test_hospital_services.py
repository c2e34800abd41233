"""A hospital's services, settings and teams, in the directory's files and its admin site."""

import pytest

from agencies import directory, lookups
from agencies.errors import BadInput
from agencies.imports import importing
from agencies.imports.hospitals import Hospitals
from agencies.models import Hospital

pytestmark = pytest.mark.django_db

SURGEON = {"kind": "email", "address": "surgeon@example.org", "team": "trauma", "label": "Trauma surgeon"}


def load(**fields):
    directory.load({"hospitals": [{"code": "H", "name": "General"} | fields]})
    return lookups.hospital("H")


@pytest.mark.parametrize(
    ("fields", "service", "offered"),
    [
        ({}, "stemi", None),
        ({}, "trauma", None),
        ({"services": []}, "ed", True),
        ({"services": ["stemi"]}, "stemi", True),
        ({"services": ["stemi"]}, "stroke", False),
        ({"services": [], "trauma_level": 2}, "trauma", True),
        ({"pediatric_trauma_level": 1}, "pediatric", True),
        ({"burn": True}, "burn", True),
        ({"burn": False}, "burn", False),
    ],
)
def test_P4_a_service_that_nobody_listed_is_unknown(fields, service, offered):
    assert load(**fields).offers(service) is offered


def test_they_survive_an_export_and_a_file_that_leaves_them_out():
    load(
        services=["stroke"],
        offload_target_minutes=20,
        alarm_kinds=[],
        bed_names=["Hall A"],
        contacts=[SURGEON],
    )
    load(phone="555-0100", services=None)
    exported = directory.export()
    [hospital] = (one for one in exported["hospitals"] if one["code"] == "H")
    kept = {"services": ["stroke"], "offload_target_minutes": 20, "alarm_kinds": [], "bed_names": ["Hall A"]}
    assert hospital.items() >= (kept | {"contacts": [SURGEON]}).items()
    directory.load(exported)
    assert directory.export() == exported


@pytest.mark.parametrize(
    "wrong",
    [
        {"services": ["dental"]},
        {"offload_target_minutes": 0},
        {"alarm_kinds": ["x"]},
        {"bed_names": ["x" * 25]},
    ],
)
def test_a_wrong_value_is_named(wrong):
    with pytest.raises(BadInput, match=next(iter(wrong))):
        load(**wrong)


def test_a_team_is_only_a_hospitals_and_is_not_sent_ordinary_notices(under):
    scene = under(contacts={"MERCY": [SURGEON]}).open()
    scene.estimate(hospitals=["MERCY"])
    assert not scene.one("notice")["reachable"]
    with pytest.raises(BadInput, match="Only a hospital's contact"):
        directory.load({"agencies": [{"code": "X", "name": "X", "kind": "ems", "contacts": [SURGEON]}]})


def test_a_spreadsheet_names_services_in_ordinary_words(tmp_path):
    load(services=["burn"])
    (file := tmp_path / "hospitals.csv").write_text(
        "Code,Name,Services,Offload Target\nH,General,,\n"
        'J,East,"Cath lab; Stroke Center, dialysis, no peds, L&D",20\n'
    )
    importing.run(Hospitals(None), file)
    imported = Hospital.objects.filter(code__in=["H", "J"]).order_by("code")
    assert list(imported.values_list("services", "offload_target_minutes")) == [
        (["burn"], 30),
        (["stemi", "stroke", "obstetric"], 20),
    ]


def test_the_admin_site_has_check_boxes_and_a_bed_on_each_line(admin_client):
    form = {"code": "H", "name": "General", "offload_target_minutes": 25, "alarm_kinds": ["stemi"]}
    form |= {"bed_names": "Bed 1\r\n\r\n Hall A", "contacts-TOTAL_FORMS": 0, "contacts-INITIAL_FORMS": 0}
    assert admin_client.post("/admin/agencies/hospital/add/", form).status_code == 302
    hospital = lookups.hospital("H")
    assert (hospital.services, hospital.alarm_kinds, hospital.bed_names) == (
        None,
        ["stemi"],
        ["Bed 1", "Hall A"],
    )
    page = f"/admin/agencies/hospital/{hospital.pk}/change/"
    assert "Bed 1\nHall A" in admin_client.get(page).text
    assert admin_client.post(page, form | {"alarm_kinds": [], "bed_names": ""}).status_code == 302
    hospital.refresh_from_db()
    assert (hospital.alarm_kinds, hospital.bed_names) == ([], [])
