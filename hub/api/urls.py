from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView

from hub.api import account, displays, first_run, join, password_links, schema, session, sign_on, tablets

urlpatterns = [
    path("session/", session.Session.as_view()),
    path("session/demo/", session.DemoSession.as_view()),
    path("account/", account.Account.as_view()),
    path("password/", password_links.ChoosePassword.as_view()),
    path("password/link/", password_links.LinkCheck.as_view()),
    path("password/forgotten/", password_links.Forgotten.as_view()),
    path("first-run/", first_run.FirstRun.as_view()),
    path("first-run/link/", first_run.FirstRunLink.as_view()),
    path("sign-on/", sign_on.Places.as_view()),
    path("sign-on/own/", sign_on.Own.as_view()),
    path("sign-on/<str:kind>/<str:code>/start/", sign_on.Start.as_view()),
    path("sign-on/<str:kind>/<str:code>/link/", sign_on.Link.as_view()),
    path("sign-on/<str:kind>/<str:code>/finish/", sign_on.Finish.as_view()),
    path("join/", join.Join.as_view()),
    path("pairings/", displays.Pairings.as_view()),
    path("hospitals/<str:code>/displays/", displays.Displays.as_view()),
    path("hospitals/<str:code>/displays/<int:display>/", displays.OneDisplay.as_view()),
    path("office/<str:kind>/<str:code>/tablets/", tablets.Tablets.as_view()),
    path("office/<str:kind>/<str:code>/tablets/<int:tablet>/", tablets.OneTablet.as_view()),
    path("schema/", SpectacularJSONAPIView.as_view(generator_class=schema.BuiltOnce)),
    path("", include("agencies.urls")),
    path("", include("incidents.urls")),
    path("", include("accountability.urls")),
    path("", include("patients.urls")),
    path("", include("hospitals.urls")),
    path("", include("procedure.urls")),
    path("", include("paging.urls")),
    path("", include("overview.urls")),
    path("", include("reports.urls")),
    path("", include("drills.urls")),
    path("", include("cad.urls")),
    path("", include("office.urls")),
]
