"""Opens a report in headless Chromium, fails on any error or request, and prints it to PDF.

Usage: browser.py REPORT.html OUT.pdf
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright


def problems(report: Path, pdf: Path) -> list[str]:
    found: list[str] = []
    requested: list[str] = []
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.context.set_offline(True)
        page.on("console", lambda message: found.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: found.append(f"error: {error}"))
        page.on("request", lambda request: requested.append(request.url))
        page.goto(report.as_uri())
        if page.locator("figure").count() == 0:
            found.append("the report has no figure")
        page.pdf(path=pdf, prefer_css_page_size=True)
    others = [url for url in requested if url != report.as_uri() and not url.startswith("data:")]
    return found + [f"request: {url}" for url in others]


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))) or 0)
