from django.apps import AppConfig


class HospitalsConfig(AppConfig):
    name = "hospitals"

    def ready(self) -> None:
        from hospitals.displays import no_names
        from hospitals.models import HospitalScreen
        from hospitals.teams import actions, delivery, paging
        from incidents import act, audiences, hooks, registry

        registry.register(actions, delivery)
        act.observers.append(paging.stand_down_for_lost_patients)
        audiences.without_names.update(no_names.VIEWS)
        hooks.shared_times.append(HospitalScreen.objects.all)
