from django.urls import path

from paging.callouts.views import Station
from paging.views import browsers, own

urlpatterns = [
    path("station/", Station.as_view()),
    path("paging/", own.Paging.as_view()),
    path("paging/tests/", own.Tests.as_view()),
    path("paging/devices/", browsers.Devices.as_view()),
    path("paging/devices/<int:device>/", browsers.OneDevice.as_view()),
    path("paging/devices/check/", browsers.Check.as_view()),
    path("paging/devices/renewal/", browsers.Renewal.as_view()),
    path("paging/receipts/", browsers.Receipts.as_view()),
]
