from typing import Any

from celery import beat


class Scheduler(beat.Scheduler):
    """Celery's own would wait out a step back of the clock, and no timer would run meanwhile."""

    max_interval = 1

    def tick(self, *arguments: Any, **options: Any) -> float:
        now = self.app.now()
        for entry in self.schedule.values():
            if entry.last_run_at and entry.last_run_at > now:
                entry.last_run_at = now
                self.populate_heap()
        return super().tick(*arguments, **options)
