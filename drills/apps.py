from django.apps import AppConfig


class DrillsConfig(AppConfig):
    name = "drills"

    def ready(self) -> None:
        from drills import actions, playing
        from drills.radio import playing as radio
        from incidents import act, hooks, registry

        registry.register(actions, playing, radio)
        act.observers.extend([playing.schedule_answers, radio.follow_command])
        hooks.solo_trainee = radio.solo_trainee
