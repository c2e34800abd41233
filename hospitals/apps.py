from django.apps import AppConfig


class HospitalsConfig(AppConfig):
    name = "hospitals"

    def ready(self) -> None:
        from hospitals.models import HospitalScreen
        from incidents import hooks

        hooks.shared_times.append(HospitalScreen.objects.all)
