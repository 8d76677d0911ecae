"""A page in a browser, and what a reader does with it."""

import io

import brute
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.support.wait import WebDriverWait

import diametral

in_both = pytest.mark.parametrize("show", ["chromium", "firefox"], indirect=True)

DESK, PHONE = (1280, 800), (390, 720)
EXAMPLES = brute.ROOT / "examples"


def read(text, **options):
    return diametral.read(io.StringIO(text), **options)


class Page:
    def __init__(self, browser, folder, downloads, source, *, screen=DESK, **options):
        self.browser, self.folder, self.downloads = browser, folder, downloads
        self.drawing = diametral.draw(source, **options)
        self.order, self.layout = self.drawing.result.order, self.drawing.to_dict()
        self.ids = [node["id"] for node in self.layout["nodes"]]
        self.drawing.save(folder / "page.html")
        if browser.name != "firefox":
            metrics = {"width": screen[0], "height": screen[1], "deviceScaleFactor": 1, "mobile": screen == PHONE}
            browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
            browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": screen == PHONE})
        browser.get((folder / "page.html").as_uri())
        self.run("window.failures = []; addEventListener('error', event => failures.push(event.message))")

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def wait(self, condition):
        WebDriverWait(self.browser, 30, 0.02).until(lambda _: condition())

    # What is seen.

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def style(self, element, key):
        return self.run("return getComputedStyle(arguments[0])[arguments[1]]", element, key)

    def box(self, element):
        """Left, top, right and bottom, in the window."""
        return self.run("const b = arguments[0].getBoundingClientRect(); return [b.x, b.y, b.right, b.bottom]", element)

    def middle(self, element):
        left, top, right, bottom = self.box(element)
        return complex(left + right, top + bottom) / 2

    def is_on_stage(self, element):
        own, stage = self.box(element), self.box(self["#stage"])
        return all(stage[k] <= own[k] and own[k + 2] <= stage[k + 2] for k in (0, 1))

    def node(self, name):
        return self.all(f'#stage :is(.nodes, .closeup) > [data-node="{self.ids.index(name)}"]')[-1]

    def _names(self, selector):
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter(each => each.getBoundingClientRect().width).map(each => Number(each.dataset.node))"""
        return {self.ids[i] for i in self.run(script, selector)}

    def shown(self):
        return self._names("#stage [role=button]")

    def marked(self, kind):
        return self._names(f"#stage [role=button].{kind}")

    def focused(self):
        number = self.browser.switch_to.active_element.get_dom_attribute("data-node")
        return number and self.ids[int(number)]

    def lists(self):
        """The panel's lists by their headings, without the counts."""
        script = """return [...document.querySelectorAll("#lists details, #results details")].map(list =>
            [list.firstChild.textContent, [...list.querySelectorAll("li")].map(item => item.textContent)])"""
        return {heading.rpartition(" (")[0]: entries for heading, entries in self.run(script)}

    def entry(self, text):
        return next(entry for entry in self.all(".entry") if entry.get_property("textContent") == text)

    def view(self):
        return [float(value) for value in self["#stage > svg"].get_dom_attribute("viewBox").split()]

    def pixels(self):
        """The size of the figure's type on the screen."""
        scale = self.run("return document.querySelector('#stage > svg').getScreenCTM().a")
        return scale * self.layout["style"]["font_size"]

    # What is done.

    def click(self, target):
        element = self[target] if isinstance(target, str) else target
        self.run("arguments[0].closest('#stage') || arguments[0].scrollIntoView({block: 'nearest'})", element)
        ActionChains(self.browser, 0).click(element).perform()

    def drag(self, element, right, down):
        ActionChains(self.browser, 20).click_and_hold(element).move_by_offset(right, down).release().perform()

    def press(self, *keys, holding=()):
        chain = ActionChains(self.browser, 0)
        for key in holding:
            chain.key_down(key)
        chain.send_keys(*keys)
        for key in holding:
            chain.key_up(key)
        chain.perform()

    def touch(self, *strokes):
        """One for each finger: the points that it passes at each tick, with None before it comes down."""
        builder = ActionBuilder(self.browser)
        for number, stroke in enumerate(strokes):
            finger, is_down = builder.add_pointer_input("touch", f"finger {number}"), False
            for point in stroke:
                if point is None:
                    finger.create_pause(0)
                else:
                    finger.create_pointer_move(30 * is_down, round(point.real), round(point.imag))
                if point is None or is_down:
                    finger.create_pause(0)
                else:
                    finger.create_pointer_down(button=0)
                    is_down = True
            finger.create_pointer_up(0)
        builder.perform()

    def search(self, text, *, enter=True):
        self["#search"].send_keys(Keys.CONTROL, "a")
        self["#search"].send_keys(text, *([Keys.ENTER] if enter else []))

    def slide_to(self, support):
        supports = sorted({len(node["extent"]) for node in self.layout["nodes"]})
        self["#support"].send_keys(Keys.HOME, Keys.ARROW_RIGHT * supports.index(support))
        self.wait(lambda: self["#least"].text == f"≥ {support}")

    def saved(self, kind):
        self.click(f"#save-{kind}")
        path = self.downloads / f"diagram.{kind}"
        self.wait(lambda: list(self.downloads.iterdir()) == [path] and path.stat().st_size)
        return path.replace(self.folder / path.name)
