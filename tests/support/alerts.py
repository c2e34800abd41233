"""A crew's alert on an ordinary run."""

from tests.support.scene import Scene

STEMI = {"kind": "stemi", "hospital": "UNIV", "unit": "AEMS/M1", "eta_minutes": 9}


class Run(Scene):
    """The incident that an alert went on, with its patient's tag."""

    def __init__(self, api, answer):
        super().__init__(api, answer["incident"])
        self.tag, self.warnings = answer["tag"], answer["warnings"]

    def do(self, user, action, /, **fields):
        return self.act(user, f"patient.{action}", tag=self.tag, **fields)

    def patient(self, user="medic1"):
        return self.one("patient", user, tag=self.tag)


def send_alert(api, user="medic1", key=None, **fields):
    response = api.call(user, "POST", "alerts/", STEMI | fields, key)
    assert response.status_code == 201, response.content
    return Run(api, response.json())
