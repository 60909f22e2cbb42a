"""Three ways of working the drawing editor, which share only the typing of values."""

import re


class Mouse:
    def __init__(self, page, box):
        self.page, self.box = page, page.locator(f"#{box}")
        self.root = page.locator(f'.drawing[data-box="{box}"]')

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def tab(self, place):
        return self.root.get_by_role("tab", name=re.compile(f"^(Point|Stretch) {place}:"))

    def centre(self, grip):
        found = self.root.get_by_title(grip, exact=True)
        found.evaluate("grip => grip.scrollIntoView({block: 'center'})")
        box = found.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, grip, right, down):
        x, y = self.centre(grip)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=3)
        self.page.mouse.up()

    def press(self, name):
        self.button(name).click()

    def choose(self, place):
        self.tab(place).click()

    def fill(self, label, text):
        self.root.get_by_label(label).click()
        self.page.keyboard.type(text)

    def set(self, grip, text, positive=(0, -40)):
        """Drags to the value's side, and types it wherever the focus then is."""
        self.drag(grip, *(-step if text.startswith("-") else step for step in positive))
        self.page.keyboard.type(text)


class Finger(Mouse):
    def swipe(self, x, y, right, down):
        session = self.page.context.new_cdp_session(self.page)
        for n, kind in enumerate(["touchStart", *["touchMove"] * 4, "touchEnd"]):
            points = [{"x": x + right * n / 4, "y": y + down * n / 4}] * (kind != "touchEnd")
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.page.evaluate("new Promise(requestAnimationFrame)")
        session.detach()

    def drag(self, grip, right, down):
        self.swipe(*self.centre(grip), right, down)

    def press(self, name):
        self.button(name).tap()

    def choose(self, place):
        self.tab(place).tap()

    def fill(self, label, text):
        self.root.get_by_label(label).tap()
        self.page.keyboard.type(text)


class Keys(Mouse):
    """Never clicks, and never sets the focus."""

    def reach(self, target, key):
        element = target.element_handle()  # A search by role at every key is slow.
        for _ in range(80):
            if element.evaluate("node => node === document.activeElement"):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"{key} does not reach {target}")

    def tab_to(self, target):
        is_before = target.evaluate("n => document.activeElement.compareDocumentPosition(n) & 2")
        self.reach(target, "Shift+Tab" if is_before else "Tab")

    def press(self, name):
        self.tab_to(self.button(name))
        self.page.keyboard.press("Space")

    def choose(self, place):
        self.tab_to(self.root.get_by_role("tab", selected=True))
        self.reach(self.tab(place), "ArrowRight")

    def fill(self, label, text):
        self.tab_to(self.root.get_by_label(label))
        self.page.keyboard.type(text)

    def set(self, grip, text, positive=None):
        if not grip.startswith("Peak"):
            self.choose(re.split(" (?:at|before|after) ", grip)[1])
        name = re.compile(f"^{grip.split(' in ')[0]}( \\(|$)")
        self.tab_to(self.root.get_by_role("textbox", name=name))
        self.page.keyboard.type(text)
