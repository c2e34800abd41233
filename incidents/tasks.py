from celery import shared_task

from incidents import clock_steps, jobs

SWEEP_SIZE = 200


@shared_task(name="muster.run_job")
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task(name="muster.sweep")
def sweep() -> None:
    """Catches jobs that have come due, whose nudge was lost, or whose worker died."""
    clock_steps.watch()
    for job_id in jobs.due().values_list("pk", flat=True)[:SWEEP_SIZE]:
        run_job.apply_async((job_id,), expires=jobs.LEASE.total_seconds())
