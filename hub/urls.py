from django.contrib import admin
from django.urls import include, path, re_path
from django.views.generic import RedirectView, TemplateView

from hub import answering, importing, pages
from hub.monitoring import probes

urlpatterns = [
    path("api/v1/", include("hub.api.urls")),
    path("api/docs/", TemplateView.as_view(template_name="api_docs.html")),
    path("admin/import/", admin.site.admin_view(importing.upload), name="import"),
    path("admin/import/<slug:key>/", admin.site.admin_view(importing.preview), name="import-preview"),
    path("admin/", admin.site.urls),
    path("admin", RedirectView.as_view(url="/admin/")),
    path("sw.js", pages.service_worker),
    path("livez", probes.live),
    path("healthz", probes.healthy),
    path("readyz", probes.ready),
    path("metrics", probes.metrics),
    path("setup/<str:key>/", pages.setup, name="setup"),
    path("n/<str:token>/", answering.answer),
    re_path(r"^(?:|incidents/.*|rules|drills|join|past|search)$", pages.client),
]

handler404 = "hub.api.errors.not_found"
handler500 = "hub.api.errors.server_error"
