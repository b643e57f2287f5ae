"""Photograph the browser's desk after some steps.

    python tools/web_picture.py OUT.png RIG [STEP]...

It needs Chromium.
"""

import json
import shutil
import subprocess
import sys
import tempfile

from playwright.sync_api import sync_playwright

BANCO = [sys.executable, "-m", "banco"]


def main(out, rig, *steps):
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        web = [*BANCO, "web", rig, "--listen", "127.0.0.1:0", "--data", data, "--json"]
        with subprocess.Popen(web, stdout=subprocess.PIPE) as server:
            try:
                url = json.loads(server.stdout.readline())["url"]
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1280, "height": 800}, locale="en")
                page.goto(url)
                subprocess.run([*BANCO, "do", *steps, "--data", data], check=True)
                page.wait_for_timeout(1000)  # for the levers to come to rest
                page.screenshot(path=out)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
