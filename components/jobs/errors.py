"""The ways in which a task ends without a result."""

STOPPED = "Its process was stopped, perhaps for lack of memory."
SEE_THE_LOG = "The server's log has the details."


class Cancelled(Exception):
    """Nobody waits for this result any more."""


class Failure(Exception):
    """Its text is for the user."""
