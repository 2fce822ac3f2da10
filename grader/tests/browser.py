#!/usr/bin/env python3
"""Opens a page in headless Chromium and takes each step in turn.

usage: browser.py STEP...
  open:FILE  size:WIDTHxHEIGHT  media:print  scheme:dark  key:Tab|Enter|ArrowDown  type:TEXT
  say:JAVASCRIPT (prints its value)  picture:FILE (the window)  page:FILE (all of it)  pdf:FILE

A script error, a dialog or a request for anything but the page ends it with status 1.
"""

import base64
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

Message = dict[str, Any]
KEY_CODES = {"Tab": 9, "Enter": 13, "ArrowDown": 40}
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --hide-scrollbars --remote-debugging-pipe""".split()


class Browser:
    """Speaks the DevTools protocol over a pipe, so that no port is opened."""

    def __init__(self, profile: str) -> None:
        program = shutil.which("chromium") or sys.exit("chromium is not installed")
        flags = FLAGS + [f"--user-data-dir={profile}"] + (["--no-sandbox"] if os.geteuid() == 0 else [])
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", program, *flags, "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env={**os.environ, "HOME": profile},
        )
        self.unread = b""
        self.calls = 0
        self.address = ""
        self.is_loaded = False
        self.session: Optional[str] = None

    def start(self) -> None:
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in ("Page", "Runtime", "Network"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        assert self.process.stdin is not None
        self.process.stdin.close()
        self.process.wait()

    def receive(self) -> Message:
        assert self.process.stdout is not None
        while b"\0" not in self.unread:
            self.unread += self.process.stdout.read(1 << 20) or sys.exit("Chromium ended")
        text, self.unread = self.unread.split(b"\0", 1)
        message: Message = json.loads(text)
        method = message.get("method")
        self.is_loaded |= method == "Page.loadEventFired"
        is_request = method == "Network.requestWillBeSent" and message["params"]["request"]["url"] != self.address
        if is_request or "error" in message or method in ("Runtime.exceptionThrown", "Page.javascriptDialogOpening"):
            sys.exit(f"unexpected: {message}")
        return message

    def call(self, method: str, **params: Any) -> Message:
        assert self.process.stdin is not None
        self.calls += 1
        session = {"sessionId": self.session} if self.session else {}
        request = {"id": self.calls, "method": method, "params": params, **session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            pass
        result: Message = message["result"]
        return result

    def save(self, path: str, method: str, **params: Any) -> None:
        Path(path).write_bytes(base64.b64decode(self.call(method, **params)["data"]))

    def take(self, action: str, argument: str) -> None:
        if action == "open":
            self.address, self.is_loaded = Path(argument).resolve(strict=True).as_uri(), False
            self.call("Page.navigate", url=self.address)
            while not self.is_loaded:
                self.receive()
        elif action == "size":
            width, height = map(int, argument.split("x"))
            self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        elif action == "media":
            self.call("Emulation.setEmulatedMedia", media=argument)
        elif action == "scheme":
            self.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": argument}])
        elif action == "key":
            key = {"key": argument, "windowsVirtualKeyCode": KEY_CODES[argument]}
            self.call("Input.dispatchKeyEvent", type="keyDown", text="\r" if argument == "Enter" else "", **key)
            self.call("Input.dispatchKeyEvent", type="keyUp", **key)
        elif action == "type":
            self.call("Input.insertText", text=argument)
        elif action == "say":
            outcome = self.call("Runtime.evaluate", expression=f"String({argument})")
            if "exceptionDetails" in outcome:
                sys.exit(outcome["result"]["description"])
            print(outcome["result"]["value"])
        elif action == "picture":
            self.save(argument, "Page.captureScreenshot")
        elif action == "page":
            whole = self.call("Page.getLayoutMetrics")["cssContentSize"]
            self.save(argument, "Page.captureScreenshot", captureBeyondViewport=True, clip={**whole, "scale": 1})
        elif action == "pdf":
            self.save(argument, "Page.printToPDF")
        else:
            sys.exit(__doc__)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            browser.start()
            for step in sys.argv[1:]:
                action, _, argument = step.partition(":")
                browser.take(action, argument)
        finally:
            browser.close()


if __name__ == "__main__":
    main()
