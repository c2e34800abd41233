from django.urls import path

from cad import views

urlpatterns = [
    path("cad/incidents/<str:number>/", views.CadCall.as_view()),
    path("cad/pages/", views.CadPages.as_view()),
]
