"""The page behind a notice's link. Fetching it changes nothing, because mail scanners fetch every link."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from incidents.act import acting
from notifications import links
from notifications.actions import mark_acknowledged
from patients.actions.hospitals import Colours, record_capacity

WHO = "Someone with the link"


class CapacityForm(forms.Form):
    red = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    yellow = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    green = forms.IntegerField(min_value=0, max_value=10_000, required=False)

    def clean(self) -> None:
        blanks = [value is None for value in self.cleaned_data.values()]
        if any(blanks) and not all(blanks):  # P4: a blank is not a zero.
            raise forms.ValidationError("Give all three numbers, or leave all three blank.")


@csrf_exempt  # The link is the credential, and no cookie is read.
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    notice = links.notice_of(token)
    if notice is None or notice.hospital is None:
        return render(request, "answer.html", {"expired": True}, status=410)
    form = CapacityForm(request.POST if request.method == "POST" else None)
    if done := form.is_valid():
        with acting(notice.incident_id, "notice.acknowledge") as act:
            # Only what the page showed: a notice that came since has not been read.
            for waiting in notice.outstanding():
                if str(waiting.pk) in request.POST.getlist("shown"):
                    mark_acknowledged(act, waiting, WHO)
            if form.cleaned_data["red"] is not None:
                record_capacity(act, notice.hospital, Colours(**form.cleaned_data), WHO)
    context = {
        "notice": notice,
        "waiting": notice.outstanding(),
        "form": CapacityForm() if done else form,
        "done": done,
    }
    return render(request, "answer.html", context, status=400 if form.errors else 200)
