"""The agent's main loop: it answers the master's calls until the master hangs up or falls silent."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from bibmill.errors import BibmillError, explain
from bibmill.mirror.agent import rsync, sending, wire
from bibmill.mirror.agent.receiving import Receiver


def serve(timeout: float) -> None:
    # It outwaits the master, whose signs of life may be late while it is busy.
    master, receiver = wire.Wire(0, 1, 2 * timeout + 10, pulse=timeout / 4), Receiver()
    wire.to_master.append(master)
    calls: list[Callable[..., Any]] = [
        receiver.enter,
        receiver.survey,
        receiver.holdings,
        receiver.stage,
        receiver.install,
        receiver.serving,
        receiver.has_token,
        rsync.fetch,
        sending.send,
    ]
    by_name = {call.__name__: call for call in calls}
    with suppress(EOFError, TimeoutError):
        master.send({"result": "ready"})
        while True:
            name, arguments = master.receive()
            try:
                master.send({"result": by_name[name](**arguments)})
            except (BibmillError, OSError) as error:
                master.send({"error": explain(error)})
