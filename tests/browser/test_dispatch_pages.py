"""An administrator teaches a format by touch, and maps the CAD's words."""

from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support.office import administrator

FIRST = "26-0107 | SIG 44 | 12 OAK ST | STA5 | <b>Smoke</b> from the roof"
SECOND = "26-0108 | SIG 44 | MILL RD / PINE ST | E1 STA5 | Two cars"


def test_a_format_is_taught_from_an_unread_page_and_its_words_are_mapped(screen, live):
    office = administrator(live)
    token = office.post("tokens/", name="Gateway", access="cad")["token"]

    def page(text):
        return live.call(token, "POST", "cad/pages/", text.encode()).json()

    page(FIRST)
    chief = screen(office.username, office.page("dispatch-pages"), reduced_motion="reduce")
    chief.shows("Not read")
    chief.get_by_role("button", name="View the page").click()
    chief.shows("Muster finds no address here.")
    chief.tap("Teach a format from this page")
    chief.tap("SIG", "44", "Address", "12", "ST", "Call number", "26-0107", "Units", "STA5")
    chief.reload()
    expect(chief.region("Result for page 1")).to_contain_text("STA5")
    chief.tap("Add a page")
    chief.get_by_label("Text of the page").fill(SECOND)
    chief.tap("Add this page")
    expect(chief.region("Result for page 2")).to_contain_text("AddressMILL RD / PINE ST")
    chief.tap("Address", "26-0108", "Nature", "MILL")
    chief.shows("Page 1 has the nature before the address, and page 2 has it after.")
    expect(chief.get_by_role("button", name="Save the format")).to_be_disabled()
    chief.tap("Clear the marks", "Page 1")
    expect(chief.region("Result for page 1")).to_contain_text("<b>Smoke</b> from the roof")
    found = faults(chief, "teaching")
    chief.tap("Save the format")
    chief.type(Name="County")
    chief.submit("Save")
    chief.shows("Call number, Nature, Address, Units")
    assert "OAK" not in chief.evaluate("JSON.stringify(sessionStorage)")

    assert [warning["code"] for warning in page(SECOND)["warnings"]] == ["unknown_nature", "unknown_unit"]
    chief.tap("Natures", "Map SIG 44")
    chief.choose("Hazmat")
    chief.submit("Save")
    chief.tap("Units")
    chief.tap("Map STA5")
    chief.choose("Engine 2")
    chief.submit("Save")
    chief.tap("Try")
    chief.get_by_label("Text of the page").fill(FIRST)
    chief.shows("STA5: Engine 2")
    chief.shows("Hazmat")
    assert found + faults(chief, "trying a page") == []
