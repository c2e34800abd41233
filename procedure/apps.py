from django.apps import AppConfig


class ProcedureConfig(AppConfig):
    name = "procedure"

    def ready(self) -> None:
        from incidents import act, hooks, registry
        from procedure import actions, benchmarks, digests, due

        registry.register(actions, due)
        act.observers += [benchmarks.follow, digests.refresh]
        hooks.undone.append(digests.undo_milestones)
