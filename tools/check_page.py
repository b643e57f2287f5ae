"""`check_page.py BANCO`: this installed `banco` serves a page that loads whole and takes a step."""

import json
import shutil
import subprocess
import sys
import tempfile

from playwright.sync_api import expect, sync_playwright


def check(url):
    faults = []
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("response", lambda got: got.status >= 400 and faults.append(got.url))
        page.goto(url)
        page.wait_for_selector("#slot-desk [data-control]", state="attached")
        page.click("[data-pane=log]")
        page.fill("banco-command-line input", "unseal b.t1")
        page.keyboard.press("Enter")
        expect(page.locator("banco-log")).to_contain_text("T1: unsealed", timeout=30_000)
    if faults:
        sys.exit("\n".join(["the page did not load whole:", *faults]))


def main(banco):
    with tempfile.TemporaryDirectory() as data:
        command = [banco, "web", "--listen", "127.0.0.1:0", "--data", data, "--json", "--lang=en"]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
            try:
                check(json.loads(server.stdout.readline())["url"])
            finally:
                server.terminate()
    return server.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
