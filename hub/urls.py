from django.contrib import admin
from django.urls import include, path, re_path
from django.views.generic import RedirectView

from hub import answering, pages

urlpatterns = [
    path("api/v1/", include("hub.api.urls")),
    path("admin/", admin.site.urls),
    path("admin", RedirectView.as_view(url="/admin/")),
    path("sw.js", pages.service_worker),
    path("healthz", pages.health),
    path("setup/<str:key>/", pages.setup, name="setup"),
    path("n/<str:token>/", answering.answer),
    re_path(r"^(?:|incidents/.*|rules(?:/.*)?|drills|join|search|tags)$", pages.client),
]

handler404 = "hub.api.errors.not_found"
handler500 = "hub.api.errors.server_error"
