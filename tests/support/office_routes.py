"""Every route of an office, with a request that its administrator could send. The sweeps try each."""

from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from agencies import lookups
from cad.mailbox.models import Mailbox
from cad.pages import taking
from office.models import FoundingInvitation, Provider
from tests.support import imports
from tests.support.displays import pair_station_display, show_code
from tests.support.riding import pair_tablet

PREFIX = "office/<str:kind>/<str:code>/"
SAMPLES = [{"text": "FALL | 40 Elm St", "marks": [{"field": "street", "first": 2, "last": 4}]}]

# After the prefix. A body that is a function is given the ids below.
OWN = {
    "GET ": None,
    "POST ": {"name": "Alder Fire and Rescue"},
    "GET audit-log/": None,
    "POST practice-call/": None,
    # People
    "GET people/": None,
    "POST people/": {"name": "Probationary Firefighter"},
    "GET people/choices/": None,
    "POST people/<int:person>/": {"phone": "555-0100"},
    # Invitations
    "POST people/<int:person>/links/": {},
    "DELETE people/<int:person>/links/": None,
    "POST people/<int:person>/links/email/": {},
    "GET invitations/": None,
    "POST invitations/email/": {},
    "POST invitations/slips/": {},
    # Sign-on
    "GET sign-on/": None,
    "POST sign-on/": {"client_id": "muster"},
    "POST sign-on/check/": None,
    "GET sign-on/links/": None,
    "POST sign-on/links/<int:linked>/removal/": {"sign_out": True},
    "GET authenticators/": None,
    "DELETE authenticators/<int:person>/": None,
    # Units, stations and run cards
    "GET units/": None,
    "POST units/": {"callsign": "T4", "kind": "tanker"},
    "POST units/<int:unit>/": {"staffing": 5},
    "DELETE units/<int:unit>/": None,
    "GET stations/": None,
    "POST stations/": {"name": "Station 2"},
    "POST stations/<int:station>/": {"address": "2 Oak St"},
    "DELETE stations/<int:station>/": None,
    "GET run-cards/": None,
    "POST run-cards/": {"type": "hazmat", "add_units": ["AFD/E1"]},
    "GET run-cards/choices/": None,
    "POST run-cards/<int:card>/": {"add_units": ["AFD/L1"]},
    "DELETE run-cards/<int:card>/": None,
    # Contacts and tokens
    "GET contacts/": None,
    "POST contacts/": {"kind": "email", "address": "station@alder.invalid"},
    "POST contacts/<int:contact>/": {"label": "Duty officer"},
    "DELETE contacts/<int:contact>/": None,
    "POST contacts/<int:contact>/test/": None,
    "GET tokens/": None,
    "POST tokens/": {"name": "Our CAD", "access": "cad"},
    "DELETE tokens/<int:token>/": None,
    # Paging
    "GET paging/people/": None,
    "GET paging/gateway/": None,
    "POST paging/gateway/": {"provider": "apprise", "url": "json://gateway.invalid/{number}"},
    "DELETE paging/gateway/": None,
    # The dispatch mailbox
    "GET mailbox/": None,
    "POST mailbox/": {"allow": "cad@county.example"},
    "POST mailbox/check/": None,
    "GET mailbox/turned-away/": None,
    "POST mailbox/turned-away/": {"through": 1},
    "POST mailbox/turned-away/<int:mail>/": {},
    # Tablets
    "GET tablets/": None,
    "POST tablets/": lambda ids: {"code": ids["pairing_code"], "unit": "E1"},
    "POST tablets/<int:tablet>/": {"shows_names": True},
    "DELETE tablets/<int:tablet>/": None,
    # Station displays
    "GET station-displays/": None,
    "POST station-displays/": lambda ids: {"code": ids["pairing_code"], "name": "Day room"},
    "DELETE station-displays/<int:display>/": None,
    # Rules
    "GET rules/": None,
    "POST rules/": {"changes": {"par_interval_s": {"value": 900}}},
    "GET rules/bases/": None,
    "POST rules/preview/": {"base": "county-chiefs"},
    "POST rules/replace/": {"base": "county-chiefs"},
    # Neighbors
    "GET dispatch-centers/": None,
    "POST dispatch-centers/": {"add": "DCC"},
    "GET dispatch-centers/candidates/": None,
    "GET dispatched-agencies/": None,
    "GET neighbors/": None,
    "POST neighbors/": {"agency": "BVFD"},
    "GET neighbors/candidates/": None,
    "GET neighbors/choices/": None,
    "POST neighbors/<int:offer>/": {"add_units": ["AFD/E1"]},
    "DELETE neighbors/<int:offer>/": None,
    # Dispatch pages
    "GET pages/": None,
    "GET pages/<int:page>/": None,
    "POST pages/try/": {"text": "FALL;40 Elm St;Alder;"},
    "GET pages/formats/": None,
    "POST pages/formats/": {"name": "Second", "samples": SAMPLES},
    "POST pages/formats/preview/": {"samples": SAMPLES},
    "POST pages/formats/<int:page_format>/": {"name": "County", "samples": SAMPLES},
    "DELETE pages/formats/<int:page_format>/": None,
    "GET pages/natures/": None,
    "POST pages/natures/": {"word": "SIG 44", "type": "medical"},
    "DELETE pages/natures/<int:nature>/": None,
    "GET pages/unit-names/": None,
    "POST pages/unit-names/": {"word": "STA5", "units": ["AFD/E1"]},
    "GET pages/unit-names/choices/": None,
    "DELETE pages/unit-names/<int:unit_name>/": None,
    # Imports
    **imports.routes("imports/", "people"),
}
# These change nothing that the audit log tells of.
NOT_LOGGED = {"POST practice-call/", "POST rules/preview/", *imports.NOT_LOGGED}
NOT_LOGGED |= {"POST pages/try/", "POST pages/formats/preview/"}

# Routes outside the prefix that need the second factor, and who besides the operator may use each.
GUARDED = {
    "GET offices/agencies/": ((), None),
    "GET offices/hospitals/": ((), None),
    "POST offices/": ((), {"kind": "hospital", "name": "Newcomer General", "timezone": "UTC"}),
    "GET offices/invitations/": (("own_admin", "neighbors_admin", "hospital_admin"), None),
    "POST offices/invitations/": (
        ("own_admin", "neighbors_admin"),
        {"name": "Second Newcomer Fire", "kind": "fire"},
    ),
    "DELETE offices/invitations/<int:newcomer>/": (("own_admin",), None),
}
GUARDED |= {entry: ((), body) for entry, body in imports.routes("hospital-imports/", "hospitals").items()}


def _with_an_authenticator_and_a_work_account(person):
    TOTPDevice.objects.create(user=person)
    return Provider.objects.create(agency=person.agency).links.create(person=person, subject="1").pk


def _turned_away(agency):
    times = dict.fromkeys(("received_at", "read_at"), timezone.now())
    page = {"outcome": "stranger", "listed": True, "text": "ALARM;7 Elm St;Alder;Smoke detector"}
    return Mailbox.objects.create(agency=agency).mail.create(**times, **page).pk


def rows_of_alder_fire(office):
    """Makes one of everything, and gives the id that each route's parameter takes."""
    member = f"people/{lookups.person('engine2').pk}/"
    office.post(member, email="engine2@example.org")
    office.post(member + "links/")
    office.post("paging/gateway/", provider="apprise", url="json://old.invalid/{number}")
    office.api.call(
        office.username, "POST", "offices/invitations/", {"name": "Newcomer Fire", "kind": "fire"}
    )
    taking.take(lookups.agency("AFD"), "CALL: FALL\nADDR: 40 Elm St\nUNIT: STA9")
    return {
        "newcomer": FoundingInvitation.objects.get().pk,
        "person": lookups.person("engine2").pk,
        # Invitations
        # Sign-on
        "linked": _with_an_authenticator_and_a_work_account(lookups.person("engine2")),
        # Units, stations and run cards
        "unit": office.post("units/", callsign="BR9", kind="brush")["id"],
        "station": office.post("stations/", name="Station 1")["id"],
        "card": office.post("run-cards/", type="aircraft", add_units=["AFD/E1"])["id"],
        # Contacts and tokens
        "contact": office.post("contacts/", kind="email", address="duty@alder.invalid")["id"],
        "token": lookups.person("rescue1").tokens.get().pk,
        "mail": _turned_away(lookups.agency("AFD")),
        # Tablets
        "tablet": pair_tablet(office, "L1")["id"],
        "display": pair_station_display(office)["id"],
        "pairing_code": show_code(office.api, "c" * 64)["code"],
        # Neighbors
        "offer": office.post("neighbors/", agency="AEMS")["id"],
        # Dispatch pages
        "page": office.get("pages/")["received"][0]["id"],
        "page_format": office.post("pages/formats/", name="County", samples=SAMPLES)["id"],
        "nature": office.get("pages/natures/")["natures"][0]["id"],
        "unit_name": office.get("pages/unit-names/")["unit_names"][0]["id"],
        # Imports
        **imports.rows(lookups.agency("AFD"), "people"),
        "hospital-imports": imports.rows(None, "hospitals"),
    }
