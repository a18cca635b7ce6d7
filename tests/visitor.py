"""A user without a browser: the requests that assets/jobs.js and the overview make."""

import json
import time
import uuid

import requests

from components.jobs.computation import describe
from windh2.scenario.catalogue import flatten


class Visitor:
    def __init__(self, address):
        self.address, self.tab, self.number = address, uuid.uuid4().hex, 0
        self.session = requests.Session()
        self.session.trust_env = False
        self._overview = None

    def _post(self, path, content):
        # No connection is kept, since this client would not retry on one that has just expired.
        response = self.session.post(
            f"{self.address}/{path}", json=content, timeout=60, headers={"Connection": "close"}
        )
        response.raise_for_status()
        return response.json()

    def start(self, *tasks):
        """Tasks, or their descriptions. With none, it cancels."""
        self.number += 1
        described = [task if isinstance(task, dict) else describe(task) for task in tasks]
        return self._post("_jobs", {"tab": self.tab, "number": self.number, "tasks": described})

    def status(self):
        return self._post("_jobs", {"tab": self.tab, "number": self.number})

    def wait_for(self, *states):
        """The status, once it is one of these or the job has ended."""
        ends = (*states, "done", "failed", "lost")
        return eventually(lambda: (status := self.status())["state"] in ends and status)

    def draw_overview(self, scenario):
        """Each panel's content by its id, and the page's needs."""
        if self._overview is None:
            callbacks = self.session.get(f"{self.address}/_dash-dependencies", timeout=60).json()
            self._overview = next(each for each in callbacks if "npv-histogram." in each["output"])
        state = {"preset": "investor", "name": "", "values": flatten(scenario), "revision": 1}
        values = {"scenario": state, "results-stored": 0, "npv-surface-view": "flat"}
        outputs = [each.rsplit(".", 1) for each in self._overview["output"][2:-2].split("...")]
        request = {
            "output": self._overview["output"],
            "outputs": [
                {"id": json.loads(name) if "{" in name else name, "property": kind}
                for name, kind in outputs
            ],
            "inputs": [each | {"value": values[each["id"]]} for each in self._overview["inputs"]],
            "changedPropIds": ["scenario.data"],
        }
        panels = self._post("_dash-update-component", request)["response"]
        return panels, panels.pop(outputs[-1][0])["data"]


def eventually(look, seconds=180):
    """The first true thing that `look` returns."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.03)
    return found
