"""The page behind a team member's link. Fetching it changes nothing, because mail scanners fetch links."""

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from hospitals.models import PagedContact
from hospitals.teams import links, paging, wording
from hospitals.teams.entities import PageAnswer
from incidents.act import acting_on_survivor


@csrf_exempt  # The link is the credential, and no cookie is read.
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    member = links.member_of(token)
    if member is None:
        return render(request, "team_answer.html", status=410)
    posted = request.method == "POST"
    if posted and (given := request.POST.get("answer", "")) in PageAnswer.values:
        _record(member, given)
        return HttpResponseRedirect(request.path, status=303)  # A reload then posts nothing.
    context = {
        "member": member,
        "page": member.page,
        "headline": wording.headline(member.page),
        "news": wording.news(member.page),
        "answers": PageAnswer.choices,
        "not_understood": posted,
    }
    return render(request, "team_answer.html", context, status=400 if posted else 200)


def _record(linked: PagedContact, given: str) -> None:
    with acting_on_survivor(linked.page.incident_id, "team.answer") as act:
        member = PagedContact.objects.get(pk=linked.pk)  # As it is now that the lock is held.
        if not member.page.stood_down_at and member.answer != given:
            act.sets(paging.answer_subject(member), "answer")
            paging.record_answer(act, member, given)
