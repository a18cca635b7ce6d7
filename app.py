"""The dashboard, for `gunicorn app:server`."""

from components.serve import load_app

app = load_app()
server = app.server
