"""The `windh2-worker` command: a Celery worker for the dashboard's jobs."""

import argparse

from windh2.errors import InputError

from .jobs.settings import broker_url


def main() -> None:
    parser = argparse.ArgumentParser("windh2-worker", description="Run the dashboard's jobs.")
    parser.add_argument("--slots", type=int, default=2, help="tasks at once; default: %(default)s")
    slots = parser.parse_args().slots
    try:
        if slots < 1:
            raise InputError(f"--slots must be 1 or more; got {slots}.")
        if not broker_url():
            raise InputError("Set WINDH2_BROKER to the Redis URL that the dashboard uses.")
        from .jobs.errands import serve
        from .pages import COMPUTATIONS
    except InputError as error:
        parser.exit(2, f"Error: {error}\n")
    serve(COMPUTATIONS, slots)
