"""Posts dispatch pages, as a gateway with a CAD token does."""

import re

from agencies import lookups, tokens
from agencies.models import Person
from cad.pages.reading import layouts
from cad.pages.reading.teaching import Mark, Sample
from tests.support.scene import Scene


class Gateway:
    def __init__(self, api, agency="AFD"):
        self.api, self.user = api, f"cad.{agency.lower()}"
        account = Person.objects.create_user(self.user, role="cad", agency=lookups.agency(agency))
        api.tokens[self.user] = tokens.issue(account)

    def post(self, content, content_type="text/plain", **headers):
        headers |= {"Authorization": f"Bearer {self.api.tokens[self.user]}", "Content-Type": content_type}
        return self.api.send("POST", "/api/v1/cad/pages/", content, headers)

    def page(self, text):
        return self._call(self.post(text.encode()))

    def put(self, number, **call):
        return self._call(self.api.call(self.user, "PUT", f"cad/incidents/{number}/", call))

    def _call(self, response):
        assert response.status_code == 200, response.content
        return Call(self.api, response.json())


class Call(Scene):
    def __init__(self, api, receipt):
        super().__init__(api, receipt["id"])
        self.created = receipt["created"]
        self.warnings = [warning["code"] for warning in receipt["warnings"]]

    def facts(self, *names):
        return tuple(self.one("incident")[name] for name in names)

    def notes(self):
        return [note["text"] for note in sorted(self.all("call_note"), key=lambda note: int(note["id"]))]

    def units(self):
        return {key: unit["status"] for key, unit in self.state()["unit"].items()}


def marked(text):
    """A sample whose marks are written into it, as in "{nature:FALL} at {street:40 Elm St}"."""
    plain, marks = "", []
    for before, field, value in re.findall(r"([^{]*)(?:\{(\w+):([^}]*)\})?", text):
        plain += before
        if field:
            marks.append((field, len(plain), len(plain := plain + value)))
    tokens = list(enumerate(layouts.tokens(plain)))
    places = [
        [at for at, one in tokens if one.is_word and start <= one.start < end] for _, start, end in marks
    ]
    return Sample(plain, [Mark(mark[0], at[0], at[-1]) for mark, at in zip(marks, places, strict=True)])
