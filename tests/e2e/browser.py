"""Headless Chromium, driven over a pipe with the DevTools protocol."""

import json
import os
import subprocess


class Browser:
    def __init__(self, profile):
        flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]
        flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={profile}"]
        flags.append("--disable-3d-apis")  # a report must not need WebGL
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium has no sandbox for root
        # It takes commands on descriptor 3 and answers on 4.
        script = 'exec chromium --remote-debugging-pipe "$@" 3<&0 4>&1 >/dev/null 2>&1 </dev/null'
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(["sh", "-c", script, "sh", *flags], **pipes)
        self.unread, self.events, self.last_id, self.session = b"", [], 0, {}
        page = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **page)
        for domain in ["Page", "Runtime", "Network", "Log"]:
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            assert more, "Chromium has quit; is it installed?"
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()
        while (answer := self.receive()).get("id") != self.last_id:
            pass
        assert "result" in answer, answer
        return answer["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, path):
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def evaluate(self, expression):
        """In it, `all` lists the elements of a selector. Any error on the page fails it."""
        source = f"((all) => {expression})((css) => [...document.querySelectorAll(css)])"
        answer = self.call(
            "Runtime.evaluate", expression=source, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in answer, answer
        assert not self.seen("Runtime.exceptionThrown") + self.seen("Log.entryAdded")
        return answer["result"].get("value")

    def texts(self, selector):
        return self.evaluate(f"all({selector!r}).map((node) => node.textContent)")

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.communicate()
