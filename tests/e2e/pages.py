"""Opens reports in the browser, and works their controls."""

import json

from support import command

MARKUP = '</script><img id="planted" src="x"><!-- & ü'


def clashing_labels(browser):
    """Labels of a plot that overlap another or leave it, and cards that their content bursts."""
    return browser.evaluate("""new Promise((done) => requestAnimationFrame(() => {
        const apart = (a, b) =>
            a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
        const beyond = (a, b) => Math.max(b.left - a.left, a.right - b.right, b.top - a.top,
            a.bottom - b.bottom) > 1;
        const labels = all("svg").flatMap((plot) => {
            const texts = [...plot.querySelectorAll("text")];
            const [frame, ...boxes] = [plot, ...texts].map((one) => one.getBoundingClientRect());
            return texts.filter((_, i) => beyond(boxes[i], frame) ||
                boxes.some((other, k) => k !== i && !apart(boxes[i], other)));
        });
        const burst = all("html, .card, td, th")
            .filter((one) => one.scrollWidth > one.clientWidth + 1);
        done([...labels, ...burst].map((one) => `${one.tagName} ${one.textContent.slice(0, 80)}`));
    }))""")


def show(browser, folder):
    """Opens the folder's report from elsewhere, and checks that it asks for no other file."""
    process = command("report", folder)
    assert process.returncode == 0, process.stderr
    page = (folder / "report.html").rename(folder.with_suffix(".html"))
    browser.open(page)
    urls = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
    assert [url for url in urls if not url.startswith("data:")] == [page.as_uri()]
    text = browser.evaluate("document.body.innerText")
    assert "Made by pebbleflow" in text
    assert not any(slip in text for slip in ["undefined", "NaN", "null", "[object"])
    assert clashing_labels(browser) == []
    return process


def choose(browser, option):
    browser.evaluate(f"""{{
        const option = all("option").find((one) => one.textContent === {json.dumps(option)});
        option.selected = true;
        option.parentNode.dispatchEvent(new Event("change"));
    }}""")


def go_to_frame(browser, index):
    slide(browser, "#frame", index)


def slide(browser, slider, value):
    browser.evaluate(f"""{{
        const [slider] = all("{slider}");
        slider.value = {value};
        slider.dispatchEvent(new Event("input"));
    }}""")


def dots_of(browser, title, selector=".dot"):
    """The x and y of a chart's points, read off its axes."""
    return browser.evaluate(f"""{{
        const plot = all("svg").find((one) => one.ariaLabel === {json.dumps(title)});
        const reader = (anchor, axis, shift) => {{
            const ticks = [...plot.querySelectorAll(`text[text-anchor=${{anchor}}]:not(.axis)`)];
            const [[p, a], [q, b]] = [ticks[0], ticks.at(-1)].map((tick) =>
                [tick.getAttribute(axis) - shift, Number(tick.textContent)]);
            return (place) => a + ((b - a) * (place - p)) / (q - p);
        }};
        const [x, y] = [reader("middle", "x", 0), reader("end", "y", 4)];
        return [...plot.querySelectorAll({json.dumps(selector)})].map((mark) => {{
            if (mark.cx) return [x(mark.cx.baseVal.value), y(mark.cy.baseVal.value)];
            const numbers = mark.getAttribute("d").match(/-?[\\d.]+/g).map(Number);
            if (mark.matches(".bar")) return [y(numbers[1]), y(numbers[2])];
            return numbers.flatMap((place, i) => (i % 2 ? [] : [[x(place), y(numbers[i + 1])]]));
        }});
    }}""")
