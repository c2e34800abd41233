"""What passes between command and dispatch."""

from collections.abc import Iterable

from agencies.errors import Forbidden, Refusal
from agencies.inputs import Flag, Line, Words
from agencies.profiles.schema import Profile
from agencies.terms import Function
from incidents import authority
from incidents.act import Act
from incidents.entities import RequestKind
from incidents.models import Command, DispatchItem
from incidents.pipeline import Fields, OnId, action
from incidents.rules import radio, reports

REQUESTS = {
    "resources": "Requesting more units",
    "mutual_aid": "Requesting mutual aid",
    "cancel_aid": "Cancel automatic aid",
    "utilities": "Requesting utilities",
    "helicopter": "Requesting a helicopter",
}


def tell_dispatch(act: Act, words: str, request: RequestKind | None = None) -> None:
    """Gives the sentence to say, and puts it before dispatch until it is acknowledged."""
    act.radio.append(words)
    act.save(DispatchItem(incident=act.incident, text=words, at=act.at, request=request or ""))


def announce(act: Act, command: Command, message: str, request: RequestKind | None = None) -> None:
    rules = act.incident.rules_for(command.function)
    tell_dispatch(act, radio.to_dispatch(rules, command.designation, message), request)
    command.spoke_at = act.at
    act.save(command)


def check_language(act: Act, rules: Profile, texts: Iterable[str]) -> None:
    if codes := reports.ten_codes(rules, texts):
        act.warn("ten_code", f'J3: use plain language. Say what "{codes[0]}" means.')


def voice(act: Act, function: str | None = None) -> Command:
    """The command that the actor may speak for."""
    incident = act.incident
    held = authority.functions_of(incident, act.actor)
    if "incident" in held and function != "ems":
        function = "incident"
    elif function != "incident" and authority.speaks_for_ems(incident, act.actor):
        function = "ems"
    elif not (function == "ems" and "incident" in held and not incident.medical_rules.single_ems_voice):
        raise authority.not_commander(incident, function or "incident", "speak for the scene")
    if command := authority.active_command(incident, function):
        return command
    raise authority.not_commander(incident, function, "speak for the scene")


class Update(Fields):
    text: Words
    function: Function | None = None


@action("dispatch.update", Update)
def update(act: Act, fields: Update) -> None:
    """Gives dispatch a progress report."""
    command = voice(act, fields.function)
    check_language(act, act.incident.rules_for(command.function), [fields.text])
    act.say(f"Update from {command.designation}: {fields.text}")
    announce(act, command, radio.sentence(fields.text))


class Request(Fields):
    kind: RequestKind
    detail: Words
    function: Function | None = None


@action("dispatch.request", Request)
def request(act: Act, fields: Request) -> None:
    """Asks dispatch for more units, mutual aid, a utility, or a cancellation."""
    command = voice(act, fields.function)
    message = radio.sentence(f"{REQUESTS[fields.kind]}: {fields.detail}")
    check_language(act, act.incident.rules_for(command.function), [fields.detail])
    act.say(f"{command.designation}: {message}")
    announce(act, command, message, fields.kind)


class Completion(OnId):
    done: Flag = True
    outcome: Line = ""


def _item(act: Act, key: str) -> DispatchItem:
    if act.actor.role != "dispatcher":
        raise Forbidden("wrong_role", "Only dispatch answers what was sent to dispatch.")
    return act.find(DispatchItem, key)


@action("dispatch.acknowledge", OnId, after_close=True)
def acknowledge(act: Act, fields: OnId) -> None:
    """Dispatch has heard it."""
    item = _item(act, fields.id)
    if item.status == "open":
        item.status = "acknowledged"
        act.save(item)
        act.say(f'Dispatch acknowledged "{item.text}"')


@action("dispatch.complete", Completion, after_close=True)
def complete(act: Act, fields: Completion) -> None:
    """Dispatch has filled a request, or cannot."""
    item = _item(act, fields.id)
    if not item.request:
        raise Refusal("not_a_request", "This is a message and not a request. Acknowledge it.")
    if item.status in ("done", "declined"):
        raise Refusal("already_answered", f"This request was already marked {item.status}.")
    item.status, item.outcome = "done" if fields.done else "declined", fields.outcome
    act.save(item)
    act.say(f'Dispatch {"filled" if fields.done else "cannot fill"} "{item.text}" {fields.outcome}'.strip())
