from django.urls import path

from office.api.pages import formats, recent, words

urlpatterns = [
    path("", recent.RecentPages.as_view()),
    path("<int:page>/", recent.OnePage.as_view()),
    path("try/", recent.Trial.as_view()),
    path("formats/", formats.Formats.as_view()),
    path("formats/preview/", formats.Preview.as_view()),
    path("formats/<int:page_format>/", formats.OneFormat.as_view()),
    path("natures/", words.Natures.as_view()),
    path("natures/<int:nature>/", words.OneNature.as_view()),
    path("unit-names/", words.UnitNames.as_view()),
    path("unit-names/choices/", words.Choices.as_view()),
    path("unit-names/<int:unit_name>/", words.OneUnitName.as_view()),
]
