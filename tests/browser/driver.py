"""Drives headless Chromium as a user would, through its DevTools protocol on a pipe.

A test program defines functions named test_* that take a Page, and ends by calling run_tests().
Each gets a browser profile and a working folder of its own. CHROMIUM names the browser.
"""

import base64
import json
import os
import select
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
PATIENCE_SECONDS = 60

FLAGS = [
    "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
MODIFIERS = {"Alt": 1, "Control": 2, "Meta": 4, "Shift": 8}
KEY_CODES = {
    "Backspace": 8, "Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "PageUp": 33, "PageDown": 34,
    "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40,
    "Delete": 46, "F8": 119,
}


def expect_equal(got: object, expected: object) -> None:
    assert got == expected, f"got {got!r:.2000}, not {expected!r:.2000}"


def expect_in(part: str, whole: str) -> None:
    assert part in whole, f"{part!r} is not in {whole!r:.2000}"


def wait_until(is_true: Callable[[], Any], what: str) -> Any:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := is_true()):
        assert time.monotonic() < deadline, f"never came true: {what}"
        time.sleep(0.02)
    return value


def native(command: str, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    """Runs the built solc or solvm in the working folder."""
    return subprocess.run([BUILD / command, *arguments], stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", timeout=PATIENCE_SECONDS)


class Browser:
    def __init__(self, folder: Path) -> None:
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        if not program:
            sys.exit("These tests need Chromium: install it, or name it in CHROMIUM.")
        # Chromium refuses to start as root with its sandbox on.
        flags = FLAGS + [f"--user-data-dir={folder}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        # It takes commands on descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", program, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.unread = bytearray()
        self.last_id = 0
        self.events: list[dict[str, Any]] = []
        self.prompt_answer = ""

    def send(self, method: str, session: str | None, parameters: dict[str, Any]) -> int:
        assert self.process.stdin
        self.last_id += 1
        message = {"id": self.last_id, "method": method, "params": parameters}
        if session:
            message["sessionId"] = session
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        return self.last_id

    def receive(self) -> Any:
        assert self.process.stdout
        pipe = self.process.stdout.fileno()
        while (end := self.unread.find(0)) < 0:
            assert select.select([pipe], [], [], PATIENCE_SECONDS)[0], "the browser hangs"
            block = os.read(pipe, 1 << 20)
            assert block, "the browser has died"
            self.unread += block
        message = json.loads(self.unread[:end])
        del self.unread[:end + 1]
        return message

    def call(self, method: str, session: str | None = None, **parameters: Any) -> Any:
        """One command of the protocol. Events that come meanwhile are kept, and dialogs accepted."""
        awaited = self.send(method, session, parameters)
        while (message := self.receive()).get("id") != awaited:
            if "method" in message:
                self.events.append(message)
            if message.get("method") == "Page.javascriptDialogOpening":
                self.send("Page.handleJavaScriptDialog", message["sessionId"],
                          {"accept": True, "promptText": self.prompt_answer})
        assert "error" not in message, f"{method}: {message['error']}"
        return message["result"]

    def close(self) -> None:
        try:
            self.send("Browser.close", None, {})
            self.process.wait(10)
        except (OSError, subprocess.TimeoutExpired):
            self.process.kill()
            self.process.wait()


class Page:
    """A tab, or a sandboxed frame in one. Elements are named by CSS selectors."""

    def __init__(self, browser: Browser, profile: str, target: str | None = None) -> None:
        self.browser = browser
        self.profile = profile
        is_new = target is None
        if is_new:
            target = browser.call("Target.createTarget", url="about:blank",
                                  browserContextId=profile)["targetId"]
        self.session: str = browser.call("Target.attachToTarget", targetId=target,
                                         flatten=True)["sessionId"]
        self.call("Page.enable")
        self.call("Runtime.enable")
        if is_new:
            self.call("Emulation.setFocusEmulationEnabled", enabled=True)
            self.set_screen(1280, 800)

    def call(self, method: str, **parameters: Any) -> Any:
        return self.browser.call(method, self.session, **parameters)

    def events(self, method: str) -> list[Any]:
        self.browser.call("Browser.getVersion")  # reads those that are waiting
        return [event["params"] for event in self.browser.events
                if event["method"] == method and event.get("sessionId", self.session) == self.session]

    def after_event(self, method: str, act: Callable[[], object]) -> Any:
        earlier = len(self.events(method))
        act()
        return wait_until(lambda: self.events(method)[earlier:], method)[0]

    def new_tab(self) -> "Page":
        return Page(self.browser, self.profile)

    def open(self, address: str | Path) -> None:
        url = address.resolve().as_uri() if isinstance(address, Path) else address
        earlier = len(self.events("Page.loadEventFired"))
        if "loaderId" in self.call("Page.navigate", url=url):  # else only the fragment changed
            wait_until(lambda: self.events("Page.loadEventFired")[earlier:], f"{url:.200} loads")

    def reload(self) -> None:
        self.after_event("Page.loadEventFired", lambda: self.call("Page.reload"))

    def set_screen(self, width: int, height: int, theme: str = "light") -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": theme}])

    def allow_scripts(self, allowed: bool) -> None:
        self.call("Emulation.setScriptExecutionDisabled", value=not allowed)

    def evaluate(self, expression: str) -> Any:
        """The value of JavaScript, which must fit in JSON. A promise is awaited."""
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                           awaitPromise=True)
        assert "exceptionDetails" not in answer, f"{expression}: {answer['result']}"
        return answer["result"].get("value")

    def wait_for(self, expression: str) -> Any:
        return wait_until(lambda: self.evaluate(expression), expression)

    def get(self, selector: str, member: str) -> Any:
        """Such as get("#name", "value") or get("svg", "getAttribute('width')")."""
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).{member}")

    def text(self, selector: str) -> str:
        return str(self.get(selector, "textContent"))

    def texts(self, selector: str) -> list[str]:
        found = f"document.querySelectorAll({json.dumps(selector)})"
        return list(self.evaluate(f"[...{found}].map(element => element.textContent)"))

    def point_on(self, selector: str, across: float = 0.5) -> dict[str, float]:
        """Scrolls to the element, which must be there to be seen and not under another."""
        return dict(self.evaluate(f"""{{
            const element = document.querySelector({json.dumps(selector)});
            element.scrollIntoView({{block: "nearest", inline: "nearest"}});
            const box = element.getClientRects()[0];
            const x = box.x + box.width * {across}, y = box.y + box.height / 2;
            if (!element.contains(document.elementFromPoint(x, y))) throw Error("it is covered");
            ({{x, y}})
        }}"""))

    def click(self, selector: str, across: float = 0.5) -> None:
        """With the mouse, at that fraction of the element's width."""
        point = self.point_on(selector, across)
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **point)

    def press(self, *keys: str) -> None:
        """Each such as "a", " ", "ArrowLeft" or "Control+Enter"."""
        for chord in keys:
            *held, key = [chord] if len(chord) == 1 else chord.split("+")
            modifiers = sum(MODIFIERS[name] for name in held)
            code = KEY_CODES.get(key) or (ord(key.upper()) if key.isalnum() else 0)
            text = "\r" if key == "Enter" else key if len(key) == 1 else ""
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key, modifiers=modifiers,
                          windowsVirtualKeyCode=code, text=text if set(held) <= {"Shift"} else "")

    def type(self, text: str) -> None:
        self.call("Input.insertText", text=text)

    def fill(self, selector: str, text: str) -> None:
        self.click(selector)
        self.press("Control+a", "Backspace")
        self.type(text)

    def drop(self, selector: str, *files: Path) -> None:
        data = {"items": [], "files": [str(file.resolve()) for file in files], "dragOperationsMask": 1}
        point = self.point_on(selector)
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, data=data, **point)

    def choose_files(self, button: str, *files: Path) -> None:
        self.call("Page.setInterceptFileChooserDialog", enabled=True)
        chooser = self.after_event("Page.fileChooserOpened", lambda: self.click(button))
        self.call("DOM.setFileInputFiles", files=[str(file.resolve()) for file in files],
                  backendNodeId=chooser["backendNodeId"])

    def download(self, act: Callable[[], object]) -> tuple[str, bytes]:
        """The name and contents of the file that doing this saves."""
        folder = Path("downloads").resolve()
        self.browser.call("Browser.setDownloadBehavior", behavior="allowAndName", eventsEnabled=True,
                          browserContextId=self.profile, downloadPath=str(folder))
        begun = self.after_event("Browser.downloadWillBegin", act)
        wait_until(lambda: any(event["guid"] == begun["guid"] and event["state"] == "completed"
                               for event in self.events("Browser.downloadProgress")), "it is saved")
        return begun["suggestedFilename"], (folder / begun["guid"]).read_bytes()

    def frame(self, selector: str) -> "Page":
        """What a sandboxed iframe shows. Chromium gives it a process of its own."""
        found = self.call("Runtime.evaluate", expression=f"document.querySelector({json.dumps(selector)})")
        target = self.call("DOM.describeNode", objectId=found["result"]["objectId"])["node"]["frameId"]
        wait_until(lambda: any(each["targetId"] == target for each in
                               self.browser.call("Target.getTargets")["targetInfos"]), selector)
        frame = Page(self.browser, self.profile, target)
        frame.wait_for("location.href != 'about:blank' && document.readyState == 'complete'")
        return frame

    def screenshot(self, path: str | Path, whole: bool = False) -> None:
        """A PNG of the screen, or of the whole page."""
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        area = {"clip": {**size, "width": self.evaluate("innerWidth"), "scale": 1},
                "captureBeyondViewport": True} if whole else {}
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot", **area)["data"]))


def run_test(browser: Browser, test: Callable[[Page], None]) -> None:
    browser.events.clear()
    profile = browser.call("Target.createBrowserContext")["browserContextId"]
    try:
        test(Page(browser, profile))
    finally:
        browser.call("Target.disposeBrowserContext", browserContextId=profile)
    thrown = [event["params"] for event in browser.events if event["method"] == "Runtime.exceptionThrown"]
    assert not thrown, f"a script failed: {thrown}"


def run_tests() -> None:
    """Those of the main program, or those whose names hold an argument. Reports as tests/run expects."""
    failures = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        browser = Browser(Path(scratch, "browser"))
        try:
            for name, test in list(vars(sys.modules["__main__"]).items()):
                if not name.startswith("test_") or not any(part in name for part in sys.argv[1:] or [""]):
                    continue
                os.chdir(tempfile.mkdtemp(dir=scratch))
                try:
                    run_test(browser, test)
                    print(f"[       OK ] {name}", flush=True)
                except Exception:
                    print(f"{traceback.format_exc()}[  FAILED  ] {name}", flush=True)
                    failures += 1
        finally:
            browser.close()
    sys.exit(failures > 0)
