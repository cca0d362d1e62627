"""Serve a built site to a Chromium that can reach no other host."""

import contextlib
import functools
import http.server
import os
import shutil
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ONLY_HERE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"


def launch(playwright: Any) -> Any:
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert program, "Install Chromium, or set CHROMIUM to its path."
    return playwright.chromium.launch(executable_path=program, args=[ONLY_HERE])


def evaluate(page: Any, function: str, argument: Any = None, seconds: int = 300) -> Any:
    """Call a JavaScript function. Playwright's own method would wait for ever."""
    late = f"new Promise((_, fail) => setTimeout(fail, {seconds}000, 'No answer'))"
    return page.evaluate(f"x => Promise.race([({function})(x), {late}])", argument)


@contextlib.contextmanager
def serving(folder: Path) -> Iterator[tuple[str, list[Path]]]:
    """Yield the folder's address, and a list that grows with each file that is sent."""
    sent: list[Path] = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def end_headers(self) -> None:
            self.send_header("Access-Control-Allow-Origin", "*")
            super().end_headers()

        def log_request(self, code: Any = "", size: Any = "") -> None:
            if code == 200:
                sent.append(Path(self.translate_path(self.path)))

        def log_message(self, *_: Any) -> None:
            pass

    handler = functools.partial(Handler, directory=str(folder))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", sent
        finally:
            server.shutdown()
