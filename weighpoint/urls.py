from django.urls import include, path

urlpatterns = [path("", include("elicitation.urls"))]
