from django.urls import path

from patients import views
from patients.alerts.views import Alerts
from patients.photos.views import PhotoFile, PhotoUpload
from patients.scenes.views import MciAlerts

urlpatterns = [
    path("alerts/", Alerts.as_view()),
    path("mci-alerts/", MciAlerts.as_view()),
    path("triage/", views.Triage.as_view()),
    path("patients/search/", views.FamilySearch.as_view()),
    path("tags.pdf", views.TagSheet.as_view()),
    path("incidents/<int:id>/advice/", views.Advice.as_view()),
    path("incidents/<int:id>/uploads/<str:key>/", PhotoUpload.as_view()),
    path("incidents/<int:id>/photos/<int:photo>/", PhotoFile.as_view()),
    path("incidents/<int:id>/photos/<int:photo>/thumbnail/", PhotoFile.as_view(thumbnail=True)),
]
