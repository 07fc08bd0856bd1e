"""Headless Chromium, driven through its debugging pipe."""

import base64
import io
import json
import os
import select
import subprocess

from PIL import Image

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    " --disable-component-update --disable-sync --remote-debugging-pipe"
)
_PATIENCE = 90


class Browser:
    """One tab. `errors` holds its console's complaints, and `requests` what it fetched."""

    def __init__(self, program, folder):
        flags = [*_FLAGS.split(), f"--user-data-dir={folder}"] + ["--no-sandbox"] * (
            os.geteuid() == 0
        )
        # Chromium reads commands on descriptor 3 and answers on 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', program, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._unread, self._count, self._session = b"", 0, {}
        self.errors, self.requests, self._loaded = [], [], False
        tab = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        size = {"width": 1100, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)

    def close(self):
        self._process.stdin.close()
        try:
            self._process.wait(10)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._process.stdout.close()

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params} | self._session
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (reply := self._receive()).get("id") != self._count:
            pass
        assert "error" not in reply, reply
        return reply["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], _PATIENCE)[0], "Chromium hangs"
            data = os.read(self._process.stdout.fileno(), 1 << 20)
            assert data, "Chromium has ended"
            self._unread += data
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        event = message.get("method")
        if event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.errors.append(message["params"])
        elif event == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"])
        self._loaded |= event == "Page.loadEventFired"
        return message

    def open(self, url):
        self.errors, self.requests, self._loaded = [], [], False
        self.call("Page.navigate", url=url)
        while not self._loaded:
            self._receive()
        self.settle()

    def run(self, script):
        reply = self.call(
            "Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True
        )
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def until(self, condition):
        frame = "await new Promise(requestAnimationFrame)"
        self.run(f"(async () => {{ do {frame}; while (!({condition})); }})()")

    def settle(self):
        self.until("document.getElementById('stage').ariaBusy === 'false'")

    def text(self, selector):
        return self.run(f"document.querySelector({selector!r}).textContent")

    def press(self, *keys):
        for key in keys:
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key)
        self.settle()

    def scrub(self, share):
        self.run(f"scrub.value = {1000 * share}; scrub.dispatchEvent(new Event('input'))")
        self.settle()

    def picture(self, *, whole=False):
        """Return the canvas, or else the whole window."""
        if whole:
            data = self.call("Page.captureScreenshot")["data"]
        else:
            data = self.run("stage.toDataURL()").partition(",")[2]
        return Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
