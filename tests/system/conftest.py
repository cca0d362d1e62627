"""A real browser, and a real JupyterLab for it to visit."""

import contextlib
import json
import os
import shutil
import subprocess
import time

import pytest

from coursework.display.sliders import STILL


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert program, "Install Chromium, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1100, "height": 900})
    page.set_default_timeout(120_000)
    yield page
    page.close()


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """Give a context manager that runs a command which starts JupyterLab.

    It yields the server's address and token. Settings and workspaces are fresh.
    """

    @contextlib.contextmanager
    def serving(*command):
        home = tmp_path_factory.mktemp("jupyter")
        names = [
            "JUPYTER_CONFIG",
            "JUPYTER_RUNTIME",
            "JUPYTERLAB_SETTINGS",
            "JUPYTERLAB_WORKSPACES",
        ]
        env = {k: v for k, v in os.environ.items() if k not in (STILL, "PYTHONPATH")}
        env |= {f"{name}_DIR": str(home / name) for name in names}
        options = [
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            "--LabApp.expose_app_in_browser=True",
            # Nothing here should reach the internet.
            "--LabApp.news_url=None",
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ]
        server = subprocess.Popen([*map(str, command), *options], env=env, cwd=home)
        try:
            for _ in range(600):
                assert server.poll() is None, "JupyterLab stopped."
                if found := list((home / "JUPYTER_RUNTIME").glob("jpserver-*-open.html")):
                    break
                time.sleep(0.2)
            details = found[0].with_name(found[0].name.replace("-open.html", ".json"))
            running = json.loads(details.read_text())
            yield running["url"], running["token"]
        finally:
            server.terminate()
            server.wait(60)

    return serving
