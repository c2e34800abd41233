from django.urls import path

from overview import past, views

urlpatterns = [
    path("incidents/", views.Incidents.as_view()),
    path("past-incidents/", past.PastIncidents.as_view()),
]
