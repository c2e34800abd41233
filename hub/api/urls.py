from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView

from hub.api import aids, cad, directory, drills, guests, incidents, patients, reports, session
from incidents.pipeline import ACTIONS

urlpatterns = [
    path("session/", session.Session.as_view()),
    path("session/demo/", session.DemoSession.as_view()),
    path("directory/", directory.Directory.as_view()),
    path("units/service/", directory.UnitService.as_view()),
    path("rules/", directory.Rules.as_view()),
    path("drills/", drills.Drills.as_view()),
    path("triage/", aids.Triage.as_view()),
    path("patients/search/", patients.FamilySearch.as_view()),
    path("tags.pdf", patients.TagSheet.as_view()),
    path("join/", guests.Join.as_view()),
    path("cad/incidents/<str:number>/", cad.CadCall.as_view()),
    path("neris-types/", reports.NerisIncidentTypes.as_view()),
    path("past-incidents/", reports.PastIncidents.as_view()),
    path("schema/", SpectacularJSONAPIView.as_view()),
    path("incidents/", incidents.Incidents.as_view()),
    path("incidents/<int:id>/", incidents.Snapshot.as_view()),
    path("incidents/<int:id>/events/", incidents.Events.as_view()),
    path("incidents/<int:id>/permissions/", incidents.Permissions.as_view()),
    path("incidents/<int:id>/command/", aids.CommandAids.as_view()),
    path("incidents/<int:id>/advice/", patients.Advice.as_view()),
    path("incidents/<int:id>/pass/", guests.GuestPass.as_view()),
    path("incidents/<int:id>/review/", reports.AfterAction.as_view()),
    path("incidents/<int:id>/reports/<str:name>", reports.Report.as_view()),
    path("incidents/<int:id>/run-card/", aids.RunCardProposal.as_view()),
    *(
        path(f"incidents/<int:id>/actions/{name}/", incidents.documented(action).as_view())
        for name, action in ACTIONS.items()
    ),
    path("incidents/<int:id>/actions/<str:name>/", incidents.Actions.as_view()),
]
