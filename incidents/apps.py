from django.apps import AppConfig


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        from incidents import act, actions, discrepancies, held_entries, hooks, registry

        registry.register(actions)
        act.observers.append(discrepancies.settle_by_new_facts)
        hooks.open_items.append(held_entries.open_entries)
        hooks.undone.append(discrepancies.undo_effects)
