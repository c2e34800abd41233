"""Pairs a wall display, as a screen and a nurse would."""

import secrets


def show_code(api, token):
    response = api.call(None, "POST", "pairings/", {"token": token})
    assert response.status_code == 200, response.content
    return response.json()


def pair(api, nurse="univ", hospital="UNIV", name="Hallway", **more):
    """The display as it is listed, with its `token`, which can stand in for a user."""
    token = secrets.token_hex(32)
    new = {"code": show_code(api, token)["code"], "name": name, **more}
    response = api.call(nurse, "POST", f"hospitals/{hospital}/displays/", new)
    assert response.status_code == 201, response.content
    return response.json() | {"token": token}


def pair_station_display(office, name="Station 1 bay"):
    """The same for a station's wall, which an administrator pairs."""
    token = secrets.token_hex(32)
    return office.post("station-displays/", code=show_code(office.api, token)["code"], name=name) | {
        "token": token
    }
