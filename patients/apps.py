from django.apps import AppConfig


class PatientsConfig(AppConfig):
    name = "patients"

    def ready(self) -> None:
        from accountability import swaps
        from incidents import act, audiences, hooks, registry
        from notifications import outdated
        from notifications.statuses import NoticeKind
        from patients import actions, capacity, corrections, identity, merge_rules, notices, records, undoing
        from patients.models import Capacity, Diversion
        from patients.photos import access as photo_access
        from patients.photos import record as photo_record
        from patients.scenes import moving, showing

        registry.register(actions, capacity, photo_record, showing, undoing)
        act.observers.append(showing.follow_action)
        hooks.catching_up.append(showing.catch_up)
        hooks.moved.append(moving.follow_patients)
        act.observers.append(capacity.refresh_after_incident_change)
        audiences.private_readers["patient"] = photo_access.with_photos(identity.private_fields)
        hooks.open_items.append(records.patients_on_scene)
        hooks.retimed.append(corrections.follow_times)
        hooks.retimed.append(photo_record.follow_times)
        hooks.reopened.append(corrections.reopen)
        hooks.forwarded.append(merge_rules.forward_tags)
        swaps.followers.append(corrections.follow_swap)
        hooks.shared_times.append(lambda: Capacity.objects.filter(drill=None))
        hooks.shared_times.append(lambda: Diversion.objects.filter(capacity__drill=None))
        hooks.catching_up.append(capacity.catch_up)
        for kind in (NoticeKind.PATIENT, NoticeKind.FOLLOW_UP):
            outdated.MOOT[kind] = notices.no_longer_inbound
