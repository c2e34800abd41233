from django.apps import AppConfig
from django.db.models.signals import post_save, pre_save


class AccountabilityConfig(AppConfig):
    name = "accountability"

    def ready(self) -> None:
        from accountability import actions, clocks, incident_hooks, release_steps, renames, retiming
        from accountability.actions import assignments, evacuation, incident_clocks, mayday, par
        from agencies.models import Person, Unit
        from incidents import act, hooks, on_scene, registry

        registry.register(actions, clocks, release_steps)
        on_scene.finder = incident_hooks.Finder()
        hooks.units = incident_hooks.Units()
        hooks.open_items += [
            par.open_pars,
            mayday.open_maydays,
            evacuation.open_evacuations,
            incident_hooks.crews_inside,
            incident_hooks.units_not_released,
        ]
        hooks.retyped.append(assignments.update_duties)
        hooks.retimed.append(retiming.follow)
        hooks.reopened.append(incident_hooks.reopen)
        # A guest who was dismissed must not get back in because the clock was put back.
        hooks.shared_times.append(lambda: Person.objects.exclude(expires_at=None))
        act.observers.append(incident_clocks.start_or_stop)
        pre_save.connect(renames.remember_stored_unit, sender=Unit)
        post_save.connect(renames.update_incidents, sender=Unit)
