"""The page behind a notice's link. Fetching it changes nothing, because mail scanners fetch every link."""

import hashlib

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from agencies.models import Hospital
from incidents import late
from incidents.act import Act, acting_on_survivor
from notifications import links, outdated
from notifications.actions import mark_acknowledged
from notifications.models import Notice
from patients.actions.hospitals import record_status, status_subject
from patients.hospital_status import BedCount

WHO = "Someone with the link"
COLORS = ("red", "yellow", "green")
OUTCOMES = {
    "recorded": "Your answer is on the incident's board.",
    "repeated": "That answer was already recorded, so nothing was sent again.",
    "overtaken": "A newer bed count came in meanwhile, and it stands. To change it, send yours again.",
}


class CapacityForm(forms.Form):
    # When the page was drawn. It also tells one answer from the next that has the same numbers.
    opened = forms.DateTimeField(required=False, widget=forms.HiddenInput)
    red = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    yellow = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    green = forms.IntegerField(min_value=0, max_value=10_000, required=False)

    def clean(self) -> None:
        blanks = [self.cleaned_data.get(color) is None for color in COLORS]
        if any(blanks) and not all(blanks):  # A blank is not a zero (P4).
            raise forms.ValidationError("Give all three numbers, or leave all three blank.")


@csrf_exempt  # The link is the credential, and no cookie is read.
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    notice = links.notice_of(token)
    if links.is_from_a_test(token):
        return render(request, "answer.html", {"test": True})
    if notice is None or notice.hospital is None:
        return render(request, "answer.html", {"expired": True}, status=410)
    posted = request.POST if request.method == "POST" else None
    form = CapacityForm(posted, initial={"opened": timezone.now().isoformat()})
    if form.is_valid():
        with acting_on_survivor(notice.incident_id, "notice.acknowledge") as act:
            notice.incident = act.incident
            outcome = _record(act, notice, notice.hospital, form, request.POST.getlist("shown"))
        # A reload then fetches the page, and posts nothing.
        return HttpResponseRedirect(f"{request.path}?answer={outcome}", status=303)
    waiting = list(notice.outstanding())
    context = {
        "notice": notice,
        "readable": [(one.pk, outdated.wording(one)) for one in waiting if not one.words_withheld],
        "unread_message": any(one.words_withheld for one in waiting),
        "form": form,
        "outcome": None if posted is not None else OUTCOMES.get(request.GET.get("answer", "")),
    }
    return render(request, "answer.html", context, status=400 if form.errors else 200)


def _record(act: Act, notice: Notice, hospital: Hospital, form: CapacityForm, shown: list[str]) -> str:
    """Gives the key of its outcome."""
    given = form.cleaned_data
    fingerprint = hashlib.sha256(repr((notice.pk, sorted(shown), given)).encode()).hexdigest()
    this_form = late.subject("answer", fingerprint)
    if act.facts.last(this_form, "sent"):
        return "repeated"
    act.sets(this_form, "sent")
    # Only what the page showed. A notice that came since has not been read, nor has a message (S3, S5).
    for waiting in notice.outstanding():
        if str(waiting.pk) in shown and not waiting.words_withheld:
            mark_acknowledged(act, waiting, WHO)
    if given["red"] is None:
        return "recorded"
    about = status_subject(act, hospital)
    last = act.facts.last(about, "capacity")
    if (last and given["opened"] and last.at > given["opened"]) or not act.sets(about, "capacity"):
        return "overtaken"
    record_status(act, hospital, BedCount(**{color: given[color] for color in COLORS}), WHO)
    return "recorded"
