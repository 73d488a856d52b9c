"""The real command, with its page in Chromium."""

import re
from contextlib import ExitStack

import pytest
from browsing import LAPTOP, served

# What is cut off or sticks out sideways, and which of the canvas's boxes and labels overlap.
FAULTS = """() => {
  const faults = [];
  for (const each of document.querySelectorAll("body, #bar, .tools, .sheet, .scroll:not(.canvas)"))
    if (each.scrollWidth > each.clientWidth + 1) faults.push(`wide: ${each.outerHTML}`);
  for (const text of document.querySelectorAll(".unit [data-unit] text:not(.badge)"))
    if (text.getBBox().width > text.parentNode.querySelector("rect").getBBox().width)
      faults.push(`sticks out: ${text.textContent}`);
  const drawn = [...document.querySelectorAll(".unit rect, .stream text")];
  drawn.forEach((one, at) => drawn.slice(at + 1).forEach(other => {
    const [a, b] = [one, other].map(each => each.getBoundingClientRect());
    if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
      faults.push(`overlap: ${one.parentNode.textContent} / ${other.parentNode.textContent}`);
  }));
  for (const each of document.querySelectorAll("input, select, textarea"))
    if (!each.labels.length && !each.ariaLabel) faults.push(`no label: ${each.outerHTML}`);
  return faults;
}"""


class User:
    """Does what a user would, and waits until the page has caught up."""

    def __init__(self, page, server):
        self.page, self.server, self.faults = page, server, []
        own = ("data:", "blob:", server.address.partition("?")[0])
        page.set_default_timeout(120_000)
        page.on("console", lambda message: self.faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"error: {error}"))
        page.on("dialog", lambda dialog: (self.faults.append("a script ran"), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith(own) or self.faults.append(r.url))
        page.goto(server.address)
        self.wait()

    def wait(self):
        self.page.wait_for_selector("body[aria-busy=false]")

    def click(self, selector):
        self.page.click(selector)
        self.wait()

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()
        self.wait()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.wait()

    def type(self, name, text):
        self.page.fill(f'[id="{name}"]', text)
        self.keys("Enter")

    def choose(self, name, value):
        self.page.select_option(f'[id="{name}"]', value)
        self.wait()

    def fill_in(self, owner, **values):
        self.choose("panel", owner if owner in ("site", "economics") else f"unit:{owner}")
        for name, text in values.items():
            self.type(f"field-{owner}.{name}", text)

    @property
    def status(self):
        verdict = self.page.wait_for_selector("#verdict:not([data-status=solving])")
        return verdict.get_attribute("data-status")

    def figure(self, path):
        assert self.status == "optimal"
        return float(re.sub("[^0-9.]", "", self.text(f'[data-path="{path}"] b')))

    def text(self, selector):
        return self.page.locator(selector).first.text_content()

    def download(self, kind):
        with self.page.expect_download() as download:
            self.page.click(f"#download-{kind}")
        return download.value.path().read_bytes()

    def look(self):
        assert self.page.evaluate(FAULTS) == []
        assert not self.page.locator("#notice .bad").count(), self.text("#notice")


@pytest.fixture
def serve(browser, tmp_path):
    """Starts the workbench in a new folder. No page may log anything, or ask another host."""
    users = []
    with ExitStack() as stack:

        def start(*arguments):
            server = stack.enter_context(served(tmp_path, *arguments))
            page = browser.new_page(viewport=LAPTOP)
            stack.callback(page.close)
            users.append(User(page, server))
            return users[-1]

        yield start
        assert [fault for user in users for fault in user.faults] == []
