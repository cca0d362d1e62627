"""A real browser, and a real JupyterLab and a built site for it to visit."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from fetching import fetch_pyodide
from website.lite import ROOT
from website.visiting import launch, serving

from coursework.display.sliders import STILL


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def pyodide(tmp_path_factory):
    """An unpacked release of Pyodide: the one that PYODIDE names, or one fetched now."""
    given = os.environ.get("PYODIDE")
    return Path(given) if given else fetch_pyodide(tmp_path_factory.mktemp("pyodide"))


@pytest.fixture(scope="session")
def site(tmp_path_factory, pyodide):
    """The site, built to need no other host: the one that SITE names, or one built now."""
    if "SITE" in os.environ:
        return Path(os.environ["SITE"])
    out = tmp_path_factory.mktemp("host") / "course"
    command = [sys.executable, ROOT / "tools/build_site.py", out, "--pyodide", pyodide]
    subprocess.run(command, check=True)
    return out


@pytest.fixture(scope="session")
def address(site):
    """Where it is served: below the top of its host, as on GitHub Pages."""
    with serving(site.parent) as (host, _):
        yield f"{host}{site.name}/"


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
    def running(*command):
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
            server_info = json.loads(details.read_text())
            yield server_info["url"], server_info["token"]
        finally:
            server.terminate()
            server.wait(60)

    return running
