from django.apps import AppConfig


class PagingConfig(AppConfig):
    name = "paging"

    def ready(self) -> None:
        from django.contrib.auth import signals

        from incidents import act, hooks, registry
        from paging import devices
        from paging.callouts import actions, aid, following, hospitals, maydays, too_few
        from paging.delivery import attempts, courier

        registry.register(courier, actions, maydays, too_few)
        act.observers += [following.follow, aid.follow, maydays.follow, hospitals.follow]
        attempts.failure_observers.append(too_few.expect_failures)
        hooks.shared_times.extend(courier.SHARED_TIMES)
        signals.user_logged_in.connect(devices.end_for_someone_else)
        signals.user_logged_out.connect(devices.end_at_sign_out)
