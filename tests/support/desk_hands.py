"""Three ways of working a desk in Chromium, which all answer to the same verbs."""

from math import cos, radians, sin

from playwright.sync_api import expect

# From a point in a control's own millimetres to the page's pixels.
_ON_PAGE = """(control, [x, y]) => {
  const point = new DOMPoint(x, y).matrixTransform(control.getScreenCTM());
  return [point.x, point.y];
}"""
_TARGET = """control => {
  const box = [...control.querySelectorAll(".target")].map(t => t.getBoundingClientRect())
    .find(box => box.width);
  return [box.x + box.width / 2, box.y + box.height / 2];
}"""


def control(page, name, place=""):
    where = f'[data-positions~="{place}"]' if place else ":not([data-gesture=turn])"
    return page.locator(f'[data-control="{name}"]{where}')


def reads(page, name, words):
    """Wait until a screen reader would be told these words of a lamp, signal or window."""
    page.locator(f'[data-reads="{name}"][aria-label$=": {words}"]').wait_for(state="attached")


def stands(page, name, words):
    expect(control(page, name)).to_have_attribute("aria-valuetext", words)


def is_held(page, name, held=True):
    expect(control(page, name)).to_have_attribute("aria-pressed", str(held).lower())


def _setting(part, how, position):
    """A position's angle or offset, and the one that the part has now."""
    moving = part.locator(".grip" if how == "slide" else "[data-turn]")
    stops = dict(pair.split(":") for pair in moving.get_attribute(f"data-{how}").split()[1:])
    order = list(stops)
    if how == "slide":
        order.sort(key=lambda stop: -float(stops[stop]))
    now = int(part.get_attribute("aria-valuenow"))
    return float(stops[position]), float(stops[order[now]]), order.index(position) - now


def _round(degrees, radius):
    return [radius * sin(radians(degrees)), -radius * cos(radians(degrees))]


class Mouse:
    touch = False

    def __init__(self, page):
        self.page = page

    def down(self, point):
        self.page.mouse.move(*point)
        self.page.mouse.down()

    def move(self, point):
        self.page.mouse.move(*point)

    def up(self):
        self.page.mouse.up()

    def middle(self, part):
        part.scroll_into_view_if_needed()
        return part.evaluate(_TARGET)

    def tap(self, name, place=""):
        self.down(self.middle(control(self.page, name, place)))
        self.up()

    def confirm(self, words):
        self.page.get_by_role("button", name=words).click()

    def drag(self, part, points):
        part.scroll_into_view_if_needed()
        first, *rest = (part.evaluate(_ON_PAGE, point) for point in points)
        self.down(first)
        for point in rest:
            self.move(point)
        self.up()

    def pull(self, name, position):
        part = control(self.page, name)
        there, here, _ = _setting(part, "slide", position)
        self.drag(part, [[0, here], [0, there]])

    def turn(self, name, position):
        part = control(self.page, name)
        there, here, _ = _setting(part, "turn", position)
        self.drag(part, [_round(here, 18), _round(there, 18)])

    def crank(self, name, turns):
        """Clockwise, if `turns` is positive."""
        way = 1 if turns > 0 else -1
        eighths = range(8 * abs(turns) + 1)
        self.drag(control(self.page, name), [_round(way * 45 * n, 36) for n in eighths])

    def hold(self, name):
        """Hold it so that another control can be worked meanwhile."""
        self.page.keyboard.down("Shift")
        self.tap(name)
        self.page.keyboard.up("Shift")

    def let_go(self, name):
        self.tap(name)


class Fingers(Mouse):
    touch = True

    def __init__(self, page):
        super().__init__(page)
        self._screen, self._fingers = page.context.new_cdp_session(page), {}

    def _send(self, kind, fingers):
        points = [{"id": number, "x": x, "y": y} for number, (x, y) in fingers.items()]
        self._screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def down(self, point, finger=0):
        self._fingers[finger] = point
        self._send("touchStart", self._fingers)

    def move(self, point, finger=0):
        self._fingers[finger] = point
        self._send("touchMove", self._fingers)

    def up(self, finger=0):
        self._send("touchEnd", {finger: self._fingers.pop(finger)})

    def confirm(self, words):
        self.page.get_by_role("button", name=words).tap()

    def hold(self, name):
        self.down(self.middle(control(self.page, name)), finger=1)

    def let_go(self, name):
        self.up(finger=1)


class Keyboard:
    touch = False

    def __init__(self, page):
        self.page = page

    def tap(self, name, place=""):
        control(self.page, name, place).press("Space")

    def confirm(self, words):
        expect(self.page.get_by_role("button", name=words)).to_be_focused()
        self.page.keyboard.press("Enter")

    def _arrows(self, part, steps):
        for _ in range(abs(steps)):
            part.press("ArrowUp" if steps > 0 else "ArrowDown")

    def pull(self, name, position):
        part = control(self.page, name)
        self._arrows(part, _setting(part, "slide", position)[2])

    def turn(self, name, position):
        part = control(self.page, name)
        steps = _setting(part, "turn", position)[2]
        self._arrows(part, 1 if steps == -2 else steps)  # Mc goes on round to its first position

    def crank(self, name, turns):
        self._arrows(control(self.page, name), turns)

    def hold(self, name):
        control(self.page, name).press("Shift+Space")

    def let_go(self, name):
        self.tap(name)
