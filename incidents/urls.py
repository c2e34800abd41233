from django.urls import path

from incidents import views
from incidents.declarations import ACTIONS

urlpatterns = [
    path("incidents/<int:id>/", views.Snapshot.as_view()),
    path("incidents/<int:id>/events/", views.Events.as_view()),
    path("incidents/<int:id>/permissions/", views.Permissions.as_view()),
    path("incidents/<int:id>/run-card/", views.RunCardProposal.as_view()),
    *(
        path(f"incidents/<int:id>/actions/{name}/", views.documented(action).as_view())
        for name, action in ACTIONS.items()
    ),
    path("incidents/<int:id>/actions/<str:name>/", views.Actions.as_view()),
]
